import type { Block } from '../../records/block.js';
import { classify, idsOf } from '../../records/classes.js';
import { type ColumnName, HEADER, ORIGIN } from '../../records/column-names.js';
import { hashRows } from '../../records/columns.js';
import { isValue } from '../../values/cell.js';

/** The details of one appearance of a batch. Two with equal `hash` hold the same details, in whatever order. */
export interface BatchContent {
  /** Its first row. */
  first: Block;
  hash: number;
}

/** Hashes each batch's details in the named columns. `keyNames` are the columns that tell the batches apart. */
export class BatchContents {
  readonly byKey = new Map<string, BatchContent>();

  constructor(
    private readonly keyNames: readonly ColumnName[],
    private readonly hashedNames: readonly ColumnName[],
  ) {}

  add(block: Block): void {
    const hashes = hashRows(block, this.hashedNames);
    const classes = classify(block, this.keyNames);
    const contents = classes.firstRows.map((row) => {
      const key = block.valuesAt(row, this.keyNames).join();
      const content = this.byKey.get(key) ?? { first: block.take(Int32Array.of(row)), hash: 0 };
      this.byKey.set(key, content);
      return content;
    });
    const ids = idsOf(classes, block.length);
    for (let row = 0; row < block.length; row++) contents[ids[row]].hash += hashes[row];
  }
}

/** Where a batch starts, by its first row: at its header if it has one. */
export function batchOriginOf(first: Block): number {
  return first.at(isValue(first.at(HEADER, 0)) ? HEADER : ORIGIN, 0);
}
