// Most columns hold few different values. Logic about them runs once for each combination, in plain code.

import { BLANK } from '../values/cell.js';
import { newCells, newRows } from './arena.js';
import { type Block, type Column, cellsOf, gatherInto } from './block.js';
import { type ColumnName, HEADER } from './column-names.js';

/** The rows of a block, grouped by their values in some columns. */
export interface Classes {
  /** The class of each row; absent when all rows are of one class. */
  ids?: Int32Array;
  /** The first row of each class. */
  firstRows: number[];
}

const SHORTEST_RUN = 12;
const FIRST_RUN_CREDIT = 256;

/** An open hash table of the first rows of classes. A Map would box every double. */
let table = new Int32Array(0);

/** Whether all rows of a class have the same value in `cells`, as the rows of one pay date have the same period. */
function isUniformInClasses({ ids, firstRows }: Required<Classes>, cells: Float64Array): boolean {
  const values = newCells(firstRows.length);
  for (let id = 0; id < firstRows.length; id++) values[id] = cells[firstRows[id]];
  for (let row = 0; row < ids.length; row++) if (cells[row] !== values[ids[row]]) return false;
  return true;
}

function endOfRun(before: Int32Array, cells: Float64Array, from: number): number {
  const { length } = before;
  const parent = before[from];
  const cell = cells[from];
  let row = from + 1;
  while (row < length && cells[row] === cell && before[row] === parent) row++;
  return row;
}

/** Splits each class by the values in `cells`. Returns undefined if there turn out to be too many for `bits`. */
function split(before: Int32Array, cells: Float64Array, bits: number): Required<Classes> | undefined {
  const { length } = before;
  const size = 1 << bits;
  if (table.length < size) table = new Int32Array(size);
  const slots = table.fill(-1, 0, size);
  const halves = new Int32Array(cells.buffer, cells.byteOffset, 2 * length);
  const ids = newRows(length);
  const firstRows: number[] = [];
  // Dates and employers come in runs, which need only one search each. Short runs use up the credit, and then runs are no longer looked for.
  let runCredit = FIRST_RUN_CREDIT;
  for (let row = 0; row < length; row++) {
    const parent = before[row];
    const hash = (halves[2 * row] ^ halves[2 * row + 1]) + Math.imul(parent, 0x2c1b3c6d);
    let slot = Math.imul(hash, 0x9e3779b1) >>> (32 - bits);
    let first = slots[slot];
    while (first >= 0 && (cells[first] !== cells[row] || before[first] !== parent)) {
      slot = (slot + 1) & (size - 1);
      first = slots[slot];
    }
    if (first >= 0) {
      ids[row] = ids[first];
    } else {
      slots[slot] = row;
      ids[row] = firstRows.push(row) - 1;
      if (4 * firstRows.length > size) return undefined;
    }
    if (runCredit < 0) continue;
    const end = endOfRun(before, cells, row);
    runCredit += end - row - SHORTEST_RUN;
    if (end > row + 1) ids.fill(ids[row], row, end);
    row = end - 1;
  }
  return { ids, firstRows };
}

let zeros = new Int32Array(0);

/** The class of each row, for reading only. */
export function idsOf({ ids }: Classes, length: number): Int32Array {
  if (!ids && zeros.length < length) zeros = new Int32Array(length * 2);
  return ids ?? zeros.subarray(0, length);
}

/** The classes of rows that also agree in one more column. */
export function refine(classes: Classes, column: Column): Classes {
  if (typeof column === 'number') return classes;
  const { ids, firstRows } = classes;
  if (ids && isUniformInClasses({ ids, firstRows }, column)) return classes;
  for (let bits = firstRows.length > 64 ? 13 : 10; ; bits += 3) {
    const refined = split(idsOf(classes, column.length), column, bits);
    if (refined) return refined;
  }
}

export function classify(block: Block, names: readonly ColumnName[]): Classes {
  let classes: Classes = { firstRows: block.length > 0 ? [0] : [] };
  for (const name of names) classes = refine(classes, block.column(name));
  return classes;
}

/** The distinct values of a column. For a code, this is several times faster than classifying the rows. */
export function distinctValues(block: Block, name: ColumnName): number[] {
  const column = block.column(name);
  if (block.length === 0) return [];
  if (typeof column === 'number') return [column];
  const values: number[] = [];
  for (let row = 0; row < column.length; row = nextOther(column, row, values))
    if (values.push(column[row]) > 4) return classify(block, [name]).firstRows.map((first) => column[first]);
  return values;
}

/** The next row that has none of up to four values. A sum of comparisons needs only one branch. */
function nextOther(cells: Float64Array, from: number, [a, b = a, c = a, d = a]: readonly number[]): number {
  let row = from;
  for (; row < cells.length; row++) {
    const cell = cells[row];
    if (+(cell === a) + +(cell === b) + +(cell === c) + +(cell === d) === 0) break;
  }
  return row;
}

/** A column that gives each row the value of its class. */
export function spread(classes: Classes, valueAt: (firstRow: number, id: number) => number): Column {
  const { ids, firstRows } = classes;
  const values = firstRows.map(valueAt);
  if (!ids || values.every((value) => value === values[0])) return values[0] ?? BLANK;
  const [cells, byClass] = [newCells(ids.length), newCells(values.length)];
  byClass.set(values);
  gatherInto(cells, byClass, ids);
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
  for (let row = nextChange(cells, 0); row < cells.length; row = nextChange(cells, row)) rows.push(row);
  return rows;
}

function nextChange(cells: Float64Array, from: number): number {
  const { length } = cells;
  const cell = cells[from];
  let row = from + 1;
  while (row < length && cells[row] === cell) row++;
  return row;
}

/** The rows at which one of the named columns changes, and the first. */
export function runStarts(block: Block, names: readonly ColumnName[]): number[] {
  if (block.length === 0) return [];
  const varying = names.map((name) => block.column(name)).filter((column) => typeof column !== 'number');
  const changes = [0].concat(...varying.map(changesIn));
  return varying.length > 1 ? [...new Set(changes)].sort((a, b) => a - b) : changes;
}

/** The rows at which a batch starts: a header value changes, or the row comes from another header record. */
export function batchStarts(block: Block, batchNames: readonly ColumnName[]): number[] {
  return runStarts(block, [HEADER, ...batchNames]);
}

/** A column with one value from each start to the next. */
export function fillRuns(length: number, starts: readonly number[], values: readonly number[]): Column {
  if (values.every((value) => value === values[0])) return values[0];
  const cells = newCells(length);
  for (const [index, from] of starts.entries()) cells.fill(values[index], from, starts[index + 1]);
  return cells;
}
