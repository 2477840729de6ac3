import { type Column, condense } from '../records/block.js';
import type { Field } from '../spec/fields.js';
import type { ValueParser } from '../spec/parse-value.js';
import { INVALID, Unreadable } from '../values/cell.js';
import { type Cells, cellAt } from './cells.js';
import { allAlike, type QuickReader, sameBytes } from './quick.js';

/** A cell that could not be read. It is reported once its row is whole, so that the finding can name the member. */
export interface BadCell {
  row: number;
  field: Field;
  text: string;
  why: Unreadable;
}

const SLOTS = 1024;
const MOST_REMEMBERED = 4096;

/** Reads one field of many rows: numbers quickly, and any other text once however often it appears. */
export class FieldReader {
  private readonly remembered = new Map<string, number>();
  /** By a hash of its bytes, a row of this block whose value is known, plus one. */
  private readonly seenAt = new Int32Array(SLOTS);

  constructor(
    readonly field: Field,
    private readonly parse: ValueParser,
    private readonly quick?: QuickReader,
  ) {}

  read(cells: Cells, bad: BadCell[]): Column {
    if (allAlike(cells) && this.isPlain(cells, 0)) {
      const value = this.valueOf(cellAt(cells, 0));
      if (typeof value === 'number') return value;
    }
    const values = new Float64Array(cells.count);
    if (this.quick?.(cells, values)) return values;
    if (!this.quick) values.fill(Number.NaN);
    this.readRest(cells, values, bad);
    return condense(values);
  }

  /** All characters beyond ASCII have the same byte, so equal bytes prove nothing about them. */
  private isPlain({ source, from, to, fromShift, toShift }: Cells, row: number): boolean {
    return source.isAscii || !source.bytes.subarray(from[row] + fromShift, to[row] + toShift).includes(0xff);
  }

  private readRest(cells: Cells, values: Float64Array, bad: BadCell[]): void {
    const { source, count, from, to, fromShift, toShift } = cells;
    const { view, bytes } = source;
    const { seenAt } = this;
    seenAt.fill(0);
    for (let row = 0; row < count; row++) {
      if (!Number.isNaN(values[row])) continue;
      const start = from[row] + fromShift;
      const length = to[row] + toShift - start;
      let hash = length;
      for (let at = 0; at < length; at++) hash = (Math.imul(hash, 31) + bytes[start + at]) | 0;
      const twin = seenAt[hash & (SLOTS - 1)] - 1;
      if (
        twin >= 0 &&
        to[twin] - from[twin] === to[row] - from[row] &&
        sameBytes(view, start, from[twin] + fromShift, length)
      ) {
        values[row] = values[twin];
        continue;
      }
      const text = cellAt(cells, row);
      const value = this.valueOf(text);
      values[row] = typeof value === 'number' ? value : INVALID;
      if (value instanceof Unreadable) bad.push({ row, field: this.field, text, why: value });
      else if (this.isPlain(cells, row)) seenAt[hash & (SLOTS - 1)] = row + 1;
    }
  }

  valueOf(text: string): number | Unreadable {
    const known = this.remembered.get(text);
    if (known !== undefined) return known;
    const value = this.parse(text);
    if (typeof value === 'number' && !this.quick && text.length < 40) {
      if (this.remembered.size >= MOST_REMEMBERED) this.remembered.clear();
      // A copy, because a slice would keep its whole chunk alive.
      this.remembered.set([...text].join(''), value);
    }
    return value;
  }
}
