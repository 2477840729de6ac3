const assert = require('node:assert/strict');
const { readdirSync } = require('node:fs');
const fc = require('fast-check');
const t = require('tap');
const { convert, enroll } = require('rsa-ess');
const { BOB, CAL, batch, detail, enrolled, enrollmentFile, essFile } = require('../support/ess.js');
const { call, job, places } = require('../support/run.js');
const { fileOf, lines } = require('./arbitraries.js');

const AUGUST = batch([detail({ begin: '08012017', end: '08312017' })], { payDate: '08312017' });
const SEPTEMBER = batch([detail({ ssn: BOB, wages: -608.13, contribution: -45.61 }), detail()]);
const OTHER = batch([detail({ ssn: CAL })], { employer: 'EABC' });

t.test('files merge by employer and pay date', async (t) => {
  const { text } = await call(convert, { a: SEPTEMBER, b: OTHER, c: AUGUST });
  t.equal(text, essFile(AUGUST, SEPTEMBER, OTHER));
  t.same(places(await call(convert, { a: SEPTEMBER, b: batch([detail({ ssn: CAL })]) })), ['batch-repeated@1']);
  t.same(places(await call(convert, { a: essFile(SEPTEMBER, SEPTEMBER) })), [
    'batch-repeated@5',
    'row-repeated@6',
    'row-repeated@7',
  ]);
});

t.test('a file splits into its batches, which merge back', async (t) => {
  const { run, read, path } = job(t, { 'all.txt': essFile(OTHER, AUGUST, SEPTEMBER) });
  t.equal(run('convert all.txt --out-dir parts').status, 0);
  const parts = readdirSync(path('parts')).sort();
  t.same(
    parts.map((name) => read(`parts/${name}`)),
    [OTHER, AUGUST, SEPTEMBER],
  );
  t.equal(parts[0], 'EABC_2017-09-29_monthly_scheduled.txt');
  t.equal(run('convert parts').stdout, read('all.txt'));
});

t.test('faults of form are repaired', async (t) => {
  const whole = essFile(SEPTEMBER, OTHER);
  const half = detail({ wages: 2000, contribution: 150, units: 80 });
  const damaged = {
    'a trailing line end': `${whole}\r\n`,
    'an end mark': `${whole}\r\n\x1a`,
    'LF line ends': whole.replaceAll('\r', ''),
    'blank lines': whole.replaceAll('\r\n', '\r\n\r\n'),
    'UTF-16': Buffer.from(`\ufeff${whole}\r\n`, 'utf16le'),
    'joined with cat': SEPTEMBER + OTHER,
    'joined with their marks': `\ufeff${SEPTEMBER}\ufeff${OTHER}`,
    'a repeated reason': whole.replace(detail(), `${half}\r\n${half}`),
  };
  for (const [name, file] of Object.entries(damaged)) t.equal((await call(convert, { file })).text, whole, name);
  t.equal((await call(enroll, { file: `${enrollmentFile([enrolled().trimEnd()])}\n` })).text, enrollmentFile());
});

t.test('a file that may have lost details is not repaired', async (t) => {
  const cutOff = await call(convert, { file: SEPTEMBER.slice(0, -9) });
  t.same([places(cutOff), cutOff.written], [['footer-missing@3'], false]);
});

t.test('amounts are taken as given, and a second pass changes nothing', async (t) => {
  const cents = (rows, name) => rows.reduce((sum, row) => sum + Math.round(row[name] * 100), 0);
  const property = fc.asyncProperty(lines, async (rows) => {
    const { text, totals } = await call(convert, { file: fileOf(rows) });
    assert.deepEqual(
      [totals.wages, totals.contribution, totals.excessWages, totals.rsa1].map((sum) => Number(sum.replace('.', ''))),
      ['wages', 'contribution', 'excess', 'rsa1'].map((name) => cents(rows, name)),
    );
    assert.equal((await call(convert, { file: text })).text, text);
  });
  await t.resolves(fc.assert(property, { seed: 6, numRuns: 100 }));
});
