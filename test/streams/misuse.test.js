// Stages in the wrong order, and streams of a user's own that do not pass blocks on as they are.
const { PassThrough, Readable, Transform } = require('node:stream');
const { pipeline } = require('node:stream/promises');
const t = require('tap');
const ess = require('rsa-ess');
const { CONFIG, TITLES, batch, cra, row, table } = require('../support/ess.js');
const { employers, flow, objectsOf, stagesWith } = require('../support/streams.js');

const { checkRules, decodeRecords, encodeEss, fromRecords, mapCra, splitLines, toRecords } = ess;
const OPTIONS = { config: CONFIG, fileName: 'TXYZ1709.txt', deriveWages: true };
const TABLE = table(TITLES, row());

async function refuses(t, message, input, ...stages) {
  const { error, text } = await flow(input, ...stages);
  t.match(error, { name: 'UsageError', code: 'RSA_ESS_USAGE', message }, String(message));
  t.notMatch(text, /\nF\w+$/);
}

t.test('stages in the wrong order', async (t) => {
  const orders = [
    [/reached checkRules\(\) without their pay date, which mapCra/, decodeRecords, checkRules, mapCra, encodeEss],
    [/reached encodeEss\(\) without their pay date, which mapCra/, decodeRecords, checkRules, encodeEss],
    [
      /checkRules\(\) takes blocks of records, but was given bytes by encodeEss/,
      decodeRecords,
      mapCra,
      encodeEss,
      checkRules,
      toRecords,
    ],
    [
      /mapCra\(\) takes blocks of records, but was given blocks of lines by splitLines/,
      mapCra,
      decodeRecords,
      encodeEss,
    ],
    [
      /decodeRecords\(\) takes blocks of lines, but was given blocks of records/,
      decodeRecords,
      decodeRecords,
      encodeEss,
    ],
    [/splitLines\(\) takes bytes, but was given blocks of lines/, splitLines, decodeRecords, encodeEss],
    [/fromRecords\(\) takes plain objects, but was given blocks of lines/, fromRecords, mapCra, encodeEss],
    [/encodeEss\(\) takes blocks of records, but was given plain objects/, decodeRecords, mapCra, toRecords, encodeEss],
    [
      /checkRules\(\) gives blocks of records, but is piped into a stream that takes bytes/,
      decodeRecords,
      mapCra,
      checkRules,
    ],
    [/toRecords\(\) gives plain objects, but is piped into/, decodeRecords, mapCra, toRecords],
  ];
  for (const [message, ...later] of orders)
    await refuses(t, message, cra(), splitLines(OPTIONS), ...later.map((stage) => stage()));
  await refuses(t, /fromRecords\(\) takes plain objects, but was given bytes/, TABLE, fromRecords(), encodeEss());
  for (const first of [ess.createConverter(), splitLines()]) {
    await t.rejects(pipeline(Readable.from([{ ssn: '1' }]), first, new PassThrough({ objectMode: true })), {
      code: 'RSA_ESS_USAGE',
      message: /takes bytes, but was given plain objects.*fromRecords/,
    });
  }
});

t.test('records that are whole need no mapper', async (t) => {
  t.equal((await flow(batch(), splitLines(), decodeRecords(), checkRules(), encodeEss())).text, batch());
});

/** A Transform that passes on what `change` returns for each block and its number. */
function own(change, options = { objectMode: true }) {
  let count = 0;
  return new Transform({
    ...options,
    transform(block, _encoding, done) {
      for (const each of change(block, count++)) this.push(each);
      done();
    },
  });
}

t.test('a Transform that breaks blocks', async (t) => {
  let held;
  const breakers = [
    [/dropped a block/, () => own((block, number) => (number === 1 ? [] : [block]))],
    [/dropped the last blocks/, () => own((block, number) => (number > 0 ? [] : [block]))],
    [/no block at all/, () => own((block) => (block.wages > 0 ? [block] : []))],
    [/a block twice/, () => own((block) => [block, block])],
    [
      /changed the order/,
      () =>
        own((block, number) => {
          if (number === 0) held = block;
          return [[], [block, held]][number] ?? [block];
        }),
    ],
    [/a copy of a block/, () => own((block) => [{ ...block }])],
    [/set wages on a block.*mapRecords/, () => own((block) => [Object.assign(block, { wages: '1.00' })])],
    [/was given plain objects/, () => own(() => [{ ssn: '421550107' }])],
    [/must be in object mode/, () => new PassThrough()],
    [/must be in object mode/, () => own((block) => [block], { writableObjectMode: true })],
  ];
  for (const [message, make] of breakers) {
    for (const place of [1, 2, 3, 4])
      await refuses(t, message, employers(20), ...stagesWith({ config: CONFIG }).toSpliced(place, 0, make()));
  }
});

t.test('a generator that drops a block', async (t) => {
  async function* skipFirst(blocks) {
    let count = 0;
    for await (const block of blocks) if (count++ > 0) yield block;
  }
  await refuses(
    t,
    /before mapCra\(\) has dropped a block/,
    TABLE,
    splitLines(OPTIONS),
    decodeRecords(),
    skipFirst,
    mapCra(),
    encodeEss(),
  );
});

t.test('a generator that takes blocks for records, and so drops them all', async (t) => {
  async function* paidOnly(records) {
    for await (const record of records) if (record.wages > 0) yield record;
  }
  await t.rejects(
    objectsOf(TABLE, splitLines(OPTIONS), decodeRecords(), paidOnly, toRecords()),
    /no block at all.*filterRecords/,
  );
  t.same(
    await objectsOf(new PassThrough({ objectMode: true }).end(), toRecords()),
    [],
    'a merge of no stages is empty',
  );
});

t.test('a Transform that only passes blocks on', async (t) => {
  const counting = own((block, number) => [Object.assign(block, { seen: number })]);
  t.equal((await flow(TABLE, splitLines(OPTIONS), decodeRecords(), counting, mapCra(), encodeEss())).text, batch());
});
