import { BLANK } from '../values/cell.js';
import { newCells, newRows } from './arena.js';
import { type ColumnName, EXPLAINED, FAULTY } from './column-names.js';
import type { FileKind } from './fields.js';

/** A value for each row, or one for all rows. Blocks share arrays, so use `edit` or `put` to change one. */
export type Column = number | Float64Array;

/** How many rows a stage aims to pass on at once. */
export const BLOCK_ROWS = 8192;

const MOST_REPEATED = 64;
const repeated = new Map<number, Float64Array>();

/** A column as an array, so that loops need no second version for constant columns. It may be longer than asked. */
export function cellsOf(value: Column, length: number): Float64Array {
  if (typeof value !== 'number') return value;
  let cells = repeated.get(value);
  if (!cells || cells.length < length) {
    if (repeated.size >= MOST_REPEATED) repeated.clear();
    cells = new Float64Array(length).fill(value);
    repeated.set(value, cells);
  }
  return cells;
}

/** Replaces an array of equal values with that value, so that later steps need no loop over the column. */
export function condense(cells: Float64Array): Column {
  const first = cells[0];
  for (let row = cells.length - 1; row > 0; row--) if (cells[row] !== first) return cells;
  return cells.length > 0 ? first : BLANK;
}

/**
 * Copies the given rows of `cells`. This is the busiest loop of a run, and on Node 20 it is twice as fast if it reads
 * four cells before it writes any.
 */
export function gatherInto(taken: Float64Array, cells: Float64Array, rows: Int32Array): void {
  const { length } = rows;
  let index = 0;
  for (; index < (length & 3); index++) taken[index] = cells[rows[index]];
  for (; index < length; index += 4) {
    const first = cells[rows[index]];
    const second = cells[rows[index + 1]];
    const third = cells[rows[index + 2]];
    const fourth = cells[rows[index + 3]];
    taken[index] = first;
    taken[index + 1] = second;
    taken[index + 2] = third;
    taken[index + 3] = fourth;
  }
}

function isSameIn(cells: Float64Array, rows: Int32Array): boolean {
  const first = cells[rows[0]];
  for (let index = rows.length - 1; index > 0; index--) if (cells[rows[index]] !== first) return false;
  return true;
}

function gather(cells: Float64Array, rows: Int32Array): Column {
  if (isSameIn(cells, rows)) return rows.length > 0 ? cells[rows[0]] : BLANK;
  const taken = newCells(rows.length);
  gatherInto(taken, cells, rows);
  return taken;
}

export function areConsecutive(rows: Int32Array): boolean {
  for (let index = 1; index < rows.length; index++) if (rows[index] !== rows[index - 1] + 1) return false;
  return rows.length > 0;
}

/** Rows of one kind, held as columns. */
export class Block {
  /** The steps that these rows have been through. Changing a row clears `checker` and `cleanBatchFilter`. */
  passed: { mapper?: boolean; checker?: boolean; cleanBatchFilter?: boolean } = {};
  private ownColumns?: Set<Column | undefined>;

  constructor(
    readonly kind: FileKind,
    readonly length: number,
    readonly columns = new Map<ColumnName, Column>(),
    readonly texts = new Map<ColumnName, string[]>(),
  ) {}

  column(name: ColumnName): Column {
    return this.columns.get(name) ?? BLANK;
  }

  /** For reading only, up to `length`. */
  cells(name: ColumnName): Float64Array {
    return cellsOf(this.column(name), this.length);
  }

  at(name: ColumnName, row: number): number {
    const column = this.column(name);
    return typeof column === 'number' ? column : column[row];
  }

  valuesAt(row: number, names: readonly ColumnName[]): number[] {
    const values: number[] = [];
    for (let index = 0; index < names.length; index++) values.push(this.at(names[index], row));
    return values;
  }

  textAt(name: ColumnName, row: number): string {
    return this.texts.get(name)?.[row] ?? '';
  }

  /** False means that every row is blank. True means that some row may have a value. */
  has(name: ColumnName): boolean {
    return this.column(name) !== BLANK;
  }

  set(name: ColumnName, column: Column): void {
    if (column === BLANK) this.columns.delete(name);
    else this.columns.set(name, column);
  }

  setTexts(name: ColumnName, textAt: (row: number) => string): void {
    const texts: string[] = [];
    for (let row = 0; row < this.length; row++) texts.push(textAt(row));
    this.texts.set(name, texts);
  }

  /** Replaces a column with a copy that the caller may change. */
  edit(name: ColumnName): Float64Array {
    const copy = newCells(this.length);
    copyColumn(this, name, copy, 0);
    this.columns.set(name, copy);
    return copy;
  }

  /** As `edit`, but it copies the column only the first time. Later calls, and `put`, change the same array. */
  writable(name: ColumnName): Float64Array {
    this.ownColumns ??= new Set();
    if (!this.ownColumns.has(this.columns.get(name))) this.ownColumns.add(this.edit(name));
    return this.cells(name);
  }

  put(name: ColumnName, row: number, value: number): void {
    this.writable(name)[row] = value;
  }

  flag(name: ColumnName, row: number): void {
    this.put(name, row, 1);
  }

  /** Marks a row whose error has been reported, so that what follows from the error is not reported too. */
  markExplained(row: number): void {
    this.flag(FAULTY, row);
    this.flag(EXPLAINED, row);
  }

  /** The given rows in the given order, in arrays of their own. */
  take(rows: Int32Array): Block {
    if (areConsecutive(rows)) return this.copyOfRows(rows[0], rows[0] + rows.length);
    const taken = new Block(this.kind, rows.length);
    for (const [name, column] of this.columns)
      taken.set(name, typeof column === 'number' ? column : gather(column, rows));
    for (const [name, texts] of this.texts) taken.setTexts(name, (row) => texts[rows[row]]);
    return taken;
  }

  filter(keep: (row: number) => boolean): Block {
    const rows = newRows(this.length);
    let count = 0;
    for (let row = 0; row < this.length; row++) if (keep(row)) rows[count++] = row;
    return count === this.length ? this : this.take(rows.subarray(0, count));
  }

  /** As `slice`, in arrays of their own. */
  copyOfRows(from: number, to: number): Block {
    const part = this.slice(from, to);
    for (const [name, column] of part.columns) if (typeof column !== 'number') part.edit(name);
    return part;
  }

  slice(from: number, to: number): Block {
    const part = new Block(this.kind, to - from);
    for (const [name, column] of this.columns)
      part.set(name, typeof column === 'number' ? column : condense(column.subarray(from, to)));
    for (const [name, texts] of this.texts) part.texts.set(name, texts.slice(from, to));
    return part;
  }

  /** The same rows without the named columns. */
  without(names: readonly ColumnName[]): Block {
    const narrow = new Block(this.kind, this.length);
    for (const [name, column] of this.columns) if (!names.includes(name)) narrow.columns.set(name, column);
    for (const [name, texts] of this.texts) if (!names.includes(name)) narrow.texts.set(name, texts);
    return narrow;
  }

  /** The same rows with only the named columns. */
  only(names: readonly ColumnName[]): Block {
    const narrow = new Block(this.kind, this.length);
    for (const name of names) narrow.set(name, this.column(name));
    return narrow;
  }
}

export function concat(blocks: readonly Block[]): Block {
  const parts = blocks.filter(({ length }) => length > 0);
  return parts.length <= 1 ? (parts[0] ?? blocks[0]) : joinBlocks(parts);
}

/** The rows of all the parts, in new arrays. */
export function joinBlocks(parts: readonly Block[]): Block {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const whole = new Block(parts[0].kind, length);
  const [names, textNames] = [new Set<ColumnName>(), new Set<ColumnName>()];
  for (const { columns, texts } of parts) {
    for (const name of columns.keys()) names.add(name);
    for (const name of texts.keys()) textNames.add(name);
  }
  for (const name of names) {
    const first = parts[0].column(name);
    if (typeof first === 'number' && parts.every((part) => part.column(name) === first)) {
      whole.set(name, first);
      continue;
    }
    const cells = newCells(whole.length);
    let at = 0;
    for (const part of parts) {
      copyColumn(part, name, cells, at);
      at += part.length;
    }
    whole.set(name, cells);
  }
  for (const name of textNames) {
    const texts = parts.flatMap((part) => part.texts.get(name) ?? new Array<string>(part.length).fill(''));
    whole.texts.set(name, texts);
  }
  return whole;
}

export function copyColumn(block: Block, name: ColumnName, target: Float64Array, at: number): void {
  const column = block.column(name);
  if (typeof column === 'number') target.fill(column, at, at + block.length);
  else target.set(column, at);
}

/** The number of rows, with each 32 characters of text counted as one more. */
export function weightOf({ length, texts }: Block): number {
  let characters = 0;
  for (const column of texts.values()) for (const text of column) characters += text.length;
  return length + (characters >>> 5);
}
