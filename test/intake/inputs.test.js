// Inputs that give less than they should.
const { mkdirSync } = require('node:fs');
const t = require('tap');
const { convert } = require('rsa-ess');
const { converts, rows } = require('../support/cases.js');
const { CONFIG, TITLES, row, table } = require('../support/ess.js');
const { job, places } = require('../support/run.js');

t.test('an empty folder is an empty input', async (t) => {
  const { path } = job(t);
  mkdirSync(path('cra'));
  t.same(places(await convert(path('cra'), { config: CONFIG })), ['input-empty']);
});

t.test('a stream that fails is named in the error', async (t) => {
  async function* bytes() {
    yield table(TITLES, row());
    throw new Error('the line dropped');
  }
  await t.rejects(convert({ name: 'pay.csv', bytes: bytes() }, { config: CONFIG }), {
    code: 'RSA_ESS_FILE',
    message: 'Cannot read pay.csv: the line dropped.',
  });
});

converts(t, 'an unreadable month is one finding', rows({ payDate: undefined, month: 'autumn' }), {}, [
  'field-invalid@2',
]);
