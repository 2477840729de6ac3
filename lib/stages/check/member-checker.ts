import { mapBriefly } from '../../records/arena.js';
import { Block } from '../../records/block.js';
import { classify, refine, spread } from '../../records/classes.js';
import { BATCH_NUMBER, FAULTY } from '../../records/column-names.js';
import { DETAIL_KEY } from '../../records/fields.js';
import { countMembers, hasRepeatedMembers, isStrictlyOrdered, orderWithinMembers } from '../../records/members.js';
import { isValue } from '../../values/cell.js';
import type { Context } from '../context.js';
import { markCopies } from '../shared/copies.js';
import { withoutCopies } from '../shared/history.js';
import { IrsTotals } from '../shared/irs-totals.js';
import { MemberAligner } from '../shared/member-aligner.js';
import { PidLinks } from '../shared/pid-links.js';
import {
  type ByEmployer,
  hasEnrollmentFiles,
  latestEnrollments,
  type References,
  rowsOfEmployers,
} from '../shared/references.js';
import { RepeatedRows } from '../shared/repeated-rows.js';
import { Pause } from '../step.js';
import { EmployerBatches } from './employer-batches.js';
import type { DetailField, EnrollmentField, ReferenceField } from './member-fields.js';
import { checkResentBatches } from './resent-batches.js';
import { Rows } from './rows.js';
import { checkEnrolled, checkNobodyMissing } from './rules/against-enrollment.js';
import { checkEnrolledNames, checkRepeatedEnrollments } from './rules/enrollments.js';
import { checkIrsLimit, checkRepeatedReasons, repeatedReasons } from './rules/member-pay.js';
import { checkOvertimeCap } from './rules/overtime-cap.js';
import { OnPaceForLimit } from './rules/pace.js';
import { checkRsa1 } from './rules/plausible.js';

/** The rules about whole members, for a pack of employers at a time. */
export class MemberChecker {
  /** How many members have been checked. */
  members = 0;
  private readonly aligner: MemberAligner;
  private readonly batches: EmployerBatches;
  private readonly repeated: RepeatedRows;
  private readonly pidLinks: PidLinks;
  private readonly onPace: OnPaceForLimit;

  constructor(
    private readonly context: Context,
    private readonly references: References,
    /** Hears of each batch with an error, perhaps more than once. */
    private readonly onFailed?: (batchKey: string) => void,
  ) {
    const { batchKey } = context.spec.layouts.contribution;
    this.aligner = new MemberAligner(context);
    this.batches = new EmployerBatches(context, batchKey, (key) => onFailed?.(key));
    this.repeated = new RepeatedRows(context, batchKey);
    this.pidLinks = new PidLinks(context);
    this.onPace = new OnPaceForLimit(context);
  }

  *checkEnrollments(employer: number[], kept: ByEmployer): Generator<Pause> {
    for (const [block] of this.aligner.align([kept.rowsOf(employer)])) {
      this.members += countMembers(block);
      if (isValue(employer[0])) {
        const rows = new Rows<EnrollmentField>(this.context, block);
        checkRepeatedEnrollments(this.context, rows);
        checkEnrolledNames(this.context, rows);
      }
      this.noteFaults(block);
      yield new Pause(block.length);
    }
  }

  /** `areUnmapped` is false for a mapper's details, since the mapper has already looked for copies among their rows. */
  *checkContributions(employers: readonly number[], kept: ByEmployer, areUnmapped: boolean): Generator<Pause> {
    const { context, batches } = this;
    const hasEmployer = isValue(employers[0]);
    const references: References = hasEmployer ? this.references : {};
    const { history } = references;
    const enrollment = hasEnrollmentFiles(references, employers[0]) ? references.enrollment : undefined;
    const sets = [
      this.notingPids(batches.notingDetails(rowsOfEmployers(kept, employers))),
      rowsOfEmployers(enrollment, employers),
      this.pidLinks.continuing(batches.notingHistory(rowsOfEmployers(history, employers)), employers),
    ];
    yield* mapBriefly(this.aligner.align(sets, employers), ([details, enrollments, past]) => {
      this.checkMembers(details, areUnmapped, enrollment && enrollments, hasEmployer ? past : undefined);
      return new Pause(details.length);
    });
    for (const key of this.repeated.end()) this.onFailed?.(key);
    for (const employer of batches.sharingPeriod) {
      const [details, sent] = [kept, history].map((rows) => rowsOfEmployers(rows, [employer]));
      for (const first of checkResentBatches(context, details, sent)) this.noteFaults(first);
    }
    context.coverage.onPaceForLimit += this.endPack().onPace;
  }

  /** Runs the rules that need no other file on details that are sorted by member already, as a mapper has them. */
  checkSorted(details: Block): void {
    const classes = classify(details, this.context.spec.layouts.contribution.batchKey);
    details.set(
      BATCH_NUMBER,
      spread(classes, (_, id) => id),
    );
    for (const row of refine(classes, details.column('periodEnd')).firstRows)
      this.batches.notePayDate(details.at('employer', row), details.at('payDate', row), details.at('periodEnd', row));
    this.checkMembers(details, false, undefined, new Block('contribution', 0));
  }

  /** Forgets the pack's batches. With `mayRepeatPay`, its batches have to be compared with one another. */
  endPack(): { onPace: number; mayRepeatPay: boolean } {
    const { batches } = this;
    const result = { onPace: this.onPace.end(batches.coverYearUpTo), mayRepeatPay: batches.sharingPeriod.size > 0 };
    batches.clear();
    return result;
  }

  /** Takes the rows of some whole members. The rules that need the enrollments or the history run only with them. */
  private checkMembers(unordered: Block, areUnmapped: boolean, enrollments?: Block, history?: Block): void {
    const { context, batches } = this;
    const { codeBook, layouts } = context.spec;
    const repeats = hasRepeatedMembers(unordered);
    const order = [...layouts.contribution.batchKey, BATCH_NUMBER, ...DETAIL_KEY] as const;
    const isInOrder = !repeats || isStrictlyOrdered(unordered, order);
    const details = isInOrder ? unordered : orderWithinMembers(unordered, order, codeBook);
    this.members += repeats ? countMembers(details) : details.length;
    const rows = new Rows<DetailField>(context, details);
    const current = enrollments && new Rows<ReferenceField>(context, latestEnrollments(enrollments, codeBook));
    const repeatedLines = isInOrder ? [] : repeatedReasons(context, rows);
    if (areUnmapped) this.noteCopies(details, rows, new Set(repeatedLines.map(([row]) => row.value('employer'))));
    checkRepeatedReasons(context, repeatedLines, current);
    checkRsa1(context, rows);
    if (details.length > 0 && history) this.checkYears(details, rows, withoutCopies(history, codeBook));
    if (current) {
      checkEnrolled(context, rows, current);
      for (const { key } of checkNobodyMissing(context, rows, current, batches.scheduled)) this.onFailed?.(key.join());
    }
    this.noteFaults(details);
  }

  private *notingPids(details: Iterable<Block>): Generator<Block> {
    for (const block of details) {
      this.pidLinks.note(block);
      yield block;
    }
  }

  /**
   * Only an employer with a repeated line can have a copy within a batch. A batch that comes twice has its own rule.
   */
  private noteCopies(details: Block, rows: Rows<DetailField>, employers: ReadonlySet<number | undefined>): void {
    if (employers.size > 0) markCopies(details, (row) => employers.has(rows.at(row).value('employer')));
    this.repeated.note(details, classify(details, [BATCH_NUMBER]).firstRows);
  }

  /** The rules about a member's total for a year. */
  private checkYears(details: Block, rows: Rows<DetailField>, history: Block): void {
    const { context } = this;
    checkIrsLimit(context, rows, new IrsTotals(context, details, history, ['wages']));
    checkOvertimeCap(context, rows, new Rows(context, history));
    this.onPace.note(rows);
  }

  noteFaults(block: Block): void {
    const { onFailed } = this;
    if (!onFailed || !block.has(FAULTY)) return;
    const names = this.context.spec.layouts[block.kind].batchKey;
    for (const row of classify(block, [FAULTY, ...names]).firstRows)
      if (block.at(FAULTY, row) === 1) onFailed(block.valuesAt(row, names).join());
  }
}
