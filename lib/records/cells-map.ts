import { mix } from '../values/hash.js';

const word = new Float64Array(1);
const halves = new Int32Array(word.buffer);

/** Small enough for a Map to keep it unboxed. */
function hashOf(values: readonly number[]): number {
  let hash = 1;
  for (let index = 0; index < values.length; index++) {
    word[0] = values[index] + 0; // Adding zero turns -0 into 0.
    hash = mix(mix(hash, halves[0]), halves[1]);
  }
  return hash >> 2;
}

export function areEqual(a: readonly number[], b: readonly number[]): boolean {
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return a.length === b.length;
}

/** A Map whose keys are equally long lists of cells, such as those of a batch. Joining them to text is much slower. */
export class CellsMap<Value> {
  private readonly byHash = new Map<number, { key: readonly number[]; value: Value }>();

  /** An entry whose hash is taken has the next free one. */
  private placeOf(key: readonly number[]): number {
    for (let hash = hashOf(key); ; hash++) {
      const entry = this.byHash.get(hash);
      if (!entry || areEqual(entry.key, key)) return hash;
    }
  }

  get(key: readonly number[]): Value | undefined {
    return this.byHash.get(this.placeOf(key))?.value;
  }

  set(key: readonly number[], value: Value): Value {
    this.byHash.set(this.placeOf(key), { key, value });
    return value;
  }

  /** In the order that their keys were first set. */
  values(): Value[] {
    return Array.from(this.byHash.values(), ({ value }) => value);
  }

  clear(): void {
    if (this.byHash.size > 0) this.byHash.clear();
  }
}
