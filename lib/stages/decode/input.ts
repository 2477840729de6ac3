import { newCells } from '../../records/arena.js';
import type { Block } from '../../records/block.js';
import { EXPLAINED, HEADER, ORIGIN, RAW } from '../../records/column-names.js';
import { amountOfSign, type Field, type FileKind, wordsFor } from '../../records/fields.js';
import type { Lines } from '../../records/lines.js';
import { lineOf, originOf, type RejectsFrame, type Source } from '../../records/sources.js';
import type { EmployerSettings } from '../../settings/config/employer-settings.js';
import { distinctReaders } from '../../settings/config/settings.js';
import type { FileLayout } from '../../settings/spec/layout.js';
import { BLANK, INVALID, isValue, UNCALCULATED_FORMULA } from '../../values/cell.js';
import { quote } from '../../values/identity.js';
import type { Context } from '../context.js';
import type { Problem } from '../reporter.js';
import type { Step } from '../step.js';
import type { BadCell } from './cells/field-reader.js';

/** What an input is for. */
export interface Purpose {
  /**
   * `convert` reads any format, `payroll` any but CRA, `staff` only tables, and the others only ESS files. `reference`
   * is an Enrollment file or the history. `check` also reports the faults that reading repairs, and `view` does not.
   */
  role: 'convert' | 'payroll' | 'staff' | 'reference' | 'check' | 'view';
  /** The kind of rows wanted. Without one, either kind of ESS file will do. */
  kind?: FileKind;
  /** The only employers that payroll rows can belong to, if that is known, or the one whose staff list it is. */
  employers?: readonly number[];
  /** Whether the run has Enrollment files, which supply some of the fields that a table lacks. */
  hasEnrollment?: boolean;
  /** Whether the run has a staff list. If either of these is undefined, the configuration says. */
  hasStaff?: boolean;
  /** Keep each row's text, for a rejects file. */
  keepsLines?: boolean;
  /** The titles of further columns whose cells stay with the rows. */
  keepColumns?: readonly string[];
}

export const INPUT_EMPTY: Problem = { rule: 'input-empty', message: 'The input holds no records.' };

/** Reads the lines of one format. */
export type FormatReader = Step<Lines, Block>;

/** One input as it is being read. */
export class Input {
  readonly sourceId: number;
  /** Rows that are left out on purpose count too. */
  rowCount = 0;
  /** Nothing more of it can be read. */
  abandoned = false;
  hasFindings = false;

  constructor(
    readonly context: Context,
    readonly source: Source,
    readonly purpose: Purpose,
    /** The employer of rows that do not say, or BLANK. */
    public employer: number = BLANK,
  ) {
    this.sourceId = context.sources.add(source);
  }

  /** The settings that may apply to a row without an employer. A payroll row gets its employer only in the join. */
  assumedSettings(): EmployerSettings[] {
    const { settings } = this.context;
    const { role, employers } = this.purpose;
    if (role !== 'payroll') return [settings.of(isValue(this.employer) ? this.employer : settings.employer)];
    return employers ? distinctReaders(employers.map((employer) => settings.of(employer))) : settings.tableReaders;
  }

  /** Whether a row may name its member by an employee number, with the SSN absent or masked. */
  get usesStaffList(): boolean {
    const { role, kind, hasStaff } = this.purpose;
    return role !== 'staff' && kind === 'contribution' && (hasStaff ?? this.context.settings.names('staff'));
  }

  /** Reports a line, or with 0 the whole input. Returns whether it is an error. */
  report(line: number, problem: Problem): boolean {
    this.hasFindings = true;
    return this.context.findings.atLine(this.source, line, { ...problem, employer: this.employer });
  }

  /** Notes a fault in a header or footer, so that no batch made from its details is written. */
  markBatchFaulty(headerLine: number): void {
    if (this.purpose.role !== 'convert' && this.purpose.role !== 'payroll') return;
    this.source.faultyHeaders ??= new Set();
    this.source.faultyHeaders.add(headerLine);
  }

  /** Keeps a header or a row of titles, to go before its rejected rows. */
  frame(headerLine: number, frame: RejectsFrame): void {
    if (!this.purpose.keepsLines) return;
    this.source.frames ??= new Map();
    this.source.frames.set(headerLine, frame);
  }

  /** Notes that rows of this input may be missing. */
  markCutShort(): void {
    this.source.isCutShort = true;
    this.context.faults.hasLostInput ||= !this.source.isPayroll;
  }

  /** Reports a problem after which nothing more of the input can be read. */
  abandon(line: number, problem: Problem): void {
    this.report(line, problem);
    this.markCutShort();
    this.abandoned = true;
  }

  /** Whether the faults of an ESS file that reading it repairs are reported too. */
  get isChecking(): boolean {
    return this.purpose.role === 'check';
  }

  /** Gives a block the lines that it came from. `offsets` count from `firstLine`; without them each line is a row. */
  place(block: Block, firstLine: number, headerLine: number, offsets?: ArrayLike<number>): void {
    const base = originOf(this.sourceId, 0);
    const origins = newCells(block.length);
    for (let row = 0; row < origins.length; row++) origins[row] = base + firstLine + (offsets ? offsets[row] : row);
    block.set(ORIGIN, origins);
    block.set(HEADER, base + headerLine);
  }

  /** Keeps the text of each row, if a rejects file will need it. */
  keepLines(block: Block, lineAt: (row: number) => string): void {
    if (this.purpose.keepsLines) block.setTexts(RAW, lineAt);
  }

  /** Reports the cells that could not be read, except in rows that already have a finding for their whole line. */
  reportCells(block: Block, bad: readonly BadCell[]): void {
    const { findings } = this.context;
    for (const { row, field, text, why, title } of bad) {
      if (block.at(EXPLAINED, row) === 1) continue;
      const problem = { message: describeBadCell(field, text, why.reason, title), field: field.name, fix: why.fix };
      const isError = findings.atRow(block, row, { rule: why.rule, ...problem });
      // A value that cannot be read cannot be written either, however its rule is set.
      if (!isError && !this.isChecking) findings.atRow(block, row, { rule: 'field-invalid', ...problem });
    }
  }

  /** Turns each sign column into the sign of its amount. */
  applySigns(block: Block, fields: readonly Field[]): void {
    for (const { name } of fields.filter(({ type }) => type === 'sign')) {
      const flags = block.cells(name);
      const amountName = amountOfSign(name);
      const allIncrease = block.column(name) === 1;
      block.set(name, BLANK);
      if (allIncrease && this.source.form === 'ess') continue;
      const amounts = block.edit(amountName);
      for (let row = 0; row < block.length; row++) {
        if (!isValue(amounts[row])) continue;
        if (flags[row] === INVALID) amounts[row] = INVALID;
        else if (flags[row] === -1) amounts[row] = 0 - Math.abs(amounts[row]);
        else if (flags[row] === 1 ? amounts[row] < 0 : this.source.form === 'ess') {
          const words = wordsFor(amountName);
          const [rule, message] =
            flags[row] === 1
              ? (['field-invalid', `The flag for the ${words} says increase, but the amount is negative.`] as const)
              : (['field-required', `The increase or decrease flag for the ${words} is blank.`] as const);
          const { increase, decrease } = this.context.spec.layouts[block.kind];
          const fix = `Type "${increase}" into the flag for an increase, or "${decrease}" for a decrease.`;
          this.context.findings.atRow(block, row, { rule, message, field: name, fix });
          amounts[row] = INVALID;
        }
      }
    }
  }

  lineAt(block: Block, row: number): number {
    return lineOf(block.at(ORIGIN, row));
  }
}

export function describeBadCell(field: Field, text: string, reason: string, title?: string): string {
  const isIdentity = field.type === 'ssn' || field.type === 'pid';
  const shown = isIdentity && text !== UNCALCULATED_FORMULA ? text.replace(/[\p{L}\d](?=.{4})/gu, '*') : text;
  const place = title === undefined ? `for the ${wordsFor(field.name)}` : `in the column ${quote(title.trim())}`;
  return `The value ${quote(shown)} ${place} ${reason}.`;
}

/** Empties the rows of lines that could not be read. They are still counted and rejected, but get no more findings. */
export function blankOut(block: Block, rows: readonly number[], fields: readonly Field[]): void {
  for (const row of rows) {
    for (const { name } of fields) block.put(name, row, INVALID);
    block.markExplained(row);
  }
}

/** The fields that must not be taken from a broken line, nor filled with a default. */
export function payFieldsOf({ detail }: FileLayout): Field[] {
  return detail.fields.filter(({ name, type }) => type === 'amount' || name === 'group');
}
