// Made-up identities that are the same throughout a run. The keys are random and live only in this memory.

import { randomFillSync } from 'node:crypto';
import { formatSsn } from '../../values/identity.js';
import { placeInClass } from '../ssn-space.js';

const ROUNDS = 16;
/** Longer numbers are permuted in two parts, which keeps every round's table small. */
const MOST_DIGITS = 9;
const CONSONANTS = 'BDFGKLMNPRSTVXYZ';
const VOWELS = 'AEOU';

/** Shuffles the numbers below `size`: a Feistel network whose round functions are tables of random numbers. */
class Permutation {
  private readonly halfBits: number;
  private readonly tables: Uint16Array;

  constructor(private readonly size: number) {
    this.halfBits = Math.max(4, Math.ceil(Math.log2(size) / 2));
    this.tables = randomFillSync(new Uint16Array(ROUNDS << this.halfBits));
  }

  apply(number: number): number {
    const { halfBits, tables } = this;
    const half = (1 << halfBits) - 1;
    let result = number;
    // The network permutes a power of two, so a result that is too large goes through again.
    do {
      let left = result >>> halfBits;
      let right = result & half;
      for (let round = 0; round < ROUNDS; round += 2) {
        left ^= tables[(round << halfBits) + right] & half;
        right ^= tables[((round + 1) << halfBits) + left] & half;
      }
      result = (left << halfBits) | right;
    } while (result >= this.size);
    return result;
  }
}

export class Pseudonyms {
  private readonly permutations = new Map<number, Permutation>();
  private readonly hashTable = randomFillSync(new Int32Array(2 ** 16));

  private permute(number: number, size: number): number {
    if (!this.permutations.has(size)) this.permutations.set(size, new Permutation(size));
    return (this.permutations.get(size) as Permutation).apply(number);
  }

  /** Another SSN, with the same reasons, if any, for never being issued. */
  ssn(digits: string): string {
    const { index, size, ssnAt } = placeInClass(Number(digits));
    return formatSsn(ssnAt(this.permute(index, size)));
  }

  /** Another PID of so many digits. Zero stays zero. */
  pid(digits: string, width: number): string {
    const padded = digits.padStart(width, '0').slice(-2 * MOST_DIGITS);
    const parts = [padded.slice(0, -MOST_DIGITS), padded.slice(-MOST_DIGITS)].map((part) =>
      Number(part) === 0
        ? part
        : String(1 + this.permute(Number(part) - 1, 10 ** part.length - 1)).padStart(part.length, '0'),
    );
    return parts.join('').padStart(digits.length, '0');
  }

  /** Two to four syllables, which say nothing of the text's length or of who else shares it. */
  name(text: string, owner: string): string {
    const { hashTable } = this;
    const whole = `${owner}:${text}.`;
    let bits = 0;
    for (let at = 0; at < whole.length; at++) bits = (bits >>> 16) ^ hashTable[(bits ^ whole.charCodeAt(at)) & 0xffff];
    let name = '';
    for (let left = 2 + ((bits >>> 24) % 3); left > 0; left--, bits >>>= 6)
      name += CONSONANTS[bits & 15] + VOWELS[(bits >>> 4) & 3];
    return name;
  }
}
