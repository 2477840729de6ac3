const { spawnSync } = require('node:child_process');
const { join } = require('node:path');
const t = require('tap');
const { ENV, ROOT } = require('../support/run.js');

t.test('every export can be imported by name from an ES module', async (t) => {
  const imported = await import('rsa-ess');
  for (const [name, value] of Object.entries(require('rsa-ess'))) t.equal(imported[name], value, name);
});

t.test('the types serve a strict user', async (t) => {
  const flags = '--noEmit --strict --noUncheckedIndexedAccess --module node16 --target es2022 --types node';
  const words = [require.resolve('typescript/bin/tsc'), ...flags.split(' '), join(__dirname, 'strict-user.mts')];
  const { status, stdout } = spawnSync(process.execPath, words, { cwd: ROOT, env: ENV, encoding: 'utf8' });
  t.same({ status, stdout }, { status: 0, stdout: '' });
});
