import { briefly, newRows } from '../../records/arena.js';
import { BLOCK_ROWS, type Block } from '../../records/block.js';
import { CellsMap } from '../../records/cells-map.js';
import { classify, runStarts, spread } from '../../records/classes.js';
import { type ColumnName, RANK } from '../../records/column-names.js';
import type { Scratch } from '../temp-file.js';
import { blocksOfStored, inRanges, PageFile, type PageList, type StoredRows } from './page-file.js';
import { RowBuffer } from './row-buffer.js';
import { Sorter } from './sorter.js';

/** A page for each group pays only if the groups have about this many rows each time that the memory is full. */
const FEWEST_PAGE_ROWS = 24;

/** Rows stay in place if those of one group come in runs of this length on average. */
const LONG_RUN = 64;

const ONE_GROUP_BYTES = 256 * 1024;

export interface Group {
  /** The values of the grouping columns. */
  values: number[];
  rank: number;
  length: number;
  pages?: PageList;
}

/** Rows to read once. If they all lie on disk, `stored` lets another thread read them. */
export type GroupRows = Iterable<Block> & { count?: number; stored?: StoredRows };

/** Rows by group. Those of the group with rank r are from `starts[r]` up to `starts[r + 1]`. */
interface Partition {
  rows: Block;
  starts: Int32Array;
}

interface Runs {
  rows: Block;
  runs: { group: Group; from: number; to: number }[];
}

function countRanks(ranks: Float64Array, counts: Int32Array): void {
  for (let row = 0; row < ranks.length; row++) counts[(ranks[row] | 0) + 2]++;
}

/** Each rank's count moves one place forward as its rows are placed, and ends as the start of the next. */
function placeRows(ranks: Float64Array, starts: Int32Array): Int32Array {
  const order = newRows(ranks.length);
  for (let row = 0; row < ranks.length; row++) order[starts[(ranks[row] | 0) + 1]++] = row;
  return order;
}

function countRows(ids: Int32Array, counts: Int32Array): void {
  for (let row = 0; row < ids.length; row++) counts[ids[row]]++;
}

/**
 * Collects rows by their values in some columns, such as the employer. A group's rows keep their order. When the
 * memory is full, each group's rows go to disk as pages of its own, so nothing has to be merged. Only rows that are
 * scattered over very many groups go through a sort. Add every row, then read, then clear.
 */
export class Groups {
  length = 0;
  private readonly byValues = new CellsMap<Group>();
  private groups: Group[] = [];
  private buffer = new RowBuffer();
  private inMemory?: Partition;
  private file?: PageFile;
  /** Once it has rows, all further rows go here too, so that they follow those in pages. */
  private readonly scattered: Sorter;
  private isRenamed = false;

  constructor(
    private readonly names: readonly ColumnName[],
    private readonly scratch: Scratch,
    private readonly memory = scratch.sortMemory,
  ) {
    this.scattered = new Sorter(RANK, scratch);
  }

  /** Copies the rows. */
  add(block: Block): void {
    if (block.length === 0) return;
    this.length += block.length;
    briefly(() => {
      const ranked = this.withRanks(block);
      if (this.scattered.length > 0) this.scattered.add(ranked);
      else this.buffer.append(ranked);
    });
    if (this.buffer.bytes > this.memory) this.spill();
  }

  private withRanks(block: Block): Block {
    const classes = classify(block, this.names);
    const counts = newRows(classes.firstRows.length).fill(0);
    if (classes.ids) countRows(classes.ids, counts);
    else counts[0] = block.length;
    const ranked = block.without([]);
    const rankOf = (row: number, id: number): number => {
      const values = block.valuesAt(row, this.names);
      const group = this.byValues.get(values) ?? this.newGroup(values);
      group.length += counts[id];
      return group.rank;
    };
    ranked.set(RANK, spread(classes, rankOf));
    return ranked;
  }

  private newGroup(values: number[]): Group {
    const group = { values, rank: this.groups.length, length: 0, pages: undefined };
    this.groups.push(group);
    return this.byValues.set(values, group);
  }

  private partition(): Partition {
    const { buffer } = this;
    const starts = new Int32Array(this.groups.length + 2);
    const ranks = buffer.view().column(RANK);
    if (typeof ranks === 'number') {
      starts.fill(buffer.length, ranks + 1);
    } else {
      countRanks(ranks, starts);
      for (let rank = 2; rank < starts.length; rank++) starts[rank] += starts[rank - 1];
      briefly(() => buffer.reorder(placeRows(ranks, starts)));
    }
    return { rows: buffer.view().without([RANK]), starts };
  }

  /** Rows that come in long runs, as those of an export in the order of its pay dates do, are not moved at all. */
  private runsInBuffer(): Runs {
    const view = this.buffer.view();
    // The first rows are tried first, since listing the runs of shuffled input would list nearly every row.
    const looksShuffled = runStarts(view.slice(0, Math.min(view.length, LONG_RUN)), [RANK]).length > LONG_RUN / 4;
    const firstRows = looksShuffled ? undefined : runStarts(view, [RANK]);
    if (firstRows && firstRows.length * LONG_RUN <= view.length) {
      const runs = firstRows.map((from, index) => ({
        group: this.groups[view.at(RANK, from)],
        from,
        to: firstRows[index + 1] ?? view.length,
      }));
      return { rows: view.without([RANK]), runs };
    }
    const { rows, starts } = this.partition();
    const present = this.groups.filter(({ rank }) => starts[rank + 1] > starts[rank]);
    return { rows, runs: present.map((group) => ({ group, from: starts[group.rank], to: starts[group.rank + 1] })) };
  }

  private spill(isLast = false): void {
    const { rows, runs } = this.runsInBuffer();
    if (!isLast && runs.length > Math.max(FEWEST_PAGE_ROWS, rows.length / FEWEST_PAGE_ROWS)) {
      this.scattered.add(this.buffer.view());
      this.buffer = new RowBuffer();
      return;
    }
    const parts = runs.flatMap(({ group, from, to }) =>
      inRanges(from, to, BLOCK_ROWS).map((range) => ({ group, range })),
    );
    this.file ??= new PageFile(this.scratch.file(), rows.kind);
    const pages = this.file.write(
      rows,
      parts.map(({ range }) => range),
    );
    for (const [index, { position, bytes, rows: count }] of pages.entries()) {
      const { group } = parts[index];
      group.pages ??= [];
      group.pages.push(position, bytes, count);
    }
    this.buffer.clear();
  }

  /** Does the work that the first reading would, in steps, and frees the memory that reading does not need. */
  *settle(): Generator<void> {
    if (!this.file && this.scattered.length === 0) return;
    this.spillRest();
    this.buffer = new RowBuffer();
    yield* this.scattered.settle();
  }

  private spillRest(): void {
    if (this.file && this.buffer.length > 0) this.spill(true);
  }

  /** In the order of first appearance. */
  list(): Group[] {
    return [...this.groups];
  }

  /** Gives the only group other values. It is for rows that are all in one group. */
  rename(values: number[]): void {
    this.byValues.clear();
    this.byValues.set(values, Object.assign(this.groups[0], { values }));
    this.isRenamed = true;
  }

  lengthOf(values: readonly number[]): number {
    return this.byValues.get(values)?.length ?? 0;
  }

  rowsOf(values: readonly number[]): GroupRows {
    return this.rowsOfEach([values]);
  }

  /** The rows of one group after another. A block may hold those of several. */
  rowsOfEach(keys: readonly (readonly number[])[]): GroupRows {
    const groups = keys.flatMap((values) => this.byValues.get(values) ?? []);
    if (groups.length === 0) return [];
    this.spillRest();
    const stored =
      this.scattered.length === 0 ? this.file?.stored(groups.flatMap(({ pages }) => pages ?? [])) : undefined;
    const blocks = stored
      ? blocksOfStored(stored)
      : this.scattered.length > 0
        ? this.rowsOnDisk(groups)
        : this.rowsInMemory(groups);
    const count = groups.reduce((sum, { length }) => sum + length, 0);
    return Object.assign(this.isRenamed ? this.renamed(blocks) : blocks, {
      count,
      stored: this.isRenamed ? undefined : stored,
    });
  }

  private *renamed(blocks: Iterable<Block>): Generator<Block> {
    for (const block of blocks) {
      for (const [index, name] of this.names.entries()) block.set(name, this.groups[0].values[index]);
      yield block;
    }
  }

  private *rowsOnDisk(groups: readonly Group[]): Generator<Block> {
    for (const { pages, rank } of groups) {
      if (this.file && pages) yield* blocksOfStored(this.file.stored(pages));
      for (const block of this.scattered.withKey(rank)) yield block.without([RANK]);
    }
  }

  private *rowsInMemory(groups: readonly Group[]): Generator<Block> {
    this.inMemory ??= this.partition();
    const { rows, starts } = this.inMemory;
    const follows = ({ rank }: Group, index: number): boolean => rank === groups[0].rank + index;
    if (groups.every(follows)) {
      const [from, to] = [starts[groups[0].rank], starts[groups[0].rank + groups.length]];
      for (const range of inRanges(from, to, BLOCK_ROWS)) yield rows.copyOfRows(...range);
      return;
    }
    let left = groups.reduce((sum, { length }) => sum + length, 0);
    for (let index = 0, at = starts[groups[0].rank]; left > 0; left -= BLOCK_ROWS) {
      const taken = newRows(Math.min(left, BLOCK_ROWS));
      for (let row = 0; row < taken.length; row++) {
        if (at === starts[groups[index].rank + 1]) at = starts[groups[++index].rank];
        taken[row] = at++;
      }
      yield rows.take(taken);
    }
  }

  clear(): void {
    if (this.length === 0) return;
    this.file?.close();
    this.buffer.clear();
    this.scattered.clear();
    this.byValues.clear();
    this.groups = [];
    this.length = 0;
    this.isRenamed = false;
    this.file = this.inMemory = undefined;
  }
}

export function byEmployer(scratch: Scratch): Groups {
  return new Groups(['employer'], scratch);
}

/** For the rows of a single employer. They go to disk as they come, so they need memory for only a page or two. */
export function ofOneEmployer(scratch: Scratch): Groups {
  return new Groups(['employer'], scratch, Math.min(scratch.sortMemory, ONE_GROUP_BYTES));
}
