const { equal } = require('node:assert/strict');
const { Writable } = require('node:stream');
const fc = require('fast-check');
const t = require('tap');
const { show } = require('rsa-ess');
const { dataFields } = require('../../dist/lib/commands/readable.js');
const { CSV, JSON_LINES, shownText } = require('../../dist/lib/commands/show/data-formats.js');
const { RecordsView } = require('../../dist/lib/commands/show/records-view.js');
const { Block, condense } = require('../../dist/lib/records/block.js');
const { Settings } = require('../../dist/lib/settings/config/settings.js');
const { BLANK, INVALID } = require('../../dist/lib/values/cell.js');
const { batch, detail } = require('../support/ess.js');
const { property } = require('../support/payments.js');

const settings = new Settings(
  {
    config: { employers: { TOWN: { values: { reason: { 1: 'regular' }, rateType: { 2: 'hourly' } } } } },
    spec: { contribution: { detail: { note: { type: 'text', width: 30 } } } },
  },
  [],
);
const codes = (...texts) => fc.constantFrom(...texts.map((text) => settings.spec.codeBook.pack(text)));
const nearPowers = (most) =>
  fc.tuple(fc.nat(most), fc.integer({ min: -1, max: 1 })).map(([power, step]) => 10 ** power + step);
const size = fc.oneof(nearPowers(12), fc.nat(), fc.nat(200_000), fc.constantFrom(2 ** 31 - 1, 2 ** 31));
const CELLS = {
  amount: fc.tuple(size, fc.boolean()).map(([cents, falls]) => (falls ? -cents : cents)),
  ssn: fc.oneof(fc.nat(999_999_999), nearPowers(8), fc.constant(1e9 + 23_780_321)),
  pid: fc.oneof(fc.nat(99_999_999), nearPowers(14)),
  employer: codes('TXYZ', 'TOWN'),
  date: fc.constantFrom(20170901, 20161225, 19991231),
  flag: fc.nat(1),
  code: codes('00', '01', '02', '-1', '"'),
  label: codes('TEACH', '=1+1', "'=A", 'A,B', 'A LONG "NAME" É'),
};
const text = fc.string({ unit: fc.constantFrom(...`AAb1_ .'-=+@",#\\\t\né€`, '😀'), maxLength: 6 });
const orNone = (arbitrary) => fc.oneof({ arbitrary, weight: 6 }, fc.constantFrom(BLANK, INVALID));

/** Some columns are absent and some have one value, as in real blocks. */
function blocksOf(kind) {
  const fields = dataFields(settings.spec.layouts[kind]);
  const columnOf = (type, length) => {
    const cell = type === 'text' ? text : orNone(CELLS[type]);
    const same = cell.map((value) => Array(length).fill(value));
    return fc.oneof(fc.constant(undefined), same, fc.array(cell, { minLength: length, maxLength: length }));
  };
  const block = fc.integer({ min: 1, max: 12 }).chain((length) =>
    fc.tuple(...fields.map(({ type }) => columnOf(type, length))).map((columns) => {
      const made = new Block(kind, length);
      for (const [index, { name, type }] of fields.entries()) {
        if (columns[index] && type === 'text') made.texts.set(name, columns[index]);
        else if (columns[index]) made.set(name, condense(Float64Array.from(columns[index])));
      }
      return made;
    }),
  );
  return fc.array(block, { minLength: 1, maxLength: 4 });
}

function assertAgree(blocks) {
  const fields = dataFields(settings.spec.layouts[blocks[0].kind]);
  for (const format of [CSV, JSON_LINES]) {
    const view = new RecordsView(format, settings);
    let plain = format.titles(fields);
    for (const block of blocks) {
      for (let row = 0; row < block.length; row++) {
        const cells = fields.map((field) => shownText(format, settings, block, field, row));
        plain += format.line(cells, fields);
      }
    }
    equal(blocks.map((block) => view.push(block).toString()).join(''), plain);
  }
}

for (const kind of ['contribution', 'enrollment'])
  property(t, `the fast writer gives the lines of the plain one: ${kind}`, [blocksOf(kind)], 200, assertAgree);

t.test('they agree on empty rows, and on more values than are remembered', async (t) => {
  const block = new Block('contribution', 6000);
  const labels = Float64Array.from({ length: 6000 }, (_, row) => settings.spec.codeBook.pack(`G${row % 2500}`));
  block.set('group', labels);
  block.set('pid', labels);
  t.doesNotThrow(() => assertAgree([new Block('contribution', 2), block, new Block('contribution', 0)]));
});

t.test('a stream may keep the bytes that it is given', async (t) => {
  const ssns = Array.from({ length: 9000 }, (_, index) => String(421_550_001 + index));
  const chunks = [];
  const output = new Writable({ write: (chunk, _, done) => done(void chunks.push(chunk)) });
  const file = Buffer.from(batch(ssns.map((ssn) => detail({ ssn }))));
  await show({ name: 'f.txt', bytes: [file] }, { to: 'csv', output });
  t.ok(chunks.length > 2);
  t.equal(Buffer.concat(chunks).toString().match(/\d{9}/g).join(), ssns.join());
});
