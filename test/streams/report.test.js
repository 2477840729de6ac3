// What the stages of one pipeline share: the report, the codes, the side files and the threads.
const { once } = require('node:events');
const { PassThrough } = require('node:stream');
const { setTimeout: sleep } = require('node:timers/promises');
const t = require('tap');
const ess = require('rsa-ess');
const { csv, fullRow } = require('../support/cases.js');
const { ANN, BOB, CONFIG, TITLES, batch, cra, detail, enrollmentFile, row, table } = require('../support/ess.js');
const { call, job, named, places } = require('../support/run.js');
const { decodedBlocks, employers, flow, objectsOf, slowStream, stagesWith } = require('../support/streams.js');
const spy = require('../support/worker-spy.js');

const { checkRules, createConverter, decodeRecords, encodeEss, mapCra, splitLines } = ess;
const config = CONFIG;
const five = (options) => stagesWith({ config, ...options });
const reportOf = async (work, text, options) => {
  const { text: _, ...report } = await call(work, { in: text }, options);
  return report;
};
const FAULTY = table(TITLES, row(), row({ employer: 'EABC', ssn: '000120001' }));

t.test('every stage has the whole report, also with streams of others in between', async (t) => {
  const expected = await reportOf(ess.convert, FAULTY);
  for (const at of [1, 2, 3, 4]) {
    const stages = five({ fileName: 'in' });
    await flow(FAULTY, ...stages.toSpliced(at, 0, slowStream()));
    for (const stage of stages) t.strictSame(await stage.report, expected);
  }
});

t.test('the report may be awaited before the output is read', async (t) => {
  t.has(await createConverter({ config }).end(table(TITLES, row())).report, { ok: true, totals: { wages: '4000.00' } });
  t.has(
    await createConverter({ config })
      .on('error', () => {})
      .end(FAULTY).report,
    { errors: 1, written: false },
  );
});

t.test('stages give the reports of check and enroll too', async (t) => {
  const text = batch([detail({ contribution: 1 }), detail({ ssn: BOB })]);
  const checking = [splitLines({ config, mode: 'check', fileName: 'in' }), decodeRecords(), checkRules()];
  await objectsOf(text, ...checking);
  t.strictSame(await checking[0].report, await reportOf(ess.check, text));
  const enroller = createConverter({ config, mode: 'enroll', fileName: 'in' });
  await flow(enrollmentFile(), enroller);
  t.strictSame(await enroller.report, await reportOf(ess.enroll, enrollmentFile()));
});

t.test('a failure that is not in the data rejects the report', async (t) => {
  for (const streams of [five({ payroll: 'no-such.csv' }), [createConverter({ config, payroll: 'no-such.csv' })]]) {
    await flow(FAULTY, ...streams);
    await t.rejects(streams.at(-1).report, { code: 'RSA_ESS_FILE' });
  }
  await t.rejects(createConverter({ config }).destroy().report, /destroyed before its end/);
});

t.test('the report of a mapper covers all its decoders', async (t) => {
  const files = {
    'a.csv': table(TITLES, row({ wages: 'lots' })),
    'b.csv': table(TITLES, row({ employer: 'EABC', rate: 'x' })),
  };
  const mapper = mapCra();
  await flow(decodedBlocks(files, { config }), mapper, checkRules(), encodeEss());
  const { text, ...expected } = await call(ess.convert, files);
  t.equal(expected.errors, 2);
  t.strictSame(await mapper.report, expected);
});

t.test("a user's stage may change the money of finished details", async (t) => {
  const onlyAnn = ess.mapRecords((record) => (record.ssn === ANN ? { ...record, rsa1: 25 } : null));
  const stages = five().toSpliced(3, 0, onlyAnn);
  const result = await flow(table(TITLES, row(), row({ ssn: BOB })), ...stages);
  t.equal(result.text, batch([detail({ rsa1: 25 })]));
  t.has(await stages[0].report, {
    ok: true,
    moneyIn: { wages: '8000.00' },
    totals: { wages: '4000.00', rsa1: '25.00', members: 1 },
  });
});

t.test('keepGoing ends the stream normally with the clean batches', async (t) => {
  const converter = createConverter({ config, keepGoing: true });
  t.has(await flow(FAULTY, converter), { text: batch(), error: undefined });
  t.has(await converter.report, { ok: false, written: true });
  const allFaulty = await flow(table(TITLES, row({ ssn: '000120001' })), createConverter({ config, keepGoing: true }));
  t.type(allFaulty.error, ess.DataError);
});

t.test('keepGoing writes nothing that the checker has not let through', async (t) => {
  const late = ess.mapRecords((record) => ({ ...record, rsa1: 1 }));
  for (const stages of [five({ keepGoing: true }).toSpliced(4, 0, late), five({ keepGoing: true }).toSpliced(3, 1)]) {
    const { text, error } = await flow(table(TITLES, row(), row({ employer: 'EABC', wages: 'lots' })), ...stages);
    t.type(error, ess.DataError);
    t.equal(text, '');
  }
  t.match((await flow(FAULTY, ...five().with(4, encodeEss({ keepGoing: true })))).error.message, /first stage/);
});

t.test('createConverter tells its progress, and refuses a wrong number of jobs', async (t) => {
  const heard = [];
  await flow(FAULTY, createConverter({ config, onProgress: (progress) => heard.push(progress) }));
  t.same(heard, [{ phase: 'reading', done: FAULTY.length, total: undefined }]);
  t.throws(() => createConverter({ jobs: 0 }), ess.UsageError);
});

t.test('a worker hands over finished employers while the input is silent', async (t) => {
  const converter = createConverter({ config, jobs: 2 });
  const before = spy.answers;
  converter.write([...employers(3)].join(''));
  const [bytes] = await once(converter, 'data');
  t.match(String(bytes), /^HC01T100/);
  t.ok(spy.answers > before);
  converter.destroy();
});

t.test("a stage of one's own between the mapper and the encoder sees every record, whatever jobs says", async (t) => {
  let count = 0;
  const counting = ess.filterRecords(() => ++count > 0);
  const { error } = await flow(employers(4), ...five({ jobs: 2 }).toSpliced(4, 0, counting));
  t.same({ error, count }, { error: undefined, count: 2000 });
});

t.test("a payroll without employers is not read by one employer's titles for another", async (t) => {
  const own = {
    ...config,
    employers: { TXYZ: { headers: { wages: 'Subject' } }, EABC: { headers: { wages: 'Gross' } } },
  };
  const annsPay = table('SSN,Subject,Gross,Rate of Pay', `${ANN},4000,1,4000`);
  const pay = annsPay + table(`${BOB},1,4000,4000`);
  const files = { 'TXYZ1709.txt': cra(), 'EABC1709.txt': cra({ ssn: BOB }) };
  const blocksOf = (some, payroll) => decodedBlocks(some, { config: own, payroll: named('pay.csv', payroll) });
  const staged = await flow(blocksOf(files, pay), mapCra(), checkRules(), encodeEss());
  const called = await call(ess.convert, files, { config: own, payroll: { 'pay.csv': pay } });
  t.has(staged, { text: '', error: { code: 'RSA_ESS_DATA' } });
  t.match(staged.findings[0].message, /depends on the employer's own headers/);
  t.same(staged.findings, called.findings);
  const alone = await flow(blocksOf({ 'TXYZ1709.txt': cra() }, annsPay), mapCra(), encodeEss());
  t.equal(alone.text, batch(), 'one employer leaves no doubt');
});

t.test('the long codes of one call do not count against the next', async (t) => {
  const many = Array.from({ length: 10_050 }, (_, index) =>
    row({ ssn: 401010001 + (index % 5000), classification: `LONG-CLASS-${index}` }),
  );
  t.ok((await call(ess.convert, { in: table(TITLES) + many.join('\n') })).rules['limit-exceeded']);
  const groups = { 'ANOTHER-LONG-ONE': 'TEACH' };
  const next = await call(
    ess.convert,
    { in: table(TITLES, row({ classification: 'ANOTHER-LONG-ONE' })) },
    { config: { ...config, groups } },
  );
  t.equal(next.text, batch());
});

t.test('long codes reach the mapper from every decoder, and a worker from the mapper', async (t) => {
  const groups = { 'FIRST-LONG-CLASS': 'TEACH' };
  const files = {
    'a.csv': csv(fullRow({ classification: 'FIRST-LONG-CLASS' })),
    'b.csv': csv(fullRow({ employer: 'EABC', classification: 'OTHER-LONG-CLASS' })),
  };
  const { findings } = await flow(
    decodedBlocks(files, { config: { ...config, groups }, jobs: 2 }),
    mapCra(),
    checkRules(),
    encodeEss(),
  );
  t.match(findings, { length: 1, 0: { file: 'b.csv', message: /"OTHER-LONG-CLASS" has no contribution group/ } });
});

t.test('onFinding changes nothing, and hears each finding once when a command starts again', async (t) => {
  const warned = (employer, count) =>
    Array.from({ length: count }, (_, index) => row({ employer, ssn: 401010001 + index, contribution: 1 }));
  const rows = ['A footnote', ...warned('TXYZ', 9000), ...warned('EABC', 9000)];
  const { path, read } = job(t, {
    'grouped.csv': table(TITLES, ...rows),
    'back.csv': table(TITLES, ...rows, row({ ssn: BOB })),
  });
  for (const name of ['grouped.csv', 'back.csv']) {
    const run = async (onFinding) => {
      let starts = 0;
      let last = Number.POSITIVE_INFINITY;
      const onProgress = ({ done }) => {
        starts += Number(done < last);
        last = done;
      };
      const report = await ess.convert(path(name), { config, output: path('out.txt'), jobs: 1, onFinding, onProgress });
      return { report, starts, text: read('out.txt') };
    };
    const heard = [];
    const [silent, listening] = [await run(), await run((finding) => heard.push(`${finding.rule} ${finding.line}`))];
    t.ok(JSON.stringify(listening) === JSON.stringify(silent), 'a listener changes neither report nor output');
    t.equal(silent.starts, name === 'back.csv' ? 2 : 1);
    t.same([heard.length, new Set(heard).size, silent.report.warnings], [18_001, 18_001, 18_001]);
  }
});

t.test('an abort from onFinding leaves no output', async (t) => {
  const { path, read } = job(t, { 'in.csv': table(TITLES, row({ contribution: 1 })), 'out.txt': 'earlier' });
  const stopping = new AbortController();
  const options = { config, output: path('out.txt'), signal: stopping.signal, onFinding: () => stopping.abort() };
  await t.rejects(ess.convert(path('in.csv'), options), { name: 'AbortError' });
  await sleep(20);
  t.equal(read('out.txt'), 'earlier');
});

t.test("a reference's faults are reported once, however late the checker starts", async (t) => {
  const { path } = job(t, { 'cut.txt': batch([detail({ ssn: BOB })], { payDate: '08312017' }).slice(0, -9) });
  const stages = five({ history: path('cut.txt') }).toSpliced(
    3,
    0,
    slowStream(),
    new PassThrough({ objectMode: true }),
  );
  t.same(places(await flow(table(TITLES, row()), ...stages)), ['footer-missing@2']);
});
