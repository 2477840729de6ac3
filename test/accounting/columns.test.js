// Unread columns that matter, each beside the innocent one that looks most like it.
const t = require('tap');
const { convert, enroll } = require('rsa-ess');
const { csv, fullRow, payroll, rows } = require('../support/cases.js');
const { BOB, CONFIG, batch, cra, detail, enrolled, table } = require('../support/ess.js');
const { call } = require('../support/run.js');
const { PERSON, enrolledAs, tableOf } = require('../check/support.js');
const { AUGUST, cases, configured } = require('./support.js');

const WARNS = ['column-ignored@1'];
const AT_ROW = ['column-ignored@2'];
const CRA = { 'TXYZ1709.txt': cra() };

cases('a column that looks like a field which the run fills in', {
  'Check Date beside --pay-date': [
    rows({ payDate: undefined, 'Check Date': '8/31/2017' }),
    AT_ROW,
    { payDate: '2017-09-29' },
  ],
  'Check Date in a payroll': [CRA, AT_ROW, payroll({ 'Check Issue Date': '8/31/2017' })],
  'but not if it is the pay date that the run takes': [CRA, [], payroll({ 'Check Date': '9/29/2017' })],
  'nor a Start Date that is a date of hire': [rows({ 'Start Date': '8/1/2009' }), []],
  'nor a Pay Cycle that the configuration has too': [rows({ 'Pay Cycle': 'Monthly' }), []],
  "nor a vendor's own code for the company": [
    rows({ employer: undefined, 'Company Code': 'X7Q' }),
    [],
    { employer: 'TXYZ' },
  ],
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
  "a Period Start that is not the schedule's": [rows({ 'Period Start': '8/1/2017' }), AT_ROW],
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
  'RSA-1 Tax Deferred': [rows({ 'RSA-1 Tax Deferred': 125 }), WARNS],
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
  'Gross Pay above the wages': [rows({ 'Gross Pay': 4310.5 }), AT_ROW],
  'also for a member with two pay dates': [
    rows({ 'Gross Pay': 5000 }, { 'Gross Pay': 5000, payDate: '2017-08-31' }),
    AT_ROW,
  ],
  "but not when a check's rows are apart": [
    rows(
      { wages: 3000, contribution: 225, Gross: 4000 },
      { ssn: BOB },
      { wages: 1000, contribution: 75, reason: '01', Gross: 4000 },
    ),
    [],
  ],
  'nor the parts of the wages': [rows({ 'Regular Pay': 3800, 'Holiday Pay': 200 }), []],
  'but not equal to them': [rows({ 'Gross Pay': 4000 }), []],
  "above a check's rows together": [grossOnEach(4500), AT_ROW],
  'but not above each alone': [grossOnEach(4000), []],
  'nor net pay, taxes and totals': [
    rows({ Dept: 'Library', 'Net Pay': 3011, 'Federal Tax': 402, 'YTD Gross': 36_000, 'Employer Contribution': 500 }),
    [],
  ],
});

cases('a column that marks voids', {
  'Check Status': [rows({ 'Check Status': 'Void - Reissued' }), AT_ROW],
  'a check number': [rows({ 'Check No': '**Void**' }), AT_ROW],
  'a flag': [rows({ Voided: 'Y' }), AT_ROW],
  'but not one that marks none': [
    rows({ 'Check Status': 'Issued', Voided: 'N', 'Garnishment Status': 'Cancelled' }),
    [],
  ],
  'nor a void with its reversal': [
    rows({ Status: 'VOID' }, { Status: 'Reversal', wages: -4000, contribution: -300 }, { Status: 'Paid' }),
    [],
  ],
  'nor one in a month that is left out': [
    CRA,
    [],
    {
      ...payroll({ payDate: '2017-08-31', Status: 'VOID' }, { payDate: '2017-09-29' }),
      ...configured({ rules: { 'payroll-outside': 'off' } }),
    },
  ],
  'nor a void that takes its check back': [rows({ 'Check Status': 'VOID', wages: -4000, contribution: -300 }), []],
});

const staff = (more) => ({ 'staff.csv': tableOf([{ ...PERSON, ...more }]) });
cases(
  'in a staff list',
  {
    'Term Date': [staff({ 'Term Date': '9/15/2017' }), WARNS],
    'but not while nobody has left': [staff({ 'Term Date': '12/31/9999' }), []],
    Retiree: [staff({ Retiree: 'Y' }), WARNS],
    'but not while nobody is one': [staff({ Retiree: 'N' }), []],
    'a leaver without an end date': [staff({ Status: 'Terminated' }), WARNS],
    'but not a marital status': [staff({ 'Marital Status': 'Separated' }), []],
    'nor a leaver with an end date': [staff({ Status: 'Terminated', enrollmentEnd: '9/15/2017' }), []],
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

t.test('as an error it holds back the batches of the rows concerned', async (t) => {
  const { text } = await call(convert, rows({ 'OT Pay': 5 }, { payDate: '2017-08-31', 'OT Pay': 0 }), {
    strict: true,
    keepGoing: true,
  });
  t.equal(text, batch([detail(AUGUST)], { payDate: '08312017' }));
});
