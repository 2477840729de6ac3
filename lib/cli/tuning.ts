// V8's defaults suit a server that runs for days. The command owns its process, so in a long run it adjusts them.
// The library never does.
import type { Progress } from '../pipeline/options.js';
import { GarbageLimit } from '../pipeline/threads/garbage.js';

const MIB = 2 ** 20;
/** By now a worker has started, with the code caches that a changed flag would void. */
const AFTER = { bytes: 6 * MIB, milliseconds: 400 };
const LOOK_EVERY_MS = 25;
const NURSERY_BYTES = 8 * MIB;
const MOST_GARBAGE_BYTES = 12 * MIB;

function tune(): void {
  const v8 = require('node:v8') as typeof import('node:v8');
  // Node 20 optimises every function that runs for each block, which costs more than it saves and competes with the
  // worker for a core. A larger budget leaves it the loops over rows. Other versions name the flag differently.
  if (process.versions.v8.startsWith('11.3.')) v8.setFlagsFromString('--interrupt-budget=600000');
  v8.setFlagsFromString('--expose-gc');
  // Little survives in the nursery, so waking other threads to help takes longer than the work.
  v8.setFlagsFromString('--no-parallel-scavenge');
  const garbage = new GarbageLimit(MOST_GARBAGE_BYTES);
  setInterval(() => {
    garbage.enforce();
    const nursery = v8.getHeapSpaceStatistics().find((space) => space.space_name === 'new_space');
    // It would go on doubling, for no gain in speed. A worker that starts puts this flag back, so it is set again and again.
    if (nursery && nursery.space_size >= NURSERY_BYTES) v8.setFlagsFromString('--semi-space-growth-factor=1');
  }, LOOK_EVERY_MS).unref();
}

let isTuned = false;

export function tuneWhenLong({ done }: Progress): void {
  if (isTuned || (done < AFTER.bytes && process.uptime() * 1000 < AFTER.milliseconds)) return;
  isTuned = true;
  tune();
}
