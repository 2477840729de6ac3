const { linkSync, readdirSync } = require('node:fs');
const t = require('tap');
const { payroll, rows } = require('../support/cases.js');
const { BOB, batch, cra, detail, essFile } = require('../support/ess.js');
const { job } = require('../support/run.js');

const EABC = batch(undefined, { employer: 'EABC' });
const PAY = payroll({}).payroll;
const FAULTY = rows({}, { employer: 'EABC', ssn: '000120001' });
const outcome = ({ status, stdout }) => [status, stdout];

t.test('data goes to standard output, and the summary to standard error', async (t) => {
  const { run } = job(t, { 'TXYZ1709.txt': cra(), ...PAY });
  const result = run('convert TXYZ1709.txt --payroll pay.csv');
  t.same(outcome(result), [0, batch()]);
  t.match(result.stderr, /1 batch, 1 member.*Money in: +wages 4,000.00.*Money out: wages 4,000.00.*assumed/s);
  t.equal(run('convert TXYZ1709.txt --payroll pay.csv --quiet').stderr, '');
});

t.test('standard input', async (t) => {
  const { run } = job(t, { 'TXYZ1709.txt': cra(), ...PAY });
  t.same(outcome(run('convert', { input: rows({})['all.csv'] })), [0, batch()]);
  t.same(outcome(run('convert - --payroll pay.csv --employer TXYZ --pay-date 2017-09-29', { input: cra() })), [
    0,
    batch(),
  ]);
  t.same(outcome(run('convert TXYZ1709.txt --payroll -', { input: PAY['pay.csv'] })), [0, batch()]);
  t.equal(run('convert - --payroll -').status, 2);
  t.match(run('convert'), { status: 1, stderr: /input-empty/ });
});

t.test('an employer that comes back on a pipe needs --regroup', async (t) => {
  const { run } = job(t);
  const input = rows({}, { employer: 'EABC' }, { ssn: BOB })['all.csv'];
  t.match(run('convert', { input }), { status: 1, stderr: /employer-not-grouped/ });
  t.same(outcome(run('convert --keep-going', { input })), [1, EABC]);
  t.same(outcome(run('convert --regroup', { input })), [0, essFile(batch([detail({ ssn: BOB }), detail()]), EABC)]);
});

t.test('a folder may hold the configuration and the payroll too', async (t) => {
  const { run } = job(t, {
    'TXYZ1709.txt': cra(),
    'EABC1709.txt': cra(),
    '.hidden': 'x',
    ...payroll({ employer: 'TXYZ' }, { employer: 'EABC' }).payroll,
  });
  t.same(outcome(run('convert . --payroll pay.csv')), [0, essFile(EABC, batch())]);
});

t.test('--out-dir writes a file for each batch', async (t) => {
  const { run, path, read } = job(t, rows({}, { employer: 'EABC' }));
  t.same(outcome(run('convert all.csv --out-dir up/load')), [0, '']);
  t.same(
    readdirSync(path('up/load')).map((name) => [name, read(`up/load/${name}`)]),
    [
      ['EABC_2017-09-29_monthly_scheduled.txt', EABC],
      ['TXYZ_2017-09-29_monthly_scheduled.txt', batch()],
    ],
  );
});

t.test('an error exits with 1, says where and how to fix it, and shows no SSN', async (t) => {
  const { run, read } = job(t, { ...FAULTY, 'ess.txt': 'earlier' });
  const result = run('convert all.csv -o ess.txt --quiet --report report.json');
  t.match(result, { status: 1, stderr: /ssn-invalid.*all\.csv:3.*Fix:/s });
  t.notMatch(result.stderr + read('report.json'), /000-?12-?0001/);
  t.equal(read('ess.txt'), 'earlier');
  t.notMatch(run('convert all.csv').stdout, /FTXYZ04$/);
});

t.test('--keep-going writes the clean batches and exits with 1', async (t) => {
  const { run, path, read } = job(t, FAULTY);
  t.equal(run('convert all.csv --keep-going -o ess.txt').status, 1);
  t.equal(read('ess.txt'), batch());
  t.equal(run('convert all.csv --keep-going --out-dir out').status, 1);
  t.equal(readdirSync(path('out')).length, 1);
});

t.test('a warning exits with 0, or with 1 under --strict', async (t) => {
  const { run } = job(t, rows({ contribution: 1 }));
  t.match(run('convert all.csv'), { status: 0, stderr: /contribution-rate/ });
  t.equal(run('convert all.csv --strict').status, 1);
});

t.test('wrong usage exits with 2, and a file that fails with 3', async (t) => {
  const { run } = job(t, { ...rows({}), 'typo.yaml': 'plan: TRS\nfrequenzy: monthly\n' });
  for (const [words, status, stderr] of [
    ['convret', 2, /Did you mean convert/],
    ['convert all.csv --keepgoing', 2, /Did you mean --keep-going/],
    ['convert all.csv -c typo.yaml', 2, /frequenzy.*frequency/s],
    ['convert all.csv --pay-date 2017-02-30', 2, /2017-02-30/],
    ['convert all.csv -o a.txt --out-dir b', 2, /--out-dir/],
    ['convert all.csv --report report.doc', 2, /\.json/],
    ['convert all.csv --jobs 0', 2, /whole number/],
    ['convert none.csv', 3, /none\.csv/],
    ['convert all.csv -o none/ess.txt', 3, /ess\.txt/],
  ]) {
    const result = run(words);
    t.match(result, { status, stderr, stdout: /^$/ }, words);
    t.notMatch(result.stderr, /\n +at /);
  }
});

t.test('an output that is an input is refused, under any name', async (t) => {
  const { run, path, read } = job(t, { 'cra/TXYZ1709.txt': cra(), ...PAY });
  linkSync(path('pay.csv'), path('link.csv'));
  for (const output of [
    '-o cra/TXYZ1709.txt',
    '-o link.csv',
    '-o rsa-ess.yaml',
    '--report pay.csv',
    '--rejects pay.csv',
  ])
    t.match(
      run(`convert cra --payroll pay.csv ${output}`),
      { status: 2, stderr: /both an input and an output/ },
      output,
    );
  t.same([read('cra/TXYZ1709.txt'), read('pay.csv')], [cra(), PAY['pay.csv']]);
});
