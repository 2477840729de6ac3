const { equal } = require('node:assert/strict');
const fc = require('fast-check');
const t = require('tap');
const { Settings } = require('../../dist/lib/settings/config/settings.js');
const { writeDetails, writeDetailsSlowly } = require('../../dist/lib/stages/encode/detail-writer.js');
const { Block, condense } = require('../../dist/lib/records/block.js');
const { BLANK } = require('../../dist/lib/values/cell.js');
const { property } = require('../support/payments.js');

const LARGEST = 999_999_999;
const signed = fc.oneof(fc.integer({ min: -LARGEST, max: LARGEST }), fc.integer({ min: -101, max: 101 }));
const row = fc.record({
  ssn: fc.oneof({ arbitrary: fc.nat(LARGEST), weight: 9 }, { arbitrary: fc.constant(BLANK), weight: 1 }),
  pid: fc.constantFrom(BLANK, BLANK, 42),
  periodBegin: fc.constantFrom(20170901, 20161225),
  summer: fc.nat(1),
  rateOfPay: fc.nat(LARGEST),
  wages: signed,
  contribution: signed,
  excessWages: fc.constantFrom(0, 0, -1, 100_000),
  actualUnits: fc.nat(99_999),
  fullTimeUnits: fc.constant(16_000),
  rsa1: fc.nat(LARGEST),
});
const format = fc.record({
  decimals: fc.constantFrom('explicit', 'implied'),
  pad: fc.constantFrom('zero', 'space'),
  lineEnd: fc.constantFrom('crlf', 'lf'),
  decrease: fc.constantFrom('-', 'D'),
});

property(
  t,
  'the fast writer gives the bytes of the slow one',
  [fc.array(row, { minLength: 1 }), format, fc.array(fc.boolean()), fc.constantFrom(1, 1, 1, 70)],
  200,
  (some, format, startsBatch, copies) => {
    // Many copies make a block that is written in several strips.
    const rows = Array.from({ length: copies }, () => some).flat();
    const { spec } = new Settings({ spec: { format } }, []);
    const block = new Block('contribution', rows.length);
    for (const name of Object.keys(rows[0])) block.set(name, condense(Float64Array.from(rows, (each) => each[name])));
    const layout = spec.layouts.contribution;
    const breaks = rows.flatMap((_, row) => (startsBatch[row] ? { row, text: `\nF${row}\nH` } : []));
    const usedMemory = (size) => Buffer.alloc(size + 3, '?').subarray(3);
    equal(
      writeDetails(block, layout, usedMemory, breaks).toString('latin1'),
      writeDetailsSlowly(block, layout, breaks).toString('latin1'),
    );
  },
);
