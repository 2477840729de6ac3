import type { Block } from '../records/block.js';
import { classify, spread } from '../records/classes.js';
import { batchValues } from '../records/totals.js';
import { Sorter } from './sorter.js';
import type { Scratch } from './temp-file.js';

const RANK = '#rank';

export interface Group {
  /** The values of the grouping columns. */
  values: number[];
  rank: number;
  length: number;
}

/** Collects rows by their values in some columns, such as the employer. A group's rows keep their order. */
export class Groups {
  private readonly groups = new Map<number | string, Group>();
  private readonly sorter: Sorter;

  constructor(
    private readonly names: readonly string[],
    scratch: Scratch,
  ) {
    this.sorter = new Sorter(RANK, scratch);
  }

  get length(): number {
    return this.sorter.length;
  }

  add(block: Block): void {
    if (block.length === 0) return;
    const classes = classify(block, this.names);
    const groups = classes.firstRows.map((row) => {
      const values = batchValues(block, row, this.names);
      const known = this.groups.get(keyOf(values));
      if (!known) this.groups.set(keyOf(values), { values, rank: this.groups.size, length: 0 });
      return known ?? (this.groups.get(keyOf(values)) as Group);
    });
    if (classes.ids) for (let row = 0; row < block.length; row++) groups[classes.ids[row]].length++;
    else groups[0].length += block.length;
    // The grouping columns need no storage: the rank says what they held.
    const stored = block.without(this.names);
    stored.set(
      RANK,
      spread(
        classes,
        groups.map(({ rank }) => rank),
      ),
    );
    this.sorter.add(stored);
  }

  /** In the order of first appearance. */
  list(): Group[] {
    return [...this.groups.values()];
  }

  rename(from: readonly number[], to: number[]): void {
    const group = this.groups.get(keyOf(from));
    this.groups.delete(keyOf(from));
    if (group) this.groups.set(keyOf(to), { ...group, values: to });
  }

  lengthOf(values: readonly number[]): number {
    return this.groups.get(keyOf(values))?.length ?? 0;
  }

  *rowsOf(values: readonly number[]): Generator<Block> {
    const group = this.groups.get(keyOf(values));
    if (!group) return;
    for (const stored of this.sorter.withKey(group.rank)) {
      const block = stored.without([RANK]);
      for (const [index, name] of this.names.entries()) block.set(name, values[index]);
      yield block;
    }
  }

  clear(): void {
    this.groups.clear();
    this.sorter.clear();
  }
}

function keyOf(values: readonly number[]): number | string {
  return values.length === 1 ? values[0] : values.join();
}

export function byEmployer(scratch: Scratch): Groups {
  return new Groups(['employer'], scratch);
}
