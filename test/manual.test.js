// The commands that the README and the performance page give, run as they are written.
const t = require('tap');
const { spawnSync } = require('node:child_process');
const { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } = require('node:fs');
const { delimiter, dirname, join } = require('node:path');
const { BIN, ENV, ROOT, job } = require('./support/run.js');

const posix = { skip: process.platform === 'win32' && 'needs a POSIX shell' };
const pageAt = (path) => readFileSync(join(ROOT, path), 'utf8');
const blockWith = (path, words) =>
  [...pageAt(path).matchAll(/^```(?:sh|js)\n(.*?)^```/gms)]
    .map(([, code]) => code)
    .find((code) => code.includes(words));

function shellIn(t) {
  const made = job(t, {
    'rsa-ess.yaml': undefined,
    'bin/rsa-ess': `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n`,
  });
  chmodSync(made.path('bin/rsa-ess'), 0o755);
  const env = { ...ENV, PATH: made.path('bin') + delimiter + ENV.PATH };
  return { ...made, shell: (script) => spawnSync('sh', ['-ec', script], { cwd: made.folder, env, encoding: 'utf8' }) };
}

t.test('npm start shows the example job', posix, async (t) => {
  const { status, stdout, stderr } = spawnSync('npm', ['start'], { cwd: ROOT, env: ENV, encoding: 'utf8' });
  t.match(
    { status, stdout, stderr },
    { status: 0, stdout: /HC01EABC.*FTXYZ04/s, stderr: /Money out: wages 15,210.00/ },
  );
});

t.test("the README's made-up job", posix, async (t) => {
  const { shell, read } = shellIn(t);
  t.match(shell(blockWith('README.md', 'rsa-ess sample')), {
    status: 0,
    stdout: /To remit/,
    stderr: /Passed: no errors, no warnings/,
  });
  t.match(read('demo/report.html'), /Passed/);
});

t.test("the README's way in with one's own files, by the two commands and by the five stages", posix, async (t) => {
  const { shell, path, read, write } = shellIn(t);
  cpSync(join(ROOT, 'examples/job/cra/TXYZ1709.txt'), path('TXYZ1709.txt'));
  write({ 'payroll.csv': pageAt('examples/job/payroll.csv').replace(/^EABC.*\n/gm, '') });
  t.equal(shell(blockWith('README.md', 'rsa-ess init')).status, 0);
  write({ 'rsa-ess.yaml': read('rsa-ess.yaml').replace(/"(\d+)": \{ group: ""/g, '"$1": { group: G$1') });
  t.match(shell(blockWith('README.md', 'convert TXYZ')), { status: 0, stderr: /contributions 838.35.*Passed/s });

  const byCommand = read('ess.txt');
  write({ 'stages.mjs': blockWith('README.md', 'splitLines'), 'ess.txt': '' });
  mkdirSync(path('node_modules'));
  symlinkSync(ROOT, path('node_modules/rsa-ess'));
  t.equal(shell(`"${process.execPath}" stages.mjs`).status, 0);
  t.equal(read('ess.txt'), byCommand);
});

t.test('the recipe for several processes gives the batches of one run', posix, async (t) => {
  const { shell, path, read } = shellIn(t);
  t.equal(
    shell('rsa-ess sample . --employers 5 --members 20; rsa-ess convert cra --payroll payroll.csv --out-dir whole')
      .status,
    0,
  );
  t.equal(shell(blockWith('docs/performance.md', 'xargs')).status, 0);
  const filesIn = (folder) => readdirSync(path(folder)).map((name) => [name, read(`${folder}/${name}`)]);
  t.equal(filesIn('upload').length, 5);
  t.same(filesIn('upload'), filesIn('whole'));
});

t.test('every link between pages leads somewhere', async (t) => {
  const anchorsOf = (path) =>
    [...pageAt(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const pages = [
    'README.md',
    'CONTRIBUTING.md',
    ...readdirSync(join(ROOT, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const broken = pages.flatMap((page) =>
    [...pageAt(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)]
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page} ${link}`),
  );
  t.same(broken, []);
});
