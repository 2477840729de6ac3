// V8's defaults suit a server that runs for days. The command owns its process, so in a long run it adjusts them.
// The library never does. docs/performance.md says what each adjustment is worth.
import type { Progress } from '../pipelines/options.js';

type V8 = typeof import('node:v8');

const MIB = 2 ** 20;
/** By now a worker has started, with the code caches that a changed flag would void. */
const AFTER_BYTES = 6 * MIB;
const LOOK_EVERY_MS = 25;
const NURSERY_BYTES = 8 * MIB;
const MOST_GARBAGE_BYTES = 20 * MIB;

class Tuner {
  private readonly v8 = require('node:v8') as V8;
  private collect?: () => void;
  private isNurseryFixed = false;
  private floor = this.heldBytes();

  constructor() {
    // Node 20 optimises every function that runs for each block, which costs more than it saves and competes with the
    // worker for a core. A larger budget leaves it the loops over rows. Other versions name the flag differently.
    if (process.versions.v8.startsWith('11.3.')) this.v8.setFlagsFromString('--interrupt-budget=600000');
  }

  private heldBytes(): number {
    const { used_heap_size, external_memory } = this.v8.getHeapStatistics();
    return used_heap_size + external_memory;
  }

  /** Left alone, V8 enlarges the nursery and puts off collecting for as long as a run lasts, whatever it holds. */
  look(): void {
    const { v8 } = this;
    if (
      !this.isNurseryFixed &&
      v8.getHeapSpaceStatistics().some((space) => space.space_name === 'new_space' && space.space_size >= NURSERY_BYTES)
    ) {
      v8.setFlagsFromString('--semi-space-growth-factor=1');
      this.isNurseryFixed = true;
    }
    const held = this.heldBytes();
    this.floor = Math.min(this.floor, held);
    if (held < this.floor + MOST_GARBAGE_BYTES) return;
    if (!this.collect) {
      v8.setFlagsFromString('--expose-gc');
      this.collect = (require('node:vm') as typeof import('node:vm')).runInNewContext('gc') as () => void;
    }
    this.collect();
    this.floor = this.heldBytes();
  }
}

let isTuning = false;

export function tuneWhenLong({ done }: Progress): void {
  if (isTuning || done < AFTER_BYTES) return;
  isTuning = true;
  const tuner = new Tuner();
  setInterval(() => tuner.look(), LOOK_EVERY_MS).unref();
}
