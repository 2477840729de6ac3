const t = require('tap');
const { convert } = require('rsa-ess');
const { describeProgress } = require('../../dist/lib/cli/progress.js');
const { CONFIG, TITLES, row, table } = require('../support/ess.js');
const { job } = require('../support/run.js');

t.test('the line gives the share, the rate and the time left, as far as they are known', async (t) => {
  t.equal(
    describeProgress({ phase: 'reading', done: 200e6, total: 800e6 }, 2),
    'Reading: 200 MB (25%), 100 MB/s, 6 s left',
  );
  t.equal(describeProgress({ phase: 'reading', done: 200e6 }, 2), 'Reading: 200 MB, 100 MB/s');
  t.equal(
    describeProgress({ phase: 'processing', done: 3000, total: 4000 }, 3),
    'Processing: 3,000 records (75%), 1,000 records/s, 1 s left',
  );
});

t.test('one large employer is counted through both phases, and ends only at its end', async (t) => {
  const rows = Array.from({ length: 210_000 }, (_, index) =>
    row({ ssn: 401010001 + (index % 7000) + 1e6 * (29 - Math.floor(index / 7000)) }),
  );
  const text = table(TITLES) + rows.join('\n');
  const heard = [];
  await convert(job(t, { 'all.csv': text }).path('all.csv'), {
    config: CONFIG,
    onProgress: (progress) => heard.push(progress),
  });
  const [reading, processing] = ['reading', 'processing'].map((name) => heard.filter(({ phase }) => phase === name));
  t.has(reading.at(-1), { done: text.length, total: text.length });
  t.has(processing.at(-1), { done: rows.length, total: rows.length });
  t.ok(processing.filter(({ done, total }) => done === total).length <= 2);
});
