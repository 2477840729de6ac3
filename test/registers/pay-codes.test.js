const t = require('tap');
const { convert } = require('rsa-ess');
const { ANN, BOB, CAL, batch, cra, detail, table } = require('../support/ess.js');
const { job, places } = require('../support/run.js');
const { alone, configWith, convertWith, inEveryForm } = require('./support.js');

const KEYS = {
  headers: { reason: 'Code', wages: 'Amount' },
  values: { reason: { REG: 'regular', HOL: 'regular', OT: 'overtime', RET: 'contribution', DC: 'rsa1', FT: 'skip' } },
};
const TITLES = 'SSN,Classification,Rate of Pay,Code,Actual Units,Amount';
const ROWS = [
  `${ANN},,,RET,,328.13`,
  `${ANN},10,4000,REG,160,4000`,
  `${ANN},10,,OT,10,375`,
  `${ANN},10,n/a,FT,,410.20`,
  `${ANN},10,7.5%,DC,,75`,
  `${BOB},10,4000,REG,160,4000`,
  `${BOB},10,4000,OT,0,0`,
  `${BOB},10,4000,RET,,300`,
];
const WANTED = batch([
  detail({ ssn: BOB }),
  detail({ rsa1: 75 }),
  detail({ reason: '01', wages: 375, contribution: 28.13, units: 10 }),
]);
const CRA = cra({ contribution: '000032813' }) + cra({ ssn: BOB });
const negative = (rows) => rows.map((row) => row.replace(/(RET|DC|FT),,/, '$1,,-'));

inEveryForm(t, 'a row for each pay code', {
  text: table(TITLES, ...ROWS, 'Total,,,,,9488.33'),
  keys: KEYS,
  cra: CRA,
  wanted: WANTED,
});
inEveryForm(t, 'deductions below zero', {
  text: table(TITLES, ...negative(ROWS), 'Total,,,,,7261.67'),
  keys: { ...KEYS, deductionSign: 'negative' },
  cra: CRA,
  wanted: WANTED,
});

t.test('skipped codes are counted with their money', async (t) => {
  const { coverage, moneyIn } = await alone(table(TITLES, ...ROWS), KEYS);
  t.match(coverage.leftOut, [
    { reason: /no pay/, rows: 1 },
    { reason: /pay code is FT/, rows: 1, wages: '410.20' },
  ]);
  t.has(moneyIn, { wages: '8375.00', contribution: '628.13', rsa1: '75.00' });
});

t.test('a total may be of all amounts, of the pay or of the net pay, and of nothing else', async (t) => {
  for (const [total, wanted] of Object.entries({ 8375: [], 7261.67: [], 8000: ['totals-mismatch@10'] }))
    t.same(places(await alone(table(TITLES, ...ROWS, `Total,,,,,${total}`), KEYS)), wanted, total);
});

t.test('the wrong sign is an error, either way', async (t) => {
  t.has((await alone(table(TITLES, ...negative(ROWS)), KEYS)).rules, { 'deduction-sign': { errors: 1 } });
  t.has((await alone(table(TITLES, ...ROWS), { ...KEYS, deductionSign: 'negative' })).rules, {
    'deduction-sign': { errors: 1 },
  });
});

t.test('a code that is not listed, or is missing, is never taken for pay', async (t) => {
  for (const code of ['ST', 'STATE'])
    t.same(places(await alone(table(TITLES, ...ROWS, `${BOB},10,4000,${code},,90`), KEYS)), ['field-invalid@10']);
  t.same(places(await alone(table(TITLES, ...ROWS, `${BOB},10,4000,,,3200`), KEYS)), ['field-required@10']);
  const numbered = { ...KEYS, values: { reason: { 1: 'regular', 7: 'contribution' } } };
  const rows = [`${ANN},10,4000,1,160,4000`, `${ANN},10,4000,7,,300`, `${ANN},10,4000,3,,50`];
  t.same(places(await alone(table(TITLES, ...rows), numbered)), ['field-invalid@4'], "3 is not RSA's 03");
});

t.test('someone without a contribution row has none, and a register without any is doubted', async (t) => {
  const lifeguard = `${CAL},20,4000,REG,160,4000`;
  t.has(await alone(table(TITLES, ...ROWS, lifeguard), KEYS), { errors: 0, warnings: 0, totals: { members: 3 } });
  t.same(places(await alone(table(TITLES, lifeguard), { ...KEYS, groups: { 20: 'SUPPORT' } })), ['contribution-rate']);
});

t.test('a deduction never leaves its pay date', async (t) => {
  const rows = [
    `2017-08-31,${ANN},10,4000,REG,160,4000`,
    `2017-08-31,${ANN},10,4000,RET,,300`,
    `2017-09-29,${ANN},10,4000,RET,,-20`,
  ];
  const { batches } = await alone(table(`Pay Date,${TITLES}`, ...rows), KEYS);
  t.has(batches, [
    { wages: '4000.00', contribution: '300.00' },
    { wages: '0.00', contribution: '-20.00' },
  ]);
});

t.test('a second job outside the plan takes no part of the contribution', async (t) => {
  const keys = { ...KEYS, groups: { 10: { group: 'TEACH', rate: 7.5 }, 90: { group: 'NONE', rate: 0 } } };
  const wanted = batch([detail({ group: 'NONE', wages: 500, contribution: 0, units: 20 }), detail()]);
  for (const classification of ['10', '']) {
    const rows = [`${ANN},90,4000,REG,20,500`, `${ANN},10,4000,REG,160,4000`, `${ANN},${classification},,RET,,300`];
    t.has(await alone(table(TITLES, ...rows), keys), { text: wanted, warnings: 0 });
  }
});

t.test('equal rows are copies, unless their codes differ or a void takes one back', async (t) => {
  const check = (sign) => [`${ANN},10,4000,REG,${160 * sign},${4000 * sign}`, `${ANN},10,4000,RET,,${300 * sign}`];
  t.has(await alone(table(TITLES, ...check(1), ...check(-1), ...check(1)), KEYS), { text: batch(), warnings: 0 });
  const halves = [`${ANN},10,4000,REG,80,2000`, `${ANN},10,4000,HOL,80,2000`, check(1)[1]];
  t.has(await alone(table(TITLES, ...halves), KEYS), { text: batch(), warnings: 0 });
  t.has((await alone(table(TITLES, ...check(1), check(1)[1]), KEYS)).rules, { 'row-repeated': { warnings: 1 } });
});

t.test("a check's gross pay proves its rows", async (t) => {
  const keys = { ...KEYS, headers: { ...KEYS.headers, grossPay: 'Gross' } };
  const rows = ROWS.map((row) => `${row},${row.startsWith(ANN) ? 4375 : 4000}`);
  t.has(await alone(table(`${TITLES},Gross`, ...rows), keys), { text: WANTED, warnings: 0 });
  t.has((await alone(table(`${TITLES},Gross`, ...rows.filter((row) => !row.includes('OT,10'))), keys)).rules, {
    'gross-mismatch': { errors: 1 },
  });
});

t.test('the rejects of a payroll hold the rows of the deductions too', async (t) => {
  const { path, read } = job(t, {
    'TXYZ1709.txt': cra({ contribution: '000032814' }) + cra({ ssn: BOB }),
    'pay.csv': table(TITLES, ...ROWS),
  });
  const options = { config: configWith(KEYS), payroll: path('pay.csv'), rejects: path('rejects/') };
  t.same(places(await convert(path('TXYZ1709.txt'), options)), ['contribution-mismatch@1']);
  t.equal(
    (await convertWith({ 'TXYZ1709.txt': CRA }, KEYS, { payroll: { 'pay.csv': read('rejects/pay.csv') } })).text,
    WANTED,
  );
});

t.test('a contribution on one row of a pay date', async (t) => {
  const titles = 'SSN,Classification,Rate of Pay,Payment Reason,Actual Units,Wages,Contribution';
  const rowsWith = (contribution, classification = 10, overtime = 375) =>
    table(
      titles,
      `${ANN},${classification},4000,regular,160,4000,${contribution}`,
      `${ANN},${classification},4000,overtime,10,${overtime},`,
    );
  const shared = batch([detail(), detail({ reason: '01', wages: 375, contribution: 28.13, units: 10 })]);
  t.has(await alone(rowsWith(328.13)), { text: shared, warnings: 0 }, 'is shared if it then fits the rate');
  const joined = (contribution, pay) =>
    convertWith({ 'TXYZ1709.txt': cra({ contribution }) }, {}, { payroll: { 'pay.csv': pay } });
  t.has(await joined('000032813', rowsWith(328.13)), { text: shared, warnings: 0 });
  t.same(places(await alone(rowsWith(300))), ['field-required@3'], 'and otherwise the blank is an error');
  t.same(places(await joined('000030000', rowsWith(300))), ['contribution-rate@1'], 'or, beside CRA, a zero');
  t.same(places(await alone(rowsWith(300, 20, 1000))), ['field-required@3'], '7.5% of one row is not 6% of both');
});

const TWO_JOBS = [`${ANN},10,4000,REG,160,4000`, `${ANN},20,1000,REG,40,1000`];
const withSecondRate = (rate) => ({
  ...KEYS,
  groups: { 10: { group: 'TEACH', rate: 7.5 }, 20: { group: 'SUPPORT', rate } },
});
const bothJobs = (contribution, rsa1 = 0) =>
  batch([detail({ group: 'SUPPORT', rate: 1000, wages: 1000, units: 40, contribution, rsa1 }), detail()]);

t.test('each job keeps its own contribution', async (t) => {
  const rows = [...TWO_JOBS, `${ANN},10,,RET,,300`, `${ANN},20,,RET,,60`, `${ANN},,,DC,,50`];
  t.has(await alone(table(TITLES, ...rows), withSecondRate(6)), { warnings: 0, totals: { rsa1: '50.00' } });
  const staff = table('Emp #,SSN,Rate of Pay,Classification', `1,${ANN},4000,10`, `2,${ANN},1000,20`);
  const byNumber = table(
    'Emp #,Code,Actual Units,Amount',
    '1,REG,160,4000',
    '1,RET,,300',
    '2,REG,40,1000',
    '2,RET,,60',
  );
  t.has(await alone(byNumber, withSecondRate(6), { staff: { 'staff.csv': staff } }), {
    text: bothJobs(60),
    warnings: 0,
  });
});

t.test('a contribution under one job is for both if it is the rate of both', async (t) => {
  const run = (amount) => alone(table(TITLES, ...TWO_JOBS, `${ANN},10,,RET,,${amount}`), withSecondRate(7.5));
  t.has(await run(375), { text: bothJobs(75), warnings: 0 });
  t.has(await run(300), { text: bothJobs(0), rules: { 'contribution-rate': { warnings: 1 } } });
});

t.test("a column that repeats a check's RSA-1 on each row", async (t) => {
  const run = (again) =>
    alone(table(`${TITLES},RSA-1`, `${ANN},10,4000,REG,160,4000,50`, `${ANN},10,,RET,,300,${again}`), KEYS);
  t.match((await run(50)).findings, [{ rule: 'row-repeated', field: 'rsa1', message: /counts 2 times/ }]);
  t.has(await run(''), { text: batch([detail({ rsa1: 50 })]), warnings: 0 });
});

t.test('a voided deduction whose reversal is kept', async (t) => {
  const rows = ['REG,160,4000,', 'RET,,300,', 'DC,,50,VOID', 'DC,,-50,', 'DC,,75,'].map(
    (row) => `${ANN},10,4000,${row}`,
  );
  const report = await alone(table(`${TITLES},Status`, ...rows), { ...KEYS, skipRows: { Status: ['VOID'] } });
  t.same(places(report), ['void-unpaired@5']);
});

t.test("one contribution for two jobs divides as the member's CRA records do", async (t) => {
  const records = cra() + cra({ classification: '20', contribution: '000006000', units: '04000' });
  const run = (deduction) =>
    convertWith({ 'TXYZ1709.txt': records }, withSecondRate(6), {
      payroll: { 'pay.csv': table(TITLES, ...TWO_JOBS, `${ANN},${deduction}`) },
    });
  for (const deduction of [',,RET,,360', '10,,RET,,360', '20,,RET,,360'])
    t.has(await run(deduction), { text: bothJobs(60), warnings: 0 }, deduction);
  t.match(await run(',,RET,,361'), { ok: false, findings: [{ rule: 'contribution-mismatch' }] });
});
