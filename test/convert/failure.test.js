const { readdirSync } = require('node:fs');
const t = require('tap');
const { convert } = require('rsa-ess');
const { errorsOf, payroll, rows } = require('../support/cases.js');
const { BOB, CONFIG, batch, cra, detail } = require('../support/ess.js');
const { call, job } = require('../support/run.js');

const FAULTY = rows({}, { employer: 'EABC', ssn: '000120001' }, { employer: 'EDEF', wages: 'lots' });

t.test('an error leaves a file and a folder as they were, and the report is written', async (t) => {
  const { folder, path, read } = job(t, { ...FAULTY, 'ess.txt': 'earlier' });
  for (const target of [{ output: path('ess.txt') }, { outDir: path('new/out') }]) {
    const report = await convert(path('all.csv'), { config: CONFIG, report: path('report.json'), ...target });
    t.match(report, { ok: false, written: false });
    t.same(errorsOf(JSON.parse(read('report.json'))), ['ssn-invalid@3', 'field-invalid@4']);
  }
  t.equal(read('ess.txt'), 'earlier');
  t.same(readdirSync(folder).sort(), ['all.csv', 'ess.txt', 'report.json', 'rsa-ess.yaml']);
});

t.test('an unused output folder is removed, even if the name of the rejects folder starts with its name', async (t) => {
  const { folder, path } = job(t, FAULTY);
  await convert(path('all.csv'), { config: CONFIG, outDir: path('out'), rejects: path('out-rejects/') });
  t.same(readdirSync(folder).sort(), ['all.csv', 'out-rejects', 'rsa-ess.yaml']);
});

t.test('a stream stops without its last footer', async (t) => {
  // Settings of its own keep the faulty employer out of the first one's pack, so that the first is written.
  const config = { ...CONFIG, employers: { EABC: { rateTolerance: 1 } } };
  const { text } = await call(convert, rows({}, { employer: 'EABC', ssn: '000120001' }), { config });
  t.match(text, detail());
  t.ok(
    batch()
      .replace(/\r\nF.*/, '')
      .startsWith(text),
  );
});

t.test('keepGoing writes the clean batches, and the run still fails', async (t) => {
  t.match(await call(convert, FAULTY, { keepGoing: true }), { ok: false, written: true, totals: { batches: 1 } });
  const { text } = await call(
    convert,
    rows({}, { payDate: '2017-08-31' }, { payDate: '2017-08-31', ssn: '000120001' }),
    { keepGoing: true },
  );
  t.equal(text, batch());
});

t.test('a batch that may lack a row is not clean', async (t) => {
  const { written } = await call(convert, rows({}, { ssn: BOB, payDate: 'soon' }), { keepGoing: true });
  t.equal(written, false);
});

t.test('batches that share a contribution fail together', async (t) => {
  const units = { frequency: 'biweekly', actualUnits: 80, fullTimeUnits: 80 };
  const options = payroll({ ...units, payDate: '2017-09-08' }, { ...units, payDate: '2017-09-22', rateOfPay: 'x' });
  t.match(await call(convert, { 'TXYZ1709.txt': cra() }, { ...options, keepGoing: true }), {
    errors: 1,
    written: false,
  });
});

t.test('strict makes a warning an error', async (t) => {
  t.match(await call(convert, rows({ contribution: 1 })), { ok: true, warnings: 1 });
  t.same(errorsOf(await call(convert, rows({ contribution: 1 }), { strict: true })), ['contribution-rate@2']);
});

t.test('an output that is an input is refused', async (t) => {
  const { path, read } = job(t, { 'ess.txt': batch() });
  await t.rejects(convert(path('ess.txt'), { output: path('ess.txt') }), { code: 'RSA_ESS_USAGE' });
  t.equal(read('ess.txt'), batch());
});

t.test("a payroll row with an unreadable employer holds back its member's batch", async (t) => {
  const files = { 'EABC1709.txt': cra({ ssn: BOB }), 'TXYZ1709.txt': cra() };
  const options = payroll({ employer: 'TXYZ' }, { employer: 'EABC', ssn: BOB }, { employer: 'EAB!', ssn: BOB });
  const kept = await call(convert, files, { ...options, keepGoing: true });
  t.equal(kept.text, batch());
  const piped = await call(
    convert,
    { 'TXYZ1709.txt': cra() },
    { ...payroll({ employer: 'TXYZ' }, { employer: 'TXYZ!' }), regroup: false },
  );
  t.same([errorsOf(kept), errorsOf(piped)], [['employer-code@4'], ['employer-code@3']]);
});

t.test('the library refuses an encoding that it does not know', async (t) => {
  await t.rejects(call(convert, rows({}), { encoding: 'ebdic' }), { code: 'RSA_ESS_USAGE' });
});
