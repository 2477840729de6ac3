import type { Cells } from './cells.js';

const [FIRST_BITS, MOST_BITS] = [8, 16];
const LONGEST = 12;
/** A slot holds the cell's length plus one, then its bytes as three words. */
const KEY_WORDS = 4;

/** The bytes of a cell from `at` on, as far as they fit a word. */
function wordAt(view: DataView, at: number, end: number): number {
  const left = end - at;
  if (left <= 0) return 0;
  return left >= 4 ? view.getInt32(at, true) : view.getInt32(at, true) & ((1 << (8 * left)) - 1);
}

function slotOf(first: number, second: number, third: number, bits: number): number {
  return Math.imul(first ^ Math.imul(second ^ Math.imul(third, 0x2c1b3c6d), 0x297a2d39), 0x9e3779b1) >>> (32 - bits);
}

/** The values of short cells that have been read before, such as codes and dates, found without making a string. */
export class CellCache {
  private bits = FIRST_BITS;
  private stored = 0;
  private keys = new Int32Array(KEY_WORDS << FIRST_BITS);
  private values = new Float64Array(1 << FIRST_BITS);

  /** Fills the NaNs from `firstRow` on. Returns the first row that it cannot fill, or the number of rows. */
  fill(cells: Cells, found: Float64Array, firstRow: number): number {
    const { count, from, to, fromShift, toShift } = cells;
    const { view } = cells.source;
    const { keys, values, bits } = this;
    for (let row = firstRow; row < count; row++) {
      if (!Number.isNaN(found[row])) continue;
      const start = from[row] + fromShift;
      const end = to[row] + toShift;
      const first = wordAt(view, start, end);
      const second = wordAt(view, start + 4, end);
      const third = wordAt(view, start + 8, end);
      const slot = slotOf(first, second, third, bits);
      const key = slot * KEY_WORDS;
      if (keys[key] !== end - start + 1 || keys[key + 1] !== first) return row;
      if (keys[key + 2] !== second || keys[key + 3] !== third) return row;
      found[row] = values[slot];
    }
    return count;
  }

  remember({ source: { view }, from, to, fromShift, toShift }: Cells, row: number, value: number): void {
    const start = from[row] + fromShift;
    const end = to[row] + toShift;
    if (end - start > LONGEST || end < start) return;
    if (++this.stored > this.values.length && this.bits < MOST_BITS) this.grow();
    const first = wordAt(view, start, end);
    const second = wordAt(view, start + 4, end);
    const third = wordAt(view, start + 8, end);
    const slot = slotOf(first, second, third, this.bits);
    this.keys.set([end - start + 1, first, second, third], slot * KEY_WORDS);
    this.values[slot] = value;
  }

  /** Starts again with a larger table, for a column of many values, such as the employers of a shuffled file. */
  private grow(): void {
    this.bits += 4;
    [this.keys, this.values] = [new Int32Array(KEY_WORDS << this.bits), new Float64Array(1 << this.bits)];
  }
}
