const t = require('tap');
const { convert } = require('rsa-ess');
const { ANN, BOB, CAL, batch, cra, detail, enrolled, enrollmentFile, essFile, table } = require('../support/ess.js');
const { job, places } = require('../support/run.js');
const { FORMS, alone, configWith, convertWith, inEveryForm } = require('./support.js');

const STAFF = table(
  'Emp #,SSN,Rate of Pay,Classification,Position Status,Hire Date',
  `0107,${ANN},4000,10,adjunct,x`,
  `A-2,${BOB},4000,10,,x`,
);
const TITLES = 'Emp #,SSN,Actual Units,Wages,Contribution';
const paid = (who) => `${who},160,4000,300`;
const WANTED = batch([detail({ ssn: BOB }), detail({ status: '05' })]);
const CRA = cra() + cra({ ssn: BOB });
const withStaff = (pay, staff = STAFF, keys = {}, options = {}) =>
  alone(pay, keys, { staff: { 'staff.csv': staff }, ...options });

inEveryForm(t, 'rows match the list by SSN', {
  text: table(TITLES, paid(`,${ANN}`), paid(`,${BOB}`)),
  staff: STAFF,
  cra: CRA,
  wanted: WANTED,
});
inEveryForm(t, 'or by the employee number, where the SSN is masked', {
  text: table(TITLES, paid('107,XXX-XX-0107'), paid('a-2,*****0214'), 'Total,,,8000,600'),
  staff: STAFF,
  cra: CRA,
  wanted: WANTED,
});
inEveryForm(t, 'or masked with zeros or nines', {
  text: table(TITLES, paid('107,000-00-0107'), paid('a-2,999990214')),
  staff: STAFF,
  cra: CRA,
  wanted: WANTED,
});
inEveryForm(t, 'or absent, with a total for each member', {
  text: table(
    'Emp #,Name,Actual Units,Wages,Contribution',
    '107,Alder,160,4000,300',
    'A-2,Birch,80,1000,75',
    'A-2,Birch,80,3000,225',
    'A-2,Birch Total,,4000,300',
  ),
  staff: STAFF,
  cra: CRA,
  wanted: WANTED,
});

t.test('a person without a whole SSN is not taken for a totals row in silence', async (t) => {
  const titles = 'Emp #,Department,Actual Units,Wages,Contribution';
  const findingsOf = async (filesOf, ...rows) =>
    (await convertWith(await filesOf(table(titles, ...rows.map(paid))), {}, { staff: { 'staff.csv': STAFF } }))
      .findings;
  const warning = { rule: 'row-ignored', message: /employee number or PID, but is left out as a totals row/ };
  for (const [form, filesOf] of Object.entries(FORMS)) {
    t.match(await findingsOf(filesOf, '107,Fire', 'A-2,Total Rewards'), [warning], form);
    t.match(await findingsOf(filesOf, '107,Sum', 'A-2,Fire'), [warning], `${form}, in the first row`);
    for (const total of ['107,Total', 'Total,', 'Total for 12,'])
      t.same(await findingsOf(filesOf, '107,Fire', total), [], `${form}, the real total ${total}`);
  }
  const counted = table(titles, paid('107,Fire'), paid('A-2,Fire'), '2,Total,,8000,600');
  t.has(await withStaff(counted), { text: WANTED, warnings: 0 }, 'a total that counts its people');
  const byPid = table(
    'SSN,PID,Department,Actual Units,Wages,Contribution',
    paid(`${ANN},,Fire`),
    paid(',1234,Total Rewards'),
  );
  const { findings } = await convertWith(await FORMS['JSON Lines'](byPid), {}, { staff: { 'staff.csv': STAFF } });
  t.match(findings, [warning], 'a short PID');
});

t.test('each way not to match is reported at its line', async (t) => {
  const cases = [
    [`,${CAL}`, /no row with this SSN/],
    ['999,', /nobody with its employee number/],
    ['107,XXX-XX-0214', /digits that the masked SSN shows.*staff.csv:2/],
    ['107,419-XX-XXXX', /digits that the masked SSN shows/],
    [',XXX-XX-0107', /no employee number/],
    ['7,', /Two people.*staff.csv:4 and staff.csv:5/],
  ];
  const staff = `${STAFF}7,421550007,1,10,,\n007,421550008,1,10,,\n`;
  for (const [who, message] of cases)
    t.match(
      await withStaff(table(TITLES, paid(`,${BOB}`), paid(who)), staff),
      { errors: 1, findings: [{ rule: 'staff-unmatched', line: 3, message }] },
      who,
    );
  t.has(
    await withStaff(table(TITLES, paid('7,XXX-XX-0008')), staff.replace('8,1,', '8,4000,')),
    { ok: true },
    'the mask tells two apart',
  );
});

t.test('turned off, the rule lets a whole row through, and never one without an SSN', async (t) => {
  const keys = { rules: { 'staff-unmatched': 'off' } };
  const titles = `${TITLES},Rate of Pay,Classification`;
  t.equal(
    (await withStaff(table(titles, `${paid(`,${CAL}`)},4000,10`), STAFF, keys)).text,
    batch([detail({ ssn: CAL })]),
  );
  t.same(places(await withStaff(table(titles, `${paid('999,')},4000,10`), STAFF, keys)), ['field-required@2']);
});

t.test('the list comes after the row and its payroll row, and before the enrollment', async (t) => {
  const payroll = { 'pay.csv': table('SSN,Wages,Rate of Pay', `${ANN},4000,4100`) };
  const enrollment = { 'e.txt': enrollmentFile([enrolled({ status: '01' }), enrolled({ status: '05' })]) };
  const report = await convertWith(
    { 'TXYZ1709.txt': cra({ classification: '20' }) },
    { rules: { 'enrollment-missing': 'off', 'contribution-missing': 'off' } },
    { payroll, enrollment, staff: { 'staff.csv': STAFF } },
  );
  t.equal(report.text, batch([detail({ group: 'SUPPORT', status: '05', rate: 4100 })]));
});

t.test('a rate and its type go together', async (t) => {
  const staff = table('SSN,Rate of Pay,Rate Type,Classification', `${ANN},48000,yearly,10`);
  const rateOf = async (cells) =>
    (await withStaff(table(`${TITLES},Rate of Pay,Rate Type`, `${paid(`,${ANN}`)},${cells}`), staff)).text
      .split('\r\n')[1]
      ?.slice(46, 58);
  t.equal(await rateOf(','), '0048000.0003');
  t.equal(await rateOf('50000,'), '0050000.0003', 'a raise keeps the type');
  t.equal(await rateOf('4000,'), '0004000.0002', "the list's type is not for a rate of another size");
  t.equal(await rateOf(',hourly'), undefined, 'nor its rate for another type');
});

t.test('a member with two rows in the list', async (t) => {
  const staff = table('SSN,Rate of Pay,Classification', `${ANN},4000,10`, `${ANN},900,20`);
  t.match(await withStaff(table(TITLES, paid(`,${ANN}`)), staff), {
    errors: 1,
    findings: [{ rule: 'staff-unmatched', message: /differ in the rate of pay/ }],
  });
  t.has(await withStaff(table(`${TITLES},Classification`, `${paid(`,${ANN}`)},10`), staff), {
    text: batch(),
    warnings: 0,
  });
});

t.test('the list gives the group of someone without a CRA record, and confirms a short SSN', async (t) => {
  const staff = `${STAFF}3,${CAL},4000,20,,\n`;
  const payroll = { 'pay.csv': table('SSN,Wages,Actual Units', `${ANN},4000,160`, `${Number(CAL)},4000,160`) };
  t.has(await convertWith({ 'TXYZ1709.txt': cra() }, {}, { payroll, staff: { 'staff.csv': staff } }), {
    text: batch([detail({ ssn: CAL, group: 'SUPPORT', contribution: 0 }), detail({ status: '05' })]),
    coverage: { nonParticipating: 1, inputs: [{}, {}, { role: 'staff', files: ['staff.csv'] }] },
  });
});

t.test('a fault in the list is reported there, and holds back only what it touches', async (t) => {
  const pay = table(`Pay Date,${TITLES}`, `2017-08-31,${paid(`,${BOB}`)}`, `2017-09-29,${paid(`,${ANN}`)}`);
  t.match(await withStaff(pay, STAFF.replace('4000', 'ask HR'), {}, { keepGoing: true }), {
    errors: 1,
    findings: [{ file: 'staff.csv', line: 2 }],
    totals: { details: 1 },
  });
  t.has(await withStaff(pay, `${STAFF}"open`, {}, { keepGoing: true }), { errors: 1, written: false });
  t.match((await withStaff(pay, batch())).findings, [{ rule: 'format-unknown', message: /staff list is wanted/ }]);
});

t.test('employers that share employee numbers', async (t) => {
  const { path } = job(t, {
    'xyz.csv': table('Emp #,SSN,Rate of Pay', `1,${ANN},4000`),
    'abc.csv': table('Emp #,SSN,Rate of Pay', `1,${BOB},4000`),
  });
  const keys = { employers: { TXYZ: { staff: path('xyz.csv') }, EABC: { staff: path('abc.csv') } } };
  const files = { 'TXYZ1709.txt': cra(), 'EABC1709.txt': cra({ ssn: BOB }) };
  const run = (some, ...rows) =>
    convertWith(some, keys, { employer: undefined, payroll: { 'pay.csv': table(...rows) } });
  const both = essFile(batch(), batch([detail({ ssn: BOB })], { employer: 'EABC' }));
  t.equal((await run(files, 'Employer,Emp #,Wages', 'TXYZ,1,4000', 'EABC,1,4000')).text, both);
  t.equal((await run(files, 'Emp #,SSN,Wages', '1,XXX-XX-0107,4000', '1,XXX-XX-0214,4000')).text, both);
  t.equal(
    (await run({ 'TXYZ1709.txt': cra() }, 'Emp #,Wages', '1,4000')).text,
    batch(),
    'only one of them is in the run',
  );
  t.has((await run(files, 'Emp #,Wages', '1,4000')).rules, { 'staff-unmatched': { errors: 1 } });
  t.has(
    await run({ 'JAAA1709.txt': cra() }, 'SSN,Wages,Rate of Pay', `${ANN},4000,4000`),
    { ok: true },
    'one without a list needs none',
  );
});

t.test('a list on disk, and threads, give the same bytes', async (t) => {
  const people = Array.from({ length: 3000 }, (_, index) => ({
    employer: `T${100 + (index % 7)}`,
    id: Math.floor(index / 7),
    ssn: 421550001 + index,
  }));
  const { path, read } = job(t, {
    'staff.csv': table(
      'Employer,Emp #,SSN,Rate of Pay,Classification',
      ...people.map(({ employer, id, ssn }) => `${employer},${id},${ssn},${3000 + id},10`),
    ),
    'short.csv': table(
      'Employer,Emp #,Actual Units,Wages,Contribution',
      ...people.map(({ employer, id }) => `${employer},${paid(id)}`),
    ),
    'whole.csv': table(
      'Employer,SSN,Actual Units,Wages,Contribution,Rate of Pay,Classification',
      ...people.map(({ employer, id, ssn }) => `${employer},${paid(ssn)},${3000 + id},10`),
    ),
  });
  const options = { config: configWith(), payDate: '2017-09-29', output: path('ess.txt') };
  await convert(path('whole.csv'), options);
  const wanted = read('ess.txt');
  for (const more of [{ sortMemory: 4096 }, { jobs: 2 }]) {
    t.has(await convert(path('short.csv'), { ...options, staff: path('staff.csv'), ...more }), {
      ok: true,
      totals: { details: 3000 },
    });
    t.equal(read('ess.txt'), wanted);
  }
});

t.test("a whole SSN beside someone else's employee number", async (t) => {
  t.match(await withStaff(table(TITLES, paid(`107,${BOB}`))), {
    errors: 1,
    findings: [{ rule: 'staff-unmatched', line: 2, message: /SSN of one person.*staff.csv:3.*another.*staff.csv:2/ }],
  });
  t.has(await withStaff(table(TITLES, paid(`107,${ANN}`), paid(`999,${BOB}`))), { text: WANTED, warnings: 0 });
});
