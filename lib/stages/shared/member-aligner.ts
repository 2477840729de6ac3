import { eachBriefly } from '../../records/arena.js';
import { BLOCK_ROWS, Block, concat } from '../../records/block.js';
import { MEMBER } from '../../records/column-names.js';
import { addMemberKeys } from '../../records/members.js';
import { partitionPoint } from '../../storage/sorting/sorted-order.js';
import { Sorter } from '../../storage/sorting/sorter.js';
import { withThousands } from '../../values/cents.js';
import { LIMITS } from '../../values/limits.js';
import type { Context } from '../context.js';

/** A place in the rows of one sorter. */
class Cursor {
  private part?: Block;
  private at = 0;

  constructor(private readonly parts: Iterator<Block>) {
    this.nextPart();
  }

  private nextPart(): void {
    this.part = this.parts.next().value;
    this.at = 0;
  }

  get isDone(): boolean {
    return !this.part;
  }

  /** The member about a block's worth of rows ahead. */
  get memberAhead(): number {
    return this.part?.at(MEMBER, Math.min(this.part.length, this.at + BLOCK_ROWS) - 1) ?? Number.POSITIVE_INFINITY;
  }

  /** The rows up to the last of that member. It stops early if the member has far too many. */
  takeThrough(member: number): Block {
    const blocks: Block[] = [];
    for (let count = 0; this.part && count <= BLOCK_ROWS + LIMITS.rowsPerMember; ) {
      const { part } = this;
      const end = partitionPoint(part.length, (row) => part.at(MEMBER, row) <= member);
      if (end > this.at) blocks.push(part.copyOfRows(this.at, end));
      count += end - this.at;
      this.at = end;
      if (end < part.length) break;
      this.nextPart();
    }
    return blocks.length > 0 ? concat(blocks) : new Block('contribution', 0);
  }
}

/** Walks several sets of rows member by member, a block's worth of whole members at a time. */
export class MemberAligner {
  private readonly sorters: Sorter[] = [];

  constructor(private readonly context: Context) {}

  /**
   * Yields a block from each set, all sorted by member and covering the same members. If `employers` are named, the
   * same person is a different member with each. It keeps no block that it has yielded, so it can run `briefly`.
   */
  *align(sets: readonly Iterable<Block>[], employers: readonly number[] = []): Generator<Block[]> {
    const places = employers.length > 1 ? new Map(employers.map((employer, place) => [employer, place])) : undefined;
    const cursors = sets.map((blocks, index) => {
      this.sorters[index] ??= new Sorter(MEMBER, this.context.scratch);
      const sorter = this.sorters[index];
      eachBriefly(blocks, (block) => sorter.add(addMemberKeys(block.without([]), places)));
      return new Cursor(sorter.parts());
    });
    const longest = Math.max(...this.sorters.map(({ length }) => length));
    for (let crowdedMember: number | undefined; !cursors.every(({ isDone }) => isDone); ) {
      const last =
        longest <= BLOCK_ROWS ? Number.POSITIVE_INFINITY : Math.min(...cursors.map(({ memberAhead }) => memberAhead));
      const slices = cursors.map((cursor) => cursor.takeThrough(last));
      const crowded = slices.find(
        (block) =>
          block.length > LIMITS.rowsPerMember && block.at(MEMBER, block.length - LIMITS.rowsPerMember - 1) === last,
      );
      if (crowded && crowdedMember !== last) {
        crowdedMember = last;
        this.reportCrowded(crowded);
      }
      yield slices;
    }
    for (const sorter of this.sorters) sorter.clear();
  }

  private reportCrowded(block: Block): void {
    const message = `This member has more than ${withThousands(LIMITS.rowsPerMember)} rows.`;
    const fix =
      'The SSN may come from the wrong column. Name the right one under headers or cra.columns in the configuration.';
    this.context.findings.atRow(block, block.length - 1, { rule: 'limit-exceeded', message, field: 'ssn', fix });
  }
}
