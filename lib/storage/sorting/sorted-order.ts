// A stable bucket sort. Comparing sorts cost more than all the rest of a conversion; this takes a few passes.

import { allRows } from '../../records/arena.js';

const FEW = 24;

function insertionSort(keys: Float64Array, order: Int32Array, from: number, to: number): void {
  for (let next = from + 1; next < to; next++) {
    const row = order[next];
    const key = keys[row];
    let at = next;
    for (; at > from && keys[order[at - 1]] > key; at--) order[at] = order[at - 1];
    order[at] = row;
  }
}

let spare = new Int32Array(0);
let bucketEnds = new Int32Array(0);

/** Leaves the rows in buckets of a few each, or of equal keys. */
function distribute(keys: Float64Array, order: Int32Array, from: number, to: number): void {
  let least = keys[order[from]];
  let most = least;
  for (let at = from; at < to; at++) {
    const key = keys[order[at]];
    if (key < least) least = key;
    if (key > most) most = key;
    spare[at] = order[at];
  }
  if (least === most) return;
  const [rows, ends, buckets] = [spare, bucketEnds, to - from];
  const scale = (buckets - 1) / (most - least);
  ends.fill(0, 0, buckets);
  for (let at = from; at < to; at++) ends[((keys[rows[at]] - least) * scale) | 0]++;
  const crowded: number[] = [];
  for (let bucket = 0, start = from; bucket < buckets; bucket++) {
    const size = ends[bucket];
    if (size > FEW) crowded.push(start, start + size);
    ends[bucket] = start;
    start += size;
  }
  for (let at = from; at < to; at++) order[ends[((keys[rows[at]] - least) * scale) | 0]++] = rows[at];
  for (let index = 0; index < crowded.length; index += 2) distribute(keys, order, crowded[index], crowded[index + 1]);
}

export function isSorted(keys: Float64Array): boolean {
  for (let row = 1; row < keys.length; row++) if (keys[row] < keys[row - 1]) return false;
  return true;
}

/** The rows in the order of their keys, which must be finite. Equal keys keep their order. */
export function sortedOrder(keys: Float64Array): Int32Array {
  const { length } = keys;
  const order = allRows(length);
  if (spare.length < length) [spare, bucketEnds] = [new Int32Array(length * 2), new Int32Array(length * 2)];
  if (length > FEW) distribute(keys, order, 0, length);
  insertionSort(keys, order, 0, length);
  return order;
}

/** The first index below `length` that is not `before`. */
export function partitionPoint(length: number, before: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (before(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
