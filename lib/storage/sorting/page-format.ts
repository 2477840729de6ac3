// How rows lie in a temporary file. A byte on disk costs more time than narrowing a cell does, so each column of a page
// takes the narrowest form that holds it exactly.
//
// A page is counted in words of eight bytes. It starts with its numbers of rows and columns and the length of its
// text. Each column then has its name's number, its form, a first value, and its cells. The texts come last, as JSON.

import type { Block } from '../../records/block.js';
import type { ColumnName } from '../../records/column-names.js';
import type { RowBuffer } from './row-buffer.js';

const PAGE_HEAD = 3;
const COLUMN_HEAD = 3;
/**
 * `fewValues` has three further values and then a byte for each cell. `offsets` are 32-bit steps from the first value.
 */
const FORMS = { constant: 0, fewValues: 1, offsets: 2, doubles: 3 } as const;
const MOST_VALUES = 4;
const NO_TEXTS = new Map<ColumnName, string[]>();

export type RowRange = readonly [from: number, to: number];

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

function isConstant(cells: Float64Array, from: number, to: number): boolean {
  const first = cells[from];
  for (let row = to - 1; row > from; row--) if (cells[row] !== first) return false;
  return true;
}

/** The first value stands just before `at`, so that all four are in a row. */
function writeFewValues(
  cells: Float64Array,
  from: number,
  to: number,
  { words, bytes }: PageMemory,
  at: number,
): boolean {
  words[at] = words[at + 1] = words[at + 2] = Number.NaN;
  for (let row = from, known = 1, byte = (at + MOST_VALUES - 1) * 8; row < to; row++) {
    const cell = cells[row];
    // A sum of comparisons needs no branch, which would be guessed wrong for every other row.
    let which = +(cell === words[at]) + 2 * +(cell === words[at + 1]) + 3 * +(cell === words[at + 2]);
    if (cell !== words[at - 1 + which]) {
      if (known === MOST_VALUES) return false;
      which = known++;
      words[at - 1 + which] = cell;
    }
    bytes[byte++] = which;
  }
  return true;
}

/** An infinity, a fraction or too long a step fails the comparison. */
function writeOffsets(cells: Float64Array, from: number, to: number, { integers }: PageMemory, at: number): boolean {
  const first = cells[from];
  for (let row = from, index = 2 * at; row < to; row++) {
    const offset = (cells[row] - first) | 0;
    if (first + offset !== cells[row]) return false;
    integers[index++] = offset;
  }
  return true;
}

/** Returns the form that it chose. */
function writeCells(cells: Float64Array, [from, to]: RowRange, memory: PageMemory, at: number): number {
  if (isConstant(cells, from, to)) return FORMS.constant;
  if (writeFewValues(cells, from, to, memory, at)) return FORMS.fewValues;
  if (writeOffsets(cells, from, to, memory, at)) return FORMS.offsets;
  memory.words.set(cells.subarray(from, to), at);
  return FORMS.doubles;
}

export function textsOfPage({ texts }: Block, range: RowRange): Buffer | undefined {
  if (texts.size === 0) return undefined;
  return Buffer.from(JSON.stringify([...texts].map(([name, column]) => [name, column.slice(...range)])));
}

export function mostWordsOfPage({ columns }: Block, [from, to]: RowRange, texts?: Buffer): number {
  return PAGE_HEAD + columns.size * (COLUMN_HEAD + MOST_VALUES + to - from) + Math.ceil((texts?.length ?? 0) / 8);
}

/** Writes the given rows from the word `start` on, and returns where they end. */
export function writePage(
  { block, range, texts }: { block: Block; range: RowRange; texts?: Buffer },
  numberOf: (name: ColumnName) => number,
  memory: PageMemory,
  start: number,
): number {
  const { words } = memory;
  const rows = range[1] - range[0];
  words[start] = rows;
  words[start + 1] = block.columns.size;
  words[start + 2] = texts?.length ?? 0;
  let at = start + PAGE_HEAD;
  for (const [name, column] of block.columns) {
    words[at] = numberOf(name);
    words[at + 2] = typeof column === 'number' ? column : column[range[0]];
    const form = typeof column === 'number' ? FORMS.constant : writeCells(column, range, memory, at + COLUMN_HEAD);
    words[at + 1] = form;
    at += COLUMN_HEAD + wordsOf(form, rows);
  }
  return at + Math.ceil((texts?.copy(memory.bytes, at * 8) ?? 0) / 8);
}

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
  cells.set(words.subarray(at + range[0], at + range[1]), start);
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
    const name = names[words[at] | 0];
    const form = words[at + 1];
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
