import { mix } from '../values/hash.js';

const SLOTS = 2048;
const MOST_KEYS = SLOTS / 2;

/** Numbers keys of a few words each, for a cache. A Map would need a string or a boxed double for every look-up. */
export class KeyTable {
  /** The caller puts the key here before `find` or `add`. */
  readonly key: Int32Array;
  private readonly keys: Int32Array;
  /** The number of the key in each slot, plus one. */
  private readonly slots = new Uint16Array(SLOTS);
  private count = 0;

  constructor(words: number) {
    this.key = new Int32Array(words);
    this.keys = new Int32Array(words * MOST_KEYS);
  }

  /** The key's own slot, or else the free one that it would get. */
  private slotOfKey(): number {
    const { key, keys, slots } = this;
    const words = key.length;
    let hash = 0;
    for (let word = 0; word < words; word++) hash = mix(hash, key[word]);
    for (let slot = (hash >>> 16) & (SLOTS - 1); ; slot = (slot + 1) & (SLOTS - 1)) {
      if (slots[slot] === 0) return slot;
      const start = (slots[slot] - 1) * words;
      let same = 0;
      while (same < words && keys[start + same] === key[same]) same++;
      if (same === words) return slot;
    }
  }

  /** The key's number, or -1. */
  find(): number {
    return this.slots[this.slotOfKey()] - 1;
  }

  /** Numbers a key that `find` did not know. A full table starts again from 0, so that memory stays flat. */
  add(): number {
    if (this.count === MOST_KEYS) this.clear();
    this.keys.set(this.key, this.count * this.key.length);
    this.slots[this.slotOfKey()] = this.count + 1;
    return this.count++;
  }

  clear(): void {
    this.slots.fill(0);
    this.count = 0;
  }
}
