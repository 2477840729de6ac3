import { RULES_BY_ID, type RuleId } from '../findings/catalogue.js';
import type { Finding, Severity } from '../findings/finding.js';
import { type Block, FAULTY, HEADER, ORIGIN, PAYROLL_ORIGIN } from '../records/block.js';
import { maskedMember } from '../records/members.js';
import { lineOf, originOf, type Source, Sources, sourceIdOf } from '../records/sources.js';
import type { Settings } from '../settings/config/settings.js';
import type { Spec } from '../settings/spec/spec.js';
import { BLANK, isValue } from '../values/cell.js';
import { codeText } from '../values/codes.js';
import { hideSsns } from '../values/identity.js';

/** A rule of the catalogue, or a user's own. */
type AnyRule = RuleId | { id: string; severity: Severity; fix: string };

interface Details {
  field?: string;
  /** Where the field is, if not where the source usually has it; empty if it is not on the line. */
  columns?: string;
  /** Replaces the rule's usual advice. */
  fix?: string;
  employer?: number;
  member?: string;
}

/** What the stages of one run share: the settings, the inputs, and the way to report a finding. */
export class Context {
  readonly spec: Spec;
  readonly sources: Sources;
  firstError?: Finding;

  constructor(
    readonly settings: Settings,
    private readonly onFinding: (finding: Finding) => void,
    /** Whether the rows go on to be written, in which case some rules cannot be turned down. */
    readonly writing: boolean,
    sources?: Sources,
  ) {
    this.spec = settings.spec;
    this.sources = sources ?? new Sources(settings.spec);
  }

  severityOf(rule: AnyRule, employer: number): Severity | 'off' {
    const known = typeof rule === 'string' ? RULES_BY_ID.get(rule) : { ...rule, blocksWriting: false };
    if (!known || (known.blocksWriting && this.writing)) return 'error';
    const severity = this.settings.of(employer).severities.get(known.id) ?? known.severity;
    return severity === 'warning' && this.settings.options.strict ? 'error' : severity;
  }

  emit(finding: Finding): void {
    if (finding.severity === 'error') this.firstError ??= finding;
    this.onFinding(finding);
  }

  /** Reports a place in an input; line 0 is the whole of it. Returns whether the finding is an error. */
  reportLine(rule: AnyRule, source: Source | undefined, line: number, message: string, details: Details = {}): boolean {
    const { field, employer = BLANK, member } = details;
    const severity = this.severityOf(rule, employer);
    if (severity === 'off') return false;
    this.emit({
      rule: typeof rule === 'string' ? rule : rule.id,
      severity,
      file: source?.name && hideSsns(source.name),
      line: line || undefined,
      columns: (details.columns ?? (field && source?.fields.get(field))) || undefined,
      field,
      employer: isValue(employer) ? codeText(employer) : undefined,
      member,
      message: hideSsns(message),
      fix: details.fix ?? (typeof rule === 'string' ? (RULES_BY_ID.get(rule)?.fix ?? '') : rule.fix),
    });
    return severity === 'error';
  }

  /** Reports a row, at the line that gave the field, and marks it faulty if the finding is an error. */
  report(rule: AnyRule, block: Block, row: number, message: string, field?: string, fix?: string): void {
    const origin = this.originOfField(block, row, field);
    // The columns of a header field are on another line than the detail's.
    const isInHeader =
      this.sources.at(origin)?.form === 'ess' &&
      this.spec.layouts[block.kind].batchFields.some(({ name }) => name === field);
    const columns = isInHeader ? '' : undefined;
    const details = { field, columns, fix, employer: block.at('employer', row), member: maskedMember(block, row) };
    if (this.reportLine(rule, this.sources.at(origin), lineOf(origin), message, details)) block.flag(FAULTY, row);
  }

  /** Reports the batch of a row: at its header if it has one, else at the row. */
  reportBatch(rule: AnyRule, block: Block, row: number, message: string, field?: string, fix?: string): void {
    const header = block.at(HEADER, row);
    const origin = this.sources.at(header)?.form === 'ess' ? header : this.originOfField(block, row, field);
    const details = { field, fix, employer: block.at('employer', row) };
    if (this.reportLine(rule, this.sources.at(origin), lineOf(origin), message, details)) block.flag(FAULTY, row);
  }

  private originOfField(block: Block, row: number, field: string | undefined): number {
    const [own, payroll] = [block.at(ORIGIN, row), block.at(PAYROLL_ORIGIN, row)];
    const fromPayroll =
      field && !this.sources.at(own)?.fields.has(field) && this.sources.at(payroll)?.fields.has(field);
    return fromPayroll ? payroll : own;
  }

  /** Advice about a column of the row's tables that may be the missing field. */
  hintFor(block: Block, row: number, field: string): string | undefined {
    return (
      this.sources.at(block.at(ORIGIN, row))?.hints.get(field) ??
      this.sources.at(block.at(PAYROLL_ORIGIN, row))?.hints.get(field)
    );
  }

  /** Names an origin in a message about a row of the source `near`. */
  describe(origin: number, near: number): string {
    const name = this.sources.at(origin)?.name ?? 'the input';
    if (lineOf(origin) === 0) return name;
    return sourceIdOf(origin) === sourceIdOf(near) ? `line ${lineOf(origin)}` : `${name}:${lineOf(origin)}`;
  }

  /** Makes a block from a stage with another context refer to this one's sources. */
  adopt(block: Block): Block {
    if (block.sources === this.sources) return block;
    const adopted = block.without([], this.sources);
    adopted.closesEmployer = block.closesEmployer;
    const ids = block.sources.list.map((source) => this.sources.idOf(source));
    if (ids.every((id, index) => id === index)) return adopted;
    const move = (origin: number): number =>
      isValue(origin) ? originOf(ids[sourceIdOf(origin)], lineOf(origin)) : origin;
    for (const name of [ORIGIN, PAYROLL_ORIGIN, HEADER]) {
      const column = block.column(name);
      adopted.set(name, typeof column === 'number' ? move(column) : column.map(move));
    }
    return adopted;
  }
}
