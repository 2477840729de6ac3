// Rows in the forms that a message can carry.

import { type Arena, briefly, newCells, withArena } from '../../records/arena.js';
import { Block, type Column, joinBlocks } from '../../records/block.js';
import type { ColumnName } from '../../records/column-names.js';
import type { Scan } from '../../stages/decode/table/scan.js';
import { blocksOfStored, type StoredRows } from '../../storage/sorting/page-file.js';

/** A block without its methods. */
type SharedRows = Pick<Block, 'kind' | 'length' | 'columns' | 'texts'>;

export type SentRows = SharedRows | StoredRows;

/** Copies the rows into shared memory. What does not fit there is copied with the message. */
export function shareRows(blocks: Iterable<Block>, memory: Arena): SharedRows | undefined {
  return briefly(() => {
    const parts = [...blocks];
    if (parts.length === 0) return undefined;
    const { kind, length, columns, texts } = withArena(memory, () => joinBlocks(parts));
    return { kind, length, columns, texts };
  });
}

export function* blocksOfSent(rows: SentRows | undefined): Generator<Block> {
  if (rows && 'pages' in rows) yield* blocksOfStored(rows);
  else if (rows) yield new Block(rows.kind, rows.length, new Map(rows.columns), new Map(rows.texts));
}

/** A scan whose block is one array, since a message costs more for each array that it holds. */
export interface SentScan extends Omit<Scan, 'block'>, Omit<SharedRows, 'columns'> {
  names: ColumnName[];
  /** For each column its one value or NaN, and then the cells of those that vary. */
  cells: Float64Array;
}

/**
 * The cells go into shared memory. Transferring a buffer instead would make V8 check every later array access, at half
 * the speed.
 */
export function flattenScan({ block, ...rest }: Scan, memory: Arena): SentScan {
  const { kind, length, columns, texts } = block;
  const varying = [...columns.values()].filter((column) => typeof column !== 'number');
  const cells = withArena(memory, () => newCells(columns.size + varying.length * length));
  cells.set([...columns.values()].map((column) => (typeof column === 'number' ? column : Number.NaN)));
  for (const [index, column] of varying.entries()) cells.set(column, columns.size + index * length);
  return { ...rest, kind, length, texts, names: [...columns.keys()], cells };
}

/** Copies the cells, so that the shared memory can be released. */
export function restoreScan({ kind, length, texts, names, cells: shared, ...rest }: SentScan): Scan {
  const cells = shared.slice();
  const columns = new Map<ColumnName, Column>();
  let end = names.length;
  for (const [index, name] of names.entries()) {
    const varies = Number.isNaN(cells[index]);
    columns.set(name, varies ? cells.subarray(end, end + length) : cells[index]);
    if (varies) end += length;
  }
  return { ...rest, block: new Block(kind, length, columns, texts) };
}
