import type { LayoutField } from '../../settings/spec/layout.js';
import type { ByteBuffer } from '../byte-buffer.js';
import { KeyTable } from '../key-table.js';
import { isIdentity } from './verdicts.js';

const ZEROS = 0x30303030;
/** Once the ASCII zeros are removed from four bytes, adding this sets the high bit of each byte that is over nine. */
const OVER_NINE = 0x76767676;
/** No choice of this many last digits makes a number too large to be read. */
const FREE_DIGITS = 13;

type LineTest = (source: ByteBuffer, lineStart: number) => boolean;

/**
 * A test of some adjacent fields that remembers the bytes which have passed it. In amounts, SSNs and PIDs it remembers
 * only where the digits are, so the test must not depend on which digits they are.
 */
export class CachedTest {
  private readonly start: number;
  /** The part of the last word that belongs to the fields. */
  private readonly lastMask: number;
  /** The lowest bit of each byte in which one digit is as good as another. */
  private readonly free: Int32Array;
  private readonly passed: KeyTable;

  constructor(
    fields: readonly LayoutField[],
    private readonly test: LineTest,
  ) {
    this.start = fields[0].start;
    const width = fields[fields.length - 1].end - this.start;
    const free = Buffer.alloc(width + 3);
    for (const { start, end } of fields.filter((field) => field.type === 'amount' || isIdentity(field)))
      free.fill(1, Math.max(start, end - FREE_DIGITS) - this.start, end - this.start);
    this.free = Int32Array.from({ length: Math.ceil(width / 4) }, (_, word) => free.readInt32LE(4 * word));
    this.lastMask = (-1 >>> (8 * (-width & 3))) | 0;
    this.passed = new KeyTable(this.free.length);
  }

  /** The line must be ASCII, and long enough to have the fields. */
  passes(source: ByteBuffer, lineStart: number): boolean {
    const { free, passed } = this;
    const { view } = source;
    const { key } = passed;
    const start = lineStart + this.start;
    for (let word = 0; word < key.length; word++) {
      const bytes = view.getInt32(start + 4 * word, true) ^ ZEROS;
      const digits = (~((bytes + OVER_NINE) | 0) >>> 7) & free[word];
      key[word] = bytes & ~Math.imul(digits, 0xff);
    }
    key[key.length - 1] &= this.lastMask;
    if (passed.find() >= 0) return true;
    if (!this.test(source, lineStart)) return false;
    passed.add();
    return true;
  }
}
