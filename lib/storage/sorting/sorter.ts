import { BLOCK_ROWS, type Block, type ColumnName } from '../../records/block.js';
import type { Scratch } from '../temp-file.js';
import { type Page, PageFile } from './page-file.js';
import { RowBuffer } from './row-buffer.js';
import { emptyPageArena, PAGE_ROWS, RunReader, type SortedRun } from './run-reader.js';
import { isSorted, partitionPoint, sortedOrder } from './sorted-order.js';

/** A merge holds a page or two of each run, so this bounds its memory. */
const MOST_RUNS = 24;

/** A stable sort by one column, on disk when the rows pass the budget. Add every row, then read, then clear. */
export class Sorter {
  length = 0;
  private buffer = new RowBuffer();
  /** Set while only one block has been added, which is then not copied into the buffer. */
  private onlyBlock?: Block;
  private order: Int32Array = new Int32Array(0);
  private held?: { rows: Block; order: Int32Array };
  private runs: SortedRun[] = [];
  private pages?: PageFile;
  private lastRead?: { page: Page; block: Block };

  constructor(
    private readonly key: ColumnName,
    private readonly scratch: Scratch,
  ) {}

  add(block: Block): void {
    if (block.length === 0) return;
    this.length += block.length;
    if (this.length === block.length) {
      this.onlyBlock = block;
      return;
    }
    if (this.buffer.length === 0 && block.length >= PAGE_ROWS / 4 && this.continuesRun(block)) {
      this.store(block, this.runs[this.runs.length - 1]);
      return;
    }
    if (this.onlyBlock) this.buffer.append(this.onlyBlock);
    this.onlyBlock = undefined;
    this.buffer.append(block);
    if (this.buffer.bytes > this.scratch.sortMemory) this.spill();
  }

  /** Input that is in order already goes straight to disk as one run. */
  private continuesRun(block: Block): boolean {
    const lastKey = this.runs.at(-1)?.at(-1)?.lastKey;
    return lastKey !== undefined && lastKey <= block.at(this.key, 0) && isSorted(block.cells(this.key), block.length);
  }

  private store(block: Block, run: SortedRun): void {
    this.pages ??= new PageFile(this.scratch.file(), block.kind);
    run.push(this.pages.write(block, this.key));
  }

  private sort(rows: Block): Int32Array {
    if (this.order.length < rows.length) this.order = new Int32Array(rows.length * 2);
    const keys = rows.column(this.key);
    const order = this.order.subarray(0, rows.length);
    if (typeof keys !== 'number') return sortedOrder(keys, rows.length, order);
    for (let row = 0; row < order.length; row++) order[row] = row;
    return order;
  }

  private *drainBuffer(blockRows: number): Generator<Block> {
    const rows = this.buffer.view();
    if (rows) yield* inPieces(rows, this.sort(rows), blockRows);
    this.buffer.clear();
  }

  /** Writes the buffer at the end of a run: the given one, or else the last if the order allows. */
  private spill(run?: SortedRun): void {
    const arena = emptyPageArena();
    for (const block of arena.around(this.drainBuffer(PAGE_ROWS))) {
      if (!run && !this.continuesRun(block)) this.runs.push([]);
      this.store(block, run ?? this.runs[this.runs.length - 1]);
      arena.reset();
    }
  }

  private read(page: Page): Block {
    if (this.lastRead?.page !== page) this.lastRead = { page, block: (this.pages as PageFile).read(page) };
    return this.lastRead.block;
  }

  /** Each round moves to the buffer the rows that no unread row can precede: those up to the smallest last key read. */
  private *mergeRounds(runs: SortedRun[]): Generator<void> {
    let readers = runs.map((run) => new RunReader(this.pages as PageFile, run, this.key));
    while (readers.length > 0) {
      const lastKeys = readers.map((reader) => reader.topUp());
      const bound = Math.min(...lastKeys);
      const limiting = lastKeys.indexOf(bound);
      // The limiting run may have more rows with this key. Later runs hold theirs back, which keeps the sort stable.
      for (const [index, reader] of readers.entries()) reader.moveTo(this.buffer, bound, index <= limiting);
      readers = readers.filter(({ isDone }) => !isDone);
      yield;
    }
  }

  /** Yields after each round, so that a caller may pause. */
  private *reduceRuns(most: number): Generator<void> {
    this.spill();
    for (let from = 0; this.runs.length > most; from = from + 2 < this.runs.length ? from + 1 : 0) {
      const merged: SortedRun = [];
      const group = this.runs.slice(from, from + Math.min(MOST_RUNS, this.runs.length - most + 1));
      for (const _ of this.mergeRounds(group)) yield this.spill(merged);
      this.runs.splice(from, group.length, merged);
    }
    // Reading the runs needs far less memory than filling them did.
    [this.buffer, this.order] = [new RowBuffer(), new Int32Array(0)];
  }

  private sortedInMemory(): { rows: Block; order: Int32Array } | undefined {
    const rows = this.held ? undefined : (this.onlyBlock ?? this.buffer.view());
    if (rows) this.held = { rows, order: this.sort(rows) };
    return this.held;
  }

  *all(): Generator<Block> {
    if (this.runs.length > 0) {
      for (const _ of this.reduceRuns(MOST_RUNS));
      for (const _ of this.mergeRounds(this.runs)) yield* this.drainBuffer(BLOCK_ROWS);
    } else if (this.onlyBlock && isSorted(this.onlyBlock.cells(this.key), this.length)) {
      const { onlyBlock, length } = this;
      for (let from = 0; from < length; from += BLOCK_ROWS)
        yield length > BLOCK_ROWS ? onlyBlock.slice(from, Math.min(length, from + BLOCK_ROWS)) : onlyBlock;
    } else {
      const held = this.sortedInMemory();
      if (held) yield* inPieces(held.rows, held.order, BLOCK_ROWS);
    }
  }

  /** Does the merging that the first `withKey` would, in steps. */
  *settle(): Generator<void> {
    if (this.runs.length > 1 || (this.runs.length === 1 && this.buffer.length > 0)) yield* this.reduceRuns(1);
  }

  /** The rows with one key. Keys may be asked for in any order. */
  *withKey(key: number): Generator<Block> {
    if (this.onlyBlock?.column(this.key) === key) {
      yield this.onlyBlock;
    } else if (this.runs.length > 0) {
      for (const _ of this.settle());
      const [run] = this.runs;
      const first = partitionPoint(run.length, (at) => run[at].lastKey < key);
      for (let index = first; run[index]?.firstKey <= key; index++) {
        const block = this.read(run[index]);
        const [from, to] = rangeOf(block.length, (row) => block.at(this.key, row), key);
        if (to > from) yield block.slice(from, to);
      }
    } else {
      const held = this.sortedInMemory();
      if (!held) return;
      const [from, to] = rangeOf(this.length, (index) => held.rows.at(this.key, held.order[index]), key);
      yield* inPieces(held.rows, held.order.subarray(from, to), BLOCK_ROWS);
    }
  }

  clear(): void {
    if (this.length === 0) return;
    this.pages?.close();
    this.buffer.clear();
    this.length = 0;
    this.runs = [];
    this.pages = this.onlyBlock = this.held = this.lastRead = undefined;
  }
}

function rangeOf(length: number, keyAt: (index: number) => number, key: number): [from: number, to: number] {
  const from = partitionPoint(length, (index) => keyAt(index) < key);
  return [from, partitionPoint(length, (index) => keyAt(index) <= key)];
}

function* inPieces(rows: Block, order: Int32Array, blockRows: number): Generator<Block> {
  for (let from = 0; from < order.length; from += blockRows) yield rows.take(order.subarray(from, from + blockRows));
}
