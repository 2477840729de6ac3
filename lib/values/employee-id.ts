// An employee number is packed into a double, so that it travels with its row like any other column.
import { BLANK } from './cell.js';
import { longHashOf } from './codes.js';
import { formatSsn, hideSsns } from './identity.js';

/** Any other character is stored as the last of these. */
const ALPHABET = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-?';
const BASE = ALPHABET.length + 1;
/** This many characters are exact in a double. */
const LONGEST = 10;
const SPACE = 32;

const DIGIT_OF_BYTE = Uint8Array.from({ length: 256 }, (_, byte) => {
  const place = byte < 128 ? ALPHABET.indexOf(String.fromCharCode(byte).toUpperCase()) : -1;
  return place < 0 ? ALPHABET.length : place + 1;
});

/** Packs the bytes from `from` to `to`. Of a number that is too long it keeps the end, and the result is negative. */
export function packEmployeeId(bytes: Uint8Array, from: number, to: number): number {
  let [start, end] = [from, to];
  while (start < end && bytes[start] === SPACE) start++;
  while (end > start && bytes[end - 1] === SPACE) end--;
  if (start === end) return BLANK;
  let packed = 0;
  for (let at = Math.max(start, end - LONGEST); at < end; at++) packed = packed * BASE + DIGIT_OF_BYTE[bytes[at]];
  return end - start > LONGEST ? -packed : packed;
}

/** The number as a finding shows it. Some employers number their staff by SSN, so one that may be an SSN is masked. */
export function showEmployeeId(packed: number, ssn: number | undefined): string {
  let text = '';
  for (let rest = Math.abs(packed); rest > 0; rest = Math.floor(rest / BASE)) text = ALPHABET[(rest % BASE) - 1] + text;
  const digits = text.replace(/\D/g, '');
  const mayBeSsn = ssn === undefined ? digits.length >= 7 : digits.length > 4 && formatSsn(ssn).includes(digits);
  if (mayBeSsn || digits.length >= 9) return `*****${text.slice(-4)}`;
  return hideSsns(packed < 0 ? `...${text}` : text);
}

/** What joins a row to the staff list. It is equal for numbers that differ only in case or in leading zeros. */
export function employeeKeyOf(text: string): number {
  return /^\d{1,15}(\.0+)?$/.test(text) ? Number(text) : longHashOf(text.toUpperCase());
}
