import type { Block, ColumnName } from '../../records/block.js';
import type { Scratch, TempFile } from '../temp-file.js';
import { partitionPoint } from './sorted-order.js';

const PAGE_ROWS = 32;
/** A table may take this many times the memory of a sort, since it is read at random. */
const MEMORY_FACTOR = 2;

/** Rows that are found by a key. A large table lies on disk, and only the pages that were read last stay in memory. */
export class LookupTable {
  /** The numbers in a row. Its key is the first. */
  private readonly width: number;
  private readonly firstKeys: Float64Array;
  /** Room for some pages. Each page has one place, which it may have to share. */
  private readonly memory: Float64Array;
  private readonly pageInPlace: Int32Array;
  private readonly file?: TempFile;
  private filled = 0;

  constructor(
    private readonly names: readonly ColumnName[],
    private readonly length: number,
    scratch: Scratch,
  ) {
    this.width = names.length;
    const pages = Math.ceil(length / PAGE_ROWS);
    const places = Math.min(pages, Math.ceil((scratch.sortMemory * MEMORY_FACTOR) / (PAGE_ROWS * this.width * 8)));
    this.firstKeys = new Float64Array(pages);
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
      if (this.filled % PAGE_ROWS === 0) this.firstKeys[this.filled / PAGE_ROWS] = memory[at];
      this.filled++;
      if (at + width === memory.length || this.filled === this.length)
        this.file?.append(new Uint8Array(memory.buffer, 0, (at + width) * 8));
    }
  }

  /** Where the page's rows start and end in `memory`. */
  private load(page: number): [from: number, to: number] {
    const place = page % this.pageInPlace.length;
    const from = place * PAGE_ROWS * this.width;
    const size = Math.min(PAGE_ROWS, this.length - page * PAGE_ROWS) * this.width;
    if (this.pageInPlace[place] !== page) {
      this.file?.read(new Uint8Array(this.memory.buffer, from * 8, size * 8), page * PAGE_ROWS * this.width * 8);
      this.pageInPlace[place] = page;
    }
    return [from, from + size];
  }

  /** The rows with this key, each as its numbers. */
  find(key: number): number[][] {
    const { firstKeys, memory, width } = this;
    const found: number[][] = [];
    const first = Math.max(0, partitionPoint(firstKeys.length, (page) => firstKeys[page] < key) - 1);
    for (let page = first; page < firstKeys.length && firstKeys[page] <= key; page++) {
      const [from, to] = this.load(page);
      for (let at = from; at < to && memory[at] <= key; at += width)
        if (memory[at] === key) found.push(this.names.map((_, index) => memory[at + index]));
    }
    return found;
  }
}
