// CRA records with packed fields that are not read. Their bytes can be any, those of a line end too.
const fc = require('fast-check');
const t = require('tap');
const { ANN, BOB, CONFIG, batch, cra, detail, table } = require('../support/ess.js');
const { places } = require('../support/run.js');
const { BOTH, READERS, casesOf, ebcdic } = require('./support.js');

const LENGTH = 72;
/** Packed fields of four bytes come before the SSN, before the classification and at the end. */
const PACKED = {
  ...CONFIG,
  cra: {
    recordLength: LENGTH,
    columns: {
      ssn: '5-13',
      classification: '48-49',
      contribution: '50-58',
      actualUnits: '59-63',
      fullTimeUnits: '64-68',
    },
  },
};
const ssnOf = (index) => String(421010001 + index + Math.floor(index / 9000) * 1000);
const packed = (number) => Buffer.from(`${String(Math.abs(number)).padStart(7, '0')}${number < 0 ? 'd' : 'c'}`, 'hex');

function recordOf(index, [first, middle, last], encode = Buffer.from) {
  const text = cra({ ssn: ssnOf(index) });
  return Buffer.concat([
    packed(first),
    encode(text.slice(0, 39)),
    packed(middle),
    encode(text.slice(39, 60)),
    packed(last),
  ]);
}

async function read(bytes, count, options, size) {
  const payroll = table(
    'SSN,Wages,Rate of Pay',
    ...Array.from({ length: count }, (_, index) => `${ssnOf(index)},4000,4000`),
  );
  return READERS.cra(bytes, { config: PACKED, payroll, ...options }, size);
}

t.test('any packed numbers, with and without line ends, in ASCII and EBCDIC', async (t) => {
  // These hold CR, the LF and NL of EBCDIC, digits, a blank and NULs.
  const awkward = fc.constantFrom(-10, -250, 2525250, 1515150, 3132330, 2020200, 0, 12_00_00, 99_80_95_9);
  const number = fc.oneof(awkward, fc.integer({ min: -9_999_999, max: 9_999_999 }));
  const records = fc.array(fc.tuple(number, number, number), { minLength: 1, maxLength: 130, size: 'medium' });
  const forms = [fc.constantFrom('', '\n', '\r\n'), fc.boolean(), fc.constantFrom(50, 65536)];
  const property = fc.asyncProperty(records, ...forms, async (numbers, lineEnd, isEbcdic, size) => {
    const encode = isEbcdic ? ebcdic : Buffer.from;
    const bytes = Buffer.concat(numbers.flatMap((each, index) => [recordOf(index, each, encode), encode(lineEnd)]));
    const report = await read(bytes, numbers.length, { encoding: isEbcdic ? 'ebcdic' : undefined }, size);
    const wanted = batch(numbers.map((_, index) => detail({ ssn: ssnOf(index) })));
    if (report.text !== wanted || report.findings.length > 0) throw new Error(places(report).join());
  });
  await t.resolves(fc.assert(property, { seed: 12, numRuns: 150 }), 'each gives the same details');
});

t.test('a file without line ends whose only CR comes early', async (t) => {
  const count = 16_000;
  const bytes = Buffer.concat(
    Array.from({ length: count }, (_, index) => recordOf(index, [1, index === 2 ? -10 : 1, 1])),
  );
  t.match(await read(bytes, count), { ok: true, totals: { details: count } });
});

t.test('a fault is still found, at the number of its record', async (t) => {
  for (const lineEnd of ['', '\r\n']) {
    const records = [0, 1, 2, 3].map((index) => recordOf(index, [1, -10, -10]));
    records[2][52] = 0x58;
    const report = await read(Buffer.concat(records.flatMap((record) => [record, Buffer.from(lineEnd)])), 4);
    t.same(places(report), ['field-invalid@3']);
  }
});

t.test('binary bytes that look like UTF-8, a byte-order mark or an archive', async (t) => {
  for (const bytes of ['c3a9e282', 'fffe0001', '789c0001', '1a000001'])
    for (const lineEnd of ['', '\n']) {
      const records = [0, 1, 2].map((index) => Buffer.concat([recordOf(index, [1, 1, 1]), Buffer.from(lineEnd)]));
      for (const record of records) record.write(bytes, 'hex');
      t.match(await read(Buffer.concat(records), 3), { ok: true, totals: { details: 3 } }, bytes);
    }
});

t.test('a file that is cut off inside a packed zero', async (t) => {
  const bytes = Buffer.concat([recordOf(0, [0, 0, 0]), recordOf(1, [0, 0, 0]), packed(0)]);
  t.match(places(await read(bytes, 2)), ['record-length@3']);
});

t.test('a shifted record is still found', async (t) => {
  const records = [0, 1, 2, 3].map((index) => recordOf(index, [1, 1, 1]));
  records[2].copy(records[2], 48, 47);
  records[2][47] = 0x20;
  t.match(await read(Buffer.concat(records), 4), { findings: [{ line: 3, message: /shifted 1 to the right/ }] });
});

t.test('lines of text are still lines when the length is stated', async (t) => {
  const { reads, refuses } = casesOf(t, 'cra', BOTH);
  const stated = (recordLength) => ({ config: { ...CONFIG, cra: { ...CONFIG.cra, recordLength } } });
  const lines = cra() + cra({ ssn: BOB });
  for (const length of [60, 61, 62, 80, 122, 124]) reads(`trimmed from ${length}`, lines, stated(length));
  reads('two lines that end with CR are as long as a record', lines.replaceAll('\n', ''), stated(122));
  reads('filler beyond the length', lines.replaceAll('\r', ' SEQ00010\r'), stated(60));
  const broken = `${cra({ ssn: ANN }).slice(0, 45)}\n${cra().slice(46)}${cra({ ssn: BOB })}`;
  refuses('a line end inside an amount', broken, 'record-length@1', /ends before/, stated(60));
});
