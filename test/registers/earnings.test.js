const t = require('tap');
const { convert } = require('rsa-ess');
const { ANN, BOB, CAL, batch, cra, detail, essFile, table } = require('../support/ess.js');
const { job, places } = require('../support/run.js');
const { FORMS, alone, configWith, convertWith, inEveryForm } = require('./support.js');

const KEYS = {
  earnings: {
    regular: { wages: ['Reg Pay', 'Hol Pay'], actualUnits: ['Reg Hrs', 'Hol Hrs'] },
    overtime: { wages: 'OT Pay', actualUnits: 'OT Hrs' },
    'non-pensionable': { wages: 'Car' },
  },
  headers: { grossPay: 'Gross', contribution: 'Ret', rsa1: ['RSA-1', 'Catch-Up'] },
};
const TITLES =
  'SSN,Classification,Rate of Pay,Reg Hrs,Reg Pay,Hol Hrs,Hol Pay,OT Hrs,OT Pay,Car,Gross,Ret,RSA-1,Catch-Up';
const OF_ANN = `${ANN},10,4000,152,3800,8,200,10,375,50,4425,328.13,50,25`;
const OF_BOB = `${BOB},10,4000,160,4000,,,0,0.00,,4000,300,,`;
const TOTAL = 'Total,,,,7800,,200,,375,50,8425,628.13,50,25';
const ANNS = [
  detail({ rsa1: 75 }),
  detail({ reason: '01', wages: 375, contribution: 28.13, units: 10 }),
  detail({ reason: '99', wages: 50, contribution: 0, units: 0 }),
];
const WANTED = batch([detail({ ssn: BOB }), ...ANNS]);
const CRA = cra({ contribution: '000032813' }) + cra({ ssn: BOB });

inEveryForm(t, 'a column for each kind of pay', {
  text: table(TITLES, OF_ANN, OF_BOB, TOTAL),
  keys: KEYS,
  cra: CRA,
  wanted: WANTED,
});

t.test("without a contribution column, CRA's is shared", async (t) => {
  const pay = table(TITLES.replace(',Ret,', ',Other,'), OF_ANN, OF_BOB);
  t.has(await convertWith({ 'TXYZ1709.txt': CRA }, KEYS, { payroll: { 'pay.csv': pay } }), {
    text: WANTED,
    warnings: 0,
  });
  t.same(places(await alone(pay, KEYS)), ['field-required@2', 'field-required@3'], 'alone, each line is reported once');
});

t.test('without the key, the finding points to it', async (t) => {
  const { findings } = await alone(table(TITLES, OF_ANN));
  t.match(findings.find(({ rule }) => rule === 'wages-missing').fix, /under earnings/);
});

t.test('faults are located in every form', async (t) => {
  for (const [form, filesOf] of Object.entries(FORMS)) {
    const second = form === 'JSON Lines' ? 2 : 3;
    const run = async (...rows) => convertWith(await filesOf(table(TITLES, ...rows)), KEYS);
    t.same(places(await run(OF_BOB, OF_ANN.replace('4425', '4525'))), [`gross-mismatch@${second}`], form);
    t.match(await run(OF_BOB, OF_ANN.replace('375', 'n/a')), {
      errors: 1,
      findings: [{ line: second, message: '"n/a" in the column "OT Pay"' }],
    });
    t.match((await run(OF_BOB, 'Total,,,,4000,,100,,,,,300,,')).findings, [
      { rule: 'totals-mismatch', line: second, message: /"Reg Pay" and "Hol Pay"/ },
    ]);
    t.same(places(await run(OF_ANN, OF_BOB, OF_ANN)), [`row-repeated@${second + 1}`]);
  }
});

t.test('two checks that differ in one kind of pay are no copies', async (t) => {
  const report = await alone(table(TITLES, OF_ANN, `${ANN},10,4000,160,4000,,,10,375,50,4425,328.13,50,25`), KEYS);
  t.has(report, { errors: 0, warnings: 0, totals: { wages: '8850.00' } });
});

t.test("a row's contribution stays with its own check", async (t) => {
  const rows = [`${ANN},20,4000,160,4000,,,10,400,,4400,330,,`, `${ANN},20,4000,,,,,10,400,,400,0,,`];
  const overtime = detail({ group: 'SUPPORT', reason: '01', wages: 800, contribution: 30, units: 20 });
  t.equal((await alone(table(TITLES, ...rows), KEYS)).text, batch([detail({ group: 'SUPPORT' }), overtime]));
});

t.test('the contribution is shared by the wages below the IRS limit', async (t) => {
  const pay = table(`${TITLES},YTD Wages`, `${ANN},10,4000,160,4000,,,10,375,,4375,315,,,260800`);
  t.has(await alone(pay, KEYS), {
    warnings: 0,
    text: batch([detail(), detail({ reason: '01', wages: 200, excess: 175, contribution: 15, units: 10 })]),
  });
});

t.test('a row without pay is left out and counted, unless CRA has a record for it', async (t) => {
  const idle = `${CAL},10,4000,,0,,,,,,0,,,`;
  const report = await alone(table(TITLES, OF_ANN, OF_BOB, idle), KEYS);
  t.has(report, {
    text: WANTED,
    warnings: 0,
    coverage: { leftOut: [{ rows: 1, reason: 'no pay, units or deduction' }] },
  });
  const payroll = { 'pay.csv': table(TITLES, OF_ANN, OF_BOB, idle) };
  t.has(await convertWith({ 'TXYZ1709.txt': CRA }, KEYS, { payroll }), { text: WANTED, warnings: 0 });
  const onLeave = CRA + cra({ ssn: CAL, contribution: '000000000', units: '00000' });
  t.has(await convertWith({ 'TXYZ1709.txt': onLeave }, KEYS, { payroll }), {
    errors: 0,
    warnings: 0,
    totals: { members: 3 },
  });
  t.same(places(await alone(table(TITLES, idle), KEYS)), ['input-empty']);
});

t.test('a deduction without pay is not lost', async (t) => {
  const report = await alone(table(TITLES, `${ANN},10,4000,0,,,,,,,0,-30,,`), KEYS);
  t.has(report, { totals: { contribution: '-30.00', details: 1 }, rules: { 'contribution-rate': { warnings: 1 } } });
});

t.test('what is not proved, not found or not read is said', async (t) => {
  const keys = { ...KEYS, headers: { contribution: 'Ret' } };
  const pay = table('SSN,Classification,Rate of Pay,Reg Hrs,Reg Pay,Ret,Bonus', `${ANN},10,4000,160,4000,300,500`);
  const report = await alone(pay, keys);
  t.same(places(report), ['column-ignored@1']);
  t.same(report.coverage.missingColumns, ['Car', 'Hol Hrs', 'Hol Pay', 'OT Hrs', 'OT Pay']);
  t.same(
    report.coverage.skippedChecks.map(({ needs }) => needs),
    ['grossPay'],
  );
  t.same(places(await alone(pay.replace('Bonus', 'Wages').replace(',500', ',4500'), keys)), ['column-ignored@2']);
});

t.test('pay under skip counts toward the gross, and is left out with its money', async (t) => {
  const { 'non-pensionable': car, ...others } = KEYS.earnings;
  const report = await alone(table(TITLES, OF_ANN), { ...KEYS, earnings: { ...others, skip: car } });
  t.has(report, { text: batch(ANNS.slice(0, 2)), warnings: 0, coverage: { leftOut: [{ rows: 1, wages: '50.00' }] } });
});

t.test('a column of all the hours goes on one detail', async (t) => {
  const keys = { earnings: { regular: { wages: 'Reg' }, overtime: { wages: 'OT' } } };
  const pay = table(
    'SSN,Classification,Rate of Pay,Reg,OT,Contribution,Actual Units',
    `${ANN},10,4000,4000,400,330,160`,
  );
  t.equal(
    (await alone(pay, keys)).text,
    batch([detail(), detail({ reason: '01', wages: 400, contribution: 30, units: 0 })]),
  );
});

t.test('each employer may have earnings of its own, and a table without them is read as ever', async (t) => {
  const keys = {
    ...KEYS,
    employers: {
      EABC: { earnings: { regular: { wages: ['Reg Pay', 'Hol Pay', 'OT Pay', 'Car'], actualUnits: 'Reg Hrs' } } },
    },
  };
  const pay = table(`Employer,${TITLES}`, `TXYZ,${OF_ANN}`, `EABC,${BOB},10,4000,160,3600,,,9,400,,4000,300,,`);
  t.has(await alone(pay, keys), {
    warnings: 0,
    text: essFile(batch(ANNS), batch([detail({ ssn: BOB })], { employer: 'EABC' })),
  });
  const plain = table('SSN,Classification,Rate of Pay,Actual Units,Wages,Contribution', `${ANN},10,4000,160,4000,300`);
  t.has(await alone(plain, KEYS), { warnings: 0, text: batch() });
});

t.test('the rejects hold each line of a failed batch once, and convert when corrected', async (t) => {
  const rows = [
    `2017-08-31,${OF_BOB}`,
    `2017-09-29,${OF_ANN}`,
    `2017-09-29,${OF_BOB.replace(',4000,300', ',4100,300')}`,
  ];
  const { path, read } = job(t, { 'reg.csv': table(`Pay Date,${TITLES}`, ...rows) });
  const options = { config: configWith(KEYS), employer: 'TXYZ', keepGoing: true, output: path('ess.txt') };
  t.has(await convert(path('reg.csv'), { ...options, rejects: path('rejects.csv') }), {
    written: true,
    errors: 1,
    totals: { details: 1 },
  });
  t.equal(read('rejects.csv').replaceAll('\r', ''), table(`Pay Date,${TITLES}`, ...rows.slice(1)));
  t.equal((await alone(read('rejects.csv').replace('4100', '4000'), KEYS)).text, WANTED);
});

t.test('mistakes in the keys name their place', async (t) => {
  const refuses = (keys, message) => t.rejects(alone('', keys), { code: 'RSA_ESS_USAGE', message });
  await refuses({ earnings: { OT: { wages: 'OT Pay' } } }, /earnings.OT is not a payment reason/);
  await refuses(
    { earnings: { regular: { wages: 'Pay' }, overtime: { wages: 'pay' } } },
    /overtime.wages lists the column "pay" a second time/,
  );
  await refuses({ earnings: { regular: { actualUnits: 'Hrs' } } }, /regular.wages is missing/);
  await refuses({ headers: { rsa1: [] } }, /is an empty list/);
  await refuses({ headers: { grosPay: 'Gross' } }, /Did you mean grossPay/);
  await refuses({ values: { reason: { RET: 'retirement' } } }, /or contribution, rsa1 or skip/);
  await refuses({ groups: { 10: { group: 'A', employerRate: 0.1259 } } }, /is a percentage/);
});

t.test("a contribution on one of a pay date's rows is shared with a blank row only if it fits", async (t) => {
  const run = (contribution) =>
    alone(
      table(TITLES, `${ANN},10,4000,160,4000,,,10,375,,4375,${contribution},,`, `${ANN},10,4000,,,,,4,125,,125,,,`),
      KEYS,
    );
  const withOvertime = (contribution) =>
    batch([detail(), detail({ reason: '01', wages: 500, contribution, units: 14 })]);
  t.has(await run(337.5), { text: withOvertime(37.5), warnings: 0 });
  t.has(await run(328.13), { text: withOvertime(28.13), warnings: 1 });
});
