// One payroll, written with a row for each reason, a column for each and a row for each pay code, gives the same bytes.
const { deepEqual, equal } = require('node:assert/strict');
const fc = require('fast-check');
const t = require('tap');
const { cra, table } = require('../support/ess.js');
const { property } = require('../support/payments.js');
const { convertWith } = require('./support.js');

const REASONS = ['regular', 'overtime', 'lump-sum', 'non-pensionable'];
const PAY_DATES = ['2017-09-08', '2017-09-22'];
const dollars = (cents) => (cents / 100).toFixed(2);
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

const pay = fc.record({ cents: fc.integer({ min: 1, max: 400_000 }), units: fc.integer({ min: 1, max: 8000 }) });
const check = fc.record({
  pays: fc.tuple(pay, ...REASONS.slice(1).map(() => fc.option(pay, { freq: 2 }))),
  rsa1: fc.constantFrom(0, 0, 1),
});
const payrolls = fc.uniqueArray(
  fc.record({
    ssn: fc.integer({ min: 421550001, max: 421550020 }),
    contributes: fc.boolean(),
    checks: fc.array(check, { minLength: 1, maxLength: 2 }),
  }),
  { minLength: 1, maxLength: 6, selector: ({ ssn }) => ssn },
);

/** Largest remainder, worked out here without the product's code. */
function shares(total, weights) {
  const whole = sum(weights);
  const floors = weights.map((weight) => Math.floor((total * weight) / whole));
  const order = [...weights.keys()].sort(
    (a, b) => ((total * weights[b]) % whole) - ((total * weights[a]) % whole) || a - b,
  );
  for (const index of order.slice(0, total - sum(floors))) floors[index]++;
  return floors;
}

function checksOf(payroll) {
  return payroll.flatMap(({ ssn, contributes, checks }) =>
    checks.map(({ pays, rsa1 }, index) => {
      const weights = pays.map((each, at) => (at < 3 ? (each?.cents ?? 0) : 0));
      const contribution = contributes ? Math.round(sum(weights) * 0.075) : 0;
      const who = `${ssn},${PAY_DATES[index]},${contributes ? 10 : 90},4000`;
      return { ssn, who, pays, rsa1, contribution, shares: shares(contribution, weights) };
    }),
  );
}

const WHO = 'SSN,Pay Date,Classification,Rate of Pay';
const SHAPES = [
  {
    keys: {},
    titles: `${WHO},Payment Reason,Actual Units,Wages,Contribution,RSA-1`,
    rowsOf: ({ who, pays, shares: parts, rsa1 }) =>
      pays.flatMap((each, at) =>
        each
          ? [[who, REASONS[at], ...[each.units, each.cents, parts[at], at === 0 ? rsa1 : 0].map(dollars)].join()]
          : [],
      ),
  },
  {
    keys: {
      earnings: Object.fromEntries(
        REASONS.toReversed().map((reason) => [reason, { wages: `${reason} pay`, actualUnits: `${reason} hours` }]),
      ),
      headers: { grossPay: 'Gross' },
    },
    titles: `${WHO},${REASONS.flatMap((reason) => [`${reason} hours`, `${reason} pay`])},Gross,Contribution,RSA-1`,
    rowsOf: ({ who, pays, contribution, rsa1 }) => [
      [
        who,
        ...pays.flatMap((each) => (each ? [each.units, each.cents].map(dollars) : ['', ''])),
        dollars(sum(pays.map((each) => each?.cents ?? 0))),
        contribution ? dollars(contribution) : '',
        dollars(rsa1),
      ].join(),
    ],
  },
  {
    keys: {
      headers: { reason: 'Code', wages: 'Amount' },
      values: {
        reason: {
          ...Object.fromEntries(REASONS.map((reason, at) => [`E${at}`, reason])),
          RET: 'contribution',
          DC: 'rsa1',
          FED: 'skip',
        },
      },
      deductionSign: 'negative',
    },
    titles: `${WHO},Code,Actual Units,Amount`,
    rowsOf: ({ who, pays, contribution, rsa1 }) => [
      ...pays.flatMap((each, at) => (each ? `${who},E${at},${dollars(each.units)},${dollars(each.cents)}` : [])),
      ...Object.entries({ RET: contribution, DC: rsa1, FED: 1234 }).flatMap(([code, cents]) =>
        cents ? `${who},${code},,${dollars(-cents)}` : [],
      ),
    ],
  },
];

const COMMON = { frequency: 'biweekly', groups: { 10: { group: 'TEACH', rate: 7.5 }, 90: { group: 'NONE', rate: 0 } } };

property(
  t,
  'three shapes of one payroll, in any order, alone and beside CRA',
  [payrolls, fc.nat()],
  60,
  async (payroll, seed) => {
    const checks = checksOf(payroll);
    const records = payroll.map(({ ssn, contributes }) => {
      const cents = sum(checks.filter((each) => each.ssn === ssn).map(({ contribution }) => contribution));
      return cra({
        ssn: String(ssn),
        classification: contributes ? '10' : '90',
        contribution: String(cents).padStart(9, '0'),
      });
    });
    const config = { ...COMMON, cra: { columns: { ssn: '1-9', classification: '40-41', contribution: '42-50' } } };
    const texts = [];
    for (const { keys, titles, rowsOf } of SHAPES) {
      const rows = checks.flatMap(rowsOf);
      const [shuffled] = fc.sample(fc.shuffledSubarray(rows, { minLength: rows.length }), { seed, numRuns: 1 });
      const files = { 'pay.csv': table(titles, ...shuffled) };
      for (const [input, payrollFiles] of [[files], [{ 'TXYZ1709.txt': records.join('') }, files]]) {
        const report = await convertWith(input, { ...config, ...keys }, { payDate: undefined, payroll: payrollFiles });
        deepEqual(report.findings, []);
        equal(report.totals.contribution, dollars(sum(checks.map(({ contribution }) => contribution))));
        texts.push(report.text);
      }
    }
    for (const text of texts) equal(text, texts[0]);
  },
);
