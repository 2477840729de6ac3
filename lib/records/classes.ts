// Most columns hold few different values. Logic about them runs once for each combination, in plain code.
import { BLANK } from '../values/cell.js';
import { type Block, type Column, cellsOf, HEADER } from './block.js';

/** The rows of a block, grouped by their values in some columns. */
export interface Classes {
  /** The class of each row; absent when all rows are of one class. */
  ids?: Int32Array;
  /** The first row of each class. */
  firstRows: number[];
}

/** Up to this many classes a search beats a Map, which boxes every double. */
const FEW = 12;

function refine(before: Int32Array, cells: Float64Array): Required<Classes> {
  const ids = new Int32Array(before.length);
  const firstRows: number[] = [];
  const many = new Map<number, Map<number, number>>();
  for (let row = 0; row < ids.length; row++) {
    const parent = before[row];
    const value = cells[row];
    const searched = Math.min(firstRows.length, FEW);
    let id = 0;
    while (id < searched && (cells[firstRows[id]] !== value || before[firstRows[id]] !== parent)) id++;
    if (id === FEW) {
      const siblings = many.get(parent) ?? new Map<number, number>();
      id = siblings.get(value) ?? firstRows.length;
      if (id === firstRows.length) many.set(parent, siblings.set(value, id));
    }
    if (id === firstRows.length) firstRows.push(row);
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

export function classify(block: Block, names: readonly string[]): Classes {
  let classes: Classes = { firstRows: block.length > 0 ? [0] : [] };
  for (const name of names) {
    const column = block.column(name);
    if (typeof column !== 'number') classes = refine(idsOf(classes, block.length), column);
  }
  return classes;
}

/** A column that gives each row the value of its class. */
export function spread({ ids }: Classes, values: readonly number[]): Column {
  if (!ids || values.every((value) => value === values[0])) return values[0] ?? BLANK;
  const lookup = Float64Array.from(values);
  const cells = new Float64Array(ids.length);
  for (let row = 0; row < ids.length; row++) cells[row] = lookup[ids[row]];
  return cells;
}

/** A column worked out from the named ones. `compute` sees one row of each class. */
export function derive(block: Block, names: readonly string[], compute: (row: number) => number): Column {
  const classes = classify(block, names);
  return spread(classes, classes.firstRows.map(compute));
}

/** Like `derive`, as cells for reading. */
export function deriveCells(block: Block, names: readonly string[], compute: (row: number) => number): Float64Array {
  return cellsOf(derive(block, names, compute), block.length);
}

/** Calls `act` for each row whose class gets an answer from `ask`, which sees one row of each class. */
export function forRowsWhere<T>(
  block: Block,
  names: readonly string[],
  ask: (row: number) => T | undefined | false,
  act: (row: number, answer: T) => void,
): void {
  const { ids, firstRows } = classify(block, names);
  const answers = firstRows.map(ask);
  if (!answers.some(Boolean)) return;
  for (let row = 0; row < block.length; row++) {
    const answer = answers[ids ? ids[row] : 0];
    if (answer) act(row, answer);
  }
}

/** The rows at which one of the named columns changes, and the first. */
export function runStarts(block: Block, names: readonly string[]): number[] {
  const varying = names.map((name) => block.column(name)).filter((column) => typeof column !== 'number');
  const starts = block.length > 0 ? [0] : [];
  for (let row = 1; row < block.length && varying.length > 0; row++) {
    let index = 0;
    while (index < varying.length && varying[index][row] === varying[index][row - 1]) index++;
    if (index < varying.length) starts.push(row);
  }
  return starts;
}

/** Rows make one batch while they have the same header values and come from the same header. */
export function batchStarts(block: Block, batchNames: readonly string[]): number[] {
  return runStarts(block, [HEADER, ...batchNames]);
}

/** Cuts a block wherever one of the named columns changes. */
export function* runsOf(block: Block, names: readonly string[]): Generator<Block> {
  const starts = runStarts(block, names);
  for (const [index, from] of starts.entries())
    yield starts.length === 1 ? block : block.slice(from, starts[index + 1] ?? block.length);
}

/** A column with one value from each start to the next. */
export function fillRuns(length: number, starts: readonly number[], values: readonly number[]): Column {
  if (values.every((value) => value === values[0])) return values[0];
  const cells = new Float64Array(length);
  for (const [index, from] of starts.entries()) cells.fill(values[index], from, starts[index + 1]);
  return cells;
}
