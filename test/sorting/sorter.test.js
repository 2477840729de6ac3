const t = require('tap');
const fc = require('fast-check');
const { Sorter } = require('../../dist/lib/storage/sorting/sorter.js');
const { Scratch } = require('../../dist/lib/storage/temp-file.js');
const { Block } = require('../../dist/lib/records/block.js');
const { classify, idsOf } = require('../../dist/lib/records/classes.js');
const { linesOf, textsOf } = require('../../dist/lib/records/lines.js');

const holds = (t, property, numRuns = 100) => t.doesNotThrow(() => fc.assert(property, { seed: 17, numRuns }));
const sameJson = (a, b) => JSON.stringify(a) === JSON.stringify(b);

function blockOf(columns) {
  const block = new Block('contribution', Object.values(columns)[0].length);
  for (const [name, cells] of Object.entries(columns)) block.set(name, Float64Array.from(cells));
  return block;
}

const rowsIn = (blocks) =>
  [...blocks].flatMap((block) =>
    Array.from({ length: block.length }, (_, row) => [
      block.at('key', row),
      block.at('place', row),
      block.textAt('note', row),
    ]),
  );

t.test('the sorter is a stable sort, in memory or through any number of runs', async (t) => {
  const shapes = fc.record({
    count: fc.integer({ min: 1, max: 18_000 }),
    keys: fc.constantFrom(1, 5, 700, 1e9),
    step: fc.constantFrom(7, 60, 1500),
    sortMemory: fc.constantFrom(1, 5000, 1e8),
    isOrdered: fc.boolean(),
  });
  holds(
    t,
    fc.property(shapes, ({ count, keys, step, sortMemory, isOrdered }) => {
      const rows = Array.from({ length: count }, (_, place) => [
        isOrdered ? Math.floor((place * keys) / count) : (place * place * 7919) % keys,
        place,
        `é${place}`,
      ]);
      const sorter = new Sorter('key', new Scratch({ sortMemory }));
      for (let from = 0; from < count; from += step) {
        const part = rows.slice(from, from + step);
        const block = blockOf({ key: part.map(([key]) => key), place: part.map(([, place]) => place) });
        block.texts.set(
          'note',
          part.map(([, , note]) => note),
        );
        sorter.add(block);
      }
      const [wanted] = rows[count >> 1];
      const isRight =
        sameJson(
          rowsIn(sorter.all()),
          rows.toSorted(([a], [b]) => a - b),
        ) &&
        sameJson(
          rowsIn(sorter.withKey(wanted)),
          rows.filter(([key]) => key === wanted),
        );
      sorter.clear();
      return isRight;
    }),
    60,
  );
});

t.test('rows are of one class exactly when they agree', async (t) => {
  const cell = fc.oneof(
    fc.integer({ min: 0, max: 3 }),
    fc.integer({ min: 0, max: 2000 }),
    fc.constantFrom(Infinity, -Infinity, 2 ** 52),
  );
  holds(
    t,
    fc.property(fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 600, size: 'max' }), (rows) => {
      const classes = classify(blockOf({ a: rows.map(([a]) => a), b: rows.map(([, b]) => b) }), ['a', 'b']);
      const keys = rows.map(String);
      return idsOf(classes, rows.length).every((id, row) => classes.firstRows[id] === keys.indexOf(keys[row]));
    }),
  );
});

t.test('the shortcut for lines of equal length finds the lines that a search does', async (t) => {
  const pieces = fc.constantFrom(
    'abcd',
    'abcdefghijkl',
    'abcdefghijkl\r\n',
    'abcd\n',
    'ab\rd',
    'abcde\nghijkl',
    'abcdefghij\rl',
    '\t',
    '\r',
    '\n',
    '\r\n',
  );
  holds(
    t,
    fc.property(fc.array(pieces, { minLength: 1, maxLength: 30 }), (parts) => {
      const text = parts.join('');
      return sameJson(textsOf(linesOf(text, 1, {})), text.replace(/(\r\n|\r|\n)$/, '').split(/\r\n|\r|\n/));
    }),
    3000,
  );
});
