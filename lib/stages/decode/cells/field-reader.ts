import { newCells } from '../../../records/arena.js';
import { type Column, condense } from '../../../records/block.js';
import type { Field } from '../../../records/fields.js';
import type { ValueParser } from '../../../settings/spec/parse-value.js';
import { INVALID, Unreadable } from '../../../values/cell.js';
import { CellCache } from './cell-cache.js';
import { type Cells, cellAt } from './cells.js';
import { allAlike, type FastReader } from './fast-numbers.js';

/** A cell that could not be read. It is reported once its row is whole, so that the finding can name the member. */
export interface BadCell {
  row: number;
  field: Field;
  text: string;
  why: Unreadable;
  /** Its column's title, if the field does not say which column it is. */
  title?: string;
}

const MOST_REMEMBERED = 4096;
/** V8 copies a shorter piece of a string. */
const SHORTEST_SLICE = 13;

/** Reads one field of many rows: numbers quickly, and any other text once however often it appears. */
export class FieldReader {
  private readonly remembered = new Map<string, number>();
  private cache?: CellCache;

  constructor(
    readonly field: Field,
    private readonly parse: ValueParser,
    private readonly fast?: FastReader,
  ) {}

  read(cells: Cells, bad: BadCell[]): Column {
    if (allAlike(cells) && this.isAsciiCell(cells, 0)) {
      const value = this.valueOf(cellAt(cells, 0));
      if (typeof value === 'number') return value;
    }
    const values = newCells(cells.count);
    if (this.fast?.(cells, values)) return values;
    if (!this.fast) values.fill(Number.NaN);
    this.readRest(cells, values, bad);
    return condense(values);
  }

  /** All characters beyond ASCII have the same byte, so equal bytes prove nothing about them. */
  private isAsciiCell({ source, from, to, fromShift, toShift }: Cells, row: number): boolean {
    return source.isAscii || !source.bytes.subarray(from[row] + fromShift, to[row] + toShift).includes(0xff);
  }

  private readRest(cells: Cells, values: Float64Array, bad: BadCell[]): void {
    this.cache ??= new CellCache();
    const { cache } = this;
    const nextUnknown = (from: number): number => cache.fill(cells, values, from);
    for (let row = nextUnknown(0); row < cells.count; row = nextUnknown(row + 1)) {
      const text = cellAt(cells, row);
      const value = this.valueOf(text);
      values[row] = typeof value === 'number' ? value : INVALID;
      if (value instanceof Unreadable) bad.push({ row, field: this.field, text, why: value });
      else if (this.isAsciiCell(cells, row) && !text.includes('"')) cache.remember(cells, row, value);
    }
  }

  valueOf(text: string): number | Unreadable {
    const known = this.remembered.get(text);
    if (known !== undefined) return known;
    const value = this.parse(text);
    if (typeof value === 'number' && !this.fast && text.length < 40) {
      if (this.remembered.size >= MOST_REMEMBERED) this.remembered.clear();
      // A copy, because a slice would keep its whole chunk alive.
      this.remembered.set(text.length < SHORTEST_SLICE ? text : [...text].join(''), value);
    }
    return value;
  }
}
