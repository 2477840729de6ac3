// Values that can hardly be true, each beside the nearest that can.
const t = require('tap');
const { check, convert, enroll } = require('rsa-ess');
const { rows } = require('../support/cases.js');
const { BOB, batch, detail, enrolled, enrollmentFile } = require('../support/ess.js');
const { call } = require('../support/run.js');
const { hideSsns, quote } = require('../../dist/lib/values/identity.js');
const { cases } = require('./support.js');

const BARE = { config: {} };
const one = (values, header) => ({ f: batch([detail(values)], header) });
const staff = (values) => ({ f: enrollmentFile([enrolled(values)]) });
const DAYS = { unitType: '00', fullTime: 21 };

cases(
  'units-implausible',
  {
    'every hour of September': [one({ units: 720 }), []],
    'and more': [one({ units: 720.01 }), ['units-implausible@2']],
    'every day of it': [one({ ...DAYS, units: 30 }), []],
    'hours given as days': [one({ ...DAYS, units: 160 }), ['units-implausible@2']],
    "a year's full-time units": [one({ fullTime: 999 }), ['units-implausible@2']],
    'but not a payout of leave': [one({ ...DAYS, units: 60, reason: '02' }), []],
    'a week of 100 hours': [staff({ units: '100.00' }), []],
    "a month's hours as the week's": [staff({ units: '160.00' }), ['units-implausible@2']],
    'a week of 40 days': [staff({ unitType: '00' }), ['units-implausible@2']],
  },
  check,
);

const WRONG = ['wages-implausible@2'];
cases('wages-implausible', {
  'ten times the rate': [rows({ rateOfPay: 400 }), []],
  'and more': [rows({ rateOfPay: 399 }), WRONG],
  'but not an hourly rate': [rows({ rateOfPay: 25, rateType: 'hourly' }), []],
  'nor one with no hours': [rows({ rateOfPay: 25, rateType: 'hourly', actualUnits: 0, fullTimeUnits: 0 }), []],
  'nor a daily rate': [rows({ rateOfPay: 200, rateType: 'daily' }), []],
  'a monthly rate called yearly': [rows({ rateType: 'yearly' }), WRONG],
  'but not a lump sum': [rows({ rateOfPay: 25, reason: 'lump-sum' }), []],
  'RSA-1 above the wages': [rows({ rsa1: 4000.01 }), WRONG],
  "but not within the member's other pay": [rows({ rsa1: 9000 }, { reason: '99', wages: 6000, contribution: 0 }), []],
  "nor by another member's or month's": [rows({ rsa1: 5000 }, { ssn: BOB }, { payDate: '2017-08-31' }), WRONG],
});

const inMonths = (months) => {
  const date = new Date();
  date.setUTCMonth(date.getUTCMonth() + months, 15);
  return date.toISOString().replace(/(\d{4})-(\d\d)-(\d\d).*/, '$2$3$1');
};
const NONE = { contribution: 0 };
cases(
  'dates-implausible',
  {
    'a pay date eleven months ahead': [one(NONE, { payDate: inMonths(11) }), [], BARE],
    'thirteen months ahead, once for its batch': [
      one({ ...NONE, begin: inMonths(13), end: inMonths(14) }, { payDate: inMonths(13) }),
      ['dates-implausible@1'],
      BARE,
    ],
    'a period in 1917': [one({ ...NONE, begin: '09011917', end: '09301917' }), ['dates-implausible@2'], BARE],
    'two months of monthly pay': [one({ begin: '08012017' }), [], BARE],
    'three months': [one({ begin: '07012017' }), ['dates-implausible@2'], BARE],
    'but not as back pay': [one({ begin: '07012017', reason: '03' }), [], BARE],
    'hired in 1900': [staff({ begin: '01011900' }), ['dates-implausible@2']],
    'but not in 1962': [staff({ begin: '08011962' }), []],
  },
  check,
);

t.test('messages show dates and decimals, and mask amounts of nine digits', async (t) => {
  for (const text of [
    '2017-07-10..2017-07-31',
    '7/10/2017-7/31/2017',
    'line 12 2017-07-10',
    '173.3333',
    '265,000.00',
    '12,345,678.90',
  ])
    t.equal(hideSsns(text), text);
  for (const text of ['3999.9962', '300.00000000000006', '2017-09-29..2017-10-31'])
    t.equal(hideSsns(quote(text)), `"${text}"`);
  t.equal(hideSsns('is 4,193,202.14 on 419,320,214.00.'), 'is *,***,*02.14 on ***,***,*14.00.');
  const { findings } = await call(convert, rows({ contribution: '4193202.14' }));
  t.notMatch(findings.map(({ message }) => message.replace(/\D/g, '')).join(), '41932');
});

t.test('a default is advised for a missing schedule, but never for a name', async (t) => {
  const table = [
    'Employer,SSN,Group,Position Status,Enrollment Begin,Unit Type,Scheduled Units,Scheduled Full-Time Units,Frequency,First Name,Last Name',
    'TXYZ,421-55-0107,TEACH,regular,8/1/2015,hours,,40,monthly,,St. John',
  ].join('\n');
  const { findings } = await call(enroll, { 'staff.csv': table });
  const fixFor = (name) => findings.find(({ field }) => field === name).fix;
  t.match(fixFor('scheduledUnits'), 'defaults: { scheduledUnits:');
  t.equal(fixFor('firstName'), 'Type it into a column titled First Name.');
});
