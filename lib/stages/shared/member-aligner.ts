import { Block, concat, MEMBER } from '../../records/block.js';
import { addMemberKeys } from '../../records/members.js';
import { partitionPoint } from '../../storage/sorting/sorted-order.js';
import { Sorter } from '../../storage/sorting/sorter.js';
import { withThousands } from '../../values/cents.js';
import { LIMITS } from '../../values/limits.js';
import type { Context } from '../context.js';

/** A sorted stream of blocks that is read one block ahead, to know when it ends. */
class Head {
  block: Block;
  private upcoming: IteratorResult<Block>;

  constructor(
    private readonly blocks: Iterator<Block>,
    private readonly none: Block,
  ) {
    this.block = none;
    this.upcoming = blocks.next();
  }

  /** The first member of the next block. All the rows of earlier members have been loaded. */
  get bound(): number {
    return this.upcoming.done ? Number.POSITIVE_INFINITY : this.upcoming.value.at(MEMBER, 0);
  }

  load(): void {
    if (this.upcoming.done) return;
    this.block = this.block.length > 0 ? concat([this.block, this.upcoming.value]) : this.upcoming.value;
    this.upcoming = this.blocks.next();
  }

  takeBefore(bound: number): Block {
    const { block } = this;
    const members = block.cells(MEMBER);
    const count = partitionPoint(block.length, (row) => members[row] < bound);
    this.block = count === block.length ? this.none : block.slice(count, block.length);
    return count === block.length ? block : block.slice(0, count);
  }
}

/** Walks several sets of rows member by member, a block's worth of whole members at a time. */
export class MemberAligner {
  private readonly sorters: Sorter[] = [];

  constructor(private readonly context: Context) {}

  /** Yields a block from each set, all sorted by member and covering the same members. */
  *align(sets: readonly Iterable<Block>[]): Generator<Block[]> {
    const none = new Block('contribution', 0);
    const heads = sets.map((blocks, index) => {
      this.sorters[index] ??= new Sorter(MEMBER, this.context.scratch);
      const sorter = this.sorters[index];
      for (const block of blocks) sorter.add(addMemberKeys(block));
      return new Head(sorter.all(), none);
    });
    for (const head of heads) head.load();
    for (let crowdedMember: number | undefined; ; ) {
      const bound = Math.min(...heads.map((head) => head.bound));
      const crowded = heads.find(
        ({ block }) =>
          block.length > LIMITS.rowsPerMember && block.at(MEMBER, block.length - LIMITS.rowsPerMember) === bound,
      );
      if (crowded && crowdedMember !== bound) {
        crowdedMember = bound;
        const message = `This member has more than ${withThousands(LIMITS.rowsPerMember)} rows.`;
        const fix =
          'The SSN may come from the wrong column. Name the right one under headers or cra.columns in the configuration.';
        const { block } = crowded;
        this.context.findings.atRow(block, block.length - 1, { rule: 'limit-exceeded', message, field: 'ssn', fix });
      }
      const slices = heads.map((head) => head.takeBefore(head === crowded ? bound + 1 : bound));
      if (slices.some(({ length }) => length > 0)) yield slices;
      if (bound === Number.POSITIVE_INFINITY) break;
      for (const head of heads) if (head.bound === bound) head.load();
    }
    for (const sorter of this.sorters) sorter.clear();
  }
}
