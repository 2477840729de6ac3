import type { Progress } from '../pipeline/options.js';

const LOOK_EVERY_BYTES = 2 * 2 ** 20;
const MOST_YOUNG_BYTES = Number(process.env.YOUNG ?? 12) * 2 ** 20;

let nextLook = LOOK_EVERY_BYTES;

/**
 * V8 lets its young generation grow to 32 MiB on Node 20, and to 128 MiB on Node 24, and frees the blocks of a run only
 * when that is full. A long run is as fast with a small one, so this stops the growth. Only the command does it, since
 * it owns its process.
 */
export function limitYoungGeneration({ done }: Progress): void {
  if (done < nextLook) return;
  nextLook = done + LOOK_EVERY_BYTES;
  const v8 = require('node:v8') as typeof import('node:v8');
  const young = v8.getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space');
  if ((young?.space_size ?? 0) < MOST_YOUNG_BYTES) return;
  nextLook = Number.POSITIVE_INFINITY;
  v8.setFlagsFromString('--semi-space-growth-factor=1');
  if (process.env.EXTRA) v8.setFlagsFromString(process.env.EXTRA);
}
