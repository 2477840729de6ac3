// The keys that serve every shape of table: rows to leave out, lists of titles, hours and rates.
const t = require('tap');
const { convert, enroll } = require('rsa-ess');
const { workbook } = require('../intake/support.js');
const { ANN, BOB, CONFIG, batch, cra, detail, enrolled, enrollmentFile, essFile, table } = require('../support/ess.js');
const { call, job, places } = require('../support/run.js');
const { alone, convertWith, inEveryForm } = require('./support.js');

const TITLES = 'SSN,Classification,Rate of Pay,Actual Units,Wages,Contribution,Check Status';
const row = (status, wages = 4000, ssn = ANN) =>
  `${ssn},10,4000,${wages < 0 ? -160 : 160},${wages},${wages * 0.075},${status}`;
const VOIDS = { skipRows: { 'Check Status': ['VOID'] } };

inEveryForm(t, 'voided rows are left out', {
  text: table(TITLES, row('Void', 4100), row('Issued'), 'Total,,,,4000,300,'),
  keys: VOIDS,
  cra: cra(),
  wanted: batch(),
});

t.test('what is left out is counted, and its bad cells do not matter', async (t) => {
  const { coverage, findings } = await alone(
    table(TITLES, row('VOID', 4100), 'XXX,??,x,,VOID,,VOID', row('Issued'), 'Total,,,,8100,607.50,'),
    VOIDS,
  );
  t.same(findings, [], 'a total may count the voided rows');
  t.has(coverage, { leftOut: [{ reason: 'Check Status is VOID', rows: 2, wages: '4100.00', contribution: '307.50' }] });
  t.same(coverage.unreadColumns, []);
  t.same(places(await alone(table(TITLES, row('VOID', 4100), row('Issued'), 'Total,,,,8000,,'), VOIDS)), [
    'totals-mismatch@4',
  ]);
});

t.test('an empty cell, a recap, and a table without the column', async (t) => {
  const keys = { skipRows: { Wages: [''], 'Check Status': 'recap', Absent: [''] } };
  const report = await alone(
    table(TITLES, `${BOB},10,4000,,,,`, row('Issued'), 'Total of overtime,,,,17,,Recap'),
    keys,
  );
  t.has(report, {
    text: batch(),
    warnings: 0,
    coverage: { leftOut: [{ reason: 'Check Status is recap' }, { reason: 'Wages is empty' }] },
  });
});

t.test('a void that the list misses, or half of a pair, is not silent', async (t) => {
  t.same(places(await alone(table(TITLES, row('Voided', 4100), row('Issued')), VOIDS)), ['column-ignored@2']);
  t.same(places(await alone(table(TITLES, row('Issued', 4100), row('VOID', -4100), row('Issued')), VOIDS)), [
    'void-unpaired@3',
  ]);
  t.has((await alone(table(TITLES, row('VOID', 3900), row('Manual', -3900), row('Issued')), VOIDS)).rules, {
    'void-unpaired': { warnings: 1 },
  });
  t.has(await alone(table(TITLES, row('VOID', 4100), row('VOID', -4100), row('Issued')), VOIDS), {
    text: batch(),
    warnings: 0,
  });
});

t.test('an employer may have rows to leave out, and a sign, of its own', async (t) => {
  const keys = { employers: { EABC: { skipRows: { 'Check Status': ['Hold'] }, deductionSign: 'negative' } } };
  const rows = [
    `TXYZ,${row('Hold')}`,
    `EABC,${row('Hold', 100, BOB)}`,
    `EABC,${row('Issued').replace(',300', ',-300')}`,
  ];
  t.has(await alone(table(`Employer,${TITLES}`, ...rows), keys), {
    text: essFile(batch(), batch(undefined, { employer: 'EABC' })),
    warnings: 0,
  });
});

inEveryForm(t, 'codes join with a slash, and amounts add up', {
  text: table(
    'SSN,Tier,FLC,Rate of Pay,Actual Units,Base,Extra,Contribution',
    `${ANN},01,n,4000,160,3000,1000,300`,
    `${BOB},2,,4000,160,4000,,300`,
  ),
  keys: {
    headers: { classification: ['Tier', 'FLC'], wages: ['Base', 'Extra', 'Absent'], ssn: ['Tax ID', 'SSN'] },
    groups: { '1/N': 'TEACH', '2/': 'TEACH', 10: 'TEACH' },
  },
  cra: cra() + cra({ ssn: BOB }),
  wanted: batch([detail({ ssn: BOB }), detail()]),
});

t.test('a listed title that two columns have is an error', async (t) => {
  const report = await alone(table('SSN,Base,Extra,Base', `${ANN},1,2,3`), { headers: { wages: ['Base', 'Extra'] } });
  t.same(places(report), ['column-repeated@1']);
});

t.test('enroll takes lists and leaves rows out too', async (t) => {
  const config = {
    ...CONFIG,
    groups: { '1/N': 'TEACH' },
    headers: { classification: ['Level', 'FLC'] },
    skipRows: { Status: ['Applicant'] },
  };
  const titles = 'SSN,Level,FLC,Enrollment Begin,Scheduled Units,FTE Units,First Name,Last Name,Status';
  const staff = table(titles, `${ANN},1,N,8/1/2015,40:00,40,JUNE,ALDER,Active`, ',,,,,,OWEN,BIRCH,Applicant');
  t.has(await call(enroll, { 'staff.csv': staff }, { config, employer: 'TXYZ' }), {
    text: enrollmentFile([enrolled()]),
    warnings: 0,
  });
});

t.test('hours as a clock gives them, and more than two decimals', async (t) => {
  const pay = (rate, units, wages = 4000) =>
    table('SSN;Classification;Rate of Pay;Actual Units;Wages;Contribution', `${ANN};10;${rate};${units};${wages};300`);
  for (const [text, units] of Object.entries({
    '7:30': 7.5,
    '152:20': 152.33,
    '0:01': 0.02,
    '160:00:00': 160,
    '7.1250': 7.13,
    '7,12499': 7.12,
  }))
    t.equal((await alone(pay('3999.9950', text))).text, batch([detail({ units })]), text);
  t.same((await alone(pay(4000, '7:30'))).coverage.roundedFields, []);
  t.same((await alone(pay('3999.9950', '7:20'))).coverage.roundedFields, ['actualUnits', 'rateOfPay']);
  for (const wrong of [pay(4000, '7:60'), pay('40:00', 160), pay(4000, 160, '4000.0050')])
    t.same(places(await alone(wrong)), ['field-invalid@2']);
});

t.test("a workbook's hours and minutes", async (t) => {
  for (const [format, days, units] of [
    ['[h]:mm', 7, 168],
    ['h:mm', 0.3125, 7.5],
  ]) {
    const rows = [TITLES.split(','), [ANN, 10, 4000, { s: 1, xml: `<v>${days}</v>` }, 4000, 300]];
    const file = await workbook({ Sheet1: rows }, { formats: [format] });
    t.equal((await convertWith({ 'reg.xlsx': file })).text, batch([detail({ units })]), format);
  }
});

t.test("the employer's share", async (t) => {
  const titles = 'SSN,Classification,Rate of Pay,Actual Units,Wages,Contribution,Payment Reason,YTD Wages';
  const rows = [
    `${ANN},10,4000,160,4000,75.01,regular,263999.90`,
    `${ANN},10,4000,0,500,0,non-pensionable,`,
    `${BOB},20,4000,160,4000,300,regular,`,
  ];
  const groups = { 10: { group: 'TEACH', employerRate: 5 }, 20: 'SUPPORT' };
  const report = await alone(table(titles, ...rows), { groups });
  t.has(
    report,
    { totals: { employerShare: '50.01' }, batches: [{ employerShare: '50.01', remit: '375.01' }] },
    '5% of 1,000.10, rounded up',
  );
  t.match(report.coverage.skippedChecks, [{ needs: 'employerRate', message: /1 detail/ }]);
  t.notOk('employerShare' in (await alone(table(titles, ...rows))).totals);

  const { run, write, read } = job(t, { 'ess.txt': batch() });
  t.match(run('check ess.txt').stderr, "To remit: 300.00 withheld from members; the employer's share is not included");
  write({ 'rsa-ess.yaml': JSON.stringify({ ...CONFIG, groups }) });
  t.match(run('check ess.txt --report r.html').stderr, "employer's share of 200.00, an estimate of RSA's invoice");
  t.match(read('r.html'), /s share<\/dt><dd>\$?200.00.*estimate/);
  t.match(run('show ess.txt').stdout, /share is 200.00, an estimate/);
  t.notMatch(run('convert ess.txt -o new.txt').stderr, /Money out.*employerShare/);
});

t.test("threads give the same employer's share", async (t) => {
  const config = { ...CONFIG, groups: { 10: { group: 'TEACH', employerRate: 12.59 } } };
  const files = Object.fromEntries(['TAAA', 'TBBB', 'TCCC'].map((code) => [`${code}1709.txt`, cra()]));
  const payroll = {
    'pay.csv': table(
      'Employer,SSN,Wages,Rate of Pay',
      ...['TAAA', 'TBBB', 'TCCC'].map((code) => `${code},${ANN},4000,4000`),
    ),
  };
  for (const jobs of [1, 2])
    t.equal((await call(convert, files, { config, payroll, jobs })).totals.employerShare, '1510.80');
});

t.test('a kept reversal is noticed whatever the mark of the row that is left out', async (t) => {
  const run = (...rows) => alone(table(TITLES, ...rows, row('')), { skipRows: { 'Check Status': ['X'] } });
  t.has((await run(row('X', 3900), row('', -3900))).rules, { 'void-unpaired': { warnings: 1 } });
  t.has(await run(row('X', -3900)), { text: batch(), warnings: 0 });
});
