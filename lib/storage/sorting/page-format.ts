// How rows lie in a temporary file. A byte on disk costs more time than narrowing a cell does, so each column of a page
// takes the narrowest form that holds it exactly.
//
// A page is counted in words of eight bytes. It starts with its numbers of rows and columns and the length of its
// text. Each column then has its name's number, its form, a first value, and its cells. The texts come last, as JSON.

import type { Block, ColumnName } from '../../records/block.js';
import type { RowBuffer } from './row-buffer.js';

const PAGE_HEAD = 3;
const COLUMN_HEAD = 3;
/** `fewValues` has three further values and then a byte for each cell. `offsets` are 32-bit steps from the first value. */
const FORMS = { constant: 0, fewValues: 1, offsets: 2, doubles: 3 } as const;
const MOST_VALUES = 4;
const NO_TEXTS = new Map<ColumnName, string[]>();

/** The same bytes, seen in three sizes. */
export class PageMemory {
  readonly words: Float64Array;
  readonly integers: Int32Array;
  readonly bytes: Buffer;

  constructor(words: number) {
    this.words = new Float64Array(words);
    this.integers = new Int32Array(this.words.buffer);
    this.bytes = Buffer.from(this.words.buffer);
  }
}

function wordsOf(form: number, rows: number): number {
  if (form === FORMS.constant) return 0;
  if (form === FORMS.fewValues) return MOST_VALUES - 1 + ((rows + 7) >> 3);
  return form === FORMS.offsets ? (rows + 1) >> 1 : rows;
}

function isConstant(cells: Float64Array, rows: Int32Array): boolean {
  const first = cells[rows[0]];
  for (let index = 1; index < rows.length; index++) if (cells[rows[index]] !== first) return false;
  return true;
}

/** The first value stands just before `at`, so that all four are in a row. */
function writeFewValues(cells: Float64Array, rows: Int32Array, { words, bytes }: PageMemory, at: number): boolean {
  const start = (at + MOST_VALUES - 1) * 8;
  words[at] = words[at + 1] = words[at + 2] = Number.NaN;
  for (let index = 0, known = 1; index < rows.length; index++) {
    const cell = cells[rows[index]];
    // A sum of comparisons needs no branch, which would be guessed wrong for every other row.
    let which = +(cell === words[at]) + 2 * +(cell === words[at + 1]) + 3 * +(cell === words[at + 2]);
    if (cell !== words[at - 1 + which]) {
      if (known === MOST_VALUES) return false;
      which = known++;
      words[at - 1 + which] = cell;
    }
    bytes[start + index] = which;
  }
  return true;
}

/** Sums of halves are exact too, and any other fraction or an infinity fails the comparison. */
function writeOffsets(cells: Float64Array, rows: Int32Array, { integers }: PageMemory, at: number): boolean {
  const first = cells[rows[0]];
  for (let index = 0; index < rows.length; index++) {
    const cell = cells[rows[index]];
    const offset = (cell - first) | 0;
    if (first + offset !== cell) return false;
    integers[2 * at + index] = offset;
  }
  return true;
}

function writeDoubles(cells: Float64Array, rows: Int32Array, { words }: PageMemory, at: number): void {
  for (let index = 0; index < rows.length; index++) words[at + index] = cells[rows[index]];
}

/** Returns the form that it chose. */
function writeCells(cells: Float64Array, rows: Int32Array, memory: PageMemory, at: number): number {
  if (isConstant(cells, rows)) return FORMS.constant;
  if (writeFewValues(cells, rows, memory, at)) return FORMS.fewValues;
  if (writeOffsets(cells, rows, memory, at)) return FORMS.offsets;
  writeDoubles(cells, rows, memory, at);
  return FORMS.doubles;
}

export function textsOfPage({ texts }: Block, rows: Int32Array): Buffer | undefined {
  if (texts.size === 0) return undefined;
  return Buffer.from(
    JSON.stringify([...texts].map(([name, column]) => [name, Array.from(rows, (row) => column[row])])),
  );
}

export function mostWordsOfPage({ columns }: Block, rows: Int32Array, texts?: Buffer): number {
  return PAGE_HEAD + columns.size * (COLUMN_HEAD + MOST_VALUES + rows.length) + Math.ceil((texts?.length ?? 0) / 8);
}

/** Writes the given rows from the word `start` on, and returns where they end. */
export function writePage(
  { block, rows, texts }: { block: Block; rows: Int32Array; texts?: Buffer },
  numberOf: (name: ColumnName) => number,
  memory: PageMemory,
  start: number,
): number {
  const { words } = memory;
  words[start] = rows.length;
  words[start + 1] = block.columns.size;
  words[start + 2] = texts?.length ?? 0;
  let at = start + PAGE_HEAD;
  for (const [name, column] of block.columns) {
    words[at] = numberOf(name);
    words[at + 2] = typeof column === 'number' ? column : column[rows[0]];
    const form = typeof column === 'number' ? FORMS.constant : writeCells(column, rows, memory, at + COLUMN_HEAD);
    words[at + 1] = form;
    at += COLUMN_HEAD + wordsOf(form, rows.length);
  }
  return at + Math.ceil((texts?.copy(memory.bytes, at * 8) ?? 0) / 8);
}

/** Which rows of a page to read. */
export type RowRange = readonly [from: number, to: number];

function readFewValues(memory: PageMemory, at: number, cells: Float64Array, start: number, range: RowRange): void {
  const { words, bytes } = memory;
  const end = (at + MOST_VALUES - 1) * 8 + range[1];
  for (let byte = (at + MOST_VALUES - 1) * 8 + range[0], cell = start; byte < end; byte++)
    cells[cell++] = words[at - 1 + bytes[byte]];
}

function readOffsets(memory: PageMemory, at: number, cells: Float64Array, start: number, range: RowRange): void {
  const { words, integers } = memory;
  const first = words[at - 1];
  const end = 2 * at + range[1];
  for (let index = 2 * at + range[0], cell = start; index < end; index++) cells[cell++] = first + integers[index];
}

function readDoubles({ words }: PageMemory, at: number, cells: Float64Array, start: number, range: RowRange): void {
  const end = at + range[1];
  for (let index = at + range[0], cell = start; index < end; index++) cells[cell++] = words[index];
}

/** Adds rows of the page at the start of `memory` to the buffer. With `only`, it adds just that column. */
export function readPage(
  memory: PageMemory,
  names: readonly ColumnName[],
  target: RowBuffer,
  range: RowRange,
  only?: ColumnName,
): void {
  const { words } = memory;
  const [rows, count] = [words[0] | 0, range[1] - range[0]];
  let at = PAGE_HEAD;
  for (let column = 0; column < words[1]; column++) {
    const [name, form] = [names[words[at]], words[at + 1]];
    at += COLUMN_HEAD;
    if (only === undefined || name === only) {
      const read = form === FORMS.fewValues ? readFewValues : form === FORMS.offsets ? readOffsets : readDoubles;
      if (form === FORMS.constant) target.fill(name, words[at - 1], count);
      else read(memory, at, target.cellsFor(name, count), target.length, range);
    }
    at += wordsOf(form, rows);
  }
  target.endRows(count, words[2] > 0 && only === undefined ? readTexts(memory, at, range) : NO_TEXTS);
}

function readTexts({ words, bytes }: PageMemory, at: number, range: RowRange): Map<ColumnName, string[]> {
  const texts: [ColumnName, string[]][] = JSON.parse(bytes.toString('utf8', at * 8, at * 8 + words[2]));
  return new Map(texts.map(([name, column]) => [name, column.slice(...range)]));
}
