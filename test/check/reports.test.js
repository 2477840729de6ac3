const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { parse } = require('csv-parse/sync');
const t = require('tap');
const { check, convert, formatReport } = require('rsa-ess');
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
const { call, job, named } = require('../support/run.js');
const { checked } = require('./support.js');

/** An error on line 2, and a warning on each of the next eight. */
const FAULTY = batch([
  detail({ ssn: '666550107', rsa1: 25 }),
  ...Array.from({ length: 8 }, (_, index) => detail({ ssn: String(419320210 + index), contribution: 30 })),
]);
const ESCAPE = '\x1b[';
const rowsOf = (report) => parse(formatReport(report, 'csv'), { columns: true, bom: true });
const textOf = (report) =>
  formatReport(report, 'html')
    .replace(/<(style|script)>.*?<\/\1>|<[^>]*>/gs, ' ')
    .replace(/\s+/g, ' ');

t.test('the terminal groups findings by rule, shows a few and counts the rest', async (t) => {
  const { status, stdout, stderr } = job(t, { 'f.txt': FAULTY }).run('check f.txt');
  t.strictSame([status, stdout], [1, '']);
  t.match(
    stderr,
    /^contribution-rate: 8 warnings\n( {2}f\.txt:.*\n){5} {2}and 3 more\n {2}Fix: .*\n\nssn-invalid: 1 error\n/,
  );
  t.match(stderr, '  f.txt:2, columns 11-19, ***-**-0107, paid 2017-09-29: The SSN');
  t.match(stderr, /\nFailed: 1 error, 8 warnings\.\n$/);
});

t.test('an error is shown before warnings of the same rule', async (t) => {
  const config = { ...CONFIG, employers: { EABC: { rules: { 'contribution-rate': 'error' } } } };
  const text = essFile(FAULTY, batch([detail({ contribution: 30 })], { employer: 'EABC' }));
  const { stderr } = job(t, { 'f.txt': text, 'rsa-ess.yaml': JSON.stringify(config) }).run('check f.txt');
  t.match(stderr, 'contribution-rate: 1 error, 8 warnings\n  f.txt:13,');
});

t.test('colour', async (t) => {
  const { run } = job(t, { 'f.txt': FAULTY });
  t.notMatch(run('check f.txt').stderr, ESCAPE, 'none on a pipe');
  t.match(run('check f.txt', { env: { FORCE_COLOR: '1' } }).stderr, `${ESCAPE}31m1 error`);
  t.notMatch(run('check f.txt', { env: { FORCE_COLOR: '1', NO_COLOR: '1' } }).stderr, ESCAPE);
});

t.test('on a terminal colour is the default', async (t) => {
  const { usesColour } = t.mockRequire('../../dist/lib/cli/terminal.js', {
    'node:fs': { ...require('node:fs'), fstatSync: () => ({ isCharacterDevice: () => true }) },
    'node:tty': { isatty: () => true },
  });
  const usesColourWith = (env) => {
    const restore = t.intercept(process, 'env', { value: env }).restore;
    const uses = usesColour(2);
    restore();
    return uses;
  };
  t.strictSame([{}, { NO_COLOR: '' }, { NO_COLOR: '1' }, { TERM: 'dumb' }].map(usesColourWith), [
    true,
    true,
    false,
    false,
  ]);
});

t.test('input text cannot steer the terminal', async (t) => {
  const { stderr } = job(t, { 'a\u202eb.txt': batch([detail({ group: '\x1b[2J' })]) }).run(['check', 'a\u202eb.txt']);
  t.match(stderr, 'a?b.txt:2');
  t.notMatch(stderr, ESCAPE);
});

t.test('a clean file needs no configuration, and --quiet leaves only findings', async (t) => {
  const { run } = job(t, { 'rsa-ess.yaml': undefined });
  t.match(run('check', { input: batch() }), { status: 0, stderr: /Passed: no errors, no warnings\.\n$/ });
  t.equal(run('check --quiet', { input: batch() }).stderr, '');
  t.match(run('check --quiet --strict', { input: batch([detail({ contribution: 1 })]) }), {
    status: 1,
    stderr: /^contribution-rate: 1 error/,
  });
});

t.test('every format counts what it leaves out, and holds no SSN', async (t) => {
  const { run, read } = job(t, { 'f.txt': FAULTY });
  for (const format of ['json', 'csv', 'html']) {
    const { stderr } = run(`check f.txt --max-findings 2 --report r.${format}`);
    t.match(stderr, 'and 6 more');
    t.notMatch(stderr + read(`r.${format}`), /\d{9}/);
    if (format !== 'json') t.match(read(`r.${format}`), 'leaves out 6 more findings');
  }
  t.hasStrict(JSON.parse(read('r.json')), {
    ok: false,
    errors: 1,
    warnings: 8,
    totals: {
      batches: 1,
      details: 9,
      members: 9,
      wages: '36000.00',
      contribution: '540.00',
      excessWages: '0.00',
      rsa1: '25.00',
    },
    rules: {
      'contribution-rate': { errors: 0, warnings: 8, omitted: 6 },
      'ssn-invalid': { errors: 1, warnings: 0, omitted: 0 },
    },
    findings: [
      { rule: 'ssn-invalid', severity: 'error', file: 'f.txt', line: 2, field: 'ssn' },
      { line: 3 },
      { line: 4 },
    ],
    batches: [{ employer: 'TXYZ', payDate: '2017-09-29', frequency: 'monthly', remit: '565.00' }],
    payDates: [{ payDate: '2017-09-29', contribution: '540.00' }],
  });
  t.match(run('check f.txt --report r.pdf'), { status: 2, stderr: /\.json, \.csv or \.html/ });
  t.throws(() => formatReport(JSON.parse(read('r.json')), 'pdf'), { name: 'UsageError' });
});

t.test('a report keeps a bounded number of findings, while onFinding hears all', async (t) => {
  let heard = 0;
  const details = Array.from({ length: 5000 }, (_, index) => detail({ ssn: String(900000000 + index) }));
  const { findings, rules } = await checked(batch(details), { onFinding: () => heard++ });
  t.strictSame([heard, findings.length, findings.at(-1).line, rules['ssn-invalid'].omitted], [5000, 1000, 1001, 4000]);
});

t.test('a run that stops early replaces the earlier report', async (t) => {
  const { run, read } = job(t, { 'r.html': 'Passed', 'r.csv': 'Passed' });
  for (const name of ['r.html', 'r.csv']) {
    t.equal(run(`check absent.txt --report ${name}`).status, 3);
    t.match(read(name), /absent\.txt/);
    t.match(read(name), /Stopped early/);
  }
});

t.test('in the CSV report, text that starts like a formula stays text', async (t) => {
  for (const text of ['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', ' =HYPERLINK("a,b")']) {
    const [finding] = rowsOf(
      await check(named(text, batch()), { rules: [{ id: text, fix: text, check: () => text }] }),
    );
    t.strictSame([finding.rule, finding.file, finding.message, finding.fix], Array(4).fill(`'${text}`));
  }
  const report = await check(named('señor.txt', FAULTY));
  t.match(rowsOf(report)[0], {
    file: 'señor.txt',
    line: '2',
    columns: '11 to 19',
    employer: 'TXYZ',
    member: '***-**-0107',
  });
  t.equal(formatReport(report, 'csv')[0], '\ufeff');
  t.match(rowsOf(report).at(-1), { severity: 'note', message: 'Failed: 1 error, 8 warnings.' });
});

t.test('the page', async (t) => {
  const report = await checked(FAULTY);
  const text = '<img src=x>"\'&';
  const hostile = JSON.parse(JSON.stringify(report), (key, value) =>
    /^(file|message|fix|employer|member|frequency|context|command)$/.test(key) ? text : value,
  );
  t.notMatch(formatReport({ ...hostile, failure: text, notes: [text] }, 'html'), /<img|"'&/, 'escapes input text');
  t.notMatch(formatReport(report, 'html'), /\bsrc=|href="[^#]|url\(|@import|https?:/, 'refers to nothing outside');
  t.match(textOf({ ...report, totals: { ...report.totals, batches: 10_003 } }), 'leaves out 10,002 more batches');
  t.match(
    textOf(await checked(FAULTY, { maxFindings: 0 })),
    /ssn-invalid 1 error .* Fix: Retype the SSN.* leaves out 1 more finding /,
  );
  t.match(textOf(await checked(batch([detail({ wages: -40, contribution: -3 })]))), 'To remit \u2212$3.00');
  t.match(textOf(await checked(batch([detail({ wages: 0, contribution: 0 })]))), '$0 $1 ', 'has a scale for zero');
  t.match(
    textOf(await checked(batch(undefined, { employer: 'QQQQ', payDate: '99999999' }))),
    'Unknown Unknown monthly 1',
  );
  t.match(textOf(await checked('')), /Failed: 1 error.*input-empty/);

  const staff = enrollmentFile([enrolled(), enrolled({ ssn: BOB })]);
  t.match(textOf(await checked(staff)), /Passed.* TXYZ Enrollment 2 /);
  t.notMatch(textOf(await checked(staff)), '$', 'shows no money for enrollments');

  const converted = async (ssn) => textOf(await call(convert, { 'pay.csv': table(TITLES, row({ ssn })) }));
  t.match(await converted(ANN), 'Money in $4,000.00 $300.00 $0.00 Money out $4,000.00 $300.00 $0.00');
  t.match(await converted('666550107'), /No complete file was written.*Money out None was written/);
});

t.test('a saved report of version 1 still renders', async (t) => {
  const saved = JSON.parse(readFileSync(join(__dirname, '..', 'stored', 'report-v1.json'), 'utf8'));
  t.strictSame(JSON.parse(formatReport(saved, 'json')), saved);
  t.strictSame(
    rowsOf(saved)
      .slice(0, 3)
      .map(({ rule, line }) => `${rule}@${line}`),
    ['ssn-invalid@2', 'contribution-rate@3', 'contribution-rate@'],
  );
  t.match(
    textOf(saved),
    /Failed: 1 error, 2 warnings\..*\*\*\*-\*\*-0107.*leaves out 1 more finding.*TXYZ Sep 29, 2017 monthly 3 \$12,000\.00/,
  );
  const today = JSON.parse(formatReport(await call(convert, { 'f.txt': FAULTY }), 'json'));
  const fieldsOf = (report) =>
    [report, report.totals, report.findings[0], report.batches[0], report.payDates[0]].map(Object.keys);
  const lost = fieldsOf(saved).flatMap((names, index) =>
    names.filter((name) => !fieldsOf(today)[index].includes(name)),
  );
  t.strictSame(lost, [], 'and a new one has all its fields');
});
