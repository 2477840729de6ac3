// Writes numbers straight into bytes.

/** The largest number that these functions take. */
export const LARGEST_INT = 2 ** 31 - 1;

/** The ASCII digits of a number below 10,000, as one little-endian word. Each product and shift is a division. */
export function asFourDigits(number: number): number {
  const hundreds = Math.imul(number, 5243) >>> 19;
  const pairs = hundreds | ((number - Math.imul(hundreds, 100)) << 16);
  const tens = (Math.imul(pairs, 103) >>> 10) & 0x000f000f;
  return 0x30303030 | tens | ((pairs - Math.imul(tens, 10)) << 8);
}

/** Writes a number, filled with zeros, into the `width` bytes before `end`. */
export function writeDigits(view: DataView, end: number, width: number, number: number): void {
  let rest = number;
  let at = end;
  let left = width;
  for (; left >= 4; left -= 4) {
    const high = (rest / 10_000) | 0;
    at -= 4;
    view.setInt32(at, asFourDigits(rest - high * 10_000), true);
    rest = high;
  }
  const word = asFourDigits(rest);
  if (left >= 2) view.setUint16(at - 2, word >>> 16, true);
  if (left === 1) view.setUint8(at - 1, word >>> 24);
  if (left === 3) view.setUint8(at - 3, word >>> 8);
}
