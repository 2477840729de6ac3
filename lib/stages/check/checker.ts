import {
  BATCH_NUMBER,
  type Block,
  type ColumnName,
  FAULTY,
  HEADER,
  ORIGIN,
  PAYROLL_ORIGIN,
} from '../../records/block.js';
import { batchStarts, classify, fillRuns } from '../../records/classes.js';
import { DETAIL_KEY, type FileKind } from '../../records/fields.js';
import { countMembers, hasRepeatedMembers, orderWithinMembers } from '../../records/members.js';
import { byEmployer, type Groups } from '../../storage/sorting/groups.js';
import { isValue } from '../../values/cell.js';
import type { Context } from '../context.js';
import { EmployerEnd } from '../employer-end.js';
import { checkFit } from '../shared/fit.js';
import { IrsTotals } from '../shared/irs-totals.js';
import { MemberAligner } from '../shared/member-aligner.js';
import { latestEnrollments, type References } from '../shared/references.js';
import { Pause } from '../step.js';
import { type CustomRule, checkCustomRules } from './custom-rules.js';
import { EmployerBatches } from './employer-batches.js';
import { type DetailField, MEMBER_FIELDS, type ReferenceField } from './member-fields.js';
import { Row, Rows } from './rows.js';
import { checkEnrolled, checkNobodyMissing } from './rules/against-enrollment.js';
import { checkCodes, unknownCode } from './rules/codes.js';
import { checkContributions, checkSummer } from './rules/contributions.js';
import { checkEnrollments, checkRepeatedEnrollments } from './rules/enrollments.js';
import { checkIdentity } from './rules/identity.js';
import { checkIrsLimit, checkRepeatedReasons } from './rules/member-pay.js';
import { checkPeriods, unscheduledPayDate } from './rules/schedule.js';

/** The rules that look at one record at a time. */
const RECORD_RULES: Record<FileKind, ((context: Context, rows: Rows) => void)[]> = {
  contribution: [checkIdentity, checkCodes, checkPeriods, checkSummer, checkContributions],
  enrollment: [checkIdentity, checkCodes, checkEnrollments],
};

export interface CheckerOptions {
  references: References;
  rules?: readonly CustomRule[];
  /** Hears of each batch with an error, perhaps more than once. */
  onFailed?: (batchKey: string) => void;
}

/** Checks each record as it passes. The rules about whole members run when the employer has ended. */
export class Checker {
  private members = 0;
  private readonly kept: Record<FileKind, Groups>;

  private readonly keptColumns: Record<FileKind, ColumnName[]>;
  private readonly aligner: MemberAligner;
  private readonly batches: EmployerBatches;
  private batch = { key: '', number: 0 };

  constructor(
    private readonly context: Context,
    private readonly options: CheckerOptions,
  ) {
    const { scratch } = context;
    const { layouts } = context.spec;
    this.kept = { contribution: byEmployer(scratch), enrollment: byEmployer(scratch) };

    this.keptColumns = {
      contribution: [ORIGIN, PAYROLL_ORIGIN, HEADER, ...MEMBER_FIELDS.contribution, ...layouts.contribution.batchKey],
      enrollment: [ORIGIN, ...MEMBER_FIELDS.enrollment, ...layouts.enrollment.batchKey],
    };
    this.aligner = new MemberAligner(context);
    this.batches = new EmployerBatches(context, layouts.contribution.batchKey, (key) => options.onFailed?.(key));
  }

  /** The records whose members are yet to be checked. */
  get waiting(): number {
    return this.kept.contribution.length + this.kept.enrollment.length;
  }

  push(item: Block | EmployerEnd): Iterable<Block | EmployerEnd | Pause> {
    if (item instanceof EmployerEnd) return this.end(item);
    this.checkRecords(item);
    return [item];
  }

  /** Checks the members of the records that are waiting, and ends with their number. */
  *end(employerEnd?: EmployerEnd): Generator<EmployerEnd | Pause> {
    this.members = 0;
    for (const kind of ['contribution', 'enrollment'] as const) {
      for (const { values } of this.kept[kind].list())
        yield* kind === 'contribution' ? this.checkPaidMembers(values) : this.checkEnrolledMembers(values);
      this.kept[kind].clear();
    }
    yield new EmployerEnd({ ...employerEnd, members: this.members });
  }

  checkRecords(block: Block): void {
    if (block.length === 0) return;
    const kept = block.only(this.keptColumns[block.kind]);
    this.checkBatches(block, kept);
    checkFit(this.context, block);
    const rows = new Rows(this.context, block);
    for (const rule of RECORD_RULES[block.kind]) rule(this.context, rows);
    checkCustomRules(this.context, block, this.options.rules ?? []);
    this.noteFaults(block);
    this.kept[block.kind].add(kept);
    block.passed.checker = true;
  }

  private *checkEnrolledMembers(employer: number[]): Generator<Pause> {
    for (const [block] of this.aligner.align([this.kept.enrollment.rowsOf(employer)])) {
      this.members += countMembers(block);
      if (isValue(employer[0])) checkRepeatedEnrollments(this.context, new Rows(this.context, block));
      this.noteFaults(block);
      yield new Pause(block.length);
    }
  }

  private checkBatches(block: Block, kept: Block): void {
    const { context } = this;
    const names = context.spec.layouts[block.kind].batchKey;
    const starts = batchStarts(block, names);
    const numbers = starts.map((row) => {
      const key = block.valuesAt(row, [HEADER, ...names]).join();
      if (key === this.batch.key) return this.batch.number;
      this.batch = { key, number: this.batch.number + 1 };
      const first = new Row(context, block, row);
      const problems = names.map((name) => unknownCode(context, first, name));
      if (block.kind === 'contribution') problems.push(unscheduledPayDate(context, first));
      for (const problem of problems) if (problem) context.findings.atBatch(block, row, problem);
      return this.batch.number;
    });
    if (block.kind === 'contribution') kept.set(BATCH_NUMBER, fillRuns(block.length, starts, numbers));
  }

  private *checkPaidMembers(employer: number[]): Generator<Pause> {
    const { context, batches } = this;
    const { enrollment, history } = isValue(employer[0]) ? this.options.references : ({} as References);
    const names = context.spec.layouts.contribution.batchKey;
    const sets = [
      batches.notingDetails(this.kept.contribution.rowsOf(employer)),
      enrollment?.rowsOf(employer) ?? [],
      batches.notingHistory(history?.rowsOf(employer) ?? []),
    ];
    for (const [unordered, enrollments, past] of this.aligner.align(sets)) {
      const repeats = hasRepeatedMembers(unordered);
      const details = repeats
        ? orderWithinMembers(unordered, [...names, BATCH_NUMBER, ...DETAIL_KEY], context.spec.codeBook)
        : unordered;
      this.members += repeats ? countMembers(details) : details.length;
      const rows = new Rows<DetailField>(context, details);
      if (repeats) checkRepeatedReasons(context, rows);
      if (details.length > 0 && isValue(employer[0]))
        checkIrsLimit(context, rows, new IrsTotals(context, details, past, ['wages']));
      if (enrollment) {
        const current = new Rows<ReferenceField>(context, latestEnrollments(enrollments, context.spec.codeBook));
        checkEnrolled(context, rows, current);
        for (const { key } of checkNobodyMissing(context, rows, current, batches.scheduled()))
          this.options.onFailed?.(key);
      }
      this.noteFaults(details);
      yield new Pause(details.length);
    }
  }

  private noteFaults(block: Block): void {
    const { onFailed } = this.options;
    if (!onFailed || !block.has(FAULTY)) return;
    const names = this.context.spec.layouts[block.kind].batchKey;
    for (const row of classify(block, [FAULTY, ...names]).firstRows)
      if (block.at(FAULTY, row) === 1) onFailed(block.valuesAt(row, names).join());
  }
}
