// Codes (employers, groups, reasons) are packed into doubles, so that they sort, spill and cross to workers like
// any other column. Eight printable ASCII characters fit. A longer code is a negative hash, kept in a small table.
import { Unreadable } from './cell.js';
import { LIMITS } from './limits.js';

const PACKED_LENGTH = 8;
const BASE = 96;
const TOO_MANY = new Unreadable(`is one of more than ${LIMITS.longCodes} different long codes`, 'limit-exceeded');
const longCodes = new Map<number, string>();

function packLongCode(text: string): number | Unreadable {
  if (text.length > 100) return new Unreadable('is too long for a code', 'field-overflow');
  let low = 0x811c9dc5;
  let high = text.length;
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x01000193);
    high = Math.imul(high ^ low, 0x9e3779b1);
  }
  const code = -1 - ((high >>> 12) * 2 ** 32 + (low >>> 0));
  const known = longCodes.get(code);
  if (known === undefined ? longCodes.size >= LIMITS.longCodes : known !== text) return TOO_MANY;
  longCodes.set(code, text);
  return code;
}

export function tryPackCode(text: string): number | Unreadable {
  if (text.length > PACKED_LENGTH || /[^ -~]/.test(text)) return packLongCode(text);
  let code = 0;
  for (let index = 0; index < PACKED_LENGTH; index++) {
    code = code * BASE + (index < text.length ? text.charCodeAt(index) - 31 : 0);
  }
  return code;
}

/** For codes of the configuration and the spec, whose schemas keep them short. */
export function packCode(text: string): number {
  const code = tryPackCode(text);
  if (code instanceof Unreadable) throw new RangeError(`The code ${text} ${code.reason}.`);
  return code;
}

export function codeText(code: number): string {
  if (code < 0) return longCodes.get(code) ?? '';
  let text = '';
  for (let rest = code, index = 0; index < PACKED_LENGTH; index++) {
    const digit = rest % BASE;
    if (digit > 0) text = String.fromCharCode(digit + 31) + text;
    rest = (rest - digit) / BASE;
  }
  return text;
}

/** Orders two unequal cells; long codes go by their text. */
export function compareCells(a: number, b: number): number {
  if ((a < 0 || b < 0) && Number.isFinite(a) && Number.isFinite(b)) return codeText(a) < codeText(b) ? -1 : 1;
  return a < b ? -1 : 1;
}

/** A worker packs these again, to learn their text. */
export function knownLongCodes(): string[] {
  return [...longCodes.values()];
}
