import type { Progress } from '../pipelines/options.js';

/** By now a worker has started, with the code caches that a changed flag would void. */
const AFTER_BYTES = 6 * 2 ** 20;
/** Other versions of V8 name the flag differently. */
let isDue = process.versions.v8.startsWith('11.3.');

/**
 * In a long run Node 20 optimises every function that runs for each block, which takes more processor time than it
 * saves and competes with the worker for a core. A larger budget leaves it only the loops over rows.
 */
export function tuneOptimiser({ done }: Progress): void {
  if (!isDue || done < AFTER_BYTES) return;
  isDue = false;
  (require('node:v8') as typeof import('node:v8')).setFlagsFromString('--interrupt-budget=600000');
}
