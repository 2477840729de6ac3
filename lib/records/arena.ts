// A typed array costs far more to allocate and collect than to fill. Work that keeps nothing can take its arrays
// from an arena, which is used again for the next piece of work.

const USUAL_VARYING_COLUMNS = 9;

let active: Arena | undefined;

export class Arena {
  private used = 0;

  constructor(readonly memory: ArrayBuffer | SharedArrayBuffer) {}

  /** Every array taken so far becomes invalid. */
  reset(): void {
    this.used = 0;
  }

  /** Where that many bytes start, or -1 if the arena is full. */
  claim(bytes: number): number {
    const start = this.used;
    if (start + bytes > this.memory.byteLength) return -1;
    this.used += (bytes + 7) & ~7;
    return start;
  }

  during<T>(work: () => T): T {
    const before = active;
    active = this;
    try {
      return work();
    } finally {
      active = before;
    }
  }

  /** Runs each step of a generator with this arena. The caller's code between the steps does not use it. */
  *around<T>(steps: Iterator<T>): Generator<T> {
    const step = (): IteratorResult<T> => steps.next();
    for (let next = this.during(step); !next.done; next = this.during(step)) yield next.value;
  }
}

/** The caller must write every element, and keep the array no longer than the block that it is for. */
export function newCells(length: number): Float64Array {
  const start = active?.claim(length * 8) ?? -1;
  return active && start >= 0 ? new Float64Array(active.memory, start, length) : new Float64Array(length);
}

/** Makes one allocation for the columns of a new block, which may be kept like any other. Further columns get their own. */
export function inOneAllocation<T>(rows: number, build: () => T): T {
  return new Arena(new ArrayBuffer(rows * 8 * USUAL_VARYING_COLUMNS)).during(build);
}

/** As `newCells`, for row numbers. */
export function newRows(length: number): Int32Array {
  const start = active?.claim(length * 4) ?? -1;
  return active && start >= 0 ? new Int32Array(active.memory, start, length) : new Int32Array(length);
}
