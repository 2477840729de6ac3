// On a machine with much memory, V8 lets a long run gather several times as much garbage as it has data. Its young
// generation alone grows to 128 MiB on Node 24. Only the command changes that, since it owns its process. It does so
// only in a long run, because changing a flag slows the start of a worker and the loading of Node's own modules.

import { readdirSync } from 'node:fs';
import type { Progress } from '../pipeline/options.js';
import { succeeds } from '../values/errors.js';

const LOOK_EVERY_BYTES = 2 * 2 ** 20;
const MOST_YOUNG_BYTES = 24 * 2 ** 20;
/** Merely listing more files than this makes the young generation grow past its bound. */
const MANY_FILES = 15_000;

let nextLook = LOOK_EVERY_BYTES;

const v8 = (): typeof import('node:v8') => require('node:v8');

/** Keeps the young generation at its present size, and has the old one collected sooner. */
function limitGarbage(): void {
  nextLook = Number.POSITIVE_INFINITY;
  v8().setFlagsFromString('--semi-space-growth-factor=1');
  v8().setFlagsFromString('--heap-growing-percent=25');
}

export function limitGarbageOnceGrown({ done }: Progress): void {
  if (done < nextLook) return;
  nextLook = done + LOOK_EVERY_BYTES;
  const young = v8()
    .getHeapSpaceStatistics()
    .find(({ space_name }) => space_name === 'new_space');
  if ((young?.space_size ?? 0) >= MOST_YOUNG_BYTES) limitGarbage();
}

export function limitGarbageForManyFiles(paths: readonly string[]): void {
  let count = paths.length;
  // A folder has no extension as a rule, and a failed look at each of many files would be slow.
  for (const path of paths.filter((each) => !/\.\w+$/.test(each)))
    succeeds(() => {
      count += readdirSync(path).length;
    });
  if (count > MANY_FILES) limitGarbage();
}
