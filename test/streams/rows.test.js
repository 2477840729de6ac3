// Rows as an input of convert(), a user's own columns, and codes by name.
const { existsSync } = require('node:fs');
const { Readable } = require('node:stream');
const { setImmediate: turn } = require('node:timers/promises');
const t = require('tap');
const ess = require('rsa-ess');
const { ANN, BOB, CONFIG, TITLES, batch, cra, detail, row, table } = require('../support/ess.js');
const { call, collector, job, named, places } = require('../support/run.js');
const { flow, objectsOf } = require('../support/streams.js');

/** A row that gives `detail()`, with the types of value that a database driver returns. */
const paid = (values) => ({
  employer: 'TXYZ',
  payDate: new Date('2017-09-29'),
  ssn: ANN,
  classification: 10,
  wages: 4000,
  rateOfPay: 4000n,
  contribution: '300.00',
  actualUnits: 160,
  fullTimeUnits: 160,
  rsa1: null,
  ...values,
});

async function converted(inputs, options) {
  const output = collector();
  return { ...(await ess.convert(inputs, { config: CONFIG, output, ...options })), text: output.text() };
}

t.test('every kind of iterable gives what fromRecords gives', async (t) => {
  const rows = [paid(), paid({ employer: 'TABC' }), paid({ ssn: BOB })];
  const stages = [ess.fromRecords({ config: CONFIG, regroup: true }), ess.mapCra(), ess.checkRules(), ess.encodeEss()];
  const { text } = await flow(rows, ...stages);
  t.match(text, batch([detail({ ssn: BOB }), detail()]));
  async function* pages() {
    yield rows.slice(0, 2);
    yield rows.slice(2);
  }
  const inputs = {
    'an array': rows,
    'a Set': new Set(rows),
    'an iterator': rows.values(),
    'pages of a cursor': pages(),
    'an array of pages': [[], rows.slice(0, 2), rows.slice(2)],
    'a stream': Readable.from(rows),
    'named rows': { name: 'pay', rows },
    'two inputs': [[rows[0], rows[2]], { name: 'more', rows: [rows[1]] }],
  };
  for (const [name, input] of Object.entries(inputs)) t.has(await converted(input), { ok: true, text }, name);
});

t.test('faults are found at the number of their row, and can be rejected', async (t) => {
  const rows = [
    paid({ employer: 'TABC' }),
    paid({ payDate: new Date('2017-09-29T23:30:17Z') }),
    paid({ wages: Number.NaN }),
    paid({ wages: { usd: 1 } }),
    7,
  ];
  const { path, read } = job(t);
  const report = await converted({ name: 'payroll_view', rows }, { keepGoing: true, rejects: path('rejects.jsonl') });
  t.same(
    places(report)
      .filter((place) => place.startsWith('field-invalid'))
      .sort(),
    [2, 3, 4, 5].map((line) => `field-invalid@${line}`),
  );
  t.match(report.findings, [{ file: 'payroll_view' }]);
  t.match(read('rejects.jsonl'), /"wages":"NaN"/);
  t.same(places(await converted({ name: 'none', rows: [] })), ['input-empty']);
});

t.test('a cursor that fails leaves no file, and one that is not read is closed', async (t) => {
  const [{ path }, failure] = [job(t), new Error('connection lost')];
  let isClosed = false;
  async function* cursor() {
    try {
      yield paid();
      throw failure;
    } finally {
      isClosed = true;
    }
  }
  await t.rejects(converted(cursor(), { output: path('out.txt') }), { code: 'RSA_ESS_FILE', cause: failure });
  t.notOk(existsSync(path('out.txt')));
  isClosed = false;
  await t.rejects(converted(cursor(), { jobs: 0 }), ess.UsageError);
  await turn();
  t.ok(isClosed);
});

t.test('keepColumns', async (t) => {
  const options = { config: CONFIG, keepColumns: ['dept'] };
  const text = table(`${TITLES},Dept,Net`, `${row()},Police,1`, `${row({ ssn: BOB })},,2`);
  const reading = () => [ess.splitLines(options), ess.decodeRecords()];
  const columnsOf = (records) => records.map(({ source }) => source.columns);
  t.strictSame(columnsOf(await objectsOf(text, ...reading(), ess.toRecords())), [{ dept: 'Police' }, {}]);
  t.strictSame(columnsOf(await objectsOf([paid({ DEPT: 7 })], ess.fromRecords(options), ess.toRecords())), [
    { dept: '7' },
  ]);

  const police = ess.filterRecords(({ source }) => source.columns.dept === 'Police');
  const encoder = ess.encodeEss();
  t.equal((await flow(text, ...reading(), ess.mapCra(), police, ess.checkRules(), encoder)).text, batch());
  t.same((await encoder.report).coverage.unreadColumns, ['Net']);

  const twoJobs = table(`${TITLES},Dept`, `${row()},Police`, `${row()},Fire`);
  t.strictSame(
    columnsOf(await objectsOf(twoJobs, ...reading(), ess.mapCra(), ess.toRecords())),
    [{}],
    'rows that differ give none',
  );

  const rules = [{ id: 'dept', check: ({ source }) => `In ${source.columns.dept}.` }];
  const payroll = { 'pay.csv': table('SSN,Wages,Rate of Pay,Dept', `${ANN},4000,4000,Fire`) };
  t.match(await call(ess.convert, { 'TXYZ1709.txt': cra() }, { ...options, rules, payroll }), {
    findings: [{ message: 'In Fire.' }],
  });
  await t.rejects(
    converted(named('pay.csv', text), { keepColumns: ['Department'] }),
    /"Department", but pay.csv has no such column/,
  );
  t.match(
    (await flow(text, ess.splitLines(), ess.decodeRecords({ config: CONFIG }), ess.mapCra(options), ess.encodeEss()))
      .error,
    { message: /first stage/ },
  );
});

t.test('the values of rows reach a rule as they are, whatever the encoding of the files', async (t) => {
  const values = { dept: 'Café', tags: { a: 1 }, stamp: new Date('2017-09-29T23:30:17Z') };
  const rules = [{ id: 'see', check: ({ source }) => Object.values(source.columns).join(' ') }];
  const { findings } = await converted([paid(values)], {
    encoding: 'windows-1252',
    keepColumns: Object.keys(values),
    rules,
  });
  t.match(findings, [{ message: 'Café {"a":1} 2017-09-29T23:30:17.000Z' }]);
});

t.test('hasCode', async (t) => {
  const recordUnder = async (spec) =>
    (await objectsOf([paid({ reason: 'overtime' })], ess.fromRecords({ config: CONFIG, spec }), ess.toRecords()))[0];
  const usual = await recordUnder();
  const swapped = await recordUnder({ codes: { reason: { regular: { code: '01' }, overtime: { code: '07' } } } });
  t.same([usual.reason, swapped.reason], ['01', '07']);
  for (const record of [usual, swapped, { ...swapped }, { ...swapped, reason: 'overtime' }, { ...swapped, reason: 7 }])
    t.same(
      ['overtime', 'regular'].map((name) => ess.hasCode(record, 'reason', name)),
      [true, false],
    );
  t.equal(ess.hasCode({ ...usual, reason: undefined }, 'reason', 'regular'), false);
  t.strictSame(usual.source, { file: undefined, line: 1 });
  t.throws(() => ess.hasCode(usual, 'reason', 'overtme'), { code: 'RSA_ESS_USAGE', message: /overtime \(01\)/ });
  t.throws(() => ess.hasCode(usual, 'wages', 'high'), /no named codes/);
  t.throws(() => ess.hasCode({ reason: '01' }, 'reason', 'overtime'), /record that a stage has made/);
});
