// Hashes of 32 bits. They tell apart the rows of one member or the batches of one employer, so collisions are too rare to matter.
import { isPrintableAscii, toAscii } from './ascii.js';

export function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

export function hashText(text: string): number {
  let hash = text.length;
  for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
  return hash;
}

const APOSTROPHE = 39;

/**
 * Hashes a name in ASCII bytes, whatever its case, punctuation, initials and order of words. So the hashes of its
 * parts add up to that of the whole, and a blank name has the hash 0.
 */
export function hashName(bytes: Uint8Array, from: number, to: number): number {
  let sum = 0;
  let word = 0;
  let letters = 0;
  for (let at = from; at < to; at++) {
    const lowerCase = bytes[at] | 0x20;
    if (lowerCase >= 97 && lowerCase <= 122) {
      word = (Math.imul(word, 31) + lowerCase) | 0;
      letters++;
    } else if (bytes[at] !== APOSTROPHE) {
      if (letters > 1) sum = (sum + mix(1, word)) | 0;
      word = letters = 0;
    }
  }
  return letters > 1 ? (sum + mix(1, word)) | 0 : sum;
}

const nameBytes = new Uint8Array(256);

export function hashNameText(name: string): number {
  const plain = isPrintableAscii(name) ? name : toAscii(name);
  const length = Math.min(plain.length, nameBytes.length);
  for (let at = 0; at < length; at++) nameBytes[at] = Math.min(0xff, plain.charCodeAt(at));
  return hashName(nameBytes, 0, length);
}
