import { BLANK, INVALID, orZero } from '../values/cell.js';
import { mix } from '../values/hash.js';
import { newCells, newRows } from './arena.js';
import { type Block, type Column, cellsOf } from './block.js';
import type { ColumnName } from './column-names.js';

export function hasBlanks(block: Block, name: ColumnName): boolean {
  const column = block.column(name);
  // indexOf is native code, and includes is slower.
  return typeof column === 'number' ? column === BLANK : column.indexOf(BLANK) >= 0;
}

/** Gives the rows that lack a value the one from `fallback`. */
export function fillBlanks(block: Block, name: ColumnName, fallback: Column): void {
  if (fallback === BLANK || !hasBlanks(block, name)) return;
  if (!block.has(name)) {
    block.set(name, fallback);
    return;
  }
  const cells = block.edit(name);
  for (let row = 0; row < cells.length; row++) {
    if (cells[row] === BLANK) cells[row] = typeof fallback === 'number' ? fallback : fallback[row];
  }
}

export function sumOf(block: Block, name: ColumnName, from = 0, to = block.length): number {
  const column = block.column(name);
  if (typeof column === 'number') return orZero(column) * (to - from);
  return sumOfCells(column, from, to);
}

/** Blank and invalid cells count as zero. */
export function sumOfCells(cells: Float64Array, from: number, to: number): number {
  let sum = 0;
  for (let row = from; row < to; row++) sum += orZero(cells[row]);
  return sum;
}

/** Whether every cell lies in the range, which a blank or invalid one never does. */
export function allWithin(block: Block, name: ColumnName, least: number, most: number): boolean {
  const column = block.column(name);
  if (typeof column === 'number') return column >= least && column <= most;
  const { length } = column;
  for (let row = 0; row < length; row++) {
    const cell = column[row];
    if (cell < least || cell > most) return false;
  }
  return true;
}

/** Adds two cells. A blank adds nothing, and an invalid one spoils the sum. */
export function addCells(a: number, b: number): number {
  if (a === INVALID || b === INVALID) return INVALID;
  return a === BLANK ? b : b === BLANK ? a : a + b;
}

export function addColumns(a: Column, b: Column, length: number): Column {
  if (typeof a === 'number' && typeof b === 'number') return addCells(a, b);
  const [first, second, sums] = [cellsOf(a, length), cellsOf(b, length), newCells(length)];
  for (let row = 0; row < length; row++) sums[row] = addCells(first[row], second[row]);
  return sums;
}

/** Orders two rows by the given columns. */
export function rowComparer(
  block: Block,
  names: readonly ColumnName[],
  compare: (a: number, b: number) => number,
): (a: number, b: number) => number {
  const varying = names.map((name) => block.column(name)).filter((column) => typeof column !== 'number');
  return (a, b) => {
    for (let index = 0; index < varying.length; index++) {
      const cells = varying[index];
      if (cells[a] !== cells[b]) return compare(cells[a], cells[b]);
    }
    return 0;
  };
}

/** A hash of each row in the named columns. */
export function hashRows(block: Block, names: readonly ColumnName[]): Int32Array {
  const hashes = newRows(block.length).fill(1);
  for (const name of names) {
    const cells = block.cells(name);
    const halves = new Int32Array(cells.buffer, cells.byteOffset, 2 * block.length);
    for (let row = 0; row < block.length; row++)
      hashes[row] = mix(mix(hashes[row], halves[2 * row]), halves[2 * row + 1]);
  }
  return hashes;
}

function rowsAbove(cells: Float64Array, limits: Float64Array, ids: Int32Array, scales: Float64Array): number[] {
  const rows: number[] = [];
  for (let row = 0; row < ids.length; row++)
    if (cells[row] > limits[ids[row]] * scales[row] && cells[row] !== INVALID) rows.push(row);
  return rows;
}

/** The rows whose value is above the limit of their class, or with `scale` above that many times another column. */
export function rowsAboveLimit(
  block: Block,
  name: ColumnName,
  limits: readonly number[],
  ids: Int32Array,
  scale?: ColumnName,
): number[] {
  const column = block.column(name);
  const mayBeAbove = (limit: number): boolean =>
    limit !== Number.POSITIVE_INFINITY && (typeof column !== 'number' || scale !== undefined || column > limit);
  if (!limits.some(mayBeAbove)) return [];
  return rowsAbove(
    block.cells(name),
    Float64Array.from(limits),
    ids,
    cellsOf(scale ? block.column(scale) : 1, block.length),
  );
}
