// The forms of input, and where each field comes from.
const t = require('tap');
const { convert } = require('rsa-ess');
const { converts, payroll, rows } = require('../support/cases.js');
const { ANN, BOB, CONFIG, batch, cra, detail, enrolled, enrollmentFile, essFile } = require('../support/ess.js');
const { call, places } = require('../support/run.js');

const CRA = { 'TXYZ1709.txt': cra() };
const one = (values, header) => batch([detail(values)], header);
const configured = (more) => ({ config: { ...CONFIG, ...more } });

converts(t, 'a table with every field needs no CRA file', rows({}), {}, batch());
converts(t, "a table's numbers mean what they say", rows({ wages: 1388 }), {}, one({ wages: 1388 }));
converts(t, 'CRA numbers have two implied decimals', CRA, payroll({}), batch());
for (const contribution of ['-00030000', '00030000-', '00003000}']) {
  const files = { 'TXYZ1709.txt': cra({ contribution }) };
  converts(
    t,
    `${contribution} is a decrease`,
    files,
    payroll({ wages: -4000 }),
    one({ wages: -4000, contribution: -300 }),
  );
}
for (const name of ['XYZ1709.dat', 'XYZ_1709.txt'])
  converts(t, `the name ${name}`, { [name]: cra() }, payroll({}), batch());
converts(t, 'TSV', { 'all.tsv': rows({})['all.csv'].replaceAll(',', '\t') }, {}, batch());
converts(
  t,
  "RSA's titles, in any case",
  { 'all.csv': rows({})['all.csv'].replace('contribution', 'EMPLOYEE_Contribution') },
  {},
  batch(),
);
converts(t, 'a month in place of a pay date', rows({ payDate: undefined, month: '1709' }), {}, batch());

const [other, ann, bob] = [batch(undefined, { employer: 'EABC' }), detail(), detail({ ssn: BOB })];
converts(t, 'ESS files merge', { 'a.txt': batch(), 'b.txt': other }, {}, essFile(batch(), other));
converts(t, 'an ESS file is repaired', { 'a.txt': `${batch([ann, bob])}\r\n` }, {}, batch([bob, ann]));
converts(t, 'its amounts are taken as given', { 'a.txt': one({ excess: 50 }) }, {}, one({ excess: 50 }));
converts(t, 'a batch in two inputs', { 'a.txt': batch(), 'b.txt': batch([bob]) }, {}, ['batch-repeated@1']);

t.test('each field comes from the first source that has it', async (t) => {
  const enrollment = { 'enrolled.txt': enrollmentFile([enrolled({ frequency: '03' })]) };
  const config = { ...CONFIG, schedule: undefined, rules: { 'frequency-mismatch': 'off' } };
  const frequencyOf = async (own, joined, options) => {
    const given = { config, period: '2017-09-01..2017-09-30', ...payroll({ frequency: joined }), ...options };
    return (await call(convert, rows({ frequency: own }), given)).batches[0].frequency;
  };
  t.equal(await frequencyOf('weekly', 'biweekly', { enrollment }), 'weekly');
  t.equal(await frequencyOf('', 'biweekly', { enrollment }), 'biweekly');
  t.equal(await frequencyOf('', '', { enrollment, frequency: 'weekly' }), 'semimonthly');
  t.equal(await frequencyOf('', '', { frequency: 'weekly' }), 'weekly');
  t.equal(await frequencyOf('', '', {}), 'monthly');
});
converts(
  t,
  "an employer's own settings",
  rows({}),
  configured({ employers: { TXYZ: { defaults: { positionStatus: 'seasonal' } } } }),
  one({ status: '03' }),
);
converts(
  t,
  'only four fields have defaults',
  rows({}),
  configured({ defaults: {} }),
  Array(3).fill('field-required@2'),
);
converts(t, 'a classification without a group', rows({ classification: '77' }), {}, ['group-unmapped@2']);

const BIWEEKLY = one({ begin: '09032017', end: '09162017' }, { payDate: '09222017', frequency: '02' });
const biweekly = (row, options) => ({ frequency: 'biweekly', ...payroll(row), ...options });
converts(t, 'a month with two pay dates', CRA, biweekly({}), ['pay-date-ambiguous@1']);
converts(t, 'the payroll row says which', CRA, biweekly({ payDate: '2017-09-22' }), BIWEEKLY);
converts(t, 'the option says which', CRA, biweekly({}, { payDate: '2017-09-22' }), BIWEEKLY);
converts(t, 'a pay date of another month', CRA, biweekly({}, { payDate: '2017-10-06' }), ['pay-date-ambiguous@1']);

converts(t, 'wages are not derived unasked', CRA, {}, ['wages-missing@1']);
converts(t, 'nor without a rate', { 'TXYZ1709.txt': cra({ classification: '20' }) }, { deriveWages: true }, [
  'wages-missing@1',
]);
t.test('derived wages round half up, and the batch gets one warning', async (t) => {
  const files = { 'TXYZ1709.txt': cra({ ssn: BOB, contribution: '000030001' }) + cra({ ssn: ANN }) };
  const result = await call(convert, files, {
    deriveWages: true,
    ...configured({ groups: { 10: { group: 'TEACH', rate: 8 } } }),
  });
  t.equal(
    result.text,
    batch([
      detail({ ssn: BOB, wages: 3750.13, rate: 3750.13, contribution: 300.01 }),
      detail({ wages: 3750, rate: 3750 }),
    ]),
  );
  t.same(places(result), ['wages-derived@1']);
  t.match(result.findings[0].message, /off by 0\.07/);
});

const part = { wages: 1000, contribution: 75, actualUnits: 40, rsa1: 5 };
converts(
  t,
  'rows of one detail combine',
  rows({ ...part, rateOfPay: 9000, fullTimeUnits: 170 }, { rsa1: 10 }),
  {},
  one({ wages: 5000, contribution: 375, units: 200, fullTime: 170, rsa1: 15 }),
);
converts(
  t,
  'of equal wages, the higher rate wins',
  rows({ rateOfPay: 20 }, { rateOfPay: 30 }, { rateOfPay: 10 }),
  {},
  one({ rate: 30, wages: 12000, contribution: 900, units: 480 }),
);
converts(t, 'a blank does not hide in a combined detail', rows({}, { contribution: '' }), {}, ['field-required@3']);
converts(
  t,
  'cents add exactly',
  rows({ wages: 0.1 }, { wages: 0.2 }),
  {},
  one({ wages: 0.3, contribution: 600, units: 320 }),
);
converts(t, 'a value too wide is never cut', rows({ actualUnits: 1000 }), {}, ['field-overflow@2']);
converts(t, 'nor is a sum', rows({ actualUnits: 600 }, { actualUnits: 600 }), {}, ['field-overflow@2']);

const DECREASE = batch([detail({ wages: -4000, contribution: -300 })]);
converts(t, 'sign columns in a table', rows({ wagesSign: 'Decrease', contributionSign: '-' }), {}, DECREASE);
converts(t, 'a sign that says increase', rows({ wagesSign: 'I' }), {}, batch());
converts(t, 'a sign that says neither', rows({ wagesSign: 'down' }), {}, ['field-invalid@2']);
converts(
  t,
  'an unreadable SSN is not written even with its rule off',
  rows({ ssn: '42155' }),
  { config: { ...CONFIG, rules: { 'ssn-invalid': 'off' } } },
  ['field-invalid@2'],
);
converts(
  t,
  'a file name whose unit code has no plan',
  { 'XYZ1709.txt': cra() },
  {
    config: { ...CONFIG, plan: undefined },
    deriveWages: true,
  },
  ['employer-code'],
);
