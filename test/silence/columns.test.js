// Unread columns that matter, each beside the innocent one that looks most like it.
const t = require('tap');
const { convert, enroll } = require('rsa-ess');
const { csv, fullRow, payroll, rows } = require('../support/cases.js');
const { BOB, CONFIG, batch, cra, detail, enrolled, table } = require('../support/ess.js');
const { call, named } = require('../support/run.js');
const { PERSON, enrolledAs, tableOf } = require('../check/support.js');
const { AUGUST, cases, configured, marked } = require('./support.js');

const WARNS = ['column-ignored@1'];
const CRA = { 'TXYZ1709.txt': cra() };

cases('a column that looks like a field which the run fills in', {
  'Check Date beside --pay-date': [
    rows({ payDate: undefined, 'Check Date': '8/31/2017' }),
    WARNS,
    { payDate: '2017-09-29' },
  ],
  'Check Date in a payroll': [CRA, WARNS, payroll({ 'Check Date': '8/31/2017' })],
  'but not beside a pay date that is read': [rows({ 'Check Date': '8/31/2017' }), []],
  'nor Hire Date or Term Date, which are no fields here': [
    CRA,
    [],
    payroll({ 'Hire Date': '8/1/2015', 'Term Date': '9/1/2017', 'Term Reason': 'Q' }),
  ],
  'Agency beside --employer': [rows({ employer: undefined, Agency: 'EABC' }), WARNS, { employer: 'TXYZ' }],
  'but not one Agency in the payroll of a named CRA file': [CRA, [], payroll({ Agency: 'City' })],
  'Salary Type beside a default': [rows({ 'Salary Type': 'Hourly' }), WARNS],
  'but not while it is empty': [rows({ 'Salary Type': '' }), []],
  'a Status that is a position status': [rows({ Status: 'Seasonal' }), WARNS],
  'but not one that is something else': [rows({ Status: 'Active' }), []],
  'nor if the enrollment gives it': [rows({ Status: 'Seasonal' }), [], enrolledAs(enrolled({ status: '03' }))],
  "a Period Start that is not the schedule's": [rows({ 'Period Start': '8/1/2017' }), WARNS],
  'but not one that is': [rows({ 'Period Start': '9/1/2017' }), []],
  'nor Hours that CRA gives': [
    CRA,
    [],
    { ...payroll({ Hours: 160 }), ...configured({ defaults: { ...CONFIG.defaults, actualUnits: 0 } }) },
  ],
});

const grossOnEach = (gross) =>
  rows(
    { wages: 3000, contribution: 225, 'Gross Pay': gross },
    { wages: 1000, contribution: 75, reason: '01', 'Gross Pay': gross },
  );
cases('a column with more money', {
  'RSA-1 Roth': [rows({ rsa1: 50, 'RSA-1 Roth': 125 }), WARNS],
  'RSA-1 Pre-Tax': [rows({ 'RSA-1 Pre-Tax': 125 }), WARNS],
  'but not RSA-1 YTD': [rows({ rsa1: 50, 'RSA-1 YTD': 450 }), []],
  "nor another vendor's plan": [rows({ rsa1: 50, 'Other 457': 125 }), []],
  'OT Pay': [rows({ 'OT Pay': '$310.50' }), WARNS],
  'but not while nobody has any': [rows({ 'OT Pay': '0.00' }), []],
  'Holiday Pay beside regular wages': [rows({ 'Holiday Pay': 100 }), WARNS],
  'but not as a part of the gross that is read': [
    rows({ wages: undefined, Gross: 4000, 'Holiday Pay': 100 }),
    [],
    configured({ headers: { wages: 'Gross' } }),
  ],
  'Gross Pay above the wages': [rows({ 'Gross Pay': 4310.5 }), WARNS],
  'but not equal to them': [rows({ 'Gross Pay': 4000 }), []],
  "above a check's rows together": [grossOnEach(4500), WARNS],
  'but not above each alone': [grossOnEach(4000), []],
  'nor net pay, taxes and totals': [
    rows({ Dept: 'Library', 'Net Pay': 3011, 'Federal Tax': 402, 'YTD Gross': 36_000, 'Employer Contribution': 500 }),
    [],
  ],
});

cases('a column that marks voids', {
  'Check Status': [rows({ 'Check Status': 'VOID' }), WARNS],
  'a check number': [rows({ 'Check No': '**Void**' }), WARNS],
  'a flag': [rows({ Voided: 'Y' }), WARNS],
  'but not one that marks none': [rows({ 'Check Status': 'Issued', Voided: 'N', Dept: 'Revenue' }), []],
  'nor a void that takes its check back': [rows({ 'Check Status': 'VOID', wages: -4000, contribution: -300 }), []],
});

const staff = (more) => ({ 'staff.csv': tableOf([{ ...PERSON, ...more }]) });
cases(
  'in a staff table',
  {
    'Term Date': [staff({ 'Term Date': '9/15/2017' }), WARNS],
    'but not while nobody has left': [staff({ 'Term Date': '12/31/9999' }), []],
    Retiree: [staff({ Retiree: 'Y' }), WARNS],
    'but not while nobody is one': [staff({ Retiree: 'N' }), []],
    'a leaver without an end date': [staff({ Status: 'Terminated' }), WARNS],
    'but not with one': [staff({ Status: 'Terminated', enrollmentEnd: '9/15/2017' }), []],
  },
  enroll,
);

const overtime = (employer) => rows({ employer, 'OT Pay': 310 });
const ignoring = configured({ employers: { EABC: { ignoreColumns: ['ot pay'] } } });
cases('ignoreColumns', {
  'silences a title': [overtime('TXYZ'), [], configured({ ignoreColumns: ['OT Pay'] })],
  'for one employer': [overtime('EABC'), [], ignoring],
  'and not for another': [overtime('TXYZ'), WARNS, ignoring],
});

cases('other forms of table', {
  'JSON Lines': [
    { a: table(...[{}, { ssn: BOB, ot_pay: 5 }].map((each) => JSON.stringify(fullRow(each)))) },
    ['column-ignored@2'],
  ],
  'a repeated title is no value': [
    { a: csv(fullRow({ 'Salary Type': '' })) + csv(fullRow({ ssn: BOB, 'Salary Type': '' })) },
    [],
  ],
});

t.test('the finding does not depend on where the chunks end', async (t) => {
  for (const [gross, findings] of [
    [4000, []],
    [4500, WARNS],
  ]) {
    const others = Array.from({ length: 120 }, (_, index) =>
      fullRow({ ssn: 421_560_001 + index, reason: '00', 'Gross Pay': 4000 }),
    );
    const text = csv(
      ...others,
      ...[3000, 1000].map((wages) => fullRow({ wages, contribution: wages * 0.075, 'Gross Pay': gross })),
      others[0],
    ).replace(/421560001(?=.*\n$)/, BOB);
    for (const size of [7, 65_536])
      t.same(marked(await convert(named('a.csv', text, size), { config: CONFIG })), findings);
  }
});

t.test('as an error it holds back the batches of the rows concerned', async (t) => {
  const { text } = await call(convert, rows({ 'OT Pay': 5 }, { payDate: '2017-08-31', 'OT Pay': 0 }), {
    strict: true,
    keepGoing: true,
  });
  t.equal(text, batch([detail(AUGUST)], { payDate: '08312017' }));
});
