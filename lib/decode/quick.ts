// Readers for the clean forms of numbers. Each leaves NaN for a cell in any other form, which the parser then
// reads or explains. Each returns whether it read every cell.
import type { Cells } from './cells.js';

export type QuickReader = (cells: Cells, values: Float64Array) => boolean;

const [POINT, MINUS] = [46, 45];
/** More digits than this could pass the largest amount. */
const MOST_DIGITS = 13;

/** The number in a run of digits, four at a time, or -1. */
function digitsAt(view: DataView, from: number, to: number): number {
  let value = 0;
  let at = from;
  for (; at + 4 <= to; at += 4) {
    const word = view.getInt32(at, true);
    const digits = (word - 0x30303030) | 0;
    if (((digits | (word + 0x46464646)) & 0x80808080) !== 0) return -1;
    const pairs = (Math.imul(digits, 10) + (digits >>> 8)) & 0x00ff00ff;
    value = value * 10000 + ((Math.imul(pairs, 100) + (pairs >>> 16)) & 0xffff);
  }
  for (; at < to; at++) {
    const digit = view.getUint8(at) - 48;
    if (digit >>> 0 > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** Only digits, of a length in the range: an SSN, or an amount with implied decimals. */
export function digitsReader(shortest: number, longest = MOST_DIGITS): QuickReader {
  return (cells, values) => readDigits(cells, values, shortest, longest);
}

function readDigits(
  { source: { view }, count, from, to, fromShift, toShift }: Cells,
  values: Float64Array,
  shortest: number,
  longest: number,
): boolean {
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

/** Digits, a point and two more. */
export const readPointed: QuickReader = ({ source: { view }, count, from, to, fromShift, toShift }, values) => {
  let all = true;
  for (let row = 0; row < count; row++) {
    const start = from[row] + fromShift;
    const point = to[row] + toShift - 3;
    let value = Number.NaN;
    if (point > start && point - start <= MOST_DIGITS - 2 && view.getUint8(point) === POINT) {
      const dollars = digitsAt(view, start, point);
      const tens = view.getUint8(point + 1) - 48;
      const ones = view.getUint8(point + 2) - 48;
      if (dollars >= 0 && tens >>> 0 < 10 && ones >>> 0 < 10) value = dollars * 100 + tens * 10 + ones;
    }
    if (Number.isNaN(value)) all = false;
    values[row] = value;
  }
  return all;
};

/** A table's plain number: perhaps a minus, digits, and perhaps a point and one or two more. */
export const readDecimal: QuickReader = ({ source: { view }, count, from, to }, values) => {
  let all = true;
  for (let row = 0; row < count; row++) {
    const end = to[row];
    const negative = end > from[row] && view.getUint8(from[row]) === MINUS;
    const start = negative ? from[row] + 1 : from[row];
    let point = end;
    if (end - start > 3 && view.getUint8(end - 3) === POINT) point = end - 3;
    else if (end - start > 2 && view.getUint8(end - 2) === POINT) point = end - 2;
    const dollars = point > start && point - start <= MOST_DIGITS - 2 ? digitsAt(view, start, point) : -1;
    const tens = point < end ? view.getUint8(point + 1) - 48 : 0;
    const ones = point + 2 < end ? view.getUint8(point + 2) - 48 : 0;
    if (dollars >= 0 && tens >>> 0 < 10 && ones >>> 0 < 10) {
      const cents = dollars * 100 + tens * 10 + ones;
      values[row] = negative ? 0 - cents : cents;
    } else {
      values[row] = Number.NaN;
      all = false;
    }
  }
  return all;
};

export function sameBytes(view: DataView, a: number, b: number, length: number): boolean {
  let at = 0;
  for (; at + 4 <= length; at += 4) if (view.getInt32(a + at, true) !== view.getInt32(b + at, true)) return false;
  for (; at < length; at++) if (view.getUint8(a + at) !== view.getUint8(b + at)) return false;
  return true;
}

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
