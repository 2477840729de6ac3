// Flags of V8 for long runs. Only the command sets them, since it owns its process. A short run goes without them,
// because changing a flag slows the start of a worker and the loading of Node's own modules.

import type { Progress } from '../pipeline/options.js';
import { expandWildcards, namesIn } from '../storage/wildcards.js';
import { succeeds } from '../values/errors.js';

const LOOK_EVERY_BYTES = 2 * 2 ** 20;
/** By now the workers have started. */
const LONG_RUN_BYTES = 6 * 2 ** 20;
const MOST_YOUNG_BYTES = 24 * 2 ** 20;
/** Merely listing more files than this makes the young generation grow past its bound. */
const MANY_FILES = 15_000;
/** Among more arguments than this, each counts as one file. */
const MOST_FOLDERS = 500;

let nextLook = LOOK_EVERY_BYTES;
let isOptimiserDelayed = false;

const v8 = (): typeof import('node:v8') => require('node:v8');

/**
 * On a machine with much memory, V8 gathers several times as much garbage as it has data. Its young generation alone
 * grows to 128 MiB on Node 24. This keeps the young generation at its present size, and has the old one collected sooner.
 */
function limitGarbage(): void {
  nextLook = Number.POSITIVE_INFINITY;
  v8().setFlagsFromString('--semi-space-growth-factor=1');
  v8().setFlagsFromString('--heap-growing-percent=25');
}

function limitGarbageOnceGrown(done: number): void {
  nextLook = done + LOOK_EVERY_BYTES;
  const young = v8()
    .getHeapSpaceStatistics()
    .find(({ space_name }) => space_name === 'new_space');
  if ((young?.space_size ?? 0) >= MOST_YOUNG_BYTES) limitGarbage();
}

/**
 * Node 20 optimises every function that runs for each block, which costs more than it saves and competes with the
 * worker for a core. With a larger budget it optimises mainly the loops over rows. Other versions of V8 lack the flag.
 */
function delayOptimiser(): void {
  isOptimiserDelayed = true;
  if (process.versions.v8.startsWith('11.3.')) v8().setFlagsFromString('--interrupt-budget=600000');
}

export function tuneForProgress({ done }: Progress): void {
  if (done >= nextLook) limitGarbageOnceGrown(done);
  if (done >= LONG_RUN_BYTES && !isOptimiserDelayed) delayOptimiser();
}

/** It does not look into subfolders. A path that cannot be read counts as one file, and the run reports it. */
function roughFileCount(path: string): number {
  let count = 1;
  succeeds(() => {
    count = (expandWildcards(path) ?? namesIn(path)).length;
  });
  return count;
}

export function tuneForInputs(paths: readonly string[]): void {
  const count = paths.length > MOST_FOLDERS ? paths.length : paths.reduce((sum, path) => sum + roughFileCount(path), 0);
  if (count > MANY_FILES) limitGarbage();
}
