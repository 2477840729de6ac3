// Named files are first read unsorted, and large ones go to workers. Neither may change the result.
const t = require('tap');
const { check, convert, show } = require('rsa-ess');
const {
  ANN,
  BOB,
  CONFIG,
  TITLES,
  batch,
  cra,
  detail,
  enrolled,
  enrollmentFile,
  row,
  table,
} = require('./support/ess.js');
const { collector, job, named, places } = require('./support/run.js');

const ssnAt = (index) => 400010001 + ((index * 7919) % 9000) + 1e6 * Math.floor(index / 9000);
const rowsOf = (employer, count, values = () => ({})) =>
  Array.from({ length: count }, (_, index) => row({ employer, ssn: ssnAt(index), ...values(index) }));
const employers = Array.from({ length: 40 }, (_, index) => `T${100 + index}`);
const withWarnings = (index) => (index % 500 === 7 ? { contribution: 1 } : {});
/** One employer is large enough to wait on disk, where its worker reads it. */
const ROWS = employers.flatMap((employer, index) => rowsOf(employer, index === 20 ? 34_000 : 700, withWarnings));

t.test('any number of jobs gives the same file and report', async (t) => {
  const { path, read } = job(t, { 'all.csv': table(TITLES) + ROWS.join('\n') });
  const results = [];
  for (const jobs of [1, 2, 4]) {
    const options = { config: CONFIG, jobs };
    const converted = await convert(path('all.csv'), { ...options, output: path('out.txt') });
    results.push({ converted, text: read('out.txt'), checked: await check(path('out.txt'), options) });
  }
  t.has(results[0].converted, { ok: true, warnings: 146, totals: { details: ROWS.length, members: ROWS.length } });
  t.strictSame(results[0].checked.totals, results[0].converted.totals);
  for (const result of results.slice(1)) t.equal(JSON.stringify(result) === JSON.stringify(results[0]), true);
  const piped = await check(named(path('out.txt'), read('out.txt')), { config: CONFIG });
  t.equal(JSON.stringify(piped), JSON.stringify(results[0].checked), 'a stream is checked the same');
});

t.test('a worker sees the payroll, the enrollments and the history', async (t) => {
  const august = { begin: '08012017', end: '08312017', wages: 264_000, contribution: 19_800 };
  const { path, read } = job(t, {
    'TXYZ1709.txt': cra({ contribution: '000007500' }) + cra({ ssn: BOB }),
    'pay.csv': table('SSN,Wages,Rate of Pay', `${ANN},4000,4000`, `${BOB},4000,4000`),
    'enrolled.txt': enrollmentFile([enrolled({ status: '05' })]),
    'sent.txt': batch([detail(august)], { payDate: '08312017' }),
    'unsplit.txt': batch([detail({ status: '05' }), detail({ ssn: BOB })]),
  });
  const options = { config: CONFIG, jobs: 2, enrollment: path('enrolled.txt'), history: path('sent.txt') };
  const config = { ...CONFIG, rules: { 'enrollment-missing': 'warning' } };
  const report = await convert(path('TXYZ1709.txt'), {
    ...options,
    config,
    payroll: path('pay.csv'),
    output: path('out.txt'),
  });
  t.same(places(report), ['enrollment-missing@2']);
  t.equal(
    read('out.txt'),
    batch([detail({ ssn: BOB }), detail({ status: '05', wages: 1000, excess: 3000, contribution: 75 })]),
  );
  t.same(places(await check(path('unsplit.txt'), options)), ['irs-limit@2', 'enrollment-missing@3']);
});

t.test('findings that a worker keeps to itself are still counted', async (t) => {
  const { path } = job(t, {
    'all.csv': table(TITLES, ...employers.flatMap((employer) => rowsOf(employer, 50, () => ({ contribution: 1 })))),
  });
  const [alone, shared] = [
    await convert(path('all.csv'), { config: CONFIG, maxFindings: 8, jobs: 1 }),
    await convert(path('all.csv'), { config: CONFIG, maxFindings: 8, jobs: 3 }),
  ];
  t.has(shared, { warnings: 2000, rules: { 'contribution-rate': { omitted: 1992 } } });
  t.equal(JSON.stringify(shared), JSON.stringify(alone));
});

t.test('a failing stream stops at the same byte for any number of jobs', async (t) => {
  const text = table(
    TITLES,
    ...employers.flatMap((employer) =>
      rowsOf(employer, 700, (index) => (employer === 'T125' && index === 3 ? { ssn: '666010001' } : {})),
    ),
  );
  const outputs = [];
  for (const jobs of [1, 3]) {
    const output = collector();
    t.has(await convert(named('all.csv', text), { config: CONFIG, jobs, output }), { errors: 1 });
    outputs.push(output.text());
  }
  // A pack holds eleven of these employers, so the faulty one's pack starts with T122.
  t.ok(outputs[0] === outputs[1] && outputs[0].includes('HC01T121') && !outputs[0].includes('FT121'));
});

t.test('an employer that returns at the end of a named file doubles nothing', async (t) => {
  const rows = employers.flatMap((employer) => rowsOf(employer, 600, withWarnings));
  const { path, read, write } = job(t, {
    'tidy.csv': table(TITLES, ...rows),
    'late.csv': table(TITLES, ...rows.slice(1), rows[0]),
  });
  const tidy = await convert(path('tidy.csv'), { config: CONFIG, output: path('tidy.txt') });
  for (const jobs of [1, 2]) {
    const late = await convert(path('late.csv'), { config: CONFIG, jobs, output: path('late.txt') });
    t.has(late, { ok: true, totals: tidy.totals, warnings: tidy.warnings });
    t.ok(read('late.txt') === read('tidy.txt'));
    write({ 'twice.txt': `${read('tidy.txt')}\r\n${read('tidy.txt').split('\r\nHC01T101')[0]}` });
    const twice = await check(path('twice.txt'), { config: CONFIG, jobs });
    t.has(twice, { errors: 1, rules: { 'batch-repeated': { errors: 1 } }, totals: { batches: 41 } });
  }
});

t.test('large employers that follow one another are written in order by several workers', async (t) => {
  // Each gives more output than a worker can hold, so the second has to wait on disk for its turn.
  const rows = ['T100', 'T101', 'T102'].flatMap((employer) => rowsOf(employer, 66_000));
  const { path, read } = job(t, { 'all.csv': table(TITLES) + rows.join('\n') });
  const alone = await convert(path('all.csv'), { config: CONFIG, jobs: 1, output: path('alone.txt') });
  const shared = await convert(path('all.csv'), { config: CONFIG, jobs: 3, output: path('shared.txt') });
  t.has(shared, { ok: true, totals: { ...alone.totals, details: rows.length } });
  t.ok(read('shared.txt') === read('alone.txt'));
});

t.test('a payroll that workers help to read gives the same file and findings', async (t) => {
  const count = 30_000;
  const payrollRow = (index) => `TXYZ,${ssnAt(index)},4000.00,4000.00,Main Street`;
  const odd = {
    'nothing odd': () => undefined,
    'line breaks in quotes': (index) => index % 3 === 0 && payrollRow(index).replace('Main Street', '"Main\nStreet"'),
    'a bad cell': (index) => index % 7001 === 7000 && payrollRow(index).replace('4000.00', '40O0.00'),
    'a row given twice': (index) => index === 25_000 && `${payrollRow(index)}\n${payrollRow(3)}`,
    'a total that is right': (index) => index === count - 1 && `${payrollRow(index)}\nTotal,,${4000 * count}.00,,`,
    'a total that is wrong': (index) => index === count - 1 && `${payrollRow(index)}\nTotal,,${4000 * count}.01,,`,
  };
  const members = Array.from({ length: count }, (_, index) => cra({ ssn: String(ssnAt(index)) }));
  const { path, read, write } = job(t, { 'TXYZ1709.txt': members.join(''), 'out.txt': '' });
  const verdicts = {};
  for (const [name, oddRow] of Object.entries(odd)) {
    const rows = Array.from({ length: count }, (_, index) => oddRow(index) || payrollRow(index));
    write({ 'pay.csv': table('Employer,SSN,Wages,Rate of Pay,Site') + rows.join('\n') });
    const results = [];
    for (const jobs of [1, 2]) {
      const options = { config: CONFIG, jobs, payroll: path('pay.csv'), output: path('out.txt') };
      results.push({ report: await convert(path('TXYZ1709.txt'), options), text: read('out.txt') });
    }
    t.ok(JSON.stringify(results[0]) === JSON.stringify(results[1]), name);
    verdicts[name] = results[1].report.findings.length === 0;
  }
  t.same(
    Object.keys(odd).filter((name) => verdicts[name]),
    ['nothing odd', 'line breaks in quotes', 'a total that is right'],
  );
});

t.test('show sends each row to a stream once, although an employer that returns makes it start again', async (t) => {
  const details = Array.from({ length: 600 }, (_, index) => detail({ ssn: String(ssnAt(index)) }));
  const august = details.map((line) => line.replace('0901201709302017', '0801201708312017'));
  const batches = employers.map((employer) => batch(details, { employer }));
  const text = [...batches, batch(august, { employer: 'T100', payDate: '08312017' })].join('\r\n');
  const { path } = job(t, { 'ess.txt': text });
  const [fromFile, fromStream] = [collector(), collector()];
  await show(path('ess.txt'), { config: CONFIG, to: 'csv', output: fromFile });
  await show(named(path('ess.txt'), text), { config: CONFIG, to: 'csv', output: fromStream });
  t.equal(fromFile.text().trimEnd().split('\n').length, 1 + 41 * 600);
  t.ok(fromFile.text() === fromStream.text());
});
