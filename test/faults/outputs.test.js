// How outputs take the place of earlier files: through links, with their owners, on the disk, and all together.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const t = require('tap');
const { TITLES, batch, row, table } = require('../support/ess.js');
const { BIN, ENV, imitating, job } = require('../support/run.js');

const posix = { skip: process.platform === 'win32' && 'needs links, modes and a POSIX shell' };
const asRoot = { skip: process.getuid?.() !== 0 && 'only root can give files away' };
const ALWAYS = 1000;
const EARLIER = { 'out.txt': 'old out', 'rejects.csv': 'old rejects', 'report.json': 'old report' };
const ALL = 'convert pay.csv -o out.txt --rejects rejects.csv --report report.json';

function setUp(t, files = EARLIER) {
  const made = job(t, { 'pay.csv': table(TITLES, row()), ...files });
  return {
    ...made,
    hidden: () => fs.readdirSync(made.folder, { recursive: true }).filter((name) => /\.(partial|earlier)$/.test(name)),
    shell: (script) =>
      spawnSync('sh', ['-c', `run() { "$0" "${BIN}" "$@"; }; ${script}`, process.execPath], {
        cwd: made.folder,
        env: ENV,
        encoding: 'utf8',
      }),
  };
}

t.test('an open descriptor is written to, and its file is not replaced', posix, async (t) => {
  for (const [path, redirect] of [
    ['/dev/stdout', '>>'],
    ['/dev/fd/1', '>>'],
    ['/dev/fd/5', '5>>'],
    ['link', '5>>'],
    ['/dev/stderr', '2>>'],
  ]) {
    const { shell, read } = setUp(t, { log: 'earlier\n' });
    t.equal(shell(`ln -s /dev/fd/5 link; run convert pay.csv -q -o ${path} ${redirect} log`).status, 0);
    t.equal(read('log'), `earlier\n${batch()}`, path);
  }
  const { shell, read, run } = setUp(t);
  shell('{ echo before >&5; run convert pay.csv -q -o /dev/fd/5; echo after >&5; } 5> log');
  t.equal(read('log'), `before\n${batch()}after\n`, 'its place in the file moves on');
  t.equal(shell('run convert pay.csv -q -o /dev/fd/5 5>&1 | cat').stdout, batch(), 'a pipe');
  t.equal(run('convert pay.csv -q -o /dev/stdout').stdout, batch(), 'a socket');
});

t.test('a descriptor must not lead to an input or to another output', posix, async (t) => {
  const { shell, read } = setUp(t);
  for (const words of ['>> pay.csv', '-o /dev/stdout >> pay.csv', '-o /dev/fd/5 5>> pay.csv'])
    t.match(shell(`run convert pay.csv ${words}`), { status: 2, stderr: /both an input and an output/ }, words);
  t.equal(read('pay.csv'), table(TITLES, row()));
  for (const words of ['> r.json', '-o /dev/fd/5 5> r.json'])
    t.match(shell(`run convert pay.csv --report r.json ${words}`), { status: 2, stderr: /two outputs/ }, words);
  t.equal(shell('run convert pay.csv -o /dev/stdout --rejects /dev/stderr > log 2>&1').status, 0);
});

t.test('symbolic links stay links', posix, async (t) => {
  const { path, run, read } = setUp(t, { 'sent/a/old.txt': 'old' });
  const links = {
    'one.txt': 'sent/a/old.txt',
    'two.txt': 'via/../new.txt',
    'chain.txt': 'dangling.txt',
    'dangling.txt': 'sent/last.txt',
    via: 'sent/a',
    loop: 'loop',
  };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, path(name));
  for (const [name, target] of [
    ['one.txt', 'sent/a/old.txt'],
    ['two.txt', 'sent/new.txt'],
    ['chain.txt', 'sent/last.txt'],
  ]) {
    run(`convert pay.csv -o ${name}`);
    t.same([fs.lstatSync(path(name)).isSymbolicLink(), read(target)], [true, batch()], name);
  }
  t.match(run('convert pay.csv -o loop'), { status: 3, stderr: /links form a loop/ });
  t.match(run('convert pay.csv -o via/x.csv --rejects sent/a/x.csv'), { status: 2, stderr: /two outputs/ });
});

t.test('hard links stay one file', posix, async (t) => {
  const { path, run, read, hidden } = setUp(t);
  fs.linkSync(path('out.txt'), path('upload.txt'));
  t.equal(run(ALL, imitating({ locked: { 'report.json': ALWAYS } })).status, 3);
  t.equal(read('upload.txt'), 'old out', 'also when the run is taken back');
  t.equal(run(ALL).status, 0);
  t.same([read('upload.txt'), fs.statSync(path('out.txt')).nlink, hidden()], [batch(), 2, []]);
});

t.test('the mode is kept', posix, async (t) => {
  const name = 'out/TXYZ_2017-09-29_monthly_scheduled.txt';
  const { path, run, shell } = setUp(t, { [name]: 'old' });
  for (const mode of [0o600, 0o664, 0o440]) {
    fs.chmodSync(path(name), mode);
    t.equal(run('convert pay.csv --out-dir out').status, 0);
    t.equal(fs.statSync(path(name)).mode & 0o777, mode);
  }
  shell('umask 027; run convert pay.csv -o new.txt');
  t.equal(fs.statSync(path('new.txt')).mode & 0o777, 0o640, 'a new file follows the umask');
});

t.test('the owner and group are kept', asRoot, async (t) => {
  const { folder, path, run, read, write } = setUp(t);
  const accessOf = () => (({ uid, gid, mode }) => [uid, gid, mode & 0o777])(fs.statSync(path('out.txt')));
  const prepare = (uid, gid, mode) => {
    write({
      'out.txt': 'old',
      'as-clerk.js': `require(${JSON.stringify(require.resolve('rsa-ess'))}); process.setgroups([4002]); process.setgid(4001); process.setuid(4001); require(${JSON.stringify(require.resolve('rsa-ess'))}).convert('pay.csv', { config: JSON.parse(require('node:fs').readFileSync('rsa-ess.yaml')), output: 'out.txt', report: 'new.json' });`,
    });
    fs.chownSync(path('out.txt'), uid, gid);
    fs.chmodSync(path('out.txt'), mode);
  };
  const asClerk = () => t.equal(spawnSync(process.execPath, ['as-clerk.js'], { cwd: folder, env: ENV }).status, 0);
  fs.chmodSync(folder, 0o777);
  prepare(4000, 4002, 0o640);
  run('convert pay.csv -o out.txt');
  t.same(accessOf(), [4000, 4002, 0o640], 'by root');
  prepare(4000, 4002, 0o660);
  asClerk();
  t.same([...accessOf(), read('out.txt')], [4000, 4002, 0o660, batch()], "by another member of the file's group");
  prepare(4000, 4003, 0o640);
  asClerk();
  t.same(accessOf(), [4001, 4001, 0o600], 'a group that cannot be kept does not pass its rights to another');
});

t.test('files reach the disk before they take their places', posix, async (t) => {
  const { run, read } = setUp(t);
  run(ALL, imitating({ trace: 'trace' }));
  const renames = Object.keys(EARLIER).map((name) => `rename ${name}`);
  t.same(read('trace').trim().split('\n'), [...Array(3).fill('sync file'), ...renames, 'sync folder']);
});

t.test('a sync that fails is a failed write, unless the drive has no such thing', async (t) => {
  const { run, read } = setUp(t);
  t.match(run(ALL, imitating({ failSync: 'EIO' })), { status: 3, stderr: /Cannot write out.txt.*input\/output/ });
  t.equal(read('out.txt'), 'old out');
  t.equal(run(ALL, imitating({ failSync: 'EINVAL' })).status, 0);
});

t.test('a file that is open for a moment is waited for', async (t) => {
  const { run, read, hidden } = setUp(t);
  t.equal(run(ALL, imitating({ locked: { 'out.txt': 2, 'report.json': 3 } })).status, 0);
  t.same([read('out.txt'), JSON.parse(read('report.json')).written, hidden()], [batch(), true, []]);
});

for (const [name, noLinks] of [['out.txt'], ['rejects.csv'], ['rejects.csv', true], ['report.json']]) {
  t.test(`${name} stays open${noLinks ? ', on a drive without links' : ''}`, async (t) => {
    const { run, read, hidden } = setUp(t);
    const result = run(ALL, imitating({ locked: { [name]: ALWAYS }, noLinks }));
    t.match(result, { status: 3, stderr: new RegExp(`Close ${name} in Excel.*No output was written`) });
    t.same([read('out.txt'), read('rejects.csv'), hidden()], ['old out', 'old rejects', []]);
    if (name === 'report.json') t.equal(read(name), 'old report');
    else t.match(JSON.parse(read('report.json')), { ok: false, written: false, failure: name });
  });
}

t.test('the files of a folder appear together', async (t) => {
  const names = ['TAAA', 'TBBB', 'TCCC'].map((employer) => `${employer}_2017-09-29_monthly_scheduled.txt`);
  const { run, read, path } = setUp(t, {
    'pay.csv': table(TITLES, ...names.map((name) => row({ employer: name.slice(0, 4) }))),
    [`out/${names[1]}`]: 'old',
    [`out/${names[2]}`]: 'old',
  });
  t.equal(run('convert pay.csv --out-dir out', imitating({ locked: { [names[2]]: ALWAYS } })).status, 3);
  t.same([fs.readdirSync(path('out')).sort(), read(`out/${names[1]}`)], [names.slice(1), 'old']);
});

t.test('a file that cannot be put back is named, and the report says that it is written', async (t) => {
  const { run, read, hidden } = setUp(t);
  const { stderr } = run(ALL, imitating({ locked: { 'out.txt': ALWAYS, 'rejects.csv': ALWAYS }, afterRenames: 1 }));
  t.match(stderr, /out.txt was changed by this run, and could not be put back. The earlier file is kept as/);
  t.same([read('out.txt'), hidden().map(read)], [batch(), ['old out']]);
  t.match(JSON.parse(read('report.json')), { ok: false, written: true });
});

t.test('the report of a failure does not overwrite an input', async (t) => {
  const { run, read } = setUp(t);
  t.equal(run('convert absent.csv p*.csv --report pay.csv').status, 3);
  t.equal(read('pay.csv'), table(TITLES, row()));
});
