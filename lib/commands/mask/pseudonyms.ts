// Made-up identities that are the same throughout a run. The keys are random and live only in this memory.

import { randomFillSync } from 'node:crypto';
import { formatSsn } from '../../values/identity.js';
import { type Shuffler, shuffleInClass } from '../ssn-space.js';

const ROUNDS = 16;
/** Longer numbers are permuted in two parts, which keeps every round's table small. */
export const MOST_DIGITS = 9;
const LARGEST_OF_WIDTH = Int32Array.from({ length: MOST_DIGITS + 1 }, (_, width) => 10 ** width - 1);
const RECENT_BITS = 14;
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

export class Pseudonyms implements Shuffler {
  private readonly permutations = new Map<number, Permutation>();
  private readonly hashTable = randomFillSync(new Int32Array(2 ** 16));
  /** Pairs of a real SSN and its made-up one. A member comes again in every batch, and shuffling is slow. */
  private readonly recent = new Int32Array(2 << RECENT_BITS).fill(-1);

  permute(number: number, size: number): number {
    let permutation = this.permutations.get(size);
    if (!permutation) {
      permutation = new Permutation(size);
      this.permutations.set(size, permutation);
    }
    return permutation.apply(number);
  }

  /** Another SSN, with the same reasons, if any, for never being issued. */
  ssnNumber(ssn: number): number {
    const { recent } = this;
    const slot = 2 * (Math.imul(ssn, 0x9e3779b1) >>> (32 - RECENT_BITS));
    if (recent[slot] !== ssn) {
      recent[slot] = ssn;
      recent[slot + 1] = shuffleInClass(ssn, this);
    }
    return recent[slot + 1];
  }

  ssn(digits: string): string {
    return formatSsn(this.ssnNumber(Number(digits)));
  }

  /** Another PID of so many digits, at most `MOST_DIGITS`. Zero stays zero. */
  pidNumber(pid: number, width: number): number {
    return pid === 0 ? 0 : 1 + this.permute(pid - 1, LARGEST_OF_WIDTH[width]);
  }

  /** As `pidNumber`, for any width. */
  pid(digits: string, width: number): string {
    const padded = digits.padStart(width, '0').slice(-2 * MOST_DIGITS);
    const parts = [padded.slice(0, -MOST_DIGITS), padded.slice(-MOST_DIGITS)].map((part) =>
      Number(part) === 0 ? part : String(this.pidNumber(Number(part), part.length)).padStart(part.length, '0'),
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
