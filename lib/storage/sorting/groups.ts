import { newCells } from '../../records/arena.js';
import { type Block, type Column, type ColumnName, condense, RANK } from '../../records/block.js';
import { classify, spread } from '../../records/classes.js';
import type { Scratch } from '../temp-file.js';
import { Sorter } from './sorter.js';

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
    private readonly names: readonly ColumnName[],
    scratch: Scratch,
  ) {
    this.sorter = new Sorter(RANK, scratch);
  }

  get length(): number {
    return this.sorter.length;
  }

  add(block: Block): void {
    if (block.length === 0) return;
    // The grouping columns need no storage: the rank says what they held.
    const stored = block.without(this.names);
    const only = block.column(this.names[0]);
    const isOneColumn = this.names.length === 1 && typeof only !== 'number';
    stored.set(RANK, isOneColumn ? this.rankEach(only) : this.rankClasses(block));
    this.sorter.add(stored);
  }

  private groupOf(values: number[]): Group {
    const known = this.groups.get(keyOf(values));
    if (known) return known;
    const group = { values, rank: this.groups.size, length: 0 };
    this.groups.set(keyOf(values), group);
    return group;
  }

  /** In shuffled input nearly every row is a class of its own, so classifying would only add work. */
  private rankEach(values: Float64Array): Column {
    const ranks = newCells(values.length);
    let group = this.groupOf([values[0]]);
    for (let row = 0; row < values.length; row++) {
      if (row > 0 && values[row] !== values[row - 1])
        group = this.groups.get(values[row]) ?? this.groupOf([values[row]]);
      group.length++;
      ranks[row] = group.rank;
    }
    return condense(ranks);
  }

  private rankClasses(block: Block): Column {
    const classes = classify(block, this.names);
    const groups = classes.firstRows.map((row) => this.groupOf(block.valuesAt(row, this.names)));
    if (classes.ids) for (let row = 0; row < block.length; row++) groups[classes.ids[row]].length++;
    else groups[0].length += block.length;
    return spread(classes, (_, id) => groups[id].rank);
  }

  /** Does the merging that the first `rowsOf` would, in steps. */
  settle(): Iterable<void> {
    return this.sorter.settle();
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
