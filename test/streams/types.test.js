const { spawnSync } = require('node:child_process');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const t = require('tap');
const { ENV, ROOT } = require('../support/run.js');

t.test('every export can be imported by name from an ES module', async (t) => {
  const imported = await import('rsa-ess');
  for (const [name, value] of Object.entries(require('rsa-ess'))) t.equal(imported[name], value, name);
});

const STRICT = '--noEmit --strict --module node16 --target es2022 --types node';

for (const flags of ['--noUncheckedIndexedAccess', '--exactOptionalPropertyTypes --skipLibCheck']) {
  t.test(`the types serve a strict user with ${flags}`, async (t) => {
    const programs = ['strict-user.mts', 'changing-user.mts'].map((name) => join(__dirname, name));
    const words = [require.resolve('typescript/bin/tsc'), ...`${STRICT} ${flags}`.split(' '), ...programs];
    const { status, stdout } = spawnSync(process.execPath, words, { cwd: ROOT, env: ENV, encoding: 'utf8' });
    t.same({ status, stdout }, { status: 0, stdout: '' });
  });
}

t.test('each field of a record has a setter', async (t) => {
  const namesIn = (path, pattern) =>
    [...readFileSync(join(ROOT, 'lib', path), 'utf8').matchAll(pattern)].map(([, name]) => name);
  const fields = namesIn('stages/shared/plain-records.ts', /^ {2}(\w+)\?: (?:string|boolean);/gm);
  t.ok(fields.includes('wages'));
  t.same(namesIn('pipeline/adapters/record-types.ts', /^ {2}set (\w+)/gm), fields);
});
