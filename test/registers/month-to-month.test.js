const { existsSync, mkdirSync } = require('node:fs');
const t = require('tap');
const { check, createConverter, enroll } = require('rsa-ess');
const {
  ANN,
  BOB,
  CAL,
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
const { call, job, named, places } = require('../support/run.js');
const { flow } = require('../support/streams.js');

const ROSTER =
  'Employer,SSN,Group,Enrollment Begin,Enrollment End,Scheduled Units,FTE Units,First Name,Last Name,Retired';
const person = (ssn, { last = 'ALDER', end = '', group = 'TEACH', employer = 'TXYZ', retired = '' } = {}) =>
  `${employer},${ssn},${group},8/1/2015,${end},40,40,JUNE,${last},${retired}`;
const SENT = enrollmentFile([enrolled({ ssn: BOB }), enrolled()]);
const changes = (rows, sent = [SENT], options = {}) =>
  call(
    enroll,
    { 'staff.csv': table(ROSTER, ...rows) },
    { changesSince: sent.map((text, index) => named(`sent${index}.txt`, text)), ...options },
  );

t.test('only the enrollments that are new or differ are written', async (t) => {
  t.has(await changes([person(ANN), person(BOB, { end: '9/30/2017' }), person(CAL)]), {
    text: enrollmentFile([enrolled({ ssn: CAL }), enrolled({ ssn: BOB, end: '09302017' })]),
    warnings: 0,
    totals: { members: 2, details: 2 },
    coverage: { unchangedEnrollments: 1 },
  });
});

t.test('a later file replaces an earlier one, and a longer record is no difference', async (t) => {
  const renamed = enrollmentFile([`${enrolled({ last: 'ELM' })}01021970MOBILE`]);
  t.has(await changes([person(ANN, { last: 'ELM' }), person(BOB)], [SENT, renamed]), { text: '', ok: true });
  t.equal((await changes([person(ANN), person(BOB)], [SENT, renamed])).text, enrollmentFile());
});

t.test('an open enrollment that the table no longer has gets a warning', async (t) => {
  t.match((await changes([person(ANN)])).findings, [
    { rule: 'enrollment-vanished', file: 'sent0.txt', line: 2, member: '***-**-0214' },
  ]);
  t.match((await changes([person(ANN), person(BOB, { group: 'SUPPORT' })])).findings, [
    { message: /under another group/ },
  ]);
  const ended = enrollmentFile([enrolled({ ssn: BOB, end: '09302017' })]);
  t.same(places(await changes([person(ANN)], [SENT, ended, enrollmentFile([enrolled({ ssn: CAL })], 'EABC')])), []);
  t.same(
    places(await changes([person(ANN), person('41932021x')])),
    ['ssn-invalid@3'],
    'not for a row that could not be read',
  );
});

t.test('unchanged rows are checked too, and a faulty file of the past stops all', async (t) => {
  t.same(places(await changes([person(ANN, { retired: 'Y' }), person(BOB)])), ['retiree-status@2']);
  t.has((await changes([person(ANN), person(ANN, { last: 'ELM' }), person(BOB)])).rules, {
    'enrollment-repeated': { errors: 1 },
  });
  t.has(await changes([person(CAL)], [SENT.replace('FTXYZ', '')], { keepGoing: true }), { ok: false, written: false });
  t.has(await changes([person(CAL)], [batch()]), { ok: false, text: '' });
});

t.test('under --keep-going, a clean employer gets its changes', async (t) => {
  const rows = [person(ANN), person(BOB), person(CAL), person('x', { employer: 'EABC' })];
  t.has(await changes(rows, [SENT], { keepGoing: true }), {
    errors: 1,
    text: enrollmentFile([enrolled({ ssn: CAL })]),
  });
});

t.test('with no change, the command writes no file, says so and succeeds', async (t) => {
  const { run, path } = job(t, { 'staff.csv': table(ROSTER, person(ANN), person(BOB)), 'sent/a.txt': SENT });
  t.match(run('enroll staff.csv --changes-since sent -o new.txt'), {
    status: 0,
    stderr: /Nothing has changed, so no file was written/,
  });
  t.notOk(existsSync(path('new.txt')));
  t.match(run('enroll staff.csv --changes-since sent -o sent/a.txt'), { status: 2 });
  mkdirSync(path('none'));
  t.equal(run('enroll staff.csv --changes-since none').stdout, SENT, 'before the first file, all are new');
});

const withKeys = (keys) => JSON.stringify({ ...CONFIG, ...keys });

t.test('the configuration names the files already sent, from its own folder', async (t) => {
  const { run, path } = job(t, {
    'conf/city.json': withKeys({ enrollment: '../sent/enrollment', history: ['../sent/pay'] }),
    'sent/enrollment/1.txt': enrollmentFile(),
    'sent/pay/1.txt': batch(),
    'pay.csv': table(TITLES, row({ ssn: BOB })),
  });
  const convert = 'convert pay.csv -c conf/city.json';
  t.match(run(convert).stderr, /(?=.*enrollment-missing)(?=.*batch-already-sent)/s);
  t.match(run(`${convert} --no-history --no-enrollment --strict`), { status: 0 });
  t.match(run('check sent/pay/1.txt -c conf/city.json --strict'), { status: 0 }, 'a file is not its own history');
  t.match(run('check sent/pay -c conf/city.json --strict'), { status: 0 });
  t.match(run('diff sent/pay sent/pay/1.txt -c conf/city.json --strict'), { status: 0 });
  const { findings } = await flow(
    table(TITLES, row({ ssn: BOB })),
    createConverter({ config: path('conf/city.json') }),
  );
  t.ok(
    findings.some(({ rule }) => rule === 'enrollment-missing'),
    'the streams take them too',
  );
});

t.test('an empty folder is a first month, and a missing one is a mistake', async (t) => {
  const { run, path } = job(t, {
    'rsa-ess.yaml': withKeys({ history: 'sent', enrollment: 'sent' }),
    'ess.txt': batch(),
  });
  t.match(run('check ess.txt'), { status: 2, stderr: /rsa-ess.yaml:1: enrollment names sent, which does not exist/ });
  mkdirSync(path('sent'));
  t.match(run('check ess.txt --strict'), { status: 0 });
});

t.test("one employer's Enrollment files say nothing about another's members", async (t) => {
  const text = essFile(batch([detail({ ssn: BOB })]), batch(undefined, { employer: 'EABC' }));
  const { path } = job(t, { 'xyz.txt': enrollmentFile(), 'ess.txt': text });
  const config = { ...CONFIG, employers: { TXYZ: { enrollment: path('xyz.txt') } } };
  for (const jobs of [1, 2]) {
    const { findings } = await check(path('ess.txt'), { config, jobs });
    t.same(
      findings.filter(({ severity }) => severity === 'error').map(({ rule, employer }) => `${rule} ${employer}`),
      ['enrollment-missing TXYZ'],
    );
  }
});

t.test('numbers in the names of Enrollment files count as numbers, and the summary names the latest', async (t) => {
  const { run } = job(t, {
    'staff.csv': table(ROSTER, person(ANN)),
    'sent/2017-9.txt': enrollmentFile(),
    'sent/2017-10.txt': enrollmentFile([enrolled({ last: 'ELM' })]),
  });
  t.match(run('enroll staff.csv --changes-since sent'), {
    stdout: enrollmentFile(),
    stderr: /taken as the latest: sent.2017-10.txt/,
  });
});

t.test('a table that has lost a column does not clear its field in silence', async (t) => {
  const sent = [enrollmentFile([enrolled({ end: '09302017' })])];
  const staff = table(ROSTER.replace('Enrollment End', 'Remark'), person(ANN));
  t.match((await call(enroll, { 'staff.csv': staff }, { changesSince: named('sent.txt', sent[0]) })).findings, [
    { rule: 'column-ignored', field: 'enrollmentEnd', line: 2 },
  ]);
  t.has(await changes([person(ANN)], sent), { text: enrollmentFile(), warnings: 0 }, 'an emptied cell is a change');
});
