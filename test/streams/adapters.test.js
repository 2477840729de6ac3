// The streams that let a user's code see lines and records: fromRecords, toRecords, and those that map and filter.
const { Transform } = require('node:stream');
const { setImmediate } = require('node:timers/promises');
const t = require('tap');
const ess = require('rsa-ess');
const { csv, fullRow } = require('../support/cases.js');
const { ANN, BOB, CONFIG, batch, detail } = require('../support/ess.js');
const { places } = require('../support/run.js');
const { flow, objectsOf } = require('../support/streams.js');

const {
  checkRules,
  decodeRecords,
  encodeEss,
  filterRecords,
  fromRecords,
  mapCra,
  mapLines,
  mapRecords,
  splitLines,
  toRecords,
} = ess;
const TWO = [fullRow(), fullRow({ ssn: BOB })];
const rest = () => [mapCra(), checkRules(), encodeEss()];
const converted = (rows, ...own) => flow(rows, fromRecords({ config: CONFIG, fileName: 'query' }), ...own, ...rest());
const textOf = async (...given) => (await converted(...given)).text;
const isAnn = ({ ssn }) => ssn === ANN;
const onlyAnn = () => filterRecords(isAnn);

t.test('fromRecords takes rows and pages from an async iterable', async (t) => {
  async function* cursor() {
    yield fullRow();
    yield [];
    yield Array.from({ length: 2500 }, (_, index) => fullRow({ ssn: 555120001 + index }));
  }
  const others = Array.from({ length: 2500 }, (_, index) => detail({ ssn: String(555120001 + index) }));
  t.equal(await textOf(cursor()), batch([detail(), ...others]));
});

t.test("fromRecords takes a driver's values and titles", async (t) => {
  class Row {}
  const { payDate, wages, ...others } = fullRow();
  for (const date of [new Date(2017, 8, 29), new Date(payDate)])
    t.equal(
      await textOf([
        Object.assign(new Row(), others, { pay_date: date, WAGES: BigInt(wages), pid: null, summer: false }),
      ]),
      batch(),
    );
});

t.test('bad rows are findings, by their number', async (t) => {
  const result = await converted([fullRow(), 'text', fullRow({ ssn: BOB, wages: 0.1 + 0.2 })]);
  t.same(places(result), ['field-invalid@2', 'field-invalid@3']);
  t.match(result.error, { code: 'RSA_ESS_DATA', finding: { file: 'query' } });
  t.same(places(await converted([])), ['input-empty']);
});

t.test('what toRecords gives, fromRecords takes', async (t) => {
  const text = batch([detail({ wages: -4000, contribution: -300, summer: '1' }), detail({ ssn: '', pid: '00000007' })]);
  const records = await objectsOf(text, splitLines(), decodeRecords(), toRecords());
  t.same(await flow(records, fromRecords(), ...rest()), { text, findings: [], error: undefined });
});

t.test('toRecords hands over every record before it fails', async (t) => {
  const records = toRecords();
  fromRecords()
    .end([fullRow({ wages: 'lots' }), ...Array(39).fill(fullRow())])
    .pipe(records);
  let count = 0;
  await t.rejects(async () => {
    for await (const _ of records) count += await setImmediate(1);
  }, ess.DataError);
  t.equal(count, 40);
});

t.test('mapRecords changes, drops and multiplies records', async (t) => {
  const mapped = (rows, change) => textOf(rows, mapRecords(change));
  const addRsa1 = (record) => {
    record.rsa1 = 25;
  };
  t.equal(await mapped([fullRow()], addRsa1), batch([detail({ rsa1: 25 })]));
  t.equal(await mapped(TWO, (record) => (isAnn(record) ? record : null)), batch());
  t.equal(
    await mapped([fullRow()], (record) => [record, { ...record, reason: 'overtime' }]),
    batch([detail(), detail({ reason: '01' })]),
  );
  // biome-ignore lint/suspicious/noThenProperty: query builders are such objects
  const thenable = (record) => ({ then: (resolve) => resolve({ ...record, summer: true }) });
  t.equal(await mapped([fullRow()], thenable), batch([detail({ summer: '1' })]));
});

t.test('what mapRecords sets is checked', async (t) => {
  const setting = (values) =>
    converted(
      [fullRow()],
      mapRecords((record) => ({ ...record, ...values })),
    );
  t.same(places(await setting({ wages: '1.234' })), ['field-invalid@1']);
  t.same(places(await setting({ contribution: undefined })), ['field-required@1']);
  t.match((await setting({ wagez: 1 })).error.message, /Did you mean wages/);
  t.type((await setting({ wages: {} })).error, ess.UsageError);
  const givesText = mapRecords(() => 'text');
  t.type((await converted(TWO, givesText)).error, ess.UsageError);
});

t.test('even after the checker, nothing is cut to fit', async (t) => {
  for (const values of [{ actualUnits: 1000 }, { ssn: '1234567' }, { wages: null }, { group: 'MUCHTOOLONG' }]) {
    const late = mapRecords((record) => ({ ...record, ...values }));
    t.type(
      (await flow([fullRow()], fromRecords({ config: CONFIG }), ...rest().toSpliced(2, 0, late))).error,
      ess.DataError,
    );
  }
});

t.test('a stage after the checker repeats no finding', async (t) => {
  for (const late of [mapRecords(() => {}), onlyAnn()]) {
    const stages = [fromRecords({ config: CONFIG }), ...rest().toSpliced(2, 0, late)];
    t.same(places(await flow([fullRow({ actualUnits: 1000 }), TWO[1]], ...stages)), ['field-overflow@1']);
  }
});

t.test('filterRecords, also with an async function', async (t) => {
  for (const keep of [isAnn, async (record) => isAnn(record)]) t.equal(await textOf(TWO, filterRecords(keep)), batch());
});

t.test('dropping every record is no clean end', async (t) => {
  const findings = [];
  const first = fromRecords({ config: CONFIG, onFinding: (finding) => findings.push(finding) });
  const dropAll = filterRecords(() => false);
  t.type((await flow(TWO, first, dropAll, ...rest())).error, ess.DataError);
  t.same(places({ findings }), ['input-empty']);
});

t.test('dropping a faulty record does not drop its error', async (t) => {
  const rows = [fullRow(), fullRow({ ssn: BOB, wages: 'lots' })];
  const dropEmptyBlocks = new Transform({
    objectMode: true,
    transform: (block, _, done) => done(null, block.length > 0 ? block : undefined),
  });
  t.type((await converted(rows, onlyAnn(), dropEmptyBlocks)).error, ess.DataError);
});

t.test('mapLines mends and drops lines, and keeps their numbers', async (t) => {
  const run = (change) =>
    flow(
      csv(TWO[1], fullRow({ wages: 'USD4000' })),
      splitLines({ config: CONFIG }),
      mapLines(change),
      decodeRecords(),
      ...rest(),
    );
  t.equal((await run((line, number) => (number === 2 ? '' : line.replace('USD4000', '4000')))).text, batch());
  t.same(places(await run((line, number) => (number === 2 ? '' : line.replace('USD', 'x')))), ['field-invalid@3']);
  t.type((await run((line) => `${line}\n`)).error, ess.UsageError);
  t.type(
    (await flow('x'.repeat(2 ** 21), splitLines(), mapLines(String), decodeRecords(), ...rest())).error,
    ess.UsageError,
  );
});

t.test('an adapter without its function is refused at once', async (t) => {
  for (const adapter of [mapRecords, filterRecords, mapLines])
    t.throws(() => adapter({ config: CONFIG }), { code: 'RSA_ESS_USAGE', message: /takes a function first/ });
});

t.test('what is no input is wrong usage', async (t) => {
  for (const input of [Buffer.from('H'), new URL('file:///a'), null, { name: 'a', bytes: Buffer.from('H') }])
    await t.rejects(ess.check([input]), { code: 'RSA_ESS_USAGE', message: /An input must be/ });
});

t.test('mapRecords sets a text field', async (t) => {
  const spec = { contribution: { detail: { note: { width: 4, type: 'text' } } } };
  const noting = mapRecords((record) => ({ ...record, note: ' OK ' }));
  const { text } = await flow([fullRow()], fromRecords({ config: CONFIG, spec }), noting, ...rest());
  t.equal(text, batch([`${detail()}OK  `]));
});
