const t = require('tap');
const { check, convert } = require('rsa-ess');
const {
  ANN,
  BOB,
  CONFIG,
  TITLES,
  batch,
  detail,
  enrolled,
  enrollmentFile,
  essFile,
  row,
  table,
} = require('../support/ess.js');
const { call, job, places } = require('../support/run.js');
const { checked, expectEach, found } = require('./support.js');

const one = (values, header) => batch([detail(values)], header);
const two = (values) => batch([detail(), detail(values)]);
const staff = (...people) => enrollmentFile(people.map((person) => enrolled(person)));
const configured = (more) => ({ config: { ...CONFIG, ...more } });
const BARE = { config: {} };
const AUGUST = { begin: '08012017', end: '08312017' };
const pay = (wages, more) => ({ wages, rate: Math.abs(wages), contribution: Math.round(wages * 7.5) / 100, ...more });

t.test('identity', async (t) => {
  for (const ssn of [
    '000550107',
    '666550107',
    '900550107',
    '999999999',
    '421000107',
    '421550000',
    '42155010',
    '421-55-01',
  ])
    t.strictSame(await found(one({ ssn })), ['ssn-invalid@2'], ssn);
  for (const ssn of ['001010001', '665999999', '667010001', '899999999'])
    t.strictSame(await found(one({ ssn })), [], ssn);
  await expectEach(t, {
    'only a PID': [one({ ssn: '', pid: '00000012' }), []],
    neither: [one({ ssn: '' }), ['identity-missing@2']],
    'only a PID of zeros': [one({ ssn: '', pid: '00000000' }), ['pid-zeros@2']],
    both: [one({ pid: '10203040' }), ['pid-with-ssn@2']],
    'two nobodies are no repeat': [
      batch([detail({ ssn: '' }), detail({ ssn: '' })]),
      ['identity-missing@2', 'identity-missing@3'],
    ],
  });
});

t.test('people whose absent SSN is filled with zeros stay apart', async (t) => {
  const text = batch(['10203040', '10203041'].map((pid) => detail({ ssn: '000000000', pid })));
  t.strictSame(await found(text), ['ssn-invalid@2', 'ssn-invalid@3']);
  t.equal((await call(convert, { 'f.txt': text }, configured({ rules: { 'ssn-invalid': 'off' } }))).text, text);
});

t.test('codes', (t) =>
  expectEach(t, {
    'in a detail': [one({ reason: '42' }), ['code-unknown@2']],
    'in a header, once for the batch': [batch([detail(), detail({ ssn: BOB })], { context: '09' }), ['code-unknown@1']],
    'in an enrollment': [staff({ loaStatus: '07' }), ['code-unknown@2']],
    'any group will do': [one({ group: 'ZZ9' }), []],
    'one that a spec adds': [one({ reason: '42' }), [], { spec: { codes: { reason: { bonus: '42' } } } }],
  }),
);

t.test('the schedule', (t) => {
  const entry = (payDate) => ({ payDate, begin: '2017-09-01', end: '2017-09-30' });
  const twice = configured({ schedule: [entry('2017-10-06'), entry('2017-09-29')] });
  return expectEach(t, {
    'a wrong pay date is one finding': [
      batch([detail(), detail({ ssn: BOB })], { payDate: '09282017' }),
      ['pay-date-unscheduled@1'],
    ],
    'an unscheduled batch may have any date': [one({ begin: '09052017' }, { payDate: '09282017', context: '02' }), []],
    'without a schedule any date will do': [one({ begin: '09052017' }, { payDate: '09282017' }), [], BARE],
    "another frequency's pay date": [
      one({}, { frequency: '02' }),
      ['pay-date-unscheduled@1'],
      configured({ schedule: [entry('2017-09-29')] }),
    ],
    'an earlier period is a correction': [one(AUGUST), []],
    'a later period is not': [one({ begin: '10012017', end: '10312017' }), ['period-unscheduled@2']],
    'nor are two periods in one': [one({ begin: '08012017' }), ['period-unscheduled@2']],
    'a period that is paid on two dates': [one(), [], twice],
    'a reversed period': [one({ begin: '09302017', end: '09012017' }), ['period-order@2']],
    'a period of one day': [one({ begin: '09302017', units: 8 }), [], BARE],
    'February 29 of a leap year': [one({ begin: '02012016', end: '02292016' }), [], BARE],
    'of another year': [one({ begin: '02292017' }), ['field-invalid@2'], BARE],
  });
});

t.test('repeated reasons', async (t) => {
  for (const values of [
    { reason: '01' },
    { group: 'SUPPORT' },
    { status: '05' },
    { summer: '1' },
    AUGUST,
    { ssn: BOB },
  ])
    t.strictSame(await found(two(values)), [], JSON.stringify(values));
  const byPid = detail({ ssn: '', pid: '10203040' });
  await expectEach(t, {
    'lines apart': [
      batch([detail(), detail({ ssn: BOB }), detail(pay(-40)), detail()]),
      ['reason-repeated@4', 'reason-repeated@5', 'row-repeated@5'],
    ],
    'by PID': [batch([byPid, byPid]), ['reason-repeated@3', 'row-repeated@3']],
    'in a later batch': [essFile(one(AUGUST, { payDate: '08312017' }), one({ ...AUGUST, ...pay(100) })), []],
  });
});

t.test('contribution rates', (t) => {
  const off = ['contribution-rate@2'];
  const fromTier2 = { contribution: 248 };
  return expectEach(t, {
    'five cents over': [one({ contribution: 300.05 }), []],
    'five cents under': [one({ contribution: 299.95 }), []],
    'six cents': [one({ contribution: 300.06 }), off],
    'a wider tolerance': [one({ contribution: 300.99 }), [], configured({ rateTolerance: 1 })],
    "a plan's rate that is not the group's": [one({ contribution: 240 }), off],
    'the same without a configured rate': [one({ contribution: 240 }), [], BARE],
    'zero against a configured rate': [one({ contribution: 0 }), off],
    'zero without one': [one({ contribution: 0 }), [], BARE],
    "another plan's rate": [one({ contribution: 400 }), off, BARE],
    'the same in its plan': [one({ contribution: 400 }, { employer: 'EABC' }), [], BARE],
    'a rate before its time': [one(fromTier2, { payDate: '09302021' }), off, BARE],
    'and in it': [one(fromTier2, { payDate: '10292021' }), [], BARE],
    'a decrease': [one(pay(-4000)), []],
    'opposite signs': [one({ contribution: -300 }), off],
    'none on non-pensionable pay': [one({ reason: '99', contribution: 0 }), []],
    'one on non-pensionable pay': [one({ reason: '99' }), off],
    'none on the excess': [one({ wages: 1000, contribution: 75, excess: 3000 }), []],
    'one on the excess too': [one({ wages: 1000, excess: 3000 }), off],
    'one on nothing but excess': [one({ wages: 0, excess: 4000 }), ['contribution-on-excess@2']],
    'a refund on nothing but excess': [
      one({ wages: 0, excess: -4000, contribution: -300 }),
      ['contribution-on-excess@2'],
    ],
  });
});

t.test('the IRS limit', async (t) => {
  const august = (values, header) => one({ ...AUGUST, ...values }, { payDate: '08312017', ...header });
  const anyYear = { config: { rules: { 'dates-implausible': 'off' } } };
  const after = (text) => ({ history: { 'sent.txt': text } });
  const exempt = job(t, { 'exempt.txt': ANN }).path('exempt.txt');
  await expectEach(t, {
    'at the limit': [one(pay(265_000)), []],
    'a cent past it': [one(pay(265_000.01)), ['irs-limit@2']],
    'over two batches in any order': [essFile(one(), august(pay(264_000))), ['irs-limit@2']],
    'with the history': [one(), ['irs-limit@2'], after(august(pay(264_000)))],
    'up to the limit with the history': [one(), [], after(august(pay(261_000)))],
    "another member's history": [one(), [], after(august(pay(264_000, { ssn: BOB })))],
    "another employer's": [one(), [], after(august(pay(264_000), { employer: 'TABC' }))],
    "the last fiscal year's": [one(), [], after(august(pay(264_000), { payDate: '09302016' }))],
    'non-pensionable pay in the history': [one(), [], after(august({ wages: 264_000, reason: '98' }))],
    'a decrease on the same date makes room': [two(pay(-3000, AUGUST)), [], after(august(pay(264_000)))],
    'an exempt member': [one(pay(300_000)), [], configured({ irsExempt: exempt })],
    'a year past the table, below the last limit': [one({ contribution: 0 }, { payDate: '09292045' }), [], anyYear],
    'and above it': [one(pay(900_000), { payDate: '09292045' }), ['irs-limit@2'], anyYear],
    'a batch that is in the history': [one(), ['batch-already-sent@1'], after(one())],
  });
});

t.test('enrollments', async (t) => {
  await expectEach(t, {
    'a repeat, whatever else differs': [staff({}, { ssn: BOB }, { units: '020.00' }), ['enrollment-repeated@4']],
    'a repeat in a later batch': [essFile(staff({}), staff({})), ['enrollment-repeated@5']],
    'another group, status or begin date': [
      staff({}, { group: 'SUPPORT' }, { status: '05' }, { begin: '08022015' }),
      [],
    ],
    'another employer': [essFile(staff({}), enrollmentFile(undefined, 'TABC')), []],
    'one day long': [staff({ end: '08012015' }), []],
    'ending before it begins': [staff({ end: '07312015' }), ['enrollment-dates@2']],
    'a return from leave': [staff({ loaDate: '03012017' }), []],
    'leave before it begins': [staff({ loaDate: '07312015' }), ['loa-date@2']],
    'a period in the first name': [staff({ first: 'J.' }), ['name-period@2']],
    'other punctuation': [staff({ last: "O'NEAL-ALDER" }), []],
  });
  t.strictSame(
    places(await call(check, { 'a.txt': staff({}), 'b.txt': staff({ end: '09302017' }) })),
    [],
    'a later file updates',
  );
});

t.test('files of both kinds in one run', async (t) => {
  const report = await call(check, { 'a.txt': staff({ suffix: 'JR.' }), 'b.txt': one(), 'c.txt': one() });
  t.match(report.findings, [
    { rule: 'name-period', file: 'a.txt' },
    { rule: 'batch-repeated', file: 'c.txt', message: /b\.txt:1/ },
  ]);
  t.strictSame(
    report.batches.map(({ kind }) => kind),
    ['enrollment', 'contribution', 'contribution'],
  );
});

t.test('severities', async (t) => {
  const text = essFile(one({ contribution: 30 }), one({ contribution: 30 }, { employer: 'EABC' }));
  const severities = async (options) => (await checked(text, options)).findings.map(({ severity }) => severity);
  const set = (level) => ({ rules: { 'contribution-rate': level } });
  t.strictSame(await severities(), ['warning', 'warning']);
  t.strictSame(await severities({ strict: true }), ['error', 'error']);
  t.strictSame(await severities(configured(set('error'))), ['error', 'error']);
  t.strictSame(await severities({ ...configured(set('off')), strict: true }), []);
  t.strictSame(await severities(configured({ employers: { EABC: set('error') } })), ['warning', 'error']);
  await t.rejects(checked(text, configured({ rules: { 'contribution-rates': 'off' } })), /contribution-rate\b/);

  const lenient = configured({ rules: { 'field-invalid': 'warning', 'record-length': 'off' } });
  const damaged = batch([detail({ end: '13012017' }), detail({ ssn: BOB }).slice(0, 90)]);
  t.match(await checked(damaged, lenient), { ok: true, warnings: 1 });
  t.match(
    await call(convert, { 'f.txt': damaged }, lenient),
    { written: false, errors: 2 },
    'writing cannot skip them',
  );
});

t.test('custom rules', async (t) => {
  const rule = { id: 'round', field: 'wages', fix: 'Ask.', check: ({ wages }) => wages.endsWith('000.00') && 'Round.' };
  const rules = [rule];
  t.match((await checked(one(), { rules })).findings, [
    {
      rule: 'round',
      severity: 'error',
      line: 2,
      columns: '60-69',
      member: '***-**-0107',
      message: 'Round.',
      fix: 'Ask.',
    },
  ]);
  t.strictSame(places(await call(convert, { 'f.csv': table(TITLES, row()) }, { rules })), ['round@2']);
  await expectEach(t, {
    'turned off': [one(), [], { rules, ...configured({ rules: { round: 'off' } }) }],
    'not for enrollments': [staff({}), [], { rules }],
    'unless it says so': [staff({}), ['round@2'], { rules: [{ ...rule, kind: 'enrollment', check: () => 'Yes.' }] }],
    'not for a line that could not be read': [batch([detail().slice(0, 90)]), ['record-length@2'], { rules }],
  });
  for (const wrong of [
    { id: 'irs-limit' },
    { check: 1 },
    { severity: 'warn' },
    { kind: 'roster' },
    { check: async () => '' },
  ])
    await t.rejects(checked(one(), { rules: [{ ...rule, ...wrong }] }), { name: 'UsageError' });
});
