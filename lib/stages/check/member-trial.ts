import type { Block } from '../../records/block.js';
import { type ColumnName, FAULTY, MEMBER } from '../../records/column-names.js';
import { allWithin } from '../../records/columns.js';
import { BLANK } from '../../values/cell.js';
import { type Context, createContext, noFaults } from '../context.js';
import { MemberChecker } from './member-checker.js';

interface MemberCounts {
  members: number;
  onPace: number;
}

/**
 * Tries the rules about whole members on a mapper's details while those are still in member order. If the rules find
 * nothing, the checker need not keep the details and sort them back. The trial reports nothing itself: after any doubt
 * the rules run again in the usual way, so the findings and their order are always the same.
 */
export class MemberTrial {
  private readonly rules: MemberChecker;
  private isClean = false;
  private isRunning = false;
  private counts?: MemberCounts;

  /** `columns` are those that the member rules read. */
  constructor(
    context: Context,
    private readonly columns: readonly ColumnName[],
  ) {
    const onFinding = (): void => {
      this.isClean = false;
    };
    const silent = createContext({ ...context, faults: noFaults() }, { isWriting: true, onFinding });
    this.rules = new MemberChecker(silent, {});
  }

  /** For a pack of known employers that has no enrollments or history. */
  start(): void {
    this.isClean = this.isRunning = true;
    this.rules.members = 0;
  }

  /** Takes the details of some whole members, sorted by member. */
  readonly note = (details: Block): void => {
    // The mapper and the checker may differ in who the member of a faulty row or of a PID is.
    this.isClean &&= !details.has(FAULTY) && allWithin(details, 'pid', BLANK, BLANK);
    if (this.isClean) this.rules.checkSorted(details.only([MEMBER, ...this.columns]));
  };

  /** Ends the trial. Returns the counts that the rules would give, or undefined if they have to run again. */
  outcome(): MemberCounts | undefined {
    if (this.isRunning) {
      const { onPace, mayRepeatPay } = this.rules.endPack();
      this.counts = this.isClean && !mayRepeatPay ? { members: this.rules.members, onPace } : undefined;
      this.isRunning = false;
    }
    return this.counts;
  }

  /** For the end of the pack, since the next one may get no trial. */
  forget(): void {
    this.counts = undefined;
  }
}
