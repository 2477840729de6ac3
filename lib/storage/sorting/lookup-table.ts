import type { Block } from '../../records/block.js';
import type { ColumnName } from '../../records/column-names.js';
import type { Scratch, TempFile } from '../temp-file.js';

const PAGE_ROWS = 32;
/** A table may take this many times the memory of a sort, since it is read at random. */
const MEMORY_FACTOR = 2;

export const NOT_FOUND = -1;

/**
 * Of `count` ascending keys that lie `step` apart, the place of the last that is at most `key`, or else of the first.
 */
function lastAtMost(keys: Float64Array, from: number, count: number, step: number, key: number): number {
  let at = from;
  for (let left = count; left > 1; left -= left >> 1) {
    const jump = (left >> 1) * step;
    if (keys[at + jump] <= key) at += jump;
  }
  return at;
}

/** Rows that are found by a key. A large table lies on disk, and only the pages that were read last stay in memory. */
export class LookupTable {
  /** The numbers in a row. Its key is the first. */
  private readonly width: number;
  private readonly firstKeys: Float64Array;
  /** 1 for a page whose first key is also the last of the page before. */
  private readonly continuesKey: Uint8Array;
  /** Room for some pages. Each page has one place, which it may have to share. */
  readonly memory: Float64Array;
  private readonly pageInPlace: Int32Array;
  private readonly file?: TempFile;
  private filled = 0;
  private lastKey = Number.NaN;
  /** The page that was searched last. Keys often come in order. */
  private page = 0;

  constructor(
    private readonly names: readonly ColumnName[],
    private readonly length: number,
    scratch: Scratch,
  ) {
    this.width = names.length;
    const pages = Math.ceil(length / PAGE_ROWS);
    const places = Math.min(pages, Math.ceil((scratch.sortMemory * MEMORY_FACTOR) / (PAGE_ROWS * this.width * 8)));
    this.firstKeys = new Float64Array(pages);
    this.continuesKey = new Uint8Array(pages);
    this.memory = new Float64Array(places * PAGE_ROWS * this.width);
    this.file = places < pages ? scratch.file() : undefined;
    this.pageInPlace = new Int32Array(places).map((_, place) => (this.file ? -1 : place));
  }

  /** The rows must come in the order of their keys. */
  append(block: Block): void {
    const { width, memory } = this;
    const columns = this.names.map((name) => block.cells(name));
    for (let row = 0; row < block.length; row++) {
      const at = (this.filled * width) % memory.length;
      for (let index = 0; index < width; index++) memory[at + index] = columns[index][row];
      if (this.filled % PAGE_ROWS === 0) {
        this.firstKeys[this.filled / PAGE_ROWS] = memory[at];
        this.continuesKey[this.filled / PAGE_ROWS] = Number(memory[at] === this.lastKey);
      }
      this.lastKey = memory[at];
      this.filled++;
      if (at + width === memory.length || this.filled === this.length)
        this.file?.append(new Uint8Array(memory.buffer, 0, (at + width) * 8));
    }
  }

  private rowsIn(page: number): number {
    return Math.min(PAGE_ROWS, this.length - page * PAGE_ROWS);
  }

  /** Where the page's rows start in `memory`. */
  private load(page: number): number {
    const place = page % this.pageInPlace.length;
    const from = place * PAGE_ROWS * this.width;
    if (this.pageInPlace[place] !== page) {
      const bytes = new Uint8Array(this.memory.buffer, from * 8, this.rowsIn(page) * this.width * 8);
      this.file?.read(bytes, page * PAGE_ROWS * this.width * 8);
      this.pageInPlace[place] = page;
    }
    return from;
  }

  /** The last page that could have the key. */
  private pageOf(key: number): number {
    const { firstKeys, page } = this;
    const isSame = page + 1 < firstKeys.length && firstKeys[page] <= key && key < firstKeys[page + 1];
    if (!isSame) this.page = lastAtMost(firstKeys, 0, firstKeys.length, 1, key);
    return this.page;
  }

  /** The rows with this key, each as its numbers. */
  find(key: number): number[][] {
    const { memory, width } = this;
    const found: number[][] = [];
    if (this.length === 0) return found;
    const last = this.pageOf(key);
    let page = last;
    while (this.firstKeys[page] === key && this.continuesKey[page]) page--;
    for (; page <= last; page++) {
      const from = this.load(page);
      for (let at = from, to = from + this.rowsIn(page) * width; at < to && memory[at] <= key; at += width)
        if (memory[at] === key) found.push(this.names.map((_, index) => memory[at + index]));
    }
    return found;
  }

  /** Where the row with this key lies in `memory`, until the next search. NOT_FOUND also if there are several. */
  findOnly(key: number): number {
    const { memory, width } = this;
    if (this.length === 0) return NOT_FOUND;
    const page = this.pageOf(key);
    const from = this.load(page);
    const at = lastAtMost(memory, from, this.rowsIn(page), width, key);
    const isRepeated = at === from ? this.continuesKey[page] === 1 : memory[at - width] === key;
    return memory[at] === key && !isRepeated ? at : NOT_FOUND;
  }
}
