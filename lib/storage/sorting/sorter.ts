import { briefly } from '../../records/arena.js';
import { BLOCK_ROWS, type Block } from '../../records/block.js';
import type { ColumnName } from '../../records/column-names.js';
import type { Scratch } from '../temp-file.js';
import { inRanges, PageFile } from './page-file.js';
import { RowBuffer } from './row-buffer.js';
import { isSorted, partitionPoint, sortedOrder } from './sorted-order.js';
import { RangeReader, type SortedRun, writeSorted } from './sorted-runs.js';

/** Each range reads a page of every run in part, so with more runs than this it is quicker to merge some first. */
const MOST_RUNS = 32;

/** A stable sort by one column, on disk when the rows pass the budget. Add every row, then read, then clear. */
export class Sorter {
  length = 0;
  private buffer = new RowBuffer();
  private readonly pageBuffer = new RowBuffer();
  private held?: Block;
  private runs: SortedRun[] = [];
  private pages?: PageFile;
  /** The page that `withKey` has read last. The next key is often in it too. */
  private lastRead?: { position: number; rows: Block };

  constructor(
    private readonly key: ColumnName,
    private readonly scratch: Scratch,
  ) {}

  /** Copies the rows. */
  add(block: Block): void {
    if (block.length === 0) return;
    this.length += block.length;
    this.buffer.append(block);
    if (this.buffer.bytes > this.scratch.sortMemory) this.spill();
  }

  private sortBuffer(): Block {
    const { buffer, key } = this;
    const keys = buffer.view().column(key);
    if (typeof keys !== 'number' && !isSorted(keys)) briefly(() => buffer.reorder(sortedOrder(keys)));
    return buffer.view();
  }

  /** Writes the buffer at the end of a run: the given one, or else the last if the order allows. */
  private spill(given?: SortedRun): void {
    if (this.buffer.length === 0) return;
    this.pages ??= new PageFile(this.scratch.file(), this.buffer.kind);
    const written = writeSorted(this.pages, this.key, this.sortBuffer());
    this.buffer.clear();
    const last = this.runs.at(-1);
    const run = given ?? (last && last[last.length - 1].lastKey <= written[0].firstKey ? last : undefined);
    if (run) for (const page of written) run.push(page);
    else this.runs.push(written);
  }

  /** Yields after each range, so that a caller may pause. */
  private *reduceRuns(most: number): Generator<void> {
    this.spill();
    for (let from = 0; this.runs.length > most; from = from + 2 < this.runs.length ? from + 1 : 0) {
      const merged: SortedRun = [];
      const group = this.runs.slice(from, from + Math.min(MOST_RUNS, this.runs.length - most + 1));
      const reader = new RangeReader(this.pages as PageFile, this.key, group);
      while (reader.readRange(this.buffer)) yield this.spill(merged);
      this.runs.splice(from, group.length, merged);
    }
  }

  /** All the rows in order, some at a time and without a copy. Each part is good until the next is asked for. */
  *parts(): Generator<Block> {
    if (!this.pages) {
      if (this.length > 0) yield this.sortedInMemory();
      return;
    }
    for (const _ of this.reduceRuns(MOST_RUNS));
    const reader = new RangeReader(this.pages, this.key, this.runs);
    for (; reader.readRange(this.buffer); this.buffer.clear()) yield this.sortBuffer();
  }

  private sortedInMemory(): Block {
    this.held ??= this.sortBuffer();
    return this.held;
  }

  *all(): Generator<Block> {
    for (const rows of this.parts())
      for (const range of inRanges(0, rows.length, BLOCK_ROWS)) yield rows.copyOfRows(...range);
  }

  /** Does the merging that the first `withKey` would, in steps. */
  *settle(): Generator<void> {
    if (!this.pages || (this.runs.length === 1 && this.buffer.length === 0)) return;
    yield* this.reduceRuns(1);
    // Reading the run needs far less memory than filling it did.
    this.buffer = new RowBuffer();
  }

  /** The rows with one key. Keys may be asked for in any order. */
  *withKey(key: number): Generator<Block> {
    for (const _ of this.settle());
    if (!this.pages) {
      yield* this.copiesWithKey(this.sortedInMemory(), key);
      return;
    }
    const [run] = this.runs;
    for (let index = partitionPoint(run.length, (at) => run[at].lastKey < key); run[index]?.firstKey <= key; index++)
      yield* this.copiesWithKey(this.read(this.pages, run[index]), key);
  }

  private *copiesWithKey(sorted: Block, key: number): Generator<Block> {
    const from = partitionPoint(sorted.length, (row) => sorted.at(this.key, row) < key);
    const to = partitionPoint(sorted.length, (row) => sorted.at(this.key, row) <= key);
    for (const range of inRanges(from, to, BLOCK_ROWS)) yield sorted.copyOfRows(...range);
  }

  private read(file: PageFile, page: SortedRun[number]): Block {
    if (this.lastRead?.position !== page.position) {
      this.pageBuffer.clear();
      file.read(page, this.pageBuffer, () => [0, page.rows]);
      this.lastRead = { position: page.position, rows: this.pageBuffer.view() };
    }
    return this.lastRead.rows;
  }

  clear(): void {
    if (this.length === 0) return;
    this.pages?.close();
    this.buffer.clear();
    this.length = 0;
    this.runs = [];
    this.pages = this.held = this.lastRead = undefined;
  }
}
