// Installs the package as a user would. That needs the npm registry, so .ci/run calls this and npm test does not.
const t = require('tap');
const { execSync } = require('node:child_process');
const { readdirSync } = require('node:fs');
const { pathToFileURL } = require('node:url');
const { version } = require('../../package.json');
const { ENV, ROOT, job } = require('../support/run.js');

const PROGRAM = `import { createReadStream } from 'node:fs';
import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { check, createConverter, type Finding, type Report } from 'rsa-ess';

const report: Report = await check('ess.txt', { config: 'rsa-ess.yaml', jobs: 2 });
const findings: Finding[] = [];
let size = 0;
const converter = createConverter({ config: 'rsa-ess.yaml' }).on('finding', (finding) => findings.push(finding));
await pipeline(createReadStream('ess.txt'), converter, new Writable({ write(chunk: Buffer, _, done) { size += chunk.length; done(); } }));
// @ts-expect-error The types are real ones.
const wrong: number = report.totals.wages;
console.log(JSON.stringify({ ok: report.ok, findings, size }));
`;

const shell = (command, cwd) => execSync(command, { cwd, env: ENV, encoding: 'utf8', stdio: 'pipe' });

function tryInstalled(t, source) {
  const { folder, path, read, write } = job(t, { 'rsa-ess.yaml': undefined, 'package.json': '{ "private": true }' });
  shell(`npm install --no-audit --no-fund "${source}"`, folder);
  const command = (words, cwd = path('demo')) => shell(`npx --no -- rsa-ess ${words}`, cwd);
  t.equal(command('--version', folder).trim(), version);
  command('sample demo', folder);
  command('convert cra --payroll payroll.csv -o ess.txt');
  write({ 'demo/program.mts': PROGRAM });
  shell(
    `node "${require.resolve('typescript/bin/tsc')}" --strict --module node16 --target es2022 program.mts`,
    path('demo'),
  );
  t.same(JSON.parse(shell('node program.mjs', path('demo'))), {
    ok: true,
    findings: [],
    size: read('demo/ess.txt').length,
  });
  t.same(readdirSync(path('node_modules/rsa-ess')).sort(), [
    'LICENSE',
    'README.md',
    'bin',
    'dist',
    'docs',
    'package.json',
  ]);
  command('page -o check.html');
  t.equal(read('demo/check.html'), read('node_modules/rsa-ess/dist/check.html'));
  t.match(shell(`node -p "require.resolve('rsa-ess/check.html')"`, folder), /check\.html/);
  t.match(shell(`node -p "require('rsa-ess/config.schema.json').title"`, folder), /config/);
}

t.setTimeout(600_000);

t.test('from the tarball', { timeout: 300_000 }, async (t) => {
  const { folder, path } = job(t);
  shell(`npm pack --pack-destination "${folder}"`, ROOT);
  const tarball = path(`rsa-ess-${version}.tgz`);
  t.doesNotThrow(() => shell(`npx --no -- publint --strict "${tarball}"`, ROOT), 'publint passes');
  tryInstalled(t, tarball);
});

t.test('from a git URL', { timeout: 300_000 }, async (t) => tryInstalled(t, `git+${pathToFileURL(ROOT)}`));
