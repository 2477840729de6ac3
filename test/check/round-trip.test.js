// Whatever convert and enroll write, check reads back equal and without errors.
const assert = require('node:assert/strict');
const fc = require('fast-check');
const t = require('tap');
const { convert, enroll } = require('rsa-ess');
const { ANN, BOB, CAL } = require('../support/ess.js');
const { call } = require('../support/run.js');
const { checked, tableOf } = require('./support.js');

const pick = fc.constantFrom;
const amount = (min, max) => fc.integer({ min, max }).map((cents) => (cents / 100).toFixed(2));
const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const who = pick({ ssn: ANN }, { ssn: BOB }, { ssn: CAL, pid: '77' }, { ssn: '', pid: '10203040' });
const rowsOf = (fields) =>
  fc.array(
    fc.tuple(who, fc.record(fields)).map(([person, row]) => ({ ...person, ...row })),
    { minLength: 1, maxLength: 12 },
  );

const specs = pick(
  {},
  { format: { delimiter: '|' } },
  { format: { decimals: 'implied', lineEnd: 'lf' } },
  { format: { pad: 'space', align: 'right', increase: 'I', decrease: 'D' } },
);

const payments = rowsOf({
  employer: pick('TXYZ', 'TABC'),
  payDate: pick('2017-08-31', '2017-09-29', '2017-10-31'),
  frequency: pick('monthly', 'weekly'),
  context: pick('scheduled', 'unscheduled'),
  group: pick('TEACH', '007'),
  positionStatus: pick('regular', 'adjunct', '09'),
  periodBegin: pick('2017-07-01', '2017-08-01'),
  periodEnd: pick('2017-08-31'),
  summer: pick('0', '1'),
  reason: pick('regular', 'overtime', '98'),
  rateOfPay: amount(0, 999_999_999),
  rateType: pick('yearly'),
  wages: fc.oneof(amount(-500_000, 900_000), amount(-9_000_000, 20_000_000)),
  contribution: fc.oneof(pick('0'), amount(-50_000, 90_000)),
  unitType: pick('hours'),
  actualUnits: amount(0, 8000),
  fullTimeUnits: amount(0, 99_999),
  rsa1: amount(0, 50_000),
});

const name = fc.string({ unit: pick(...`ABCdef .'-,"éÑß`), maxLength: 12 }).map((rest) => `X${rest}`);
const people = rowsOf({
  employer: pick('TXYZ', 'EABC', 'J001'),
  group: pick('TEACH', '007'),
  positionStatus: pick('regular', 'seasonal', '09'),
  enrollmentBegin: fc.integer({ min: 1970, max: 2016 }).map((year) => `${year}-02-28`),
  enrollmentEnd: optional(pick('2020-02-29')),
  endReason: optional(pick('1', '12')),
  unitType: pick('hours', 'days'),
  scheduledUnits: amount(0, 99_999),
  scheduledFullTimeUnits: amount(0, 99_999),
  frequency: pick('monthly', 'weekly'),
  annualUnits: optional(amount(0, 999_999)),
  location: optional(pick('Mt. Olive', '7')),
  firstName: name,
  middleName: optional(name),
  lastName: name,
  suffix: optional(pick('Jr.', 'III')),
});

/** A rule that keeps each record as the checker sees it. */
function recorder(kind) {
  const records = [];
  return { records, rules: [{ id: 'recorder', kind, check: ({ source, ...record }) => void records.push(record) }] };
}

for (const [write, kind, tables] of [
  [convert, 'contribution', payments],
  [enroll, 'enrollment', people],
]) {
  t.test(write.name, async (t) => {
    let written = 0;
    const property = fc.asyncProperty(tables, specs, async (rows, spec) => {
      const [before, after] = [recorder(kind), recorder(kind)];
      const options = { config: {}, spec };
      const made = await call(write, { 'rows.csv': tableOf(rows) }, { ...options, rules: before.rules });
      if (!made.written) return;
      written++;
      const read = await checked(made.text, { ...options, rules: after.rules });
      assert.equal(read.errors, 0);
      assert.deepEqual(after.records, before.records);
      assert.deepEqual([read.totals, read.batches], [made.totals, made.batches]);
      assert.equal((await call(write, { 'ess.txt': made.text }, options)).text, made.text);
    });
    await fc.assert(property, { seed: 2017, numRuns: 80 });
    t.ok(written > 50, `${written} of 80 tables were written`);
  });
}
