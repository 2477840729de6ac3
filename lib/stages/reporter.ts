import { RULES_BY_ID, type RuleId } from '../findings/catalogue.js';
import type { Finding, Severity } from '../findings/finding.js';
import { withArena } from '../records/arena.js';
import type { Block } from '../records/block.js';
import { FAULTY, HEADER, REGISTER_ROW } from '../records/column-names.js';
import type { FieldName } from '../records/fields.js';
import { employeeIdOf, maskedMember } from '../records/members.js';
import { lineOf, type Source, type Sources } from '../records/sources.js';
import type { Settings } from '../settings/config/settings.js';
import { BLANK, isValue } from '../values/cell.js';
import { employerText } from '../values/codes.js';
import { formatDate } from '../values/dates.js';
import { hideSsns } from '../values/identity.js';

/** A rule of the catalogue, or a user's own. */
type AnyRule = RuleId | { id: string; severity: Severity; fix: string };

/** What is wrong. The reporter adds where it is and how severe. */
export interface Problem {
  rule: AnyRule;
  message: string;
  field?: FieldName;
  /** Replaces the rule's usual advice. */
  fix?: string;
  /** Replaces the rule's usual severity, unless the configuration sets one. */
  severity?: Severity;
  /** The pay date that the problem is about, if the row has none. */
  payDate?: number;
  /** The line that is at fault, if not the one that gave the field. */
  origin?: number;
}

interface ProblemOnLine extends Problem {
  /** Where the field is, if not where the source usually has it. Empty if it is not on this line. */
  columns?: string;
  employer?: number;
  member?: string;
  employeeId?: string;
}

export interface ReporterOptions {
  /** Whether the rows go on to be written. If so, the rules that guard the output are always errors. */
  isWriting: boolean;
  onFinding(finding: Finding): void;
  /** Has the last word on a rule's severity. */
  adjustSeverity?(rule: AnyRule, severity: Severity | 'off'): Severity | 'off';
}

/** Turns problems into findings, each with its place and its severity for the employer. */
export class Reporter {
  readonly isWriting: boolean;
  /** The latest finding about a row of a register. */
  private latest = { key: '', isError: false };

  constructor(
    private readonly settings: Settings,
    private readonly sources: Sources,
    private readonly options: ReporterOptions,
  ) {
    this.isWriting = options.isWriting;
  }

  private severityOf(rule: AnyRule, employer: number, usual?: Severity): Severity | 'off' {
    const known = typeof rule === 'string' ? RULES_BY_ID.get(rule) : { ...rule, blocksWriting: false };
    if (!known || (known.blocksWriting && this.isWriting)) return 'error';
    const configured = this.settings.of(employer).severities.get(known.id) ?? usual ?? known.severity;
    const severity = configured === 'warning' && this.settings.options.strict ? 'error' : configured;
    return this.options.adjustSeverity?.(rule, severity) ?? severity;
  }

  isError(rule: AnyRule, employer = BLANK): boolean {
    return this.severityOf(rule, employer) === 'error';
  }

  /** Passes on a finding that was made elsewhere, such as in a worker. */
  emit(finding: Finding): void {
    // A listener is the user's code, and may start work of its own that keeps its blocks.
    withArena(undefined, () => this.options.onFinding(finding));
  }

  /** Reports a line of an input. Line 0 is the whole input. Returns whether the finding is an error. */
  atLine(source: Source | undefined, line: number, problem: ProblemOnLine): boolean {
    const { rule, field, employer = BLANK, payDate = BLANK } = problem;
    const severity = this.severityOf(rule, employer, problem.severity);
    if (severity === 'off') return false;
    this.emit({
      rule: typeof rule === 'string' ? rule : rule.id,
      severity,
      file: source?.name && hideSsns(source.name),
      line: line || undefined,
      columns: (problem.columns ?? (field && source?.fields.get(field))) || undefined,
      field,
      employer: isValue(employer) ? employerText(employer) : undefined,
      member: problem.member,
      payDate: isValue(payDate) ? formatDate(payDate) : undefined,
      employeeId: problem.employeeId,
      message: hideSsns(problem.message),
      fix: problem.fix ?? (typeof rule === 'string' ? (RULES_BY_ID.get(rule)?.fix ?? '') : rule.fix),
    });
    return severity === 'error';
  }

  /** A row without a pay date will get that of `--pay-date`, or the schedule's only one in its month. */
  private payDateOf(block: Block, row: number): number {
    const [payDate, month] = [block.at('payDate', row), block.at('month', row)];
    if (payDate !== BLANK || block.kind === 'enrollment') return payDate;
    const { given } = this.settings;
    const { schedule, defaults } = this.settings.of(block.at('employer', row));
    const frequencies = [block.at('frequency', row), given.get('frequency'), defaults.get('frequency')].map(Number);
    const periods = isValue(month) ? schedule.inMonth(month, frequencies.find(isValue) ?? BLANK) : [];
    return given.get('payDate') ?? (periods.length === 1 ? periods[0].payDate : BLANK);
  }

  /** Reports a row, at the line that gave the field. An error marks the row as faulty, and returns true. */
  atRow(block: Block, row: number, problem: Problem): boolean {
    const { rule, message, field, fix, severity, payDate } = problem;
    const origin = problem.origin ?? this.sources.originOfField(block, row, field);
    // One line of a register gives several rows, and a fault of the line is reported once.
    const key = block.at(REGISTER_ROW, row) === BLANK ? undefined : `${origin} ${message}`;
    if (key === this.latest.key) {
      if (this.latest.isError) block.flag(FAULTY, row);
      return this.latest.isError;
    }
    const source = this.sources.at(origin);
    // The columns of a header field are on another line than the detail's.
    const isInHeader =
      source?.form === 'ess' && field && this.settings.spec.layouts[block.kind].batchKey.includes(field);
    const columns = isInHeader ? '' : undefined;
    const employer = block.at('employer', row);
    const isError = this.atLine(source, lineOf(origin), {
      rule,
      message,
      field,
      fix,
      severity,
      columns,
      employer,
      member: maskedMember(block, row),
      payDate: payDate ?? this.payDateOf(block, row),
      employeeId: employeeIdOf(block, row),
    });
    if (key) this.latest = { key, isError };
    if (isError) block.flag(FAULTY, row);
    return isError;
  }

  /** Like `atRow`, for a problem of the row's whole batch. It is reported at the header, if the batch has one. */
  atBatch(block: Block, row: number, problem: Problem): boolean {
    const { sources } = this;
    const header = block.at(HEADER, row);
    const origin = sources.at(header)?.form === 'ess' ? header : sources.originOfField(block, row, problem.field);
    const employer = block.at('employer', row);
    const isError = this.atLine(sources.at(origin), lineOf(origin), { ...problem, employer });
    if (isError) block.flag(FAULTY, row);
    return isError;
  }
}
