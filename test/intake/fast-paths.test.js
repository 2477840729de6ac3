// The readers written for speed, against plain ones.
const { parse } = require('csv-parse/sync');
const fc = require('fast-check');
const t = require('tap');
const { cellAt, fixedCells } = require('../../dist/lib/stages/decode/cells/cells.js');
const { bytesOf } = require('../../dist/lib/records/bytes.js');
const {
  allAlike,
  digitsReader,
  readDecimal,
  readPointed,
} = require('../../dist/lib/stages/decode/cells/fast-numbers.js');
const { splitRow, Tokenizer } = require('../../dist/lib/stages/decode/table/tokenizer.js');
const { parseAmount, parseImpliedAmount } = require('../../dist/lib/values/cents.js');
const { deepStrictEqual } = require('node:assert');

const holds = (name, ...property) =>
  t.doesNotThrow(() => fc.assert(fc.property(...property), { seed: 4, numRuns: 2000 }), name);
const textOf = (letters, maxLength) => fc.string({ unit: fc.constantFrom(...letters), maxLength });

const WIDTH = 4;
const cell = fc.record({ text: textOf('a1 é,;|\t"\r\n', 6), quoted: fc.boolean() });
const rows = fc.array(fc.tuple(fc.array(cell, { minLength: 1, maxLength: 6 }), fc.constantFrom('\r\n', '\n')), {
  maxLength: 6,
});

holds('the tokenizer finds the cells that csv-parse finds', rows, fc.constantFrom(...',;|\t'), (rows, delimiter) => {
  const write = ({ text, quoted }) =>
    quoted || /["\r\n]/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
  const lines = rows.map(([cells]) => cells.map(write).join(delimiter));
  const text = lines.map((line, index) => line + rows[index][1]).join('');
  const expected = parse(text, { delimiter, relax_column_count: true, record_delimiter: ['\r\n', '\n'] });
  const found = new Tokenizer(delimiter.charCodeAt(0), WIDTH).read(text, rows.length + 1);
  deepStrictEqual(
    [...found.cellCounts.subarray(0, found.count)],
    expected.map(({ length }) => length),
  );
  for (let column = 0; column < WIDTH; column++)
    deepStrictEqual(
      expected.map((_, row) => cellAt(found.cells(column), row)),
      expected.map((cells) => cells[column] ?? ''),
    );
  deepStrictEqual(
    lines.map((line) => splitRow(line, delimiter)),
    expected,
  );
});

const usualCell = textOf('a1 .-+,"\u012c', 13).map((text) =>
  /[,"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text,
);
const usualRows = fc.array(fc.array(usualCell, { minLength: WIDTH, maxLength: WIDTH }), { minLength: 1 });

holds('the tokenizer reads longer cells, four bytes at a time, as csv-parse does', usualRows, (rows) => {
  const text = rows.map((cells) => `${cells.join()}\r\n`).join('');
  const found = new Tokenizer(','.charCodeAt(0), WIDTH).read(text, rows.length + 1);
  deepStrictEqual(
    rows.map((cells, row) => cells.map((_, column) => cellAt(found.cells(column), row))),
    parse(text),
  );
});

function cellsOf(texts) {
  const from = new Int32Array(texts.length);
  for (let row = 1; row < texts.length; row++) from[row] = from[row - 1] + texts[row - 1].length + 1;
  const to = from.map((start, row) => start + texts[row].length);
  return { source: bytesOf(texts.join('9')), count: texts.length, from, to, fromShift: 0, toShift: 0 };
}

// The neighbours of the digits in ASCII, and a letter whose low byte is a digit.
const numberLike = fc.oneof(textOf('0123456789.-/: \u0131', 16), fc.stringMatching(/^-?\d{1,14}(\.\d{1,3})?$/));
const QUICK = [
  ['a decimal', readDecimal, parseAmount, /^-?\d{1,11}(\.\d\d?)?$/],
  ['an ESS amount', readPointed, (text) => parseImpliedAmount(text, false), /^\d{1,11}\.\d\d$/],
  ['implied decimals', digitsReader(1), (text) => parseImpliedAmount(text, true), /^\d{1,13}$/],
  ['an SSN', digitsReader(9, 9), Number, /^\d{9}$/],
];
for (const [name, quick, slow, clean] of QUICK) {
  holds(
    `${name} is read quickly if it is clean, to the parser's value`,
    fc.array(numberLike, { minLength: 1 }),
    (texts) => {
      const values = new Float64Array(texts.length);
      deepStrictEqual(
        quick(cellsOf(texts), values),
        texts.every((text) => clean.test(text)),
      );
      deepStrictEqual(
        [...values],
        texts.map((text) => (clean.test(text) ? slow(text) : Number.NaN)),
      );
    },
  );
}

const fixedAmounts = fc.integer({ min: 4, max: 14 }).chain((width) => {
  const digits = fc.string({ unit: fc.constantFrom(...'0123456789'), minLength: width, maxLength: width });
  const damage = fc.option(fc.tuple(fc.nat(width - 1), fc.constantFrom(...'0.-/: ,\u0131')), { freq: 2 });
  const amount = fc.tuple(digits, damage).map(([text, change]) => {
    const letters = [...text].with(-3, '.');
    return (change ? letters.with(...change) : letters).join('');
  });
  return fc.array(amount, { minLength: 1, maxLength: 4 });
});

holds('a fixed-width ESS amount is read quickly if it is clean, to the same value', fixedAmounts, (texts) => {
  const { source, from } = cellsOf(texts.map((text) => `9${text}`));
  const values = new Float64Array(texts.length);
  const expected = texts.map((text) => (/^\d+\.\d\d$/.test(text) ? parseImpliedAmount(text, false) : Number.NaN));
  const isAllRead = readPointed(fixedCells(source, from, { start: 1, end: 1 + texts[0].length }), values);
  deepStrictEqual([isAllRead, ...values], [!expected.some(Number.isNaN), ...expected]);
});

const fixedNumbers = fc.integer({ min: 3, max: 11 }).chain((width) => {
  const letter = fc.oneof(
    { arbitrary: fc.constantFrom(...'0123456789'), weight: 20 },
    { arbitrary: fc.constantFrom(...'.-/: \u00b1\u0131'), weight: 1 },
  );
  return fc.array(fc.string({ unit: letter, minLength: width, maxLength: width }), { minLength: 1, maxLength: 4 });
});

holds('a fixed-width number is read quickly if it has only digits, to the same value', fixedNumbers, (texts) => {
  const { source, from } = cellsOf(texts.map((text) => `9${text}`));
  const values = new Float64Array(texts.length);
  const expected = texts.map((text) => (/^\d+$/.test(text) ? Number(text) : Number.NaN));
  const isAllRead = digitsReader(1)(fixedCells(source, from, { start: 1, end: 1 + texts[0].length }), values);
  deepStrictEqual([isAllRead, ...values], [!expected.some(Number.isNaN), ...expected]);
});

holds(
  'cells are alike only if their texts are',
  textOf('ab', 9),
  fc.array(textOf('ab', 1), { minLength: 1, maxLength: 3 }),
  (start, ends) => {
    return allAlike(cellsOf(ends.map((end) => start + end))) === (new Set(ends).size === 1);
  },
);
