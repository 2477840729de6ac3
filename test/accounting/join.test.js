// Inputs and options that disagree, each beside the innocent case that looks most like it.
const t = require('tap');
const { convert } = require('rsa-ess');
const { csv, payroll, rows } = require('../support/cases.js');
const { ANN, BOB, CAL, CONFIG, batch, cra, enrolled } = require('../support/ess.js');
const { call, job } = require('../support/run.js');
const { enrolledAs } = require('../check/support.js');
const { cases, configured, marked } = require('./support.js');

const CRA = { 'TXYZ1709.txt': cra() };
const [SEPTEMBER, AUGUST] = [{ payDate: '2017-09-29' }, { payDate: '2017-08-31' }];
const OWN_UNITS = { actualUnits: 160, fullTimeUnits: 160 };
const outsider = (more) => ({ ssn: BOB, group: 'NONPART', ...OWN_UNITS, ...more });

cases('payroll-outside', {
  'one finding for each month': [
    CRA,
    ['payroll-outside@2!', 'payroll-outside@4!'],
    payroll(AUGUST, outsider(AUGUST), { payDate: '2017-07-31' }, SEPTEMBER),
  ],
  'and for each employer': [CRA, ['payroll-outside@3!'], payroll({ employer: 'TXYZ' }, outsider({ employer: 'EABC' }))],
  'among several employers, for rows that name none': [
    { ...CRA, 'EABC1709.txt': cra({ ssn: BOB }) },
    ['payroll-outside@2!'],
    payroll({ ssn: CAL, ...AUGUST }, SEPTEMBER, { ssn: BOB, ...SEPTEMBER }),
  ],
  'but not a non-participating employee of a month that has records': [
    CRA,
    [],
    payroll(SEPTEMBER, outsider(SEPTEMBER)),
  ],
  'nor a month whose file cannot be read': [
    { ...CRA, 'TXYZ1708.txt': '' },
    ['input-empty!'],
    payroll(AUGUST, SEPTEMBER),
  ],
});

cases('payroll-differs', {
  'other wages than those of the input': [rows({ wages: 4000 }), ['payroll-differs@2'], payroll({ wages: 4100 })],
  'RSA-1 where the input has none': [rows({ rsa1: 0 }), ['payroll-differs@2'], payroll({ rsa1: 50 })],
  'but not the same amounts': [rows({ rsa1: 50 }), [], payroll({ rsa1: 50 })],
  'nor an amount that only the payroll gives': [rows({}), [], payroll({ rsa1: 50 })],
  'nor wages of which the input has split off the excess': [
    rows({ wages: 4000, excessWages: 100 }),
    [],
    payroll({ wages: 4100 }),
  ],
});

t.test('rows outside the run are never written, and are counted', async (t) => {
  for (const level of ['warning', 'off']) {
    const report = await call(convert, CRA, {
      ...payroll(outsider(AUGUST), SEPTEMBER),
      ...configured({ rules: { 'payroll-outside': level } }),
    });
    t.equal(report.text, batch());
    t.match(report, {
      moneyIn: { wages: '4000.00' },
      coverage: { leftOut: [{ rows: 1, wages: '4000.00' }], nonParticipating: 0 },
    });
  }
  const pay = payroll({ employer: 'EABC' }, { employer: 'TXYZ' }).payroll;
  const { run, read } = job(t, { ...CRA, ...pay });
  t.has(run('convert TXYZ1709.txt --payroll pay.csv --keep-going --rejects bad/'), { status: 1, stdout: batch() });
  t.same(read('bad/pay.csv').split(/\s+/), [...pay['pay.csv'].split('\n').slice(0, 2), '']);
});

const support = { 'TXYZ1709.txt': cra({ ssn: CAL, classification: '20' }) };
cases('payroll-unmatched', {
  'a group with a rate': [CRA, ['payroll-unmatched@3!'], payroll({}, outsider({ group: 'TEACH' }))],
  'a group with contributions in other records': [
    support,
    ['payroll-unmatched@3!'],
    payroll({ ssn: CAL }, outsider({ group: 'SUPPORT' })),
  ],
  'but not a group that has neither': [CRA, [], payroll({}, outsider({ group: 'SUPPORT' }))],
  'nor non-pensionable pay': [CRA, [], payroll({}, outsider({ group: 'TEACH', reason: '99' }))],
  'nor pay above the limit': [CRA, [], payroll({}, outsider({ group: 'TEACH', ytdWages: 300_000 }))],
  'nor a check and its void': [
    CRA,
    [],
    payroll({}, outsider({ group: 'TEACH' }), outsider({ group: 'TEACH', wages: -4000 })),
  ],
  'nor a classification whose rate is zero': [
    CRA,
    [],
    {
      ...payroll({}, outsider({ group: undefined, classification: 90 })),
      ...configured({ groups: { ...CONFIG.groups, 90: { group: 'TEACH', rate: 0 } } }),
    },
  ],
});

cases('source-conflict', {
  'a name that reads as another employer': [
    { 'CRA1709.txt': cra() },
    ['source-conflict!'],
    { ...payroll({}), employer: 'TXYZ' },
  ],
  'a column': [rows({ employer: 'EABC' }), ['source-conflict@2!'], { employer: 'TXYZ' }],
  'but not if some record is of it': [rows({ employer: 'EABC' }, { employer: undefined }), [], { employer: 'TXYZ' }],
  'nor a default of the configuration': [
    rows({}),
    [],
    configured({ defaults: { ...CONFIG.defaults, employer: 'EABC' } }),
  ],
});

t.test('a conflict leaves no clean batch', async (t) => {
  t.has(await call(convert, rows({ employer: 'EABC' }), { employer: 'TXYZ', keepGoing: true }), {
    written: false,
    text: '',
  });
});

cases('group-replaced', {
  'another group': [CRA, ['group-replaced@2'], payroll({ group: 'SUPPORT' })],
  'but not the same one': [CRA, [], payroll({ group: 'TEACH' })],
  'nor a classification that has none': [
    { 'TXYZ1709.txt': cra({ classification: '77' }) },
    [],
    payroll({ group: 'SUPPORT' }),
  ],
});

const overtime = { wages: 1000, reason: 'overtime' };
cases('units-ambiguous', {
  'units on the overtime alone': [
    CRA,
    ['units-ambiguous@1!'],
    payroll({ wages: 3000 }, { ...overtime, actualUnits: 10 }),
  ],
  'or zero for the regular pay': [
    CRA,
    ['units-ambiguous@1!'],
    payroll({ wages: 3000, actualUnits: 0 }, { ...overtime, actualUnits: 10 }),
  ],
  'but not on the regular pay alone': [CRA, [], payroll({ wages: 3000, actualUnits: 150 }, overtime)],
  "nor if they are all the record's": [CRA, [], payroll({ wages: 3000 }, { ...overtime, actualUnits: 160 })],
});

const biweekly = { frequency: 'biweekly', payDate: '2017-09-08' };
cases('month-undivided', {
  'once for the batch': [
    { 'TXYZ1709.txt': cra() + cra({ ssn: BOB }) },
    ['month-undivided@2'],
    { ...payroll({}, { ssn: BOB }), ...biweekly },
  ],
  'but not with one pay date of that frequency': [CRA, [], { ...payroll({}), ...SEPTEMBER }],
  'nor if the payroll gives the date': [CRA, [], { ...payroll({ payDate: '2017-09-08' }), ...biweekly }],
  'nor for a table of one payroll': [rows({ payDate: undefined }), [], biweekly],
});

const promoted = (begin, end) => enrolledAs(enrolled({ status: '04', end }), enrolled({ begin }));
cases('enrollment-changed', {
  'within the period': [rows({}), ['enrollment-changed@2'], promoted('09162017', '09152017')],
  'but not on its first day': [rows({}), [], promoted('09012017', '08312017')],
  'nor if the rows say which': [
    rows({ positionStatus: 'temporary' }, { positionStatus: 'regular' }),
    [],
    promoted('09162017', '09152017'),
  ],
  'nor for the same job again': [
    rows({}),
    [],
    enrolledAs(enrolled({ end: '09102017' }), enrolled({ begin: '09202017' })),
  ],
});

t.test('a masked SSN is named as the cause', async (t) => {
  for (const ssn of ['XXX-XX-0107', '***-**-0107', '*****0107', '000-00-0107', '0107']) {
    const { findings } = await call(convert, rows({ ssn }));
    t.match(findings, [{ rule: 'ssn-invalid', message: /masked/, fix: /whole SSNs/ }], ssn);
  }
  t.notMatch((await call(convert, rows({ ssn: '421-55-01O7' }))).findings[0].message, /masked/);
});

t.test('a finding about a member gives the pay date and the employee number', async (t) => {
  const found = async (id, more) => (await call(convert, CRA, payroll({ 'Employee No': id, ...more }))).findings;
  t.match(await found('e-0042', { wages: 3000 }), [
    { rule: 'contribution-rate', payDate: '2017-09-29', employeeId: 'E-0042' },
  ]);
  t.match(await found('1001', { contribution: 1 }), [
    { rule: 'contribution-mismatch', payDate: '2017-09-29', employeeId: '1001' },
  ]);
  for (const id of [ANN, '421-55-0107', ANN.slice(1)])
    t.match(await found(id, { wages: 3000 }), [{ employeeId: '*****0107' }], id);
  const twoNumbers = {
    'pay.csv': csv({ ssn: ANN, wages: 4000, rateOfPay: 4000, 'Emp ID': 'x'.repeat(200), 'Emp No': 2 }),
  };
  t.same(marked(await call(convert, CRA, { payroll: twoNumbers })), [], 'no number is a fault');
});
