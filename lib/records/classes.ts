// Most columns hold few different values. Logic about them runs once for each combination, in plain code.

import { BLANK } from '../values/cell.js';
import { newCells, newRows } from './arena.js';
import { type Block, type Column, type ColumnName, cellsOf, HEADER } from './block.js';

/** The rows of a block, grouped by their values in some columns. */
export interface Classes {
  /** The class of each row; absent when all rows are of one class. */
  ids?: Int32Array;
  /** The first row of each class. */
  firstRows: number[];
}

/** An open hash table of class numbers plus one. A Map would box every double. */
let table = new Int32Array(0);

/** Splits each class by the values in `cells`. Returns undefined if there turn out to be too many for `bits`. */
function refine(before: Int32Array, cells: Float64Array, bits: number): Required<Classes> | undefined {
  const size = 1 << bits;
  if (table.length < size) table = new Int32Array(size);
  const slots = table.fill(0, 0, size);
  const halves = new Int32Array(cells.buffer, cells.byteOffset, 2 * before.length);
  const ids = newRows(before.length);
  const firstRows: number[] = [];
  for (let row = 0; row < ids.length; row++) {
    const parent = before[row];
    let slot =
      Math.imul(Math.imul(halves[2 * row] + parent, 0x2c1b3c6d) ^ halves[2 * row + 1], 0x9e3779b1) >>> (32 - bits);
    let id = slots[slot] - 1;
    while (id >= 0 && (cells[firstRows[id]] !== cells[row] || before[firstRows[id]] !== parent)) {
      slot = (slot + 1) & (size - 1);
      id = slots[slot] - 1;
    }
    if (id < 0) {
      id = firstRows.length;
      slots[slot] = firstRows.push(row);
      if (2 * id > size) return undefined;
    }
    ids[row] = id;
  }
  return { ids, firstRows };
}

let zeros = new Int32Array(0);

/** The class of each row, for reading only. */
export function idsOf({ ids }: Classes, length: number): Int32Array {
  if (!ids && zeros.length < length) zeros = new Int32Array(length * 2);
  return ids ?? zeros.subarray(0, length);
}

export function classify(block: Block, names: readonly ColumnName[]): Classes {
  let classes: Classes = { firstRows: block.length > 0 ? [0] : [] };
  for (const name of names) {
    const column = block.column(name);
    if (typeof column === 'number') continue;
    let refined: Classes | undefined;
    for (let bits = 8; !refined; bits += 4) refined = refine(idsOf(classes, block.length), column, bits);
    classes = refined;
  }
  return classes;
}

function lookUp(values: Float64Array, ids: Int32Array, cells: Float64Array): void {
  for (let row = 0; row < ids.length; row++) cells[row] = values[ids[row]];
}

/** A column that gives each row the value of its class. */
export function spread(classes: Classes, valueAt: (firstRow: number, id: number) => number): Column {
  const { ids, firstRows } = classes;
  const values = firstRows.map(valueAt);
  if (!ids || values.every((value) => value === values[0])) return values[0] ?? BLANK;
  const cells = newCells(ids.length);
  lookUp(Float64Array.from(values), ids, cells);

  return cells;
}

/** A column worked out from the named ones. `compute` sees one row of each class. */
export function derive(block: Block, names: readonly ColumnName[], compute: (row: number) => number): Column {
  return spread(classify(block, names), compute);
}

/** Like `derive`, as cells for reading. */
export function deriveCells(
  block: Block,
  names: readonly ColumnName[],
  compute: (row: number) => number,
): Float64Array {
  return cellsOf(derive(block, names, compute), block.length);
}

function changesIn(cells: Float64Array): number[] {
  const rows: number[] = [];
  for (let row = 1; row < cells.length; row++) if (cells[row] !== cells[row - 1]) rows.push(row);
  return rows;
}

/** The rows at which one of the named columns changes, and the first. */
export function runStarts(block: Block, names: readonly ColumnName[]): number[] {
  let starts = block.length > 0 ? [0] : [];
  for (const name of names) {
    const column = block.column(name);
    if (typeof column === 'number') continue;
    const changes = changesIn(column);
    starts = starts.length === 1 ? [0, ...changes] : [...new Set([...starts, ...changes])].sort((a, b) => a - b);
  }
  return starts;
}

/** The rows at which a batch starts: a header value changes, or the row comes from another header record. */
export function batchStarts(block: Block, batchNames: readonly ColumnName[]): number[] {
  return runStarts(block, [HEADER, ...batchNames]);
}

/** Cuts a block wherever one of the named columns changes. */
export function* runsOf(block: Block, names: readonly ColumnName[]): Generator<Block> {
  const starts = runStarts(block, names);
  for (const [index, from] of starts.entries())
    yield starts.length === 1 ? block : block.slice(from, starts[index + 1] ?? block.length);
}

/** A column with one value from each start to the next. */
export function fillRuns(length: number, starts: readonly number[], values: readonly number[]): Column {
  if (values.every((value) => value === values[0])) return values[0];
  const cells = newCells(length);
  for (const [index, from] of starts.entries()) cells.fill(values[index], from, starts[index + 1]);
  return cells;
}
