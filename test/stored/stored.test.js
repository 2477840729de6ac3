// Files that users keep. Each version of their formats has its samples here.
const { join } = require('node:path');
const t = require('tap');
const { convert } = require('rsa-ess');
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
