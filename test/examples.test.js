const { spawnSync } = require('node:child_process');
const { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } = require('node:fs');
const { join } = require('node:path');
const t = require('tap');
const ts = require('typescript');
const { check } = require('rsa-ess');
const initSqlJs = require('sql.js');
const { ENV, ROOT, job, named } = require('./support/run.js');

const example = (name) => join(ROOT, 'examples', name);
const run = (cwd, command, ...words) =>
  spawnSync(command, words, { cwd, env: { ...ENV, FORCE_COLOR: undefined }, encoding: 'utf8' });
const node = (cwd, ...words) => run(cwd, process.execPath, ...words);

t.test('the shell pipeline', { skip: process.platform === 'win32' }, async (t) => {
  const { folder, path } = job(t);
  t.match(run(folder, 'bash', example('pipeline.sh'), 'ess.txt'), { status: 0, stderr: /Passed/ });
  t.match(await check(path('ess.txt')), { ok: true, totals: { details: 3, contribution: '838.35' } });
});

t.test('the ETL job', async (t) => {
  const { folder, path, write } = job(t);
  t.match(node(folder, example('sqlite-etl.js'), '2017-09-29', 'ess.txt'), { status: 0, stderr: /^$/ });
  t.match(await check(path('ess.txt')), {
    ok: true,
    totals: { batches: 2, details: 4, wages: '10010.00', contribution: '718.35' },
  });

  const { Database } = await initSqlJs();
  const database = new Database().run(readFileSync(example('payroll.sql'), 'utf8'));
  write({ 'faulty.db': database.run("UPDATE employee SET class = '77' WHERE id = 3").export() });
  t.match(node(folder, example('sqlite-etl.js'), '2017-09-29', 'faulty.txt', 'faulty.db'), {
    status: 1,
    stderr: /error in row 1: The classification/,
  });
  t.same(readdirSync(folder), ['ess.txt', 'faulty.db', 'rsa-ess.yaml']);
});

t.test('the custom stage and rule', async (t) => {
  const { status, stdout, stderr } = node(ROOT, example('custom-stage.js'));
  t.equal(status, 0);
  t.match(stderr, /^warning large-payment \*{3}-\*\*-0214: [^\n]*\n$/);
  t.same(stdout.match(/(?<=^D.{42})./gm), ['0', '0', '0', '0', '1']);
  t.match(await check(named('ess.txt', stdout)), { ok: true, totals: { batches: 2 } });
});

const page = readFileSync(join(ROOT, 'docs', 'library.md'), 'utf8').replaceAll('\r', '');
for (const [index, [, code, printed]] of [
  ...page.matchAll(/^```js\n(.*?)^```\n(?:\n```text\n(.*?)^```)?/gms),
].entries()) {
  t.test(`sample ${index + 1} of docs/library.md prints what the page says`, async (t) => {
    const { folder, path } = job(t, { 'sample.mjs': code });
    cpSync(example('job'), folder, { recursive: true });
    mkdirSync(path('node_modules'));
    symlinkSync(ROOT, path('node_modules/rsa-ess'), 'junction');
    const { status, stdout, stderr } = node(folder, 'sample.mjs');
    t.same(
      { status, stderr, stdout: stdout.replaceAll('\r', '').trim() },
      { status: 0, stderr: '', stdout: printed?.trim() },
    );
  });
}

t.test('docs/library.md has the signature of every function, and a row for every option', async (t) => {
  const path = join(ROOT, 'dist', 'lib', 'index.d.ts');
  const program = ts.createProgram([path], { types: [] });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)));
  const wanted = exported.flatMap((alias) => {
    const symbol = checker.getAliasedSymbol(alias);
    if (symbol.flags & ts.SymbolFlags.Function) return `\nfunction ${alias.name}(`;
    const options = alias.name.endsWith('Options') ? checker.getDeclaredTypeOfSymbol(symbol).getProperties() : [];
    return [alias.name, ...options.map(({ name }) => `\n| \`${name}\` `)];
  });
  t.ok(wanted.includes('\n| `changesSince` '));
  t.same([...new Set(wanted.filter((text) => !page.includes(text)))], []);
});
