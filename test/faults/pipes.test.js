// Named pipes, whose other end may never come, and signals that come at awkward times.
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const { closeSync, constants, existsSync, openSync, readdirSync, symlinkSync, writeSync } = require('node:fs');
const { open, readFile, writeFile } = require('node:fs/promises');
const { setTimeout } = require('node:timers/promises');
const t = require('tap');
const { TITLES, row, table } = require('../support/ess.js');
const { BIN, ENV, job } = require('../support/run.js');
const { employers } = require('../support/streams.js');

if (process.platform !== 'linux') t.plan(0, 'needs the named pipes of Linux');
else testPipes();

function setUp(t) {
  const made = job(t, { 'pay.csv': table(TITLES, row()), 'many.csv': [...employers(10)].join('') });
  execFileSync('mkfifo', [made.path('pipe')]);
  const partials = () => readdirSync(made.folder).filter((name) => name.endsWith('.partial'));
  // tap adds its hooks to each child's NODE_OPTIONS, and they listen for signals too.
  const start = (words, flags = []) =>
    spawn('env', ['NODE_OPTIONS=', process.execPath, ...flags, BIN, ...words.split(' ')], {
      cwd: made.folder,
      env: ENV,
    });
  return {
    ...made,
    start,
    partials,
    holdOpen: () => t.teardown(closeSync.bind(null, openSync(made.path('pipe'), constants.O_RDWR))),
  };
}

async function until(condition) {
  while (!condition()) await setTimeout(10);
}

function testPipes() {
  t.test('data goes through named pipes', async (t) => {
    const { start, path, read, run } = setUp(t);
    const reading = start('convert pipe -o out.txt');
    await writeFile(path('pipe'), read('many.csv'));
    t.same(await once(reading, 'close'), [0, null]);
    const writing = once(start('convert many.csv -o pipe'), 'close');
    t.ok(
      (await readFile(path('pipe'), 'latin1')) === read('out.txt') &&
        read('out.txt') === run('convert many.csv').stdout,
    );
    t.same(await writing, [0, null]);
    const empty = once(start('convert pipe'), 'close');
    await writeFile(path('pipe'), '');
    t.same(await empty, [1, null], 'an empty pipe is an empty input');
  });

  t.test('the reader of an output sees its end even if it comes after the run has failed', async (t) => {
    const { start, path, write } = setUp(t);
    write({ 'cut.gz': Buffer.from('1f8b08', 'hex') });
    const ended = once(start('convert cut.gz -o pipe'), 'close');
    await setTimeout(1000);
    t.same([await readFile(path('pipe'), 'latin1'), await ended], ['', [3, null]]);
  });

  t.test('a signal after the outputs are in place says so', async (t) => {
    const { start, path, write, holdOpen } = setUp(t);
    write({
      'odd.csv': table(
        TITLES,
        ...Array.from({ length: 900 }, (_, index) => row({ ssn: 421550001 + index, contribution: 1 })),
      ),
    });
    symlinkSync('pipe', path('report.json'));
    holdOpen();
    const child = start('convert odd.csv -o out.txt --report report.json');
    const said = child.stderr.toArray();
    await until(() => existsSync(path('out.txt')));
    child.kill('SIGTERM');
    t.match((await said).join(''), /outputs are in place, but its report is cut off/);
  });

  const WAITS = {
    'an input without a writer': ['convert pipe -o out.txt'],
    'an input with an idle writer': ['convert pipe -o out.txt', true],
    'an idle payroll': ['convert pay.csv --payroll pipe -o out.txt', true],
    'an output without a reader': ['convert pay.csv -o pipe --rejects rejects.csv'],
    'an output with an idle reader': ['convert many.csv -o pipe --rejects rejects.csv', true],
    'rejects without a reader': ['convert pay.csv -o out.txt --rejects pipe'],
  };
  for (const [name, [words, isHeld]] of Object.entries(WAITS)) {
    t.test(`SIGTERM ends the wait for ${name}`, async (t) => {
      const { start, partials, holdOpen } = setUp(t);
      if (isHeld) holdOpen();
      const child = start(words);
      await until(() => partials().length > 0);
      await setTimeout(300);
      child.kill('SIGTERM');
      t.same([await once(child, 'close'), partials()], [[143, null], []]);
    });
  }

  t.test('SIGTERM ends the wait for a configuration', async (t) => {
    const { start, path } = setUp(t);
    const child = start('convert pay.csv -c pipe');
    const writer = await open(path('pipe'), 'w');
    child.kill('SIGTERM');
    t.same(await once(child, 'close'), [null, 'SIGTERM']);
    await writer.close();
  });

  t.test('an input that is refused need not end first', async (t) => {
    const { start, path } = setUp(t);
    const descriptor = openSync(path('pipe'), constants.O_RDWR);
    writeSync(descriptor, '%PDF'.padEnd(600));
    t.same(await once(start('convert pipe'), 'close'), [1, null]);
    closeSync(descriptor);
  });

  t.test('after an abort, an idle pipe does not keep a program alive', async (t) => {
    const { folder } = setUp(t);
    const program = `require(${JSON.stringify(require.resolve('rsa-ess'))}).convert('pipe', { signal: AbortSignal.timeout(300) }).catch(({ name }) => console.log(name))`;
    const child = spawn(process.execPath, ['-e', program], { cwd: folder, env: ENV });
    const [said, ended] = await Promise.all([child.stdout.toArray(), once(child, 'close')]);
    t.same([said.join(''), ended], ['AbortError\n', [0, null]]);
  });

  t.test('a second Ctrl-C leaves no unfinished file', async (t) => {
    const { start, partials, write, read } = setUp(t);
    // The second signal comes just after the first is heard, and before anything is cleaned up.
    write({
      'twice.js': `process.on('newListener', function again(name) { if (name !== 'SIGTERM') return; process.off('newListener', again); process.once('SIGINT', () => process.nextTick(() => process.kill(process.pid, 'SIGINT'))); });`,
    });
    const child = start('convert -o out.txt', ['--require', './twice.js']);
    child.stdin.on('error', () => {}).write(read('pay.csv'));
    await until(() => partials().length > 0);
    await setTimeout(300);
    child.kill('SIGINT');
    t.same([await once(child, 'close'), partials()], [[130, null], []]);
  });
}
