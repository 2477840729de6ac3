// Codes (employers, groups, reasons) are packed into doubles, so that they sort, spill and cross to workers like
// any other column. Eight printable ASCII characters fit. A longer code becomes a negative hash, and a code book
// remembers its text.
import { Unreadable } from './cell.js';
import { UsageError } from './errors.js';
import { LIMITS } from './limits.js';

const PACKED_LENGTH = 8;
const LONGEST_CODE = 100;
const BASE = 96;
const TOO_LONG = new Unreadable('is too long for a code', 'field-overflow');
const TOO_MANY = new Unreadable(`is one of more than ${LIMITS.longCodes} different long codes`, 'limit-exceeded');

/** A negative whole number of 52 bits. */
export function longHashOf(text: string): number {
  let low = 0x811c9dc5;
  let high = text.length;
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x01000193);
    high = Math.imul(high ^ low, 0x9e3779b1);
  }
  return -1 - ((high >>> 12) * 2 ** 32 + (low >>> 0));
}

function packShort(text: string): number {
  let code = 0;
  for (let index = 0; index < PACKED_LENGTH; index++) {
    code = code * BASE + (index < text.length ? text.charCodeAt(index) - 31 : 0);
  }
  return code;
}

function unpackShort(code: number): string {
  let text = '';
  for (let rest = code, index = 0; index < PACKED_LENGTH; index++) {
    const digit = rest % BASE;
    if (digit > 0) text = String.fromCharCode(digit + 31) + text;
    rest = (rest - digit) / BASE;
  }
  return text;
}

// An employer's code has four characters, so it needs no code book.
export const packEmployer = packShort;
export const employerText = unpackShort;

const FIRST_CHARACTER = BASE ** (PACKED_LENGTH - 1);

export function planLetterOf(employer: number): string {
  return String.fromCharCode(Math.floor(employer / FIRST_CHARACTER) + 31);
}

/** The codes of one run. A text packs to the same number in every code book. */
export class CodeBook {
  private readonly textsByHash = new Map<number, string>();
  /** In the order that they were met. */
  readonly longCodes: string[] = [];

  tryPack(text: string): number | Unreadable {
    if (text.length <= PACKED_LENGTH && !/[^ -~]/.test(text)) return packShort(text);
    if (text.length > LONGEST_CODE) return TOO_LONG;
    const known = this.textsByHash.get(longHashOf(text));
    const hasRoom = known === undefined ? this.longCodes.length < LIMITS.longCodes : known === text;
    return hasRoom ? this.learn(text) : TOO_MANY;
  }

  /** For the codes of the configuration and the spec, whose schemas keep them short. */
  pack(text: string): number {
    const code = this.tryPack(text);
    if (code instanceof Unreadable) throw new UsageError(`The code ${text} ${code.reason}.`);
    return code;
  }

  /** Takes over a long code that another code book has packed. */
  learn(text: string): number {
    const code = longHashOf(text);
    if (!this.textsByHash.has(code)) this.longCodes.push(text);
    this.textsByHash.set(code, text);
    return code;
  }

  learnAll(other: CodeBook): void {
    if (other !== this) for (const text of other.longCodes) this.learn(text);
  }

  textOf(code: number): string {
    return code < 0 ? (this.textsByHash.get(code) ?? '') : unpackShort(code);
  }

  /** Orders two unequal cells. Long codes are ordered by their text. */
  readonly compare = (a: number, b: number): number => {
    if ((a < 0 || b < 0) && Number.isFinite(a) && Number.isFinite(b)) return this.textOf(a) < this.textOf(b) ? -1 : 1;
    return a < b ? -1 : 1;
  };
}
