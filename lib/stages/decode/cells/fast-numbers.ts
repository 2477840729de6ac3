// Readers for the clean forms of numbers. Each leaves NaN for a cell in any other form, which the parser then
// reads or explains. Each returns whether it read every cell.
import type { Cells } from './cells.js';

export type FastReader = (cells: Cells, values: Float64Array) => boolean;

const [POINT, MINUS] = [46, 45];
/** More digits than this could pass the largest amount. */
const MOST_DIGITS = 13;

const ZEROS = 0x30303030;
const POINTED_ZEROS = 0x30302e30;
/** Once the ASCII zeros are removed from four bytes, adding this sets the high bit of each byte that is over nine. */
const OVER_NINE = 0x76767676;
const HIGH_BITS = 0x80808080 | 0;

/** The number that four digits make, the first of them in the lowest byte. */
function valueOfFourDigits(digits: number): number {
  const pairs = (Math.imul(digits, 10) + (digits >>> 8)) & 0x00ff00ff;
  return (Math.imul(pairs, 100) + (pairs >>> 16)) & 0xffff;
}

/** The same for a digit, a point and two digits. */
function valueOfThreeDigits(digits: number): number {
  return (digits & 0xff) * 100 + ((digits >>> 16) & 0xff) * 10 + (digits >>> 24);
}

/** The number in a run of one or more digits, read four at a time, or -1. */
function digitsAt(view: DataView, from: number, to: number): number {
  // The first read takes one to four digits, so that the rest come in fours. The shift pads it with leading zeros.
  const odd = ((to - from - 1) & 3) + 1;
  let digits = (view.getInt32(from, true) ^ ZEROS) << (32 - 8 * odd);
  let faults = digits | ((digits + OVER_NINE) | 0);
  let value = valueOfFourDigits(digits);
  for (let at = from + odd; at < to; at += 4) {
    digits = view.getInt32(at, true) ^ ZEROS;
    faults |= digits | ((digits + OVER_NINE) | 0);
    value = value * 10000 + valueOfFourDigits(digits);
  }
  return (faults & HIGH_BITS) === 0 ? value : -1;
}

/** The cents in a run of digits that ends with a point and two more, or -1. It must have at least four bytes. */
function pointedAt(view: DataView, from: number, to: number): number {
  const last = view.getInt32(to - 4, true) ^ POINTED_ZEROS;
  const tens = to - from > 4 ? digitsAt(view, from, to - 4) : 0;
  if (tens < 0 || (last & 0xff00) !== 0 || ((last | ((last + OVER_NINE) | 0)) & HIGH_BITS) !== 0) return -1;
  return tens * 1000 + valueOfThreeDigits(last);
}

/** Only digits, of a length in the range: an SSN, or an amount with implied decimals. */
export function digitsReader(shortest: number, longest = MOST_DIGITS): FastReader {
  return (cells, values) => {
    const width = cells.from === cells.to ? cells.toShift - cells.fromShift : 0;
    const isShortField = width > 4 && width <= 9 && width >= shortest && width <= longest;
    return isShortField ? readDigitWords(cells, values) : readDigits(cells, values, shortest, longest);
  };
}

function readDigits(cells: Cells, values: Float64Array, shortest: number, longest: number): boolean {
  const { count, from, to, fromShift, toShift } = cells;
  const { view } = cells.source;
  let all = true;
  for (let row = 0; row < count; row++) {
    const start = from[row] + fromShift;
    const end = to[row] + toShift;
    const value = end - start >= shortest && end - start <= longest ? digitsAt(view, start, end) : -1;
    if (value < 0) all = false;
    values[row] = value < 0 ? Number.NaN : value;
  }
  return all;
}

/** Fixed cells of 5 to 9 digits take two or three reads each, and stay within whole numbers of 32 bits. */
function readDigitWords({ source: { view }, count, from, fromShift, toShift }: Cells, values: Float64Array): boolean {
  const hasNinth = toShift - fromShift === 9;
  const highShift = hasNinth ? fromShift + 1 : fromShift;
  const shift = 8 * (8 - (toShift - highShift));
  let all = true;
  for (let row = 0; row < count; row++) {
    const start = from[row];
    const ninth = hasNinth ? view.getUint8(start + fromShift) ^ 0x30 : 0;
    const high = (view.getInt32(start + highShift, true) ^ ZEROS) << shift;
    const low = view.getInt32(start + toShift - 4, true) ^ ZEROS;
    const faults = high | low | ((high + OVER_NINE) | 0) | ((low + OVER_NINE) | 0);
    values[row] =
      (Math.imul(ninth, 100_000_000) + Math.imul(valueOfFourDigits(high), 10_000) + valueOfFourDigits(low)) | 0;
    if ((faults & HIGH_BITS) === 0 && ninth <= 9) continue;
    values[row] = Number.NaN;
    all = false;
  }
  return all;
}

/** Fixed cells of 9 to 12 bytes, as most amounts are, take three reads each and no inner loop. */
function readPointedWords({ source: { view }, count, from, fromShift, toShift }: Cells, values: Float64Array): boolean {
  const shift = 8 * (12 - (toShift - fromShift));
  let all = true;
  for (let row = 0; row < count; row++) {
    const start = from[row];
    const high = (view.getInt32(start + fromShift, true) ^ ZEROS) << shift;
    const middle = view.getInt32(start + toShift - 8, true) ^ ZEROS;
    const last = view.getInt32(start + toShift - 4, true) ^ POINTED_ZEROS;
    const faults =
      high | middle | last | ((high + OVER_NINE) | 0) | ((middle + OVER_NINE) | 0) | ((last + OVER_NINE) | 0);
    const isClean = ((faults & HIGH_BITS) | (last & 0xff00)) === 0;
    if (!isClean) all = false;
    values[row] = isClean
      ? (valueOfFourDigits(high) * 10000 + valueOfFourDigits(middle)) * 1000 + valueOfThreeDigits(last)
      : Number.NaN;
  }
  return all;
}

/** Digits, a point and two more. */
export const readPointed: FastReader = (cells, values) => {
  const { count, from, to, fromShift, toShift } = cells;
  const { view } = cells.source;
  if (from === to && toShift - fromShift > 8 && toShift - fromShift <= 12) return readPointedWords(cells, values);
  let all = true;
  for (let row = 0; row < count; row++) {
    const start = from[row] + fromShift;
    const end = to[row] + toShift;
    const value = end - start >= 4 && end - start <= MOST_DIGITS + 1 ? pointedAt(view, start, end) : -1;
    if (value < 0) all = false;
    values[row] = value < 0 ? Number.NaN : value;
  }
  return all;
};

function decimalAt(view: DataView, from: number, to: number): number {
  if (to - from > 3 && view.getUint8(to - 3) === POINT) return pointedAt(view, from, to);

  const hasTenths = to - from > 2 && view.getUint8(to - 2) === POINT;
  const point = hasTenths ? to - 2 : to;
  const dollars = point - from > MOST_DIGITS - 2 ? -1 : digitsAt(view, from, point);
  const tenths = hasTenths ? view.getUint8(to - 1) - 48 : 0;
  return dollars < 0 || tenths >>> 0 > 9 ? -1 : dollars * 100 + tenths * 10;
}

/** A table's plain number: perhaps a minus, digits, and perhaps a point and one or two more. */
export const readDecimal: FastReader = ({ source: { view }, count, from, to }, values) => {
  let all = true;
  for (let row = 0; row < count; row++) {
    const end = to[row];
    const negative = end > from[row] && view.getUint8(from[row]) === MINUS;
    const start = negative ? from[row] + 1 : from[row];
    const cents = end > start && end - start <= MOST_DIGITS + 1 ? decimalAt(view, start, end) : -1;
    if (cents < 0) all = false;
    values[row] = cents < 0 ? Number.NaN : negative ? 0 - cents : cents;
  }
  return all;
};

/** Whether every row has the same bytes in this field. */
export function allAlike({ source: { view }, count, from, to, fromShift, toShift }: Cells): boolean {
  const first = from[0] + fromShift;
  const length = to[0] + toShift - first;
  if (from !== to) {
    for (let row = 1; row < count; row++) if (to[row] - from[row] !== length) return false;
  }
  for (let at = 0; at < length; at += 4) {
    const mask = length - at >= 4 ? -1 : (1 << (8 * (length - at))) - 1;
    const word = view.getInt32(first + at, true) & mask;
    const shift = fromShift + at;
    for (let row = 1; row < count; row++) if ((view.getInt32(from[row] + shift, true) & mask) !== word) return false;
  }
  return true;
}
