const t = require('tap');
const { convert } = require('rsa-ess');
const { ANN, BOB, CONFIG, batch, cra, detail, enrolled, enrollmentFile, essFile } = require('../support/ess.js');
const { call, job, places } = require('../support/run.js');
const { checked, enrolledAs, expectEach, tableOf } = require('./support.js');

const as = (...people) => enrolledAs(...people.map((person) => enrolled(person)));
const inTurn = (first, second) => ({
  enrollment: { '1.txt': enrollmentFile([enrolled(first)]), '2.txt': enrollmentFile([enrolled(second)]) },
});
const BY_PID = { ssn: '', pid: '10203040' };

t.test('a contribution needs its enrollment', (t) => {
  const missing = ['enrollment-missing@2'];
  return expectEach(t, {
    enrolled: [batch(), [], as({})],
    'by PID': [batch([detail(BY_PID)]), [], as(BY_PID)],
    'nobody of that SSN': [batch(), missing, as({ ssn: BOB, status: '06' })],
    'with another employer': [batch(undefined, { employer: 'TABC' }), missing, as({})],
    'in another status': [batch(), missing, as({ status: '06' })],
    'in another group': [batch([detail({ status: '06' })]), missing, as({ status: '06', group: 'SUPPORT' })],
    'ended the day before the period': [batch(), missing, as({ end: '08312017' })],
    'ended on its first day': [batch(), [], as({ end: '09012017' })],
    'begun on its last day': [batch(), [], as({ begin: '09302017' })],
    'begun the day after': [batch(), missing, as({ begin: '10012017' })],
    'a correction for one that has ended': [
      batch([detail({ begin: '08012017', end: '08312017' })]),
      [],
      as({ end: '08312017' }),
    ],
    'ended by a later file': [batch(), missing, inTurn({}, { end: '08312017' })],
    'corrected by a later file': [batch(), [], inTurn({ unitType: '00' }, {})],
    'another unit type': [batch(), ['unit-type-mismatch@2'], as({ unitType: '00' })],
    'another frequency': [batch(), ['frequency-mismatch@2'], as({ frequency: '02' })],
    'the unit type of one that has ended': [
      batch(),
      ['unit-type-mismatch@2'],
      as({ end: '07312016' }, { begin: '08012016', unitType: '00' }),
    ],
    'an unreadable group is one finding': [batch([detail({ group: ' TEACH' })]), ['field-invalid@2'], as({})],
    'an invalid SSN too': [batch([detail({ ssn: '999999999' })]), ['ssn-invalid@2'], as({ status: '06' })],
    'and so is a cut line': [batch([detail().slice(0, 90)]), ['record-length@2'], as({})],
    'or a cut enrollment': [batch(), ['record-length@2'], enrolledAs(enrolled().slice(0, 60))],
    'a line end after the Enrollment file': [batch(), [], { enrollment: { 'e.txt': `${enrollmentFile()}\r\n` } }],
  });
});

t.test('a finding about the frequency gives no columns of the detail', async (t) => {
  const [{ line, field, columns }] = (await checked(batch(), as({ frequency: '02' }))).findings;
  t.strictSame([line, field, columns], [2, 'frequency', undefined]);
});

t.test('an Enrollment file that cannot be read is one finding', (t) =>
  expectEach(t, {
    empty: [batch(), ['input-empty'], { enrollment: { 'e.txt': '' } }],
    'a staff list': [batch(), ['format-unknown'], { enrollment: { 'staff.csv': tableOf([{ ssn: ANN, name: 'A' }]) } }],
  }),
);

t.test('who counts as missing from a batch', async (t) => {
  const [missed, bob] = [
    ['contribution-missing@3'],
    (...all) => as({}, ...all.map((values) => ({ ssn: BOB, ...values }))),
  ];
  const august = batch([detail({ begin: '08012017', end: '08312017' })], { payDate: '08312017' });
  await expectEach(t, {
    'a regular employee': [batch(), missed, bob({})],
    'once for each batch': [essFile(august, batch()), [...missed, ...missed], bob({})],
    'once with two open enrollments': [batch(), ['contribution-missing@4'], bob({}, { begin: '08012016' })],
    'not under a frequency since replaced': [batch(), [], bob({}, { begin: '08012016', frequency: '02' })],
    'a second job': [batch(), missed, as({}, { group: 'SUPPORT' })],
    'not a substitute': [batch(), [], bob({ status: '06' })],
    'not of another frequency': [batch(), [], bob({ frequency: '02' })],
    'not after leaving': [batch(), [], bob({ end: '08312017' })],
    'not before starting': [batch(), [], bob({ begin: '10012017' })],
    'not on leave': [batch(), [], bob({ loaStatus: '01', loaDate: '09152017' })],
    'before a leave': [batch(), missed, bob({ loaStatus: '01', loaDate: '10012017' })],
    'back from leave': [batch(), missed, bob({ loaDate: '08152017' })],
    'not before coming back': [batch(), [], bob({ loaDate: '10152017' })],
    'not from an unscheduled batch': [batch(undefined, { context: '02' }), [], bob({})],
    "not for another line's mistyped period": [
      batch([detail({ end: '09302071' })]),
      ['period-unscheduled@2'],
      bob({ begin: '10012017' }),
    ],
  });
  t.match((await checked(batch(), bob({}))).findings, [{ severity: 'warning', file: 'e.txt', member: '***-**-0214' }]);
});

t.test('convert fills what the input lacks from the enrollment', async (t) => {
  const PAY = {
    employer: 'TXYZ',
    ssn: ANN,
    payDate: '2017-09-29',
    wages: 4000,
    rateOfPay: 4000,
    contribution: 300,
    actualUnits: 160,
    fullTimeUnits: 160,
  };
  const converted = async (values, options) => {
    const report = await call(convert, { 'pay.csv': tableOf([{ ...PAY, ...values }]) }, options);
    return report.ok ? report.text : places(report);
  };
  const gives = (values, header) => batch([detail(values)], header);
  const adjunct = { status: '05', unitType: '00', group: 'FACULTY' };
  t.equal(await converted({}, as(adjunct)), gives(adjunct), 'before the defaults');
  t.equal(await converted({}, { ...as({}), frequency: 'weekly' }), batch(), 'and before the options');
  t.strictSame(
    await converted({ unitType: 'days' }, as({})),
    ['unit-type-mismatch@2', 'units-implausible@2'],
    'but after the row',
  );
  t.equal(
    await converted({}, as({ end: '08312017' }, { ...adjunct, begin: '09012017' })),
    gives(adjunct),
    'on that date',
  );
  t.equal(
    await converted({}, as({ end: '09152017' }, { ...adjunct, begin: '09162017' })),
    gives(adjunct),
    'the later of two in the period',
  );
  t.equal(
    await converted(
      { periodBegin: '2017-08-01', periodEnd: '2017-08-31' },
      as({ ...adjunct, end: '08312017' }, { begin: '09012017', status: '06' }),
    ),
    gives({ ...adjunct, begin: '08012017', end: '08312017' }),
    'for the period of a correction',
  );
  t.equal(await converted({}, inTurn({}, { unitType: '00' })), gives({ unitType: '00' }), 'from the latest file');
  t.strictSame(await converted({}, as({ status: '06' }, adjunct)), ['enrollment-ambiguous@2'], 'never by a guess');
  t.equal(await converted({ group: 'FACULTY' }, as({ status: '06' }, adjunct)), gives(adjunct), "by the row's group");

  const withSchedule = (...schedule) => ({ config: { ...CONFIG, schedule } });
  const monthly = { every: 'month', day: 'last-weekday' };
  t.equal(
    await converted(
      {},
      {
        ...as({ ...adjunct, end: '08312017' }, { begin: '09012017' }),
        ...withSchedule({ ...monthly, monthsBehind: 1 }),
      },
    ),
    gives({ ...adjunct, begin: '08012017', end: '08312017' }),
    'for the period of pay in arrears',
  );
  const both = withSchedule(monthly, {
    every: '14 days',
    payDate: '2017-09-22',
    begin: '2017-09-03',
    frequency: 'biweekly',
  });
  t.equal(
    await converted({ payDate: '2017-09-22' }, { ...as({}, { ...adjunct, frequency: '02' }), ...both }),
    gives({ ...adjunct, begin: '09032017', end: '09162017' }, { payDate: '09222017', frequency: '02' }),
    'by the frequency that is paid on that date',
  );
});

t.test('the commands take --enrollment and --history', async (t) => {
  const { run } = job(t, {
    'TXYZ1709.txt': cra(),
    'pay.csv': tableOf([{ ssn: ANN, wages: 4000, rateOfPay: 4000 }]),
    'f.txt': batch(),
    'e.txt': enrollmentFile([enrolled({ status: '05' })]),
    'sent.txt': batch([detail({ wages: 264_000 })], { payDate: '08312017' }),
  });
  t.match(run('convert TXYZ1709.txt --payroll pay.csv --enrollment e.txt'), {
    status: 0,
    stdout: batch([detail({ status: '05' })]),
  });
  t.match(run('check f.txt --enrollment e.txt --history sent.txt'), {
    status: 1,
    stderr: /enrollment-missing: 1 error.*irs-limit: 1 error/s,
  });
  t.match(run('check f.txt --history e.txt'), { status: 1, stderr: /This is an Enrollment file/ });
});
