const { PassThrough } = require('node:stream');
const { once } = require('node:events');
const t = require('tap');
const { convert } = require('rsa-ess');
const { converts, rows } = require('../support/cases.js');
const { ANN, BOB, CAL, CONFIG, TITLES, batch, detail, essFile, row, table } = require('../support/ess.js');
const { collector, job } = require('../support/run.js');

const EABC = batch(undefined, { employer: 'EABC' });
const RETURNING = rows({}, { employer: 'EABC' }, { ssn: BOB });
const REGROUPED = essFile(batch([detail({ ssn: BOB }), detail()]), EABC);
const PERIOD = { periodBegin: '2017-09-01', periodEnd: '2017-09-30' };

converts(t, 'employers come as they first appear', RETURNING, {}, REGROUPED);
converts(t, 'one that comes back in a stream is an error', RETURNING, { regroup: false }, ['employer-not-grouped@4']);
converts(
  t,
  'batches go by pay date, frequency and context',
  rows(
    { context: 'unscheduled', ...PERIOD },
    {},
    { context: 'unscheduled', frequency: 'weekly', ...PERIOD },
    { context: 'unscheduled', payDate: '2017-09-15', ...PERIOD },
  ),
  {},
  essFile(
    ...[{ payDate: '09152017', context: '02' }, { frequency: '01', context: '02' }, {}, { context: '02' }].map(
      (header) => batch(undefined, header),
    ),
  ),
);
converts(
  t,
  'details go by SSN, then PID',
  rows({ ssn: '', pid: 7 }, { ssn: ANN }, { ssn: CAL }, { ssn: BOB }),
  {},
  batch([{ ssn: CAL }, { ssn: BOB }, {}, { ssn: '', pid: '00000007' }].map(detail)),
);
converts(
  t,
  'then by group, status, period, reason and summer',
  rows(
    { positionStatus: '03' },
    { reason: '01' },
    { summer: 1 },
    {},
    { periodBegin: '2017-08-01', periodEnd: '2017-08-31', reason: '02' },
    { classification: 20 },
  ),
  {},
  batch(
    [
      { group: 'SUPPORT' },
      { begin: '08012017', end: '08312017', reason: '02' },
      {},
      { summer: '1' },
      { reason: '01' },
      { status: '03' },
    ].map(detail),
  ),
);

t.test("a named file's rows come in any order, and a folder's files in name order", async (t) => {
  const { path } = job(t, { ...RETURNING, 'in/b.txt': EABC, 'in/a.txt': batch() });
  for (const [input, expected] of [
    ['all.csv', REGROUPED],
    ['in', essFile(batch(), EABC)],
  ]) {
    const output = collector();
    await convert(path(input), { config: CONFIG, output });
    t.equal(output.text(), expected);
  }
});

t.test('on a stream of many employers, output starts before the input ends', async (t) => {
  const [input, output] = [new PassThrough(), new PassThrough()];
  const report = convert(input, { config: CONFIG, output });
  const many = Array.from({ length: 6000 }, (_, index) =>
    row({ employer: `T${100 + Math.floor(index / 100)}`, ssn: 421550001 + index }),
  );
  input.write(table(TITLES, ...many));
  t.match(String((await once(output, 'data'))[0]), /^HC01T100/);
  input.end();
  t.match(await report, { ok: true, totals: { batches: 60, details: 6000 } });
});
