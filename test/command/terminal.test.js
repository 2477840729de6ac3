const { spawnSync } = require('node:child_process');
const { closeSync, openSync } = require('node:fs');
const t = require('tap');
const { TITLES, batch, row, table } = require('../support/ess.js');
const { ebcdic } = require('../intake/support.js');
const { BIN, ENV, job } = require('../support/run.js');

const TABLE = table(TITLES, row());

t.test('standard output may be a file', async (t) => {
  const { folder, path, read } = job(t, { 'in.csv': TABLE });
  const output = openSync(path('out.txt'), 'w');
  spawnSync(process.execPath, [BIN, 'convert', 'in.csv'], {
    cwd: folder,
    env: ENV,
    stdio: ['ignore', output, 'ignore'],
  });
  closeSync(output);
  t.equal(read('out.txt'), batch());
});

t.test('an encoding may be given by another of its names', async (t) => {
  const { run } = job(t, { 'in.csv': ebcdic(TABLE) });
  t.equal(run('convert in.csv --encoding IBM-037').stdout, batch());
  t.match(run('convert in.csv --encoding klingon'), { status: 2, stderr: /must be one of utf-8/ });
});

t.test('on a terminal, a long run shows its progress and then clears the line', async (t) => {
  // The clock jumps a second at each look, so that the run counts as long.
  const { folder, path } = job(t, {
    'in.csv': TABLE,
    'terminal.js': `require('node:tty').isatty = (descriptor) => descriptor === 2;
      let now = Date.now();
      Date.now = () => (now += 1000);`,
  });
  const words = ['--require', path('terminal.js'), BIN, 'convert', 'in.csv', '-o', 'out.txt'];
  const env = { ...ENV, TERM: 'xterm', NO_COLOR: '1' };
  const { stderr } = spawnSync(process.execPath, words, { cwd: folder, env, encoding: 'utf8' });
  const [before, progress, after] = stderr.split('\r\x1b[K');
  t.equal(before, '');
  t.match(progress, /^Reading: 0 MB \(100%\)/);
  t.match(after, /^Read: in\.csv\n/);
});
