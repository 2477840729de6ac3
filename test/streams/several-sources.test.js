// Pipelines that are not one straight line: several mappers into one checker, branches, and streams in between.
const { PassThrough, Readable } = require('node:stream');
const { finished, pipeline } = require('node:stream/promises');
const t = require('tap');
const ess = require('rsa-ess');
const { fullRow } = require('../support/cases.js');
const { ANN, BOB, CAL, CONFIG, batch, detail, essFile } = require('../support/ess.js');
const { collector } = require('../support/run.js');
const { flow, slowStream } = require('../support/streams.js');

const source = (options) => ess.fromRecords({ config: CONFIG, ...options });

/** Each part is `[rows, options]`, and has a mapper of its own. */
async function throughOneChecker(...parts) {
  const [checker, encoder, output] = [ess.checkRules(), ess.encodeEss(), collector()];
  const done = pipeline(checker, encoder, output).catch(() => {});
  for (const [rows, options] of parts) {
    const mapper = ess.mapCra();
    mapper.pipe(checker, { end: false });
    await pipeline([rows.map(fullRow)], source(options), mapper);
    await finished(mapper);
  }
  checker.end();
  await done;
  return { text: output.text(), report: await encoder.report };
}

for (const jobs of [1, 2]) {
  t.test(`with ${jobs} threads, a batch goes on from one mapper to the next`, async (t) => {
    const { text, report } = await throughOneChecker([[{}], { jobs }], [[{ ssn: BOB }], { jobs }]);
    t.equal(text, batch([detail(), detail({ ssn: BOB })]));
    t.has(report.totals, { batches: 1, details: 2 });
  });

  t.test(`with ${jobs} threads, one batch from two mappers gets a warning, and two batches do not`, async (t) => {
    const rulesOf = async (second) =>
      Object.keys((await throughOneChecker([[{}], { jobs }], [[second], { jobs }])).report.rules);
    t.same(await rulesOf({}), ['batch-already-sent']);
    t.same(await rulesOf({ payDate: '2017-10-31' }), []);
  });

  t.test(`with ${jobs} threads, each mapper's employer gets its header`, async (t) => {
    const parts = [{}, { employer: 'EABC', ssn: BOB }, { ssn: CAL }].map((row) => [[row], { jobs }]);
    const { text } = await throughOneChecker(...parts);
    t.equal(text, essFile(batch(), batch([detail({ ssn: BOB })], { employer: 'EABC' }), batch([detail({ ssn: CAL })])));
  });

  t.test(`with ${jobs} threads, the checker's rules apply to a later mapper`, async (t) => {
    const rules = [{ id: 'only-ann', check: ({ ssn }) => ssn !== ANN && 'Not Ann.' }];
    const { report } = await throughOneChecker([[{}], { rules }], [[{ employer: 'EABC', ssn: BOB }], { jobs }]);
    t.has(report, { ok: false, written: false, errors: 1 });
  });
}

t.test('each branch reports its own totals', async (t) => {
  const decoder = Readable.from([[fullRow(), fullRow({ ssn: BOB, wages: 2000, contribution: 150 })]]).pipe(source());
  const encoders = [ANN, BOB].map((wanted) =>
    decoder
      .pipe(ess.filterRecords(({ ssn }) => ssn === wanted))
      .pipe(ess.mapCra())
      .pipe(ess.encodeEss())
      .resume(),
  );
  const reports = await Promise.all(encoders.map(({ report }) => report));
  t.same(
    reports.map(({ totals }) => totals.wages),
    ['4000.00', '2000.00'],
  );
});

t.test("a report that is taken early waits for a user's slow stream", async (t) => {
  const first = source();
  const { report } = first;
  await flow([fullRow({ classification: '77' })], first, slowStream(), ess.mapCra(), ess.encodeEss());
  t.has(await report, { ok: false, errors: 1 });
});

t.test('stages that another pipeline has failed give no clean report', async (t) => {
  const checker = ess.checkRules();
  const writing = [source(), ess.mapCra(), ess.encodeEss()];
  const reading = [
    ess.splitLines({ mode: 'check' }),
    ess.decodeRecords(),
    checker,
    new PassThrough({ objectMode: true }),
  ];
  await pipeline([fullRow({ wages: 'x' })], ...writing, ...reading).catch(() => {});
  await t.rejects(checker.report, { code: 'RSA_ESS_DATA' });
});

t.test('toRecords gives the clean batches under keepGoing', async (t) => {
  const rows = [fullRow(), fullRow({ employer: 'EABC', wages: 'x' })];
  const employers = [];
  await pipeline(
    rows,
    source({ keepGoing: true }),
    ess.mapCra(),
    ess.checkRules(),
    ess.toRecords(),
    async (records) => {
      for await (const { employer } of records) employers.push(employer);
    },
  );
  t.same(employers, ['TXYZ']);
});
