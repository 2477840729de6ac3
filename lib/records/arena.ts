// A typed array costs far more to allocate and collect than to fill. Work that keeps nothing can take its arrays
// from an arena, which is used again for the next piece of work.

const USUAL_VARYING_COLUMNS = 9;
const MOST_VARYING_COLUMNS = 20;
/** The system supplies only the part that is used, which is a few MiB for the widest rows. */
const WORK_BYTES = 16 * 2 ** 20;

let active: Arena | undefined;
let workArena: Arena | undefined;

export class Arena {
  /** How many bytes are taken. Lowering it frees the memory of the arrays taken since, which must not be used again. */
  used = 0;

  constructor(readonly memory: ArrayBuffer | SharedArrayBuffer) {}

  /** Where that many bytes start, or -1 if the arena is full. */
  claim(bytes: number): number {
    const start = this.used;
    if (start + bytes > this.memory.byteLength) return -1;
    this.used += (bytes + 7) & ~7;
    return start;
  }
}

/** Without an arena, the work gets arrays of its own. */
export function withArena<T>(arena: Arena | undefined, work: () => T): T {
  const before = active;
  active = arena;
  try {
    return work();
  } finally {
    active = before;
  }
}

/** Runs work whose new arrays are not needed once it returns. `Sorter` and `Groups` copy what they are given. */
export function briefly<T>(work: () => T): T {
  workArena ??= new Arena(new ArrayBuffer(WORK_BYTES));
  const { used } = workArena;
  try {
    return withArena(workArena, work);
  } finally {
    workArena.used = used;
  }
}

/** Makes each item and uses it in one `briefly`. A generator must therefore keep no new array from one item to the next. */
export function eachBriefly<T>(items: Iterable<T>, use: (item: T) => void): void {
  for (const _ of mapBriefly(items, use));
}

/** As `eachBriefly`, and yields the results, which must hold no new array. */
export function* mapBriefly<T, Result>(items: Iterable<T>, use: (item: T) => Result): Generator<Result> {
  const iterator = items[Symbol.iterator]();
  const step = (): { result: Result } | undefined => {
    const { done, value } = iterator.next();
    return done ? undefined : { result: use(value) };
  };
  for (let next = briefly(step); next; next = briefly(step)) yield next.result;
}

/** The caller must write every element, and keep the array no longer than the block that it is for. */
export function newCells(length: number): Float64Array {
  const start = active?.claim(length * 8) ?? -1;
  return active && start >= 0 ? new Float64Array(active.memory, start, length) : new Float64Array(length);
}

/** Makes one allocation for the columns of a new block, which may be kept like any other. Further columns get their own. */
export function inOneAllocation<T>(rows: number, build: () => T, columns = USUAL_VARYING_COLUMNS): T {
  return withArena(new Arena(new ArrayBuffer(rows * 8 * Math.min(columns, MOST_VARYING_COLUMNS))), build);
}

/** As `newCells`, for row numbers. */
export function newRows(length: number): Int32Array {
  const start = active?.claim(length * 4) ?? -1;
  return active && start >= 0 ? new Int32Array(active.memory, start, length) : new Int32Array(length);
}

/** The row numbers from 0 up. */
export function allRows(length: number): Int32Array {
  const rows = newRows(length);
  for (let row = 0; row < length; row++) rows[row] = row;
  return rows;
}
