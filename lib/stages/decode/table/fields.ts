import type { Block } from '../../../records/block.js';
import { fillBlanks } from '../../../records/columns.js';
import type { Field } from '../../../records/fields.js';
import type { EmployerSettings } from '../../../settings/config/employer-settings.js';
import type { FileLayout } from '../../../settings/spec/layout.js';
import { cellText, inputParser } from '../../../settings/spec/parse-value.js';
import { INVALID, isValue, Unreadable } from '../../../values/cell.js';
import type { NumberStyle } from '../../../values/cents.js';
import { unguardFormula } from '../../../values/words.js';
import { digitsReader, readDecimal } from '../cells/fast-numbers.js';
import { type BadCell, FieldReader } from '../cells/field-reader.js';
import type { Input } from '../input.js';

/** Stands for a list or an object where a value is wanted. */
export const NOT_SINGLE = '[not a single value]';
const SPREADSHEET_ERROR = /^#(N\/A|NAME\?|(REF|VALUE|NULL|NUM|DIV\/0|SPILL|FORMULA)!)$/;
const NOT_TEXT = new Unreadable('is a spreadsheet error or a list, where text is wanted');
const DEPENDS_ON_EMPLOYER = new Unreadable(
  "depends on the employer's own headers or values in the configuration, and the row names no employer",
  'field-invalid',
  "Add an Employer Code column to the table, with each row's code, such as TXYZ.",
);

/** How the cells of one table are read, whether it is delimited text, JSON Lines or objects. */
export class TableFields {
  readonly layout: FileLayout;
  readonly numberStyle: NumberStyle = { mayUseDecimalComma: false, sawDecimalComma: false, sawThreeDigitGroup: false };
  private readonly readers = new Map<EmployerSettings, Map<Field, FieldReader>>();
  /** For rows that name no employer. */
  private readonly assumed: EmployerSettings[];

  constructor(private readonly input: Input) {
    this.assumed = input.assumedSettings();
    this.layout = input.context.spec.layouts[input.purpose.kind ?? 'contribution'];
  }

  readerOf(field: Field, own = this.assumed[0]): FieldReader {
    const { settings, spec } = this.input.context;
    const readers = this.readers.get(own) ?? new Map<Field, FieldReader>();
    let reader = readers.get(field);
    if (!reader) {
      const { layout, numberStyle } = this;
      const dialect = { form: 'table', spec, layout, numberStyle, planOf: settings.planOf } as const;
      const parse = inputParser(field, { ...dialect, translations: own.translations });
      const fast = field.type === 'amount' ? readDecimal : field.type === 'ssn' ? digitsReader(9, 9) : undefined;
      reader = new FieldReader(field, parse, own.translations.has(field.name) ? undefined : fast);
      this.readers.set(own, readers.set(field, reader));
    }
    return reader;
  }

  /** Reads a column cell by cell, each by the settings of its row's employer. The employer must be read first. */
  readSlowly(
    block: Block,
    field: Field,
    textAt: (row: number, settings: EmployerSettings) => string,
    bad: BadCell[],
  ): void {
    const { assumed } = this;
    if (field.type === 'text') {
      const clean =
        field.name === 'tail' ? unguardFormula : (text: string): string => cellText(text).replace(/\s/g, ' ');
      block.setTexts(field.name, (row) => {
        const text = clean(textAt(row, this.namedSettings(block, row) ?? assumed[0]));
        if (text === NOT_SINGLE || (text[0] === '#' && SPREADSHEET_ERROR.test(text)))
          bad.push({ row, field, text, why: NOT_TEXT });
        return text;
      });
      return;
    }
    const values = new Float64Array(block.length);
    for (let row = 0; row < block.length; row++) {
      const named = this.namedSettings(block, row);
      const text = textAt(row, named ?? assumed[0]);
      let value = this.readerOf(field, named).valueOf(text);
      for (let other = 1; !named && other < assumed.length; other++) {
        const theirs = this.readerOf(field, assumed[other]).valueOf(textAt(row, assumed[other]));
        if (theirs !== value && (typeof theirs === 'number' || typeof value === 'number')) value = DEPENDS_ON_EMPLOYER;
      }
      values[row] = typeof value === 'number' ? value : INVALID;
      if (typeof value !== 'number') bad.push({ row, field, text, why: value });
    }
    block.set(field.name, values);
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
