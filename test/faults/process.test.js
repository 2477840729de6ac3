// However a run ends, the earlier output is intact and nothing is left that could pass for a whole file.
const t = require('tap');
const { spawnSync } = require('node:child_process');
const { once } = require('node:events');
const { mkdirSync, readdirSync, statSync, symlinkSync } = require('node:fs');
const { setTimeout } = require('node:timers/promises');
const { gzipSync } = require('node:zlib');
const { TITLES, row, table } = require('../support/ess.js');
const { openFilesIn } = require('../support/open-files.js');
const { BIN, ENV, job } = require('../support/run.js');

const posix = { skip: process.platform === 'win32' && 'needs signals and a POSIX shell' };
const linux = { skip: process.platform !== 'linux' && 'needs /proc and /dev/full' };
const EARLIER = 'last month';
const ENDS_IN_FOOTER = /\nF\w{6}$/;

const rowsOf = (employer, count) =>
  Array.from({ length: count }, (_, index) => row({ employer, ssn: 421010001 + 2 * index + 1e4 }));
const MANY = table(TITLES, ...['TAAA', 'TBBB', 'TCCC'].flatMap((employer) => rowsOf(employer, 3000)));

function setUp(t, files = {}) {
  const made = job(t, { 'all.csv': MANY, 'out.txt': EARLIER, ...files });
  mkdirSync(made.path('tmp'));
  const before = readdirSync(made.folder);
  const strays = () => [
    ...readdirSync(made.folder).filter((name) => !before.includes(name)),
    ...readdirSync(made.path('tmp')),
  ];
  const leftNothing = () => {
    t.equal(made.read('out.txt'), EARLIER, 'the earlier output is intact');
    t.same(strays(), [], 'no temporary file is left');
  };
  return { ...made, strays, leftNothing };
}

async function until(condition) {
  while (!condition()) await setTimeout(10);
}

/** Starts a run whose input stays open, and returns once it has written something. */
async function stalled({ start, strays, path }) {
  const child = start('convert -o out.txt --temp-dir tmp');
  const said = [];
  child.stderr.on('data', (chunk) => said.push(chunk));
  child.stdin.on('error', () => {}).write(MANY);
  await until(() => strays().some((name) => statSync(path(name)).size > 400_000));
  return { child, said: () => said.join('') };
}

/** A limit on file size fails writes as a full disk does. */
function withSmallDisk({ folder }, words) {
  const script = `trap '' XFSZ; ulimit -f 200; exec "$0" "$1" ${words}`;
  return spawnSync('sh', ['-c', script, process.execPath, BIN], { cwd: folder, env: ENV, encoding: 'utf8' });
}

for (const target of ['-o out.txt', '--out-dir new/out', '-o out.txt --jobs 2']) {
  t.test(`a full disk under ${target}`, posix, async (t) => {
    const made = setUp(t);
    t.match(withSmallDisk(made, `convert all.csv ${target}`), { status: 3, stderr: /Cannot write .*size limit/ });
    made.leftNothing();
  });
}

t.test('a full disk under the temporary files', posix, async (t) => {
  const made = setUp(t, {
    'spill.js': `require(${JSON.stringify(require.resolve('rsa-ess'))}).convert('all.csv', { config: 'rsa-ess.yaml', output: 'out.txt', regroup: true, sortMemory: 1000, tempDir: 'tmp' }).catch((error) => console.log(error.code, error.message));`,
  });
  const { stdout } = spawnSync('sh', ['-c', `trap '' XFSZ; ulimit -f 20; exec "$0" spill.js`, process.execPath], {
    cwd: made.folder,
    env: ENV,
    encoding: 'utf8',
  });
  t.match(stdout, /^RSA_ESS_FILE Cannot write a temporary file in tmp/);
  made.leftNothing();
});

t.test('a full disk under standard output', linux, async (t) => {
  const made = setUp(t);
  t.match(withSmallDisk(made, 'convert all.csv > /dev/full'), { status: 3, stderr: /the disk is full/ });
  t.match(withSmallDisk(made, 'convert all.csv > cut.txt'), { status: 3 });
  t.notMatch(made.read('cut.txt'), ENDS_IN_FOOTER);
});

t.test('an input that cannot be read', posix, async (t) => {
  const made = setUp(t, { 'cut.csv.gz': gzipSync(MANY).subarray(0, -200), 'in/a.csv': MANY });
  symlinkSync('nowhere', made.path('in/b.csv'));
  for (const [input, stderr] of [
    ['absent.csv', /Cannot read absent.csv: there is no such file/],
    ['cut.csv.gz', /cut off/],
    ['in', /Cannot read in.b.csv/],
  ]) {
    t.match(made.run(`convert ${input} -o out.txt`), { status: 3, stderr });
  }
  made.leftNothing();
});

t.test('a report says why the run stopped, in place of an earlier one that passed', async (t) => {
  const made = setUp(t, { 'report.json': '{"ok":true}' });
  made.run('convert absent.csv -o out.txt --report report.json');
  t.match(JSON.parse(made.read('report.json')), { ok: false, written: false, failure: /absent.csv/ });
});

for (const [signal, code] of [
  ['SIGINT', 130],
  ['SIGTERM', 143],
]) {
  t.test(signal, posix, async (t) => {
    const made = setUp(t);
    const { child, said } = await stalled(made);
    child.kill(signal);
    t.same(await once(child, 'close'), [code, null]);
    t.match(said(), `stopped by ${signal}`);
    made.leftNothing();
  });
}

t.test('SIGTERM while the reader takes nothing', posix, async (t) => {
  const child = setUp(t).start('convert all.csv');
  await once(child.stdout, 'readable');
  child.kill('SIGTERM');
  t.same(await once(child, 'exit'), [143, null]);
  child.stdout.destroy();
});

t.test('SIGKILL leaves only a hidden file without its last footer', posix, async (t) => {
  const made = setUp(t);
  const { child } = await stalled(made);
  child.kill('SIGKILL');
  await once(child, 'close');
  const [partial, ...others] = made.strays();
  t.equal(made.read('out.txt'), EARLIER);
  t.same(others, []);
  t.match(partial, /^\.out\.txt\..*\.partial$/);
  t.match(made.run(['check', partial]), { status: 1, stderr: /footer-missing/ });
});

t.test('a dead worker', async (t) => {
  const made = setUp(t, {
    'die.js': `const { parentPort } = require('node:worker_threads'); if (parentPort) parentPort.postMessage = () => process.exit(9);`,
  });
  const env = { NODE_OPTIONS: '--require ./die.js' };
  t.match(made.run('convert all.csv -o out.txt --jobs 2', { env }), {
    status: 3,
    stderr: /worker thread has died.*--jobs 1/,
  });
  made.leftNothing();
  t.notMatch(made.run('convert all.csv --jobs 2', { env }).stdout, ENDS_IN_FOOTER);
  t.equal(made.run('convert all.csv -o out.txt --jobs 1', { env }).status, 0, 'the advice works');
  t.match(made.run('check out.txt --jobs 2', { env }), { status: 3, stderr: /worker thread has died/ });
});

t.test('a closed pipe ends the run quietly', posix, async (t) => {
  const child = setUp(t).start('convert all.csv');
  const said = child.stderr.toArray();
  await once(child.stdout, 'data');
  child.stdout.destroy();
  t.same(await once(child, 'close'), [141, null]);
  t.same(await said, []);
});

t.test('on a pipe, output starts before the input ends', async (t) => {
  const child = setUp(t).start('convert -q');
  child.stdin.write(MANY);
  t.match(String(await once(child.stdout, 'data')), /^HC01TAAA/);
  child.stdin.end();
  child.stdout.resume();
  t.same(await once(child, 'close'), [0, null]);
});

t.test('rows on disk are private, nameless and gone after an abort', linux, async (t) => {
  const made = setUp(t);
  const spills = () => openFilesIn(made.path('tmp'));
  const stopping = new AbortController();
  async function* endless() {
    yield MANY;
    await new Promise(() => {});
  }
  const options = {
    config: made.path('rsa-ess.yaml'),
    output: made.path('out.txt'),
    regroup: true,
    sortMemory: 1000,
    tempDir: made.path('tmp'),
    signal: stopping.signal,
  };
  const running = require('rsa-ess').convert(endless(), options);
  await until(() => spills().length > 0);
  t.equal(statSync(spills()[0]).mode & 0o777, 0o600);
  t.same(readdirSync(made.path('tmp')), []);
  stopping.abort();
  await t.rejects(running, { name: 'AbortError' });
  t.same(spills(), []);
  made.leftNothing();
});
