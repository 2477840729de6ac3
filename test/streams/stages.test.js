// Each stage alone, and what the five do with options, rules and a user's stages between them.
const { equal } = require('node:assert/strict');
const { PassThrough, Transform } = require('node:stream');
const { gzipSync } = require('node:zlib');
const fc = require('fast-check');
const t = require('tap');
const ess = require('rsa-ess');
const { csv, fullRow, payroll } = require('../support/cases.js');
const { ANN, BOB, CONFIG, batch, cra, detail, enrolled, enrollmentFile, essFile } = require('../support/ess.js');
const { expectedOf, filesOf, jobs, property } = require('../support/payments.js');
const { job, named, places } = require('../support/run.js');
const { STAGES, decodedBlocks, flow, objectsOf, stagesWith } = require('../support/streams.js');

const { checkRules, decodeRecords, encodeEss, filterRecords, mapCra, mapLines, mapRecords, splitLines, toRecords } =
  ess;
const config = CONFIG;
const TABLE = csv(fullRow());
const FAULTY = csv(fullRow(), fullRow({ ssn: '000120001' }), fullRow({ ssn: BOB, wages: 'lots' }));

t.test('each stage is a native Transform', async (t) => {
  for (const stage of STAGES) t.type(stage(), Transform);
});

t.test('splitLines alone', async (t) => {
  for (const bytes of [
    Buffer.from('\ufeffé\r\nb\rc\n'),
    Buffer.from('\ufeffé\nb\nc', 'utf16le'),
    gzipSync('é\nb\nc'),
  ]) {
    const seen = [];
    await objectsOf(
      named('', bytes, 1).bytes,
      splitLines(),
      mapLines((line, number) => seen.push(`${number}${line}`) && line),
    );
    t.same(seen, ['1é', '2b', '3c']);
  }
});

t.test('decodeRecords alone', async (t) => {
  t.strictSame(await objectsOf(cra(), splitLines(), decodeRecords({ config, fileName: 'TXYZ1709.txt' }), toRecords()), [
    {
      source: { file: 'TXYZ1709.txt', line: 1 },
      employer: 'TXYZ',
      ssn: ANN,
      month: '2017-09',
      classification: '10',
      contribution: '300.00',
      actualUnits: '160.00',
      fullTimeUnits: '160.00',
    },
  ]);
});

t.test('mapCra alone', async (t) => {
  const records = await objectsOf(
    [fullRow(), fullRow({ ssn: BOB }), fullRow()],
    ess.fromRecords(),
    mapCra({ config }),
    toRecords(),
  );
  t.match(records, {
    length: 2,
    0: { ssn: BOB, group: 'TEACH', periodEnd: '2017-09-30' },
    1: { ssn: ANN, wages: '8000.00' },
  });
});

t.test('checkRules alone passes records on, and reports', async (t) => {
  const checker = checkRules();
  const findings = [];
  checker.on('finding', (finding) => findings.push(finding));
  const records = await objectsOf(
    batch([detail({ contribution: 1 })]),
    splitLines(),
    decodeRecords(),
    checker,
    toRecords(),
  );
  t.match(records, [{ contribution: '1.00' }]);
  t.same(places({ findings }), ['contribution-rate@2']);
});

t.test('encodeEss alone writes what fits, and nothing else', async (t) => {
  const text = essFile(batch([detail(), detail({ ssn: BOB })]), batch(undefined, { employer: 'EABC' }));
  t.equal((await flow(text, splitLines(), decodeRecords(), encodeEss())).text, text);
  t.match(await flow(TABLE, splitLines(), decodeRecords(), encodeEss()), {
    text: /^$/,
    error: { finding: { rule: 'field-required' } },
  });
});

t.test('options go to every stage, or to one of the first two', async (t) => {
  const options = () => ({
    config,
    fileName: 'TXYZ1709.txt',
    payroll: named('pay.csv', payroll({}).payroll['pay.csv']),
  });
  const shared = options();
  const copied = STAGES.map((stage) => stage({ ...options(), config: structuredClone(config) }));
  for (const stages of [stagesWith(options()), stagesWith(options(), 1), STAGES.map((stage) => stage(shared)), copied])
    t.same(await flow(cra(), ...stages), { text: batch(), findings: [], error: undefined });
});

t.test("a later stage's own options win", async (t) => {
  const stages = stagesWith({ config }).with(3, checkRules({ strict: true }));
  t.match((await flow(csv(fullRow({ contribution: 1 })), ...stages)).error, { finding: { rule: 'contribution-rate' } });
  const { text } = await flow(
    TABLE,
    ...stagesWith({ config }).with(4, encodeEss({ spec: { format: { lineEnd: 'lf' } } })),
  );
  t.equal(text, batch().replaceAll('\r', ''));
});

t.test("a user's stage may stand between any two", async (t) => {
  const anywhere = [
    () => new PassThrough({ objectMode: true }),
    () =>
      async function* (blocks) {
        yield* blocks;
      },
  ];
  const onRecords = [
    () => mapRecords(() => {}),
    () => mapRecords(async (record) => ({ ...record })),
    () => filterRecords(() => true),
  ];
  for (const at of [1, 2, 3, 4]) {
    for (const own of [...anywhere, ...(at === 1 ? [() => mapLines((line) => line)] : onRecords)]) {
      const run = (text) => flow(text, ...stagesWith({ config }).toSpliced(at, 0, own()));
      t.equal((await run(TABLE)).text, batch());
      const failed = await run(FAULTY);
      t.same(places(failed), ['field-invalid@4', 'ssn-invalid@3']);
      t.type(failed.error, ess.DataError);
    }
  }
});

t.test('onFinding hears each finding once', async (t) => {
  for (const [text, expected] of [
    [FAULTY, ['field-invalid@4', 'ssn-invalid@3']],
    ['', ['input-empty']],
  ]) {
    const findings = [];
    await flow(text, ...stagesWith({ config, onFinding: (finding) => findings.push(finding) }));
    t.same(places({ findings }), expected);
  }
});

t.test('enrollment and history', async (t) => {
  const { path } = job(t, {
    'enrolled.txt': enrollmentFile([enrolled({ status: '03' }), enrolled({ ssn: BOB })]),
    'august.txt': batch([detail({ wages: 264000 })], { payDate: '08312017' }),
    'cut.txt': batch().slice(0, -9),
  });
  const result = await flow(
    TABLE,
    ...stagesWith({ config, enrollment: path('enrolled.txt'), history: [path('august.txt')] }),
  );
  t.equal(result.text, batch([detail({ status: '03', wages: 1000, excess: 3000 })]));
  t.match(result.findings.at(-1), { rule: 'contribution-missing', file: /enrolled\.txt$/, line: 3 });
  const cut = await flow(csv(fullRow({ payDate: '2017-10-31' })), ...stagesWith({ config, history: path('cut.txt') }));
  t.same(
    cut.findings.map(({ rule }) => rule),
    ['footer-missing'],
  );
  t.type(cut.error, ess.DataError);
});

t.test('the modes enroll and check', async (t) => {
  t.equal((await flow(enrollmentFile(), ...stagesWith({ mode: 'enroll' }))).text, enrollmentFile());
  const reading = () => [
    splitLines({ mode: 'check' }),
    mapLines((line) => line),
    decodeRecords(),
    checkRules(),
    toRecords(),
  ];
  t.match(await objectsOf(enrollmentFile(), ...reading()), [{ lastName: 'ALDER' }]);
  await t.rejects(objectsOf(`${batch()}\r\n`, ...reading()), { finding: { rule: 'trailing-newline' } });
  t.type((await flow(batch(), ...stagesWith({ mode: 'check' }))).error, ess.UsageError);
});

t.test('mistakes of wiring and options are named', async (t) => {
  t.match((await flow(TABLE, decodeRecords(), encodeEss())).error.message, /Put splitLines/);
  t.match((await flow(TABLE, mapLines(String), encodeEss())).error.message, /Put splitLines/);
  t.match((await flow([fullRow()], mapCra(), encodeEss())).error.message, /fromRecords/);
  t.throws(() => decodeRecords({ config: { frequenzy: 'monthly' } }), /frequency/);
  t.throws(() => mapCra({ mode: 'fast' }), ess.UsageError);
  t.throws(() => mapCra({ history: new PassThrough() }), /takes paths/);
  t.throws(() => checkRules({ rules: [{ id: 'ssn-invalid', check() {} }] }), /built-in/);
});

t.test('a custom rule', async (t) => {
  const rules = [
    { id: 'round', field: 'wages', fix: 'Ask.', check: ({ wages }) => wages.endsWith('000.00') && 'Too round.' },
  ];
  const failed = await flow(TABLE, ...stagesWith({ config }).with(3, checkRules({ rules })));
  t.match(failed.error.finding, {
    rule: 'round',
    line: 2,
    field: 'wages',
    member: '***-**-0107',
    message: 'Too round.',
    fix: 'Ask.',
  });
  const warned = await flow(TABLE, ess.createConverter({ rules, config: { ...config, rules: { round: 'warning' } } }));
  t.match(warned, { text: batch(), findings: [{ severity: 'warning' }] });
});

async function agreesWithModel(payments, chunkSize, sortMemory) {
  const [files, { config, payroll = {}, history = {} }] = filesOf(payments);
  const { path } = job(t, { ...payroll, ...history });
  const pathsOf = (some) => Object.keys(some).map(path);
  const options = { config, sortMemory, regroup: true, payroll: pathsOf(payroll), history: pathsOf(history) };
  const blocks = decodedBlocks(files, options, chunkSize);
  const changeNothing = mapRecords(() => {});
  const { text, error } = await flow(blocks, mapCra(), changeNothing, checkRules(), encodeEss());
  equal(error, undefined);
  equal(text, expectedOf(payments));
}

const settings = [jobs, fc.constantFrom(5, 65536), fc.constantFrom(300, undefined)];
property(t, 'the blocks of several inputs give the bytes of the model', settings, 40, agreesWithModel);
