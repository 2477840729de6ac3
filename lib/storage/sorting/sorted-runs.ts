import { briefly } from '../../records/arena.js';
import type { Block } from '../../records/block.js';
import type { ColumnName } from '../../records/column-names.js';
import { inRanges, type Page, type PageFile } from './page-file.js';
import type { RowBuffer } from './row-buffer.js';
import { partitionPoint } from './sorted-order.js';

const PAGE_ROWS = 512;
/** A range of keys is about this many rows. It is sorted in memory, and the processor's cache holds much of it. */
const RANGE_ROWS = 16_384;

interface SortedPage extends Page {
  firstKey: number;
  lastKey: number;
}

/** Pages whose rows are in order. */
export type SortedRun = SortedPage[];

export function writeSorted(file: PageFile, key: ColumnName, sorted: Block): SortedRun {
  const ranges = inRanges(0, sorted.length, PAGE_ROWS);
  return file.write(sorted, ranges).map(({ position, bytes, rows }, index) => {
    const [from, to] = ranges[index];
    return { position, bytes, rows, firstKey: sorted.at(key, from), lastKey: sorted.at(key, to - 1) };
  });
}

/** Reads several runs, one range of keys after another. The pages' own keys say where to cut, so no row is compared. */
export class RangeReader {
  /** For each run, the first page and the first row of it that are yet to be read. */
  private readonly places: { run: SortedRun; page: number; row: number }[];

  constructor(
    private readonly file: PageFile,
    private readonly key: ColumnName,
    runs: readonly SortedRun[],
  ) {
    this.places = runs.map((run) => ({ run, page: 0, row: 0 }));
  }

  /** For each run, the page after the last whole one of the range. `limiting` is the run whose page ends the range. */
  private nextRange(): { ends: number[]; limiting: number } {
    const { places } = this;
    const ends = places.map(({ page }) => page);
    const lastKeyOf = (index: number): number => places[index].run[ends[index]].lastKey;
    let limiting = -1;
    for (let rows = 0; rows < RANGE_ROWS; rows += places[limiting].run[ends[limiting]++].rows) {
      let next = -1;
      for (let index = 0; index < places.length; index++)
        if (ends[index] < places[index].run.length && (next < 0 || lastKeyOf(index) < lastKeyOf(next))) next = index;
      if (next < 0) break;
      limiting = next;
    }
    return { ends, limiting };
  }

  /** Adds the rows of the next range to the buffer, run by run. Returns false if there are none. */
  readRange(buffer: RowBuffer): boolean {
    const { file, key, places } = this;
    const { ends, limiting } = this.nextRange();
    if (limiting < 0) return false;
    const bound = places[limiting].run[ends[limiting] - 1].lastKey;
    for (const [index, place] of places.entries()) {
      const { run } = place;
      for (; place.page < ends[index]; place.page++, place.row = 0)
        file.read(run[place.page], buffer, () => [place.row, run[place.page].rows]);
      // The limiting run may have more rows with the last key. Later runs hold theirs back, which keeps the sort
      // stable.
      const isInRange = (value: number): boolean => value < bound || (value === bound && index < limiting);
      const page = run.at(place.page);
      if (!page || !isInRange(page.firstKey)) continue;
      [, place.row] = briefly(() =>
        file.read(page, buffer, (column) => {
          const keys = column(key);
          const end = partitionPoint(page.rows, (row) => isInRange(keys[row]));
          return [place.row, Math.max(place.row, end)];
        }),
      );
    }
    return true;
  }
}
