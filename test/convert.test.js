const t = require('tap');
const { convert } = require('rsa-ess');
const { batch, TITLES, row, table } = require('./support/ess.js');
const { call } = require('./support/run.js');

t.test('a table with every field needs no CRA file', async (t) => {
  t.equal((await call(convert, { 'all.csv': table(TITLES, row()) })).text, batch());
});
