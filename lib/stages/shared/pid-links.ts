import type { Block } from '../../records/block.js';
import { HEADER, LINKED_SSN, MEMBER, ORIGIN } from '../../records/column-names.js';
import { MemberCursor } from '../../records/members.js';
import { Sorter } from '../../storage/sorting/sorter.js';
import { BLANK, isValue, orZero } from '../../values/cell.js';
import type { Context } from '../context.js';
import { SAME_DETAIL } from './history.js';
import { MemberAligner } from './member-aligner.js';

const EARLIER_PAY = [ORIGIN, HEADER, 'employer', 'pid', ...SAME_DETAIL] as const;

/** A member who was reported by PID may get an SSN. A row that gives both then continues the total of the PID. */
export class PidLinks {
  /** The rows that give both, by the key of their PID. */
  private readonly links: Sorter;
  /** The pay of those who have only a PID. */
  private readonly paid: Sorter;
  private readonly aligner: MemberAligner;

  constructor(context: Context) {
    this.links = new Sorter(ORIGIN, context.scratch);
    this.paid = new Sorter(ORIGIN, context.scratch);
    this.aligner = new MemberAligner(context);
  }

  /** Takes rows of the run. `holdsPay` says for which employers their wages count. */
  note(block: Block, holdsPay?: (employer: number) => boolean): void {
    if (!block.has('pid')) return;
    const both = block.filter((row) => isValue(block.at('ssn', row)) && orZero(block.at('pid', row)) > 0);
    const links = both.only([ORIGIN, 'employer', 'pid']);
    links.set(LINKED_SSN, both.column('ssn'));
    this.links.add(links);
    this.notePay(holdsPay ? block.filter((row) => holdsPay(block.at('employer', row))) : block);
  }

  private notePay(block: Block): void {
    if (block.has('pid')) this.paid.add(block.filter((row) => block.at('ssn', row) === BLANK).only(EARLIER_PAY));
  }

  /** Passes the history on, and then the pay of each linked PID under its SSN. The run's rows must have been noted. */
  *continuing(history: Iterable<Block>, employers: readonly number[]): Generator<Block> {
    for (const block of history) {
      if (this.links.length > 0) this.notePay(block);
      yield block;
    }
    const hasWork = this.links.length > 0 && this.paid.length > 0;
    for (const [links, paid] of hasWork ? this.aligner.align([this.links.all(), this.paid.all()], employers) : []) {
      const cursor = new MemberCursor(links);
      const ssns = paid.edit('ssn');
      for (let row = 0; row < paid.length; row++)
        if (cursor.seek(paid.at(MEMBER, row))) ssns[row] = links.at(LINKED_SSN, cursor.from);
      yield paid.filter((row) => ssns[row] !== BLANK).without([MEMBER, 'pid']);
    }
    this.links.clear();
    this.paid.clear();
  }
}
