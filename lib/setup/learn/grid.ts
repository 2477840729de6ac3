// The details of an accepted Enrollment file as rows of one length, so that fixed and delimited files are searched alike.

import type { Span } from '../../settings/documents/scalars.js';
import type { Person } from './staff-columns.js';

const ALWAYS_SAMPLED = 60;
const MOST_SAMPLED = 400;
/** An empty cell is as wide as a blank SSN, so that it can be any field. */
const EMPTY_CELL_WIDTH = 9;

export class Grid {
  /** Every detail. Those of a delimited file have each cell filled with spaces to the longest of its field. */
  readonly rows: string[];
  readonly length: number;
  /** For a delimited file: the end of the cell that starts at each column. */
  readonly cellEnds?: Map<number, number>;
  /** How many columns before each one have anything but a space in some row. */
  private readonly filledBefore = [0];

  constructor(details: readonly string[], delimiter?: string) {
    if (delimiter) {
      const split = details.map((detail) => detail.split(delimiter));
      const longestOf = (cell: number): number => split.reduce((most, cells) => Math.max(most, cells[cell].length), 0);
      const widths = split[0].map((_, cell) => longestOf(cell) || EMPTY_CELL_WIDTH);
      this.rows = split.map((cells) => cells.map((text, cell) => text.padEnd(widths[cell])).join(''));
      this.cellEnds = new Map();
      let start = 0;
      for (const width of widths) {
        this.cellEnds.set(start, start + width);
        start += width;
      }
    } else {
      const longest = details.reduce((most, { length }) => Math.max(most, length), 0);
      this.rows = details.map((detail) => detail.padEnd(longest));
    }
    this.length = this.rows[0].length;
    for (let column = 0; column < this.length; column++)
      this.filledBefore.push(this.filledBefore[column] + Number(this.rows.some((row) => row[column] !== ' ')));
  }

  isBlank(start: number, end = start + 1): boolean {
    return this.filledBefore[end] === this.filledBefore[start];
  }

  /** Whether a field can have these columns. */
  allows(start: number, end: number): boolean {
    return start > 0 && end <= this.length && (!this.cellEnds || this.cellEnds.get(start) === end);
  }

  /** The text of some columns in every detail, without its spaces. */
  valuesIn({ start, end }: Span): string[] {
    return this.rows.map((row) => row.slice(start, end).trim());
  }
}

/** A row of the grid, and its person if the table has one. */
export interface Pair {
  row: string;
  person?: Person;
}

/** The first rows, and each later one that has a new kind of character in some column or cell. */
export function sampleOf({ rows, length }: Grid, paired: readonly (Person | undefined)[]): Pair[] {
  const seenInRows = new Uint8Array(2 * length);
  const seenInCells = new Set<string>();
  const sample: Pair[] = [];
  let people = 0;
  for (const [index, row] of rows.entries()) {
    const person = paired[index];
    const before = seenInCells.size;
    let isNew = person !== undefined && people++ < ALWAYS_SAMPLED;
    for (let column = 0, slot = person ? length : 0; column < length; column++, slot++) {
      const character = row[column];
      const kind = character === ' ' ? 1 : character === '0' ? 2 : character < '0' ? 4 : character <= '9' ? 8 : 16;
      isNew ||= (seenInRows[slot] & kind) === 0;
      seenInRows[slot] |= kind;
    }
    for (const [at, value] of person?.values.entries() ?? []) {
      seenInCells.add(`${at} ${value.length}`);
      for (const mark of value.match(/[^\w ]/g) ?? []) seenInCells.add(`${at} ${mark}`);
    }
    if ((isNew || seenInCells.size > before) && sample.push({ row, person }) === MOST_SAMPLED) break;
  }
  return sample;
}
