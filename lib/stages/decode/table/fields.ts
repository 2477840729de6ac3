import type { Block } from '../../../records/block.js';
import { addCells, addColumns, fillBlanks } from '../../../records/columns.js';
import type { Field, FieldName } from '../../../records/fields.js';
import type { EmployerSettings } from '../../../settings/config/employer-settings.js';
import type { FileLayout } from '../../../settings/spec/layout.js';
import { cellText } from '../../../settings/spec/parse-value.js';
import { BLANK, INVALID, isValue, NEVER_CALCULATED, UNCALCULATED_FORMULA, Unreadable } from '../../../values/cell.js';
import type { NumberStyle } from '../../../values/cents.js';
import { unguardFormula } from '../../../values/csv.js';
import { NOT_SINGLE } from '../../../values/row-values.js';
import type { Cells } from '../cells/cells.js';
import { type BadCell, FieldReader } from '../cells/field-reader.js';
import type { Input } from '../input.js';
import { HAS_PAY_CODE, isHelper, reportedFieldOf, type TableField } from './helper-fields.js';
import type { GivenField } from './input-titles.js';
import { TableParsers } from './parsers.js';

const SPREADSHEET_ERROR = /^#(N\/A|NAME\?|(REF|VALUE|NULL|NUM|DIV\/0|SPILL|FORMULA)!)$/;
const NOT_TEXT = new Unreadable('is a spreadsheet error or a list, where text is wanted');
const DEPENDS_ON_EMPLOYER = new Unreadable(
  "depends on the employer's own headers, values or other keys in the configuration, and the row names no employer",
  'field-invalid',
  "Add an Employer Code column to the table, with each row's code, such as TXYZ.",
);

/** The cells of some rows, whose columns may differ from row to row. */
export interface Grid {
  columnsOf(row: number, settings: EmployerSettings): readonly number[];
  textAt(row: number, column: number): string;
  titleAt(row: number, column: number): string;
}

/** A code may be joined from several cells. */
const isUncalculated = (text: string, { isMarker }: TableField): boolean =>
  !isMarker && text.includes(UNCALCULATED_FORMULA);

function joinedText(row: number, grid: Grid, columns: readonly number[]): string {
  if (columns.length === 1) return grid.textAt(row, columns[0]);
  const parts = columns.map((column) => cellText(grid.textAt(row, column)));
  return parts.some(Boolean) ? parts.join('/') : '';
}

function badCellOf(
  row: number,
  field: TableField,
  grid: Grid,
  columns: readonly number[],
  why: Unreadable,
  isPart = false,
): BadCell {
  const title = (isHelper(field) || isPart) && columns.length > 0 ? grid.titleAt(row, columns[0]) : undefined;
  return { row, field: reportedFieldOf(field), text: joinedText(row, grid, columns), why, title };
}

/** How the cells of one table are read, whether it is delimited text, JSON Lines or objects. */
export class TableFields {
  readonly layout: FileLayout;
  readonly numberStyle: NumberStyle = { mayUseDecimalComma: false, sawDecimalComma: false, sawThreeDigitGroup: false };
  readonly parsers: TableParsers;
  private readonly readers = new Map<EmployerSettings, Map<FieldName, FieldReader>>();
  /** For rows that name no employer. */
  private readonly assumed: EmployerSettings[];

  constructor(private readonly input: Input) {
    const { settings, spec, coverage } = input.context;
    this.assumed = input.assumedSettings();
    this.layout = spec.layouts[input.purpose.kind ?? 'contribution'];
    const { layout, numberStyle } = this;
    const onRounded = ({ name }: Field): void => void coverage.roundedFields.add(name);
    const dialect = { form: 'table', spec, layout, numberStyle, planOf: settings.planOf, onRounded } as const;
    const rules = settings.all.flatMap(({ tables }) => tables.skipRules);
    const skipped = rules.flatMap(({ title, values }) => [...values.values()].map((value) => ({ title, value })));
    this.parsers = new TableParsers(dialect, input.usesStaffList, skipped);
  }

  private readerOf(field: TableField, own = this.assumed[0]): FieldReader {
    const readers = this.readers.get(own) ?? new Map<FieldName, FieldReader>();
    let reader = readers.get(field.name);
    if (!reader) {
      const { parse, fast } = this.parsers.of(field, own.tables);
      reader = new FieldReader(
        reportedFieldOf(field),
        (text) => (isUncalculated(text, field) ? NEVER_CALCULATED : parse(text)),
        fast,
      );
      this.readers.set(own, readers.set(field.name, reader));
    }
    return reader;
  }

  /** Whether a field can be read a column at a time, with one reader for all rows. */
  canReadByColumn({ field, columns, findColumns }: GivenField): boolean {
    const { settings } = this.input.context;
    if (findColumns || field.type === 'text' || (columns.length > 1 && field.type !== 'amount')) return false;
    if ((field.kind === 'withheld' || field === HAS_PAY_CODE) && settings.variesByEmployer('deductionSign'))
      return false;
    if (field.skipColumn !== undefined) return !settings.variesByEmployer('skipRows');
    const { name } = reportedFieldOf(field);
    return (
      !settings.variesByEmployer('values') || !settings.tableReaders.some(({ tables }) => tables.translations.has(name))
    );
  }

  /** Reads a field for which `canReadByColumn` holds. */
  read(block: Block, field: TableField, parts: readonly { title: string; cells: Cells }[], bad: BadCell[]): void {
    const reader = this.readerOf(field);
    const columns = parts.map(({ title, cells }) => {
      if (field.isMarker) return Number(reader.valueOf(''));
      const before = bad.length;
      const column = reader.read(cells, bad);
      if (isHelper(field) || parts.length > 1) for (const cell of bad.slice(before)) cell.title = title;
      return column;
    });
    block.set(
      field.name,
      columns.reduce((sum, column) => addColumns(sum, column, block.length)),
    );
  }

  /** Reads a field cell by cell, each by the settings of its row's employer. The employer must be read first. */
  readSlowly(block: Block, field: TableField, grid: Grid, bad: BadCell[]): void {
    if (field.type === 'text') {
      this.readTexts(block, field, grid, bad);
      return;
    }
    const { assumed } = this;
    const values = new Float64Array(block.length);
    for (let row = 0; row < block.length; row++) {
      const named = this.namedSettings(block, row);
      let value = this.valueAt(row, field, grid, named ?? assumed[0]);
      for (let other = 1; !named && other < assumed.length; other++) {
        const theirs = this.valueAt(row, field, grid, assumed[other]);
        if (theirs === value || (typeof theirs !== 'number' && typeof value !== 'number')) continue;
        const owner = grid.columnsOf(row, assumed[0]).length > 0 ? assumed[0] : assumed[other];
        value = badCellOf(row, field, grid, grid.columnsOf(row, owner), DEPENDS_ON_EMPLOYER);
      }
      values[row] = typeof value === 'number' ? value : INVALID;
      if (typeof value !== 'number') bad.push(value);
    }
    block.set(field.name, values);
  }

  /** The parts of an amount add up, and those of a code join with a slash. */
  private valueAt(row: number, field: TableField, grid: Grid, settings: EmployerSettings): number | BadCell {
    const columns = grid.columnsOf(row, settings);
    if (columns.length === 0) return field.skipColumn === undefined ? BLANK : 0;
    const reader = this.readerOf(field, settings);
    if (field.type !== 'amount') {
      const value = reader.valueOf(joinedText(row, grid, columns));
      return typeof value === 'number' ? value : badCellOf(row, field, grid, columns, value);
    }
    let sum = BLANK;
    for (const column of columns) {
      const value = reader.valueOf(grid.textAt(row, column));
      if (typeof value !== 'number') return badCellOf(row, field, grid, [column], value, columns.length > 1);
      sum = addCells(sum, value);
    }
    return sum;
  }

  private readTexts(block: Block, field: Field, grid: Grid, bad: BadCell[]): void {
    const clean = field.name === 'tail' ? unguardFormula : (text: string): string => cellText(text).replace(/\s/g, ' ');
    block.setTexts(field.name, (row) => {
      const columns = grid.columnsOf(row, this.settingsAt(block, row));
      const texts = columns.map((column) => clean(grid.textAt(row, column)));
      for (const text of texts) {
        if (text === NOT_SINGLE || (text[0] === '#' && SPREADSHEET_ERROR.test(text)))
          bad.push({ row, field, text, why: text === UNCALCULATED_FORMULA ? NEVER_CALCULATED : NOT_TEXT });
      }
      return texts.filter(Boolean).join(' ');
    });
  }

  settingsAt(block: Block, row: number): EmployerSettings {
    return this.namedSettings(block, row) ?? this.assumed[0];
  }

  private namedSettings(block: Block, row: number): EmployerSettings | undefined {
    const employer = block.at('employer', row);
    return isValue(employer) ? this.input.context.settings.of(employer) : undefined;
  }

  fillEmployer(block: Block): void {
    const { context, source, employer } = this.input;
    // A blank employer cell is filled from --employer, but never from the file's name.
    if (!source.fields.has('employer') || employer === context.settings.employer)
      fillBlanks(block, 'employer', employer);
  }

  end(): void {
    if (!this.numberStyle.sawDecimalComma || !this.numberStyle.sawThreeDigitGroup) return;
    const message =
      'The table has decimal commas, so its numbers like 4.000 or 4,000 could hold thousands or decimals.';
    this.input.abandon(0, { rule: 'field-invalid', message, fix: 'Write every amount with two decimals.' });
  }
}
