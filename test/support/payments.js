// Random payments, the files that report them, and the ESS file that they should give, worked out without the product.
const fc = require('fast-check');
const { ANN, BOB, CAL, CONFIG, batch, cra, detail, essFile, table } = require('./ess.js');

const PAY_DATES = [
  { iso: '2017-08-31', month: '1708', ess: '08312017', begin: '08012017', end: '08312017', year: 2017 },
  { iso: '2017-09-29', month: '1709', ess: '09292017', begin: '09012017', end: '09302017', year: 2017 },
  { iso: '2017-10-31', month: '1710', ess: '10312017', begin: '10012017', end: '10312017', year: 2018 },
];
/** The IRS limit of each fiscal year, in cents. */
const LIMITS = { 2017: 26_500_000, 2018: 27_000_000 };
const GROUPS = { 10: 'TEACH', 20: 'SUPPORT' };
const SSNS = [CAL, BOB, ANN, '555120001', '555120002'];
const PIDS = ['00000042', '10000001'];
const TITLES = 'Employer,Pay Date,SSN,PID,Classification,Reason,Wages,Rate of Pay,Actual Units,Full-Time Units,RSA-1';
/** Random contributions fall on excess wages too. */
const JOB_CONFIG = { ...CONFIG, rules: { 'contribution-on-excess': 'warning' } };

const cents = (min, max) => fc.integer({ min, max });
const dollars = (amount) => (amount / 100).toFixed(2);
const sum = (rows, name) => rows.reduce((total, row) => total + row[name], 0);
const isPensionable = ({ reason }) => reason < '98';

function groupBy(rows, keyOf) {
  const groups = new Map();
  for (const row of rows) groups.set(keyOf(row), [...(groups.get(keyOf(row)) ?? []), row]);
  return [...groups.values()];
}

/** `form` is `table`, or CRA with payroll rows that have their contributions (`carried`) or lack them (`shared`). */
function jobOf(form) {
  const payment = fc.record({
    employer: fc.constantFrom('TXYZ', 'EABC', 'T001'),
    date: fc.constantFrom(...PAY_DATES),
    member: fc.constantFrom(...SSNS, ...(form === 'table' ? PIDS : [])),
    classification: fc.constantFrom('10', '10', '20'),
    reason: fc.constantFrom('00', '00', '01', '02', '99'),
    wages: fc.oneof(cents(form === 'shared' ? 1 : -200_000, 900_000), cents(9_000_000, 15_000_000)),
    rate: fc.constantFrom(1500, 400_000, 520_050),
    contribution: cents(form === 'table' ? -9000 : 0, 90_000),
    units: cents(0, 2000),
    fullTime: fc.constantFrom(15_000, 16_000),
    rsa1: cents(0, 5000),
  });
  return fc.record({
    form: fc.constant(form),
    payments: fc.array(payment, { minLength: 1, maxLength: 45, size: 'max' }),
    /** What TXYZ paid each of the first members in July. */
    earlier: fc.array(cents(0, 26_000_000), { maxLength: 3 }),
  });
}

const jobs = fc.oneof(jobOf('table'), jobOf('carried'), jobOf('shared'));

function tableOf(payments, hasContributions) {
  const lines = payments.map((p) => {
    const identity = p.member.length === 9 ? [p.member, ''] : ['', p.member];
    const amounts = [p.wages, p.rate, p.units, p.fullTime, p.rsa1, ...(hasContributions ? [p.contribution] : [])];
    return [p.employer, p.date.iso, ...identity, p.classification, p.reason, ...amounts.map(dollars)].join();
  });
  return table(hasContributions ? `${TITLES},Contribution` : TITLES, ...lines);
}

const recordKey = (p) => `${p.employer} ${p.date.month} ${p.member} ${p.classification}`;

/** The inputs and the options for `call`. */
function filesOf({ form, payments, earlier }) {
  const july = earlier.map((wages, index) =>
    detail({ ssn: SSNS[index], begin: '07012017', end: '07312017', wages: wages / 100 }),
  );
  const options = { config: JOB_CONFIG };
  if (july.length > 0) options.history = { 'july.txt': batch(july, { payDate: '07312017' }) };
  if (form === 'table') return [{ 'all.csv': tableOf(payments, true) }, options];
  const files = {};
  for (const rows of groupBy(payments, recordKey)) {
    const [{ employer, date, member, classification }] = rows;
    const contribution = String(sum(rows, 'contribution')).padStart(9, '0');
    const name = `${employer}${date.month}.txt`;
    files[name] = (files[name] ?? '') + cra({ ssn: member, classification, contribution });
  }
  return [files, { ...options, payroll: { 'pay.csv': tableOf(payments, form === 'carried') } }];
}

/** The one detail that several payments make. Its rate of pay is that of the largest. */
function combined(rows) {
  const [top] = rows.toSorted((a, b) => b.wages - a.wages || b.rate - a.rate);
  const sums = ['wages', 'contribution', 'units', 'rsa1'].map((name) => [name, sum(rows, name)]);
  return { ...top, ...Object.fromEntries(sums), fullTime: Math.max(...rows.map((row) => row.fullTime)), excess: 0 };
}

/** Moves the wages past the IRS limit into `excess`. The details must be in the order of their pay dates. */
function splitAtLimit(details, earlier) {
  const totals = new Map(earlier.map((wages, index) => [`TXYZ ${SSNS[index]} 2017`, wages]));
  for (const each of details.filter(isPensionable)) {
    const [key, limit] = [`${each.employer} ${each.member} ${each.date.year}`, LIMITS[each.date.year]];
    const before = totals.get(key) ?? 0;
    totals.set(key, before + each.wages);
    each.excess = Math.max(0, before + each.wages - limit) - Math.max(0, before - limit);
    each.wages -= each.excess;
  }
}

/** Shares a CRA record's contribution by pensionable wages. The cents left over go to the largest remainders. */
function shareContribution(details) {
  const total = sum(details, 'contribution');
  const whole = sum(details.filter(isPensionable), 'wages');
  const remainders = details.map((each) => {
    const part = total * (isPensionable(each) ? each.wages : 0);
    each.contribution = whole && (part - (part % whole)) / whole;
    return { each, left: whole && part % whole };
  });
  if (whole === 0) details[0].contribution = total;
  const owed = total - sum(details, 'contribution');
  for (const { each } of remainders.sort((a, b) => b.left - a.left).slice(0, owed)) each.contribution++;
}

function detailText(d) {
  const amounts = ['wages', 'rate', 'contribution', 'excess', 'units', 'fullTime', 'rsa1'];
  return detail({
    ...(d.member.length === 9 ? { ssn: d.member } : { ssn: '', pid: d.member }),
    group: GROUPS[d.classification],
    begin: d.date.begin,
    end: d.date.end,
    reason: d.reason,
    ...Object.fromEntries(amounts.map((name) => [name, d[name] / 100])),
  });
}

/** The ESS file of a job. */
function expectedOf({ form, payments, earlier }) {
  const employers = [...new Set(payments.map(({ employer }) => employer))];
  const keyOf = (p) =>
    [employers.indexOf(p.employer), p.date.iso, p.member.padStart(9, 'P'), GROUPS[p.classification], p.reason].join();
  const details = groupBy(payments, keyOf)
    .map(combined)
    .sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  splitAtLimit(details, earlier);
  if (form === 'shared') groupBy(details, recordKey).forEach(shareContribution);
  const batches = groupBy(details, (d) => d.employer + d.date.iso);
  return essFile(
    ...batches.map((rows) => batch(rows.map(detailText), { employer: rows[0].employer, payDate: rows[0].date.ess })),
  );
}

/** Jobs in which about one payment in twelve has an impossible SSN, no group or wages too wide to write. */
const faultyJobs = fc
  .tuple(jobs, fc.array(fc.noBias(fc.nat(35)), { minLength: 45, maxLength: 45 }))
  .map(([job, draws]) => {
    const faults = [{ member: '000120001' }, { classification: '77' }, { wages: 10 ** 10 }];
    return { ...job, payments: job.payments.map((payment, at) => ({ ...payment, ...faults[draws[at]] })) };
  });

/** Runs a seeded property as a test. */
function property(t, name, arbitraries, numRuns, check) {
  t.test(name, (t) => t.resolves(fc.assert(fc.asyncProperty(...arbitraries, check), { seed: 2017, numRuns })));
}

module.exports = { dollars, expectedOf, faultyJobs, filesOf, groupBy, jobs, property, sum };
