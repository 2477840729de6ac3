// Rows, people and batches that are there twice, each beside the innocent case that looks most like it.
const t = require('tap');
const { check, convert, diff, enroll } = require('rsa-ess');
const { csv, fullRow, payroll, rows } = require('../support/cases.js');
const {
  ANN,
  BOB,
  CAL,
  CONFIG,
  TITLES,
  batch,
  cra,
  detail,
  enrolled,
  enrollmentFile,
  essFile,
  row,
  table,
} = require('../support/ess.js');
const { call, named } = require('../support/run.js');
const { PERSON, enrolledAs, tableOf } = require('../check/support.js');
const { AUGUST, cases, configured, marked } = require('./support.js');

const HALF = { wages: 2000, contribution: 150, actualUnits: 80 };
const VOID = { wages: -2000, contribution: -150, actualUnits: -80 };
const CRA = { 'TXYZ1709.txt': cra() };
const jsonLines = (...changes) => ({ 'a.jsonl': table(...changes.map((each) => JSON.stringify(fullRow(each)))) });
const twice = batch([detail(), detail({ ssn: BOB }), detail(), detail({ ssn: BOB })]);

cases('row-repeated', {
  'one row twice': [rows(HALF, { ssn: BOB }, HALF), ['row-repeated@4']],
  'however its amounts are written': [rows(HALF, { ...HALF, wages: '2000.00' }), ['row-repeated@3']],
  'but two checks with their numbers': [rows({ ...HALF, Check: 1 }, { ...HALF, Check: 2 }), []],
  'or with two employee numbers': [rows({ ...HALF, 'Emp #': 1 }, { ...HALF, 'Emp #': 2 }), []],
  'or the same pay in two months': [rows({}, { payDate: '2017-08-31' }), []],
  'or a check, its void and its reissue': [rows(HALF, VOID, HALF), []],
  'unless it is reissued twice': [rows(HALF, VOID, HALF, HALF), ['row-repeated@5']],
  'a whole batch twice': [rows({}, { ssn: BOB }, {}, { ssn: BOB }), ['row-repeated@4!', 'row-repeated@5!']],
  'but not while one row is single': [
    rows({}, { ssn: BOB }, {}, { ssn: BOB }, { ssn: CAL }),
    ['row-repeated@4', 'row-repeated@5'],
  ],
  'or the configuration says warning': [
    rows({}, { ssn: BOB }, {}, { ssn: BOB }),
    ['row-repeated@4', 'row-repeated@5'],
    configured({ rules: { 'row-repeated': 'warning' } }),
  ],
  'in JSON Lines': [jsonLines({ ...HALF, check: { no: 1 } }, { ...HALF, check: { no: 1 } }), ['row-repeated@2']],
  'but not if a nested value differs': [jsonLines({ ...HALF, check: { no: 1 } }, { ...HALF, check: { no: 2 } }), []],
  'in a CRA file': [{ 'TXYZ1709.txt': cra() + cra() }, ['wages-derived@1', 'row-repeated@2'], { deriveWages: true }],
  'in an ESS file': [{ f: twice }, ['row-repeated@4!', 'row-repeated@5!']],
  'payroll rows whose contributions CRA bears out': [CRA, [], payroll(HALF, HALF)],
  'or whose wages it does': [CRA, [], payroll({ wages: 2000 }, { wages: 2000 })],
  'but not wages twice the record': [CRA, ['contribution-rate@1', 'row-repeated@3'], payroll({}, {})],
  'nor pay that bears no contribution': [
    CRA,
    ['row-repeated@4'],
    payroll({}, { wages: 50, reason: '99' }, { wages: 50, reason: '99' }),
  ],
  'nor a record without a contribution': [
    { 'TXYZ1709.txt': cra({ classification: '20', contribution: '000000000' }) },
    ['row-repeated@3'],
    payroll({ contribution: 0 }, { contribution: 0 }),
  ],
});

t.test(
  'a payroll that is a copy of another is an error, even beside a third with its columns in another order',
  async (t) => {
    const overtime = { ssn: ANN, reason: 'overtime', wages: 1000, rateOfPay: 30, Dept: 'Fire', Check: 7 };
    const files = {
      'regular.csv': csv({ ssn: ANN, wages: 3000, rateOfPay: 3000 }),
      'overtime.csv': csv(overtime),
      'copy.csv': csv(Object.fromEntries(Object.entries(overtime).reverse())),
    };
    const { findings } = await call(convert, CRA, { payroll: files });
    t.match(
      findings.filter(({ rule }) => rule === 'row-repeated'),
      [{ severity: 'error', file: 'copy.csv', message: /overtime\.csv:2/ }],
    );
  },
);

t.test('under keepGoing, only the batch that is there twice is held back', async (t) => {
  const files = rows({}, { ssn: BOB }, {}, { ssn: BOB }, { payDate: '2017-08-31' });
  t.equal((await call(convert, files, { keepGoing: true })).text, batch([detail(AUGUST)], { payDate: '08312017' }));
});

t.test('check advises combining only lines that differ', async (t) => {
  const fixesOf = async (text) => (await call(check, { f: text })).findings.map(({ fix }) => fix).join();
  t.notMatch(await fixesOf(twice), /combine/i);
  t.match(await fixesOf(batch([detail(), detail({ units: 8 })])), /combine/);
});

const halves = batch([detail({ units: 70 }), detail({ units: 90 })]);
const rehired = [enrolled({ end: '09102017' }), enrolled({ begin: '09202017' })];
cases(
  'two enrollments allow two lines',
  {
    two: [{ f: halves }, [], enrolledAs(...rehired)],
    'but not three': [
      { f: batch([70, 80, 90].map((units) => detail({ units }))) },
      ['reason-repeated@4!'],
      enrolledAs(...rehired),
    ],
    'nor if one ended before the period': [
      { f: halves },
      ['reason-repeated@3!'],
      enrolledAs(enrolled({ end: '08312017' }), rehired[1]),
    ],
  },
  check,
);

const names = (...each) => rows(...each.map((Name, Check) => ({ ...HALF, Name, Check })));
cases('ssn-shared', {
  'two names': [names('June Alder', 'Lee Birch'), ['ssn-shared@3']],
  'one name written otherwise': [names('June Alder', '"ALDER, JUNE M."', 'Juné Alder'), []],
  'a name on the first row only': [names('June Alder', ''), []],
  'a new name in the next month': [rows({ Name: 'June Alder', payDate: '2017-08-31' }, { Name: 'June Birch' }), []],
  'in parts': [
    rows(...['June', 'Lee'].map((first) => ({ ...HALF, 'First Name': first, 'Last Name': 'Alder' }))),
    ['ssn-shared@3'],
  ],
  'under a title of your own': [
    rows({ ...HALF, Who: 'June' }, { ...HALF, Who: 'Lee' }),
    ['ssn-shared@3'],
    configured({ headers: { name: 'Who' } }),
  ],
  'in a payroll': [
    CRA,
    ['ssn-shared@3'],
    payroll({ wages: 1000, Name: 'June Alder' }, { wages: 3000, Name: 'Lee Birch' }),
  ],
  'in a CRA file that declares the name': [
    { 'TXYZ1709.txt': cra() + cra({ name: 'BIRCH, LEE' }) },
    ['wages-derived@1', 'ssn-shared@2'],
    { ...configured({ cra: { columns: { ...CONFIG.cra.columns, name: '10-39' } } }), deriveWages: true },
  ],
});

const staff = (...people) => ({ 'staff.csv': tableOf(people.map((person) => ({ ...PERSON, ...person }))) });
cases(
  'ssn-shared in a staff list',
  {
    'two people': [staff({}, { group: 'TUTOR', firstName: 'LEE' }), ['ssn-shared@3']],
    'two jobs': [staff({}, { group: 'SUPPORT' }), []],
  },
  enroll,
);
cases(
  'a later Enrollment file may bring a new name',
  { married: [{ a: enrollmentFile(), b: enrollmentFile([enrolled({ last: 'BIRCH' })]) }, []] },
  check,
);

const august = (values) => [ANN, BOB].map((ssn) => detail({ ssn, ...AUGUST, ...values }));
const sent = batch(august(), { payDate: '08312017' });
cases(
  'batch-already-sent under another pay date',
  {
    'in the history': [{ f: batch(august().reverse()) }, ['batch-already-sent@1'], { history: { sent } }],
    'in the run': [{ f: essFile(sent, batch(august())) }, ['batch-already-sent@5']],
    'split otherwise at the limit': [
      { f: batch(august({ wages: 1000, contribution: 75, excess: 3000 })) },
      ['batch-already-sent@1'],
      { history: { sent } },
    ],
    'but the same salaries for a new period': [
      { f: batch([detail(), detail({ ssn: BOB })]) },
      [],
      { history: { sent } },
    ],
    'or a correction of the old one': [
      { f: batch(august({ wages: 100, contribution: 7.5 })) },
      [],
      { history: { sent } },
    ],
  },
  check,
);

t.test('diff does not add up what one side holds twice', async (t) => {
  const compare = async (older, newer) => {
    const inputs = (texts) => texts.map((text, index) => named(`${index}.txt`, text));
    return marked(await diff(inputs(older), inputs(newer), { config: CONFIG }));
  };
  t.same(await compare([batch(), batch()], [batch()]), ['batch-repeated@1!'], 'a copy of a file');
  t.same(await compare([batch()], [essFile(batch(), batch())]), ['batch-repeated@4!'], 'a batch twice in a file');
  t.same(
    await compare([batch(), batch([detail({ wages: 4100 })])], [batch()]),
    ['batch-already-sent@1'],
    'two versions',
  );
  t.same(await compare([batch()], [twice]), ['row-repeated@4!', 'row-repeated@5!'], 'every line twice');
  t.same(await compare([sent, batch()], [sent, batch()]), [], 'two months');
});

cases('a table that is cut off in its last amount', {
  cut: [
    { a: `${TITLES}\n${[BOB, CAL].map((ssn) => `${row({ ssn })}.00\n`).join('')}${row().slice(0, -1)}` },
    ['input-cut-off@4'],
  ],
  'but not one that only lacks its line end': [
    { a: `${TITLES}\n${[BOB, CAL, ANN].map((ssn) => `${row({ ssn })}.00`).join('\n')}` },
    [],
  ],
});
