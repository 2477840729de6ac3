import type { Block } from '../../records/block.js';
import { areEqual } from '../../records/cells-map.js';
import { batchStarts, fillRuns } from '../../records/classes.js';
import {
  BATCH_NUMBER,
  type ColumnName,
  EMPLOYEE_ID,
  HEADER,
  NAME,
  ORIGIN,
  PAYROLL_ORIGIN,
  UNREAD,
} from '../../records/column-names.js';
import type { FileKind } from '../../records/fields.js';
import { byEmployer, type Groups } from '../../storage/sorting/groups.js';
import { isValue } from '../../values/cell.js';
import { hashNameText } from '../../values/hash.js';
import type { Context } from '../context.js';
import { EmployerEnd } from '../employer-end.js';
import { checkFit } from '../shared/fit.js';
import { inPacks } from '../shared/packs.js';
import { hasEnrollmentFiles, type References } from '../shared/references.js';
import type { Pause } from '../step.js';
import { type CustomRule, checkCustomRules } from './custom-rules.js';
import { MemberChecker } from './member-checker.js';
import { MEMBER_FIELDS } from './member-fields.js';
import { MemberTrial } from './member-trial.js';
import { Row, Rows } from './rows.js';
import { checkCodes, unknownCode } from './rules/codes.js';
import { checkContributions } from './rules/contributions.js';
import { checkEnrollments } from './rules/enrollments.js';
import { checkIdentity } from './rules/identity.js';
import { checkAmounts, checkEnrollmentValues, implausibleDate } from './rules/plausible.js';
import { checkPeriods, unscheduledPayDate } from './rules/schedule.js';
import { checkSummer } from './rules/summer.js';

/** The rules that look at one record at a time. */
const RECORD_RULES: Record<FileKind, ((context: Context, rows: Rows) => void)[]> = {
  contribution: [checkIdentity, checkCodes, checkPeriods, checkSummer, checkContributions, checkAmounts],
  enrollment: [checkIdentity, checkCodes, checkEnrollments, checkEnrollmentValues],
};

interface CheckerOptions {
  references: References;
  rules?: readonly CustomRule[];
  /** Hears of each batch with an error, perhaps more than once. */
  onFailed?: (batchKey: string) => void;
}

/** Checks each record as it passes. The rules about whole members run when the employer has ended. */
export class Checker {
  private readonly kept: Record<FileKind, Groups>;
  private readonly keptColumns: Record<FileKind, ColumnName[]>;
  private readonly memberChecker: MemberChecker;
  /** Whether some of the waiting details have not been through a mapper. */
  private hasUnmappedRows = false;
  private trial?: MemberTrial;
  private batch = { key: [] as number[], number: 0 };

  constructor(
    private readonly context: Context,
    private readonly options: CheckerOptions,
  ) {
    const { scratch } = context;
    const { layouts } = context.spec;
    this.kept = { contribution: byEmployer(scratch), enrollment: byEmployer(scratch) };
    this.keptColumns = {
      contribution: [
        ORIGIN,
        PAYROLL_ORIGIN,
        HEADER,
        EMPLOYEE_ID,
        ...MEMBER_FIELDS.contribution,
        ...layouts.contribution.batchKey,
      ],
      enrollment: [ORIGIN, EMPLOYEE_ID, ...MEMBER_FIELDS.enrollment, ...layouts.enrollment.batchKey],
    };
    this.memberChecker = new MemberChecker(context, options.references, options.onFailed);
  }

  /** The records whose members are yet to be checked. */
  get waiting(): number {
    return this.kept.contribution.length + this.kept.enrollment.length;
  }

  /**
   * For a caller that runs the mapper too, and passes on its details unchanged. Returns the mapper's `onMembers`
   * function, or undefined if a trial cannot spare this pack a sort.
   */
  startMemberTrial(employers: readonly number[]): ((details: Block) => void) | undefined {
    const { references } = this.options;
    const hasHistory = employers.some((employer) => references.history?.lengthOf([employer]));
    if (!isValue(employers[0]) || hasHistory || hasEnrollmentFiles(references, employers[0])) return undefined;
    this.trial ??= new MemberTrial(this.context, this.keptColumns.contribution);
    this.trial.start();
    return this.trial.note;
  }

  push(item: Block | EmployerEnd): Iterable<Block | EmployerEnd | Pause> {
    if (item instanceof EmployerEnd) return this.end(item);
    this.checkRecords(item);
    return [item];
  }

  /** Runs the member rules on the waiting records. The last item that it yields has the number of members. */
  *end(employerEnd?: EmployerEnd): Generator<EmployerEnd | Pause> {
    const { memberChecker, kept } = this;
    const passed = this.trial?.outcome();
    this.trial?.forget();
    memberChecker.members = passed?.members ?? 0;
    this.context.coverage.onPaceForLimit += passed?.onPace ?? 0;
    const employers = kept.contribution.list().map(({ values }) => values[0]);
    for (const pack of inPacks(this.context, employers, (employer) => kept.contribution.lengthOf([employer])))
      yield* memberChecker.checkContributions(pack.employers, kept.contribution, this.hasUnmappedRows);
    for (const { values } of kept.enrollment.list()) yield* memberChecker.checkEnrollments(values, kept.enrollment);
    kept.contribution.clear();
    kept.enrollment.clear();
    this.hasUnmappedRows = false;
    yield new EmployerEnd({ ...employerEnd, members: memberChecker.members });
  }

  checkRecords(block: Block): void {
    if (block.length === 0) return;
    const kept = this.keptOf(block);
    this.checkBatches(block, kept);
    checkFit(this.context, block);
    const rows = new Rows(this.context, block);
    for (const rule of RECORD_RULES[block.kind]) rule(this.context, rows);
    checkCustomRules(this.context, block, this.options.rules ?? []);
    this.memberChecker.noteFaults(block);
    if (!this.trial?.outcome()) this.kept[block.kind].add(kept);
    block.passed.checker = true;
  }

  /** The columns that the member rules need. */
  private keptOf(block: Block): Block {
    const kept = block.only(this.keptColumns[block.kind]);
    if (block.kind === 'enrollment') {
      const names = kept.edit(NAME);
      for (let row = 0; row < block.length; row++)
        names[row] = hashNameText(`${block.textAt('firstName', row)} ${block.textAt('lastName', row)}`);
    } else if (!block.passed.mapper) {
      // Only all the values can show that a detail is a copy.
      for (const { name } of this.context.spec.layouts.contribution.values) kept.set(name, block.column(name));
      kept.set(UNREAD, block.column(UNREAD));
      this.hasUnmappedRows = true;
    }
    return kept;
  }

  private checkBatches(block: Block, kept: Block): void {
    const { context } = this;
    const names = context.spec.layouts[block.kind].batchKey;
    const starts = batchStarts(block, names);
    const keyNames = [HEADER, ...names] as const;
    const numbers = starts.map((row) => {
      const key = block.valuesAt(row, keyNames);
      if (areEqual(key, this.batch.key)) return this.batch.number;
      this.batch = { key, number: this.batch.number + 1 };
      const first = new Row(context, block, row);
      const problems = names.map((name) => unknownCode(context, first, name));
      if (block.kind === 'contribution') {
        problems.push(unscheduledPayDate(context, first), implausibleDate(first, 'payDate'));
        const employer = first.value('employer');
        if (employer !== undefined && context.settings.of(employer).schedule.isEmpty)
          context.coverage.withoutSchedule.add(employer);
      }
      for (const problem of problems) if (problem) context.findings.atBatch(block, row, problem);
      return this.batch.number;
    });
    if (block.kind === 'contribution') kept.set(BATCH_NUMBER, fillRuns(block.length, starts, numbers));
  }
}
