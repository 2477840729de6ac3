// What the summary and the reports say that a run covered, on every path.

const t = require('tap');
const ess = require('rsa-ess');
const { csv, fullRow, payroll, rows } = require('../support/cases.js');
const {
  BOB,
  CAL,
  CONFIG,
  TITLES,
  batch,
  cra,
  detail,
  enrollmentFile,
  essFile,
  row,
  table,
} = require('../support/ess.js');
const { PATHS } = require('../support/paths.js');
const { call, job } = require('../support/run.js');
const { flow } = require('../support/streams.js');
const { workbookParts, zip } = require('../intake/support.js');
const { configured, marked } = require('./support.js');

const OUTSIDER = { ssn: BOB, group: 'NONPART', actualUnits: 8, fullTimeUnits: 160, payDate: '2017-09-29' };
const needs = ({ coverage }) => coverage.skippedChecks.map((check) => check.needs);

t.test('the terminal and each report have the same lines', async (t) => {
  const { run, read } = job(t, {
    'rsa-ess.yaml': JSON.stringify({ ...CONFIG, rules: { 'payroll-outside': 'off' } }),
    'TXYZ1709.txt': cra(),
    ...payroll({ payDate: '2017-09-29', 'Net Pay': 3000, Dept: 'Library', Name: 'June Alder' }, OUTSIDER, {
      payDate: '2017-08-31',
    }).payroll,
  });
  const lines = [
    'Read: TXYZ1709.txt; payroll pay.csv',
    'Covered: TXYZ, paid 2017-09-29',
    'Not read: Dept, Net Pay',
    'No column: payment reason, RSA-1; the default is used',
    'Left out: 1 row (payroll of an employer or month that has no other input), wages 4,000.00, contributions 0.00',
    'No CRA record: 1 non-participating, with no contribution',
  ];
  const { stderr } = run('convert TXYZ1709.txt --payroll pay.csv --strict --report r.json');
  t.same(stderr.split('\n').slice(0, lines.length), lines);
  const report = JSON.parse(read('r.json'));
  const page = ess.formatReport(report, 'html');
  for (const line of lines) {
    t.match(ess.formatReport(report, 'csv'), line);
    t.match(page.replaceAll('</dt><dd>', ': '), line);
  }
  t.match(page, /<time>\d{4}-\d\d-\d\d \d\d:\d\d<\/time> UTC/);
});

t.test('many inputs, employers and pay dates are counted, and a gap is named', async (t) => {
  const months = ['05-31', '06-30', '07-31', '08-31', '09-29'];
  const files = months.map((day, index) => [
    `in/${index}.csv`,
    table(
      TITLES,
      ...['TAAA', 'TBBB', 'TCCC', 'TDDD']
        .slice(Number(index === 2))
        .map((employer) => row({ employer, payDate: `2017-${day}` })),
    ),
  ]);
  const { stderr } = job(t, Object.fromEntries(files)).run('convert in -o out.txt');
  t.match(
    stderr,
    /^Read: in.0\.csv, in.1\.csv, in.2\.csv and 2 more\nCovered: 4 employers from TAAA to TDDD, paid on 5 dates from 2017-05-31 to 2017-09-29\nNo batch: TAAA in 2017-07\n/,
  );
});

t.test('checks that could not run', async (t) => {
  const checked = async (files, options) => needs(await call(ess.check, files, options));
  t.same(await checked({ f: batch() }), []);
  t.same(await checked({ f: batch() }, { config: {} }), ['schedule']);
  t.same(await checked({ f: batch(), e: enrollmentFile() }), ['enrollment']);
  t.same(await checked({ f: batch(), e: enrollmentFile() }, { enrollment: { e: enrollmentFile() } }), []);

  const high = (payDate, more) => ({ payDate, wages: 30_000, rateOfPay: 30_000, contribution: 2250, ...more });
  const converted = async (files, options) => needs(await call(ess.convert, files, options));
  t.same(await converted(rows(high('2017-11-30'))), ['history']);
  t.same(await converted(rows(high('2017-10-31'))), [], 'the year has no earlier month');
  t.same(await converted(rows(high('2017-11-30'), { ssn: BOB, payDate: '2017-10-31' })), [], 'the run has it');
  t.same(
    await converted(rows(high('2017-11-30')), { history: { a: batch([detail()], { payDate: '10312017' }) } }),
    [],
    'the history has it',
  );
  t.same(
    await converted(rows(high('2017-12-29')), { history: { a: batch([detail()], { payDate: '11302017' }) } }),
    ['history'],
    'the history lacks one',
  );
  t.same(await converted(rows(high('2017-11-30', { ytdWages: 30_000 }))), [], 'a column has it');
});

t.test("what a user's stages drop or change is counted", async (t) => {
  const text = table(TITLES, ...[BOB, CAL, '421550001', '421550002'].map((ssn) => row({ ssn })));
  const encoder = ess.encodeEss();
  await flow(
    text,
    ess.splitLines({ config: CONFIG }),
    ess.mapLines((line) => (line.includes(CAL) ? '' : line)),
    ess.decodeRecords(),
    ess.filterRecords(({ ssn }) => ssn !== BOB),
    ess.mapCra(),
    ess.checkRules(),
    ess.mapRecords((record) => (record.ssn.endsWith('1') ? null : { ...record, actualUnits: 1 })),
    encoder,
  );
  const report = await encoder.report;
  t.same(
    report.coverage.leftOut.map(({ reason, rows, wages }) => [reason, rows, wages]),
    [
      ['dropped by filterRecords', 1, '4000.00'],
      ['dropped by mapLines', 1, '0.00'],
      ['dropped by mapRecords', 1, '4000.00'],
    ],
  );
  t.same(needs(report), ['checkRules']);
});

t.test('a batch that the history holds twice is counted', async (t) => {
  const [a, b] = [4000, 4100].map((wages) => batch([detail({ ssn: BOB, wages })], { payDate: '08312017' }));
  t.equal((await call(ess.convert, rows({}), { history: { a, b } })).coverage.repeatedInHistory, 1);
  t.equal((await call(ess.convert, rows({}), { history: { a } })).coverage.repeatedInHistory, 0);
});

t.test('the hidden rows of a workbook are counted', async (t) => {
  const parts = workbookParts({ Pay: [TITLES, row(), row({ ssn: BOB })].map((line) => line.split(',')) });
  const sheet = 'xl/worksheets/sheet1.xml';
  const book = await zip({ ...parts, [sheet]: parts[sheet].replace(/<row r="3"/, '$& hidden="1"') });
  t.has(await call(ess.convert, { 'pay.xlsx': book }), { totals: { details: 2 }, coverage: { hiddenRows: 1 } });
});

t.test('a failed run says that its output is an old file', async (t) => {
  const { run } = job(t, { ...rows({ ssn: '1' }), 'old.txt': 'August' });
  t.match(run('convert all.csv -o old.txt').stderr, 'old.txt is from before this run');
  t.notMatch(run('convert all.csv -o new.txt').stderr, 'from before');
});

t.test('every path and any number of threads give the same findings and coverage', async (t) => {
  const employers = ['TAAA', 'TBBB', 'TCCC'];
  const each = (...changes) => employers.flatMap((employer) => changes.map((change) => ({ employer, ...change })));
  const september = {
    ssn: CAL,
    payDate: '2017-09-29',
    rateOfPay: 40_000,
    wages: 20_000,
    Name: 'Lee Birch',
    'Emp No': 7,
    'Gross Pay': 90_000,
    Dept: 'Fire',
  };
  const { path } = job(t, {
    'in.csv': csv(
      ...each({ ssn: CAL, wages: undefined, rateOfPay: undefined, contribution: 2000, actualUnits: 900 }).map(fullRow),
    ),
    'pay.csv': csv(
      ...each(
        september,
        september,
        { ...september, Name: 'June Alder' },
        { ...september, payDate: '2017-08-31' },
        { ...OUTSIDER, wages: 90, rateOfPay: 90 },
      ),
    ),
  });
  const options = { ...configured({ rules: { 'payroll-outside': 'warning' } }), payroll: path('pay.csv') };
  const first = await PATHS['convert()'](path('in.csv'), { ...options, jobs: 1 });
  t.same(Object.keys(first.report.rules), [
    'column-ignored',
    'contribution-rate',
    'payroll-outside',
    'row-repeated',
    'ssn-shared',
    'units-implausible',
  ]);
  t.has(first.report.coverage, { nonParticipating: 3, leftOut: [{ rows: 3 }], skippedChecks: [{ needs: 'history' }] });
  for (const [name, run] of Object.entries(PATHS)) {
    const { text, report } = await run(path('in.csv'), { ...options, jobs: 2 });
    t.strictSame({ text, report }, { text: first.text, report: first.report }, name);
  }
  const checked = (jobs) =>
    ess.check(
      job(t, { f: essFile(...employers.map((employer) => batch([detail(), detail()], { employer }))) }).path('f'),
      { jobs },
    );
  const [alone, threaded] = [await checked(1), await checked(2)];
  t.same([marked(threaded), threaded.coverage.skippedChecks], [marked(alone), alone.coverage.skippedChecks]);
});
