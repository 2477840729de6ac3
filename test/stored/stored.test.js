// Files that users keep. Each version of their formats has its samples here.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const t = require('tap');
const { check, convert, enroll } = require('rsa-ess');
const { ANN, TITLES, batch, cra, row, table } = require('../support/ess.js');
const { call } = require('../support/run.js');

t.test('a version-1 configuration with its partial spec', async (t) => {
  const payroll = { 'pay.csv': table('SSN,Gross Pay,Rate of Pay,Reason,Roth', `${ANN},4000,4000,OT,25`) };
  const { text } = await call(
    convert,
    { '1709-XYZ.txt': cra() },
    { config: join(__dirname, 'config-v1.yaml'), payroll },
  );
  t.same(text.split('\n'), [
    'HC01TXYZ092920171201',
    `DTEACH  01${ANN}          0901201709302017001000040000002I0000400000I0000030000I0000000000020160000160000000000   2500`,
    'FTXYZ12',
  ]);
});

t.test('a whole version-1 spec, as spec show wrote it', async (t) => {
  const { text } = await call(convert, { 'all.csv': table(TITLES, row()) }, { spec: join(__dirname, 'spec-v1.yaml') });
  t.equal(text, batch());
});

for (const [name, write] of [
  ['contribution-v1.txt', convert],
  ['enrollment-v1.txt', enroll],
]) {
  t.test(`${name} opens, and is written back as it is`, async (t) => {
    const path = join(__dirname, name);
    const stored = readFileSync(path, 'latin1');
    t.match(stored, /^(.+\r\n)+F.+$/, 'git has kept its line ends');
    t.match(await check(path), { errors: 0, warnings: 0, totals: { details: 2 } });
    t.equal((await call(write, { [name]: stored }, { config: {} })).text, stored);
  });
}

t.test('the stored Contribution file still means the same', async (t) => {
  const report = await check(join(__dirname, 'contribution-v1.txt'), {
    enrollment: join(__dirname, 'enrollment-v1.txt'),
  });
  t.match(report, { ok: true, totals: { members: 2, wages: '8000.00', contribution: '600.00' } });
  t.match(report.batches, [{ employer: 'TXYZ', payDate: '2017-09-29', frequency: 'monthly' }]);
});
