const { existsSync, readdirSync } = require('node:fs');
const t = require('tap');
const { payroll, rows } = require('../support/cases.js');
const { BOB, batch, cra, detail, essFile } = require('../support/ess.js');
const { job } = require('../support/run.js');

const BAD = '000120001';
const BOTH = [detail({ ssn: BOB }), detail()];
const EABC = batch(BOTH, { employer: 'EABC' });
const CRA_JOB = {
  'cra/EABC1709.txt': cra() + cra({ ssn: BOB, name: 'PEÑA, OWEN', classification: '77' }),
  'cra/TXYZ1709.txt': cra(),
  ...payroll({ employer: 'EABC' }, { employer: 'TXYZ' }, { employer: 'EABC', ssn: BOB }).payroll,
};
const linesOf = (text, ...numbers) => numbers.map((number) => `${text.split(/\r?\n/)[number - 1]}\r\n`).join('');
const asUtf8 = (text) => Buffer.from(text, 'latin1').toString();

t.test("a table's rejects have its titles, and convert once mended", async (t) => {
  const files = rows({ employer: 'EABC' }, {}, { employer: 'EABC', ssn: BAD });
  const { run, read } = job(t, files);
  t.match(run('convert all.csv --keep-going --rejects rejects.csv'), { status: 1, stdout: batch() });
  t.equal(read('rejects.csv'), linesOf(files['all.csv'], 1, 2, 4));
  t.equal(run('convert', { input: read('rejects.csv').replace(BAD, BOB) }).stdout, EABC);
});

t.test("an ESS file's rejects are whole batches", async (t) => {
  const faulty = EABC.replace(BOB, BAD);
  const { run, read } = job(t, { 'ess.txt': essFile(faulty, batch()) });
  t.equal(run('convert ess.txt --keep-going --rejects rejects.txt').stdout, batch());
  t.equal(read('rejects.txt'), `${faulty}\r\n`);
  t.equal(run('convert', { input: read('rejects.txt').replace(BAD, BOB) }).stdout, EABC);
});

t.test('payroll lines go to a file of their own, which a clean run empties', async (t) => {
  const { run, read, write } = job(t, CRA_JOB);
  const words = 'convert cra --payroll pay.csv --keep-going --rejects rejects.txt';
  t.equal(run(words).stdout, batch());
  t.equal(asUtf8(read('rejects.txt')), CRA_JOB['cra/EABC1709.txt']);
  t.equal(read('rejects.payroll.csv'), linesOf(CRA_JOB['pay.csv'], 1, 2, 4));
  write({ 'cra/EABC1709.txt': cra() + cra({ ssn: BOB }) });
  t.equal(run(words).status, 0);
  t.same([read('rejects.txt'), read('rejects.payroll.csv')], ['', '']);
});

t.test('a folder keeps the names of the inputs, and is not used twice', async (t) => {
  const { run, read, write, path } = job(t, CRA_JOB);
  const words = 'convert cra --payroll pay.csv --keep-going --rejects rejects/';
  t.equal(run(words).status, 1);
  t.same(readdirSync(path('rejects')), ['EABC1709.txt', 'pay.csv']);
  write({ 'rejects/EABC1709.txt': asUtf8(read('rejects/EABC1709.txt')).replace(' 77', ' 10') });
  t.match(run(words), { status: 2, stderr: /already holds files/ });
  t.equal(run('convert rejects --payroll rejects/pay.csv').stdout, EABC);
});

t.test('without --keep-going there are rejects, but no output', async (t) => {
  const { run, read, path } = job(t, rows({}, { employer: 'EABC', ssn: BAD }));
  t.equal(run('convert all.csv --rejects rejects.csv -o ess.txt').status, 1);
  t.match(read('rejects.csv'), BAD);
  t.notOk(existsSync(path('ess.txt')));
});
