/** Counts values, up to a number of different ones. */
export class Counts<Value> {
  private readonly counts = new Map<Value, number>();
  /** Whether values were left out. */
  isFull = false;

  constructor(
    values: Iterable<Value> = [],
    private readonly most = Number.POSITIVE_INFINITY,
  ) {
    for (const value of values) this.add(value);
  }

  add(value: Value): void {
    const count = this.of(value);
    if (count > 0 || this.counts.size < this.most) this.counts.set(value, count + 1);
    else this.isFull = true;
  }

  of(value: Value): number {
    return this.counts.get(value) ?? 0;
  }

  /** The commonest first, and otherwise in the order met. */
  get ranked(): Value[] {
    return [...this.counts.keys()].sort((a, b) => this.of(b) - this.of(a));
  }
}

export function commonest<Value>(values: Iterable<Value>): Value | undefined {
  return new Counts(values).ranked[0];
}

/** The part of the values, from 0 to 1, that pass. */
export function shareOf<Value>(values: readonly Value[], passes: (value: Value, index: number) => unknown): number {
  return values.filter(passes).length / Math.max(1, values.length);
}

export function median(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1] ?? 0;
}
