import { Arena, newCells } from '../../records/arena.js';
import { type Block, type ColumnName, joinBlocks } from '../../records/block.js';
import type { Page, PageFile } from './page-file.js';
import type { RowBuffer } from './row-buffer.js';
import { partitionPoint } from './sorted-order.js';

/** Pages whose rows are in order. */
export type SortedRun = Page[];

export const PAGE_ROWS = 512;
/** Room for a block of the widest rows. */
const PAGE_ARENA_BYTES = 2 ** 20;
let pageArena: Arena | undefined;

/** An arena for a page that is written or copied at once. Each call empties it. */
export function emptyPageArena(): Arena {
  pageArena ??= new Arena(new ArrayBuffer(PAGE_ARENA_BYTES));
  pageArena.reset();
  return pageArena;
}

/** Reads one run of a merge, into memory that it uses again and again. */
export class RunReader {
  private rows?: Block;
  private next = 0;
  /** Two that take turns: the unmerged rows are in one, and are copied to the other together with the next page. */
  private readonly arenas: Arena[];

  constructor(
    private readonly pages: PageFile,
    private readonly run: SortedRun,
    private readonly key: ColumnName,
  ) {
    const largest = run.reduce((bytes, page) => Math.max(bytes, page.bytes), 0);
    this.arenas = [0, 1].map(() => new Arena(new ArrayBuffer(Math.ceil(largest * 1.5))));
  }

  get isDone(): boolean {
    return !this.rows && this.next === this.run.length;
  }

  /** Reads the next page if few rows are left in memory. Returns the key of the last row read. */
  topUp(): number {
    const { rows, run } = this;
    if ((rows?.length ?? 0) < PAGE_ROWS / 2 && this.next < run.length) {
      const page = emptyPageArena().during(() => this.pages.read(run[this.next], newCells));
      const arena = this.arenas[this.next++ % 2];
      arena.reset();
      this.rows = arena.during(() => joinBlocks(rows ? [rows, page] : [page]));
    }
    return run[this.next - 1].lastKey;
  }

  /** Moves the rows whose key is below `bound` to the buffer, and if `isInclusive` those whose key equals it. */
  moveTo(buffer: RowBuffer, bound: number, isInclusive: boolean): void {
    const rows = this.rows as Block;
    const count = partitionPoint(rows.length, (row) =>
      isInclusive ? rows.at(this.key, row) <= bound : rows.at(this.key, row) < bound,
    );
    if (count === 0) return;
    buffer.append(count === rows.length ? rows : rows.slice(0, count));
    this.rows = count === rows.length ? undefined : rows.slice(count, rows.length);
  }
}
