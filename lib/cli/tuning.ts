import type { Progress } from '../pipeline/options.js';

/** Changing a flag makes Node compile its own modules anew, so it waits until the workers have started. */
const AFTER_BYTES = 6 * 2 ** 20;

let isTuned = false;

/**
 * Node 20 optimises every function that runs for each block, which costs more than it saves and competes with the
 * worker for a core. A larger budget leaves it the loops over rows. docs/performance.md has the gain.
 * Only the command does this, since it owns its process. Other versions of V8 do not have the flag.
 */
export function tuneWhenLong({ done }: Progress): void {
  if (isTuned || done < AFTER_BYTES || !process.versions.v8.startsWith('11.3.')) return;
  isTuned = true;
  (require('node:v8') as typeof import('node:v8')).setFlagsFromString('--interrupt-budget=600000');
}
