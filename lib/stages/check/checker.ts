import { type Block, FAULTY, HEADER, ORIGIN, PAYROLL_ORIGIN, pauseAfter } from '../../records/block.js';
import { batchStarts, classify, fillRuns } from '../../records/classes.js';
import { DETAIL_KEY, ENROLLMENT_KEY, type FileKind } from '../../records/fields.js';
import { countMembers, hasRepeatedMembers, orderWithinMembers } from '../../records/members.js';
import { byEmployer, type Groups } from '../../storage/sorting/groups.js';
import type { Scratch } from '../../storage/temp-file.js';
import { isValue } from '../../values/cell.js';
import type { Context } from '../context.js';
import { batchFieldNames, batchValues } from '../shared/batch-keys.js';
import { checkFit } from '../shared/fit.js';
import { MemberAligner } from '../shared/member-aligner.js';
import { latestEnrollments, type References } from '../shared/references.js';
import type { Step } from '../step.js';
import { type CustomRule, checkCustomRules } from './custom-rules.js';
import { BATCH_NUMBER, EmployerBatches } from './employer-batches.js';
import { checkEnrolled, checkNobodyMissing } from './rules/against-enrollment.js';
import { checkCodes, unknownCode } from './rules/codes.js';
import { checkContributions, checkSummer } from './rules/contributions.js';
import { checkEnrollments, checkRepeatedEnrollments } from './rules/enrollments.js';
import { checkIdentity } from './rules/identity.js';
import { checkIrsLimit, checkRepeatedReasons } from './rules/member-pay.js';
import { checkPayDate, checkPeriods } from './rules/schedule.js';

type RecordRule = (context: Context, block: Block) => void;

const RECORD_RULES: Record<FileKind, RecordRule[]> = {
  contribution: [checkFit, checkIdentity, checkCodes, checkPeriods, checkSummer, checkContributions],
  enrollment: [checkFit, checkIdentity, checkCodes, checkEnrollments],
};

/** What the rules about whole members read, besides the batch. Nothing else is kept. */
const KEPT: Record<FileKind, string[]> = {
  contribution: [
    ORIGIN,
    PAYROLL_ORIGIN,
    HEADER,
    BATCH_NUMBER,
    'ssn',
    'pid',
    ...DETAIL_KEY,
    'wages',
    'ytdWages',
    'irsExempt',
    'unitType',
  ],
  enrollment: [ORIGIN, 'ssn', 'pid', ...ENROLLMENT_KEY],
};

export interface CheckerOptions {
  references: References;
  rules?: readonly CustomRule[];
  /** Hears of each batch with an error, perhaps more than once. */
  onFailed?: (batchKey: string) => void;
}

/** Checks each record as it passes, and each member when all of the employer's records have. */
export class Checker implements Step<Block, Block> {
  members = 0;
  private readonly kept: Record<FileKind, Groups>;
  private readonly batchNames: Record<FileKind, readonly string[]>;
  private readonly aligner: MemberAligner;
  private readonly batches: EmployerBatches;
  private batch = { key: '', number: 0 };

  constructor(
    private readonly context: Context,
    scratch: Scratch,
    private readonly options: CheckerOptions,
  ) {
    const { layouts } = context.spec;
    this.kept = { contribution: byEmployer(scratch), enrollment: byEmployer(scratch) };
    this.batchNames = {
      contribution: batchFieldNames(layouts.contribution),
      enrollment: batchFieldNames(layouts.enrollment),
    };
    this.aligner = new MemberAligner(context, scratch);
    this.batches = new EmployerBatches(context, this.batchNames.contribution, (key) => options.onFailed?.(key));
  }

  /** The records whose members are yet to be checked. */
  get waiting(): number {
    return this.kept.contribution.length + this.kept.enrollment.length;
  }

  *push(block: Block): Generator<Block> {
    this.checkRecords(block);
    if (block.closesEmployer) yield* this.end();
    yield block;
  }

  *end(): Generator<Block> {
    let before = 0;
    for (const done of this.checkMembers()) {
      yield pauseAfter(done - before, this.context.sources);
      before = done;
    }
  }

  checkRecords(block: Block): void {
    if (block.length === 0) return;
    const kept = block.only([...KEPT[block.kind], ...this.batchNames[block.kind]]);
    this.checkBatches(block, kept);
    for (const rule of RECORD_RULES[block.kind]) rule(this.context, block);
    checkCustomRules(this.context, block, this.options.rules ?? []);
    this.noteFaults(block);
    this.kept[block.kind].add(kept);
    block.isChecked = true;
  }

  /** Yields how many of the waiting records are done. */
  *checkMembers(): Generator<number> {
    let done = 0;
    for (const kind of ['contribution', 'enrollment'] as const) {
      for (const { values } of this.kept[kind].list()) {
        for (const count of kind === 'contribution'
          ? this.checkPaidMembers(values)
          : this.checkEnrolledMembers(values)) {
          done += count;
          yield done;
        }
      }
      this.kept[kind].clear();
    }
  }

  private *checkEnrolledMembers(employer: number[]): Generator<number> {
    for (const [block] of this.aligner.align([this.kept.enrollment.rowsOf(employer)])) {
      this.members += countMembers(block);
      this.noteFaults(isValue(employer[0]) ? checkRepeatedEnrollments(this.context, block) : block);
      yield block.length;
    }
  }

  private checkBatches(block: Block, kept: Block): void {
    const { context } = this;
    const names = this.batchNames[block.kind];
    const starts = batchStarts(block, names);
    const numbers = starts.map((row) => {
      const key = batchValues(block, row, [HEADER, ...names]).join();
      if (key === this.batch.key) return this.batch.number;
      this.batch = { key, number: this.batch.number + 1 };
      for (const name of names) {
        const message = unknownCode(context, name, block.at(name, row));
        if (message) context.reportBatch('code-unknown', block, row, message, name);
      }
      if (block.kind === 'contribution') checkPayDate(context, block, row);
      return this.batch.number;
    });
    if (block.kind === 'contribution') kept.set(BATCH_NUMBER, fillRuns(block.length, starts, numbers));
  }

  private *checkPaidMembers(employer: number[]): Generator<number> {
    const { context, batches } = this;
    const { enrollment, history } = isValue(employer[0]) ? this.options.references : ({} as References);
    const names = this.batchNames.contribution;
    const sets = [
      batches.noting(this.kept.contribution.rowsOf(employer)),
      enrollment?.rowsOf(employer) ?? [],
      batches.notingHistory(history?.rowsOf(employer) ?? []),
    ];
    for (const [unordered, enrollments, past] of this.aligner.align(sets)) {
      const repeats = hasRepeatedMembers(unordered);
      const details = repeats ? orderWithinMembers(unordered, [...names, BATCH_NUMBER, ...DETAIL_KEY]) : unordered;
      this.members += repeats ? countMembers(details) : details.length;
      if (repeats) checkRepeatedReasons(context, details, [...names, BATCH_NUMBER]);
      if (details.length > 0 && isValue(employer[0])) checkIrsLimit(context, details, past);
      if (enrollment) {
        const current = latestEnrollments(enrollments);
        checkEnrolled(context, details, current);
        for (const { key } of checkNobodyMissing(context, details, current, batches.scheduled()))
          this.options.onFailed?.(key);
      }
      this.noteFaults(details);
      yield details.length;
    }
  }

  private noteFaults(block: Block): void {
    const { onFailed } = this.options;
    if (!onFailed || !block.has(FAULTY)) return;
    const names = this.batchNames[block.kind];
    for (const row of classify(block, [FAULTY, ...names]).firstRows)
      if (block.at(FAULTY, row) === 1) onFailed(batchValues(block, row, names).join());
  }
}
