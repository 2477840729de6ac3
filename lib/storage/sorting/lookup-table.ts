import type { Block, ColumnName } from '../../records/block.js';
import type { Scratch, TempFile } from '../temp-file.js';
import { partitionPoint } from './sorted-order.js';

const PAGE_ROWS = 32;
/** A table may take this many times the memory of a sort, since it is read at random. */
const MEMORY_FACTOR = 4;

/** Rows that are found by a range of keys. A small table stays in memory, and a large one is read from disk by the page. */
export class LookupTable {
  /** The numbers in a row. Its key is the first. */
  readonly width: number;
  private readonly firstKeys: Float64Array;
  private readonly memory?: Float64Array;
  private readonly file?: TempFile;
  private pages = new Float64Array(0);
  private filled = 0;

  constructor(
    private readonly names: readonly ColumnName[],
    private readonly length: number,
    scratch: Scratch,
  ) {
    this.width = names.length;
    this.firstKeys = new Float64Array(Math.ceil(length / PAGE_ROWS));
    if (length * this.width * 8 <= scratch.sortMemory * MEMORY_FACTOR)
      this.memory = new Float64Array(length * this.width);
    else this.file = scratch.file();
  }

  /** The rows must come in the order of their keys. */
  append(block: Block): void {
    const { width } = this;
    const rows = this.memory?.subarray(this.filled * width) ?? this.room(block.length * width);
    for (const [index, name] of this.names.entries()) {
      const cells = block.cells(name);
      for (let row = 0; row < block.length; row++) rows[row * width + index] = cells[row];
    }
    for (let row = 0; row < block.length; row++, this.filled++)
      if (this.filled % PAGE_ROWS === 0) this.firstKeys[this.filled / PAGE_ROWS] = rows[row * width];
    this.file?.append(new Uint8Array(rows.buffer, 0, rows.byteLength));
  }

  private room(length: number): Float64Array {
    if (this.pages.length < length) this.pages = new Float64Array(length * 2);
    return this.pages.subarray(0, length);
  }

  /** The rows with keys from `least` to `most`, one after another. They are good until the next call. */
  find(least: number, most: number): Float64Array {
    const { firstKeys, width } = this;
    const firstPage = Math.max(0, partitionPoint(firstKeys.length, (page) => firstKeys[page] < least) - 1);
    let endPage = firstPage + 1;
    while (endPage < firstKeys.length && firstKeys[endPage] <= most) endPage++;
    let [from, to] = [firstPage * PAGE_ROWS * width, Math.min(this.length, endPage * PAGE_ROWS) * width];
    const rows = this.memory ?? this.room(to - from);
    if (this.file) {
      this.file.read(new Uint8Array(rows.buffer, 0, rows.byteLength), from * 8);
      [from, to] = [0, rows.length];
    }
    while (from < to && rows[from] < least) from += width;
    let end = from;
    while (end < to && rows[end] <= most) end += width;
    return rows.subarray(from, end);
  }
}
