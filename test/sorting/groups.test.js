const { deepStrictEqual } = require('node:assert/strict');
const fc = require('fast-check');
const t = require('tap');
const { Block, condense } = require('../../dist/lib/records/block.js');
const { Groups } = require('../../dist/lib/storage/sorting/groups.js');
const { Scratch } = require('../../dist/lib/storage/temp-file.js');
const { BLANK, INVALID } = require('../../dist/lib/values/cell.js');
const { property } = require('../support/payments.js');

/** A page stores a column in the fewest bytes that hold it, so these lie on both sides of each limit. */
const EDGES = [0, -1, 255, 256, 65_535, 65_536, 2 ** 31 - 1, 2 ** 31, -(2 ** 31), -(2 ** 31) - 1, 2 ** 53 - 1, 0.5];

const shape = fc.record({
  count: fc.integer({ min: 1, max: 18_000 }),
  keys: fc.constantFrom(1, 5, 700),
  runLength: fc.constantFrom(1, 3, 200),
  step: fc.constantFrom(60, 1500),
  sortMemory: fc.constantFrom(5000, 60_000, 1e8),
  amounts: fc.array(fc.constantFrom(...EDGES, BLANK, INVALID), { minLength: 1, maxLength: 3 }),
});

function blockOf(rows) {
  const block = new Block('contribution', rows.length);
  for (const name of ['key', 'place', 'amount']) block.set(name, condense(Float64Array.from(rows, (row) => row[name])));
  block.texts.set(
    'note',
    rows.map(({ note }) => note),
  );
  return block;
}

function rowsIn(blocks) {
  const rows = [];
  for (const block of blocks) {
    for (let row = 0; row < block.length; row++) {
      const [key, place, amount] = block.valuesAt(row, ['key', 'place', 'amount']);
      rows.push({ key, place, amount, note: block.textAt('note', row) });
    }
  }
  return rows;
}

property(t, 'each group gives back its rows in order, from memory, pages or a sort', [shape], 60, (given) => {
  const { count, keys, runLength, step, sortMemory, amounts } = given;
  const rows = Array.from({ length: count }, (_, place) => ({
    key: (Math.floor(place / runLength) * 7919) % keys,
    place,
    amount: amounts[place % amounts.length],
    note: `é${place}`,
  }));
  const groups = new Groups(['key'], new Scratch({ sortMemory }));
  for (let from = 0; from < count; from += step) groups.add(blockOf(rows.slice(from, from + step)));
  const inOrder = [...new Set(rows.map(({ key }) => key))];
  deepStrictEqual(
    rowsIn(groups.rowsOfEach(groups.list().map(({ values }) => values))),
    inOrder.flatMap((key) => rows.filter((row) => row.key === key)),
  );
  groups.clear();
});
