// The views that hold all the data, in a form that `convert` and `enroll` read back.

import type { Block } from '../../records/block.js';
import type { Field, FileKind } from '../../records/fields.js';
import type { Settings } from '../../settings/config/settings.js';
import { cellText } from '../../settings/spec/parse-value.js';
import { CodeTable } from '../../settings/spec/spec.js';
import { textReader } from '../../stages/shared/plain-records.js';
import { INVALID } from '../../values/cell.js';
import { UsageError } from '../../values/errors.js';
import { csvLine, guardFormula } from '../../values/words.js';
import { dataFields } from '../readable.js';
import type { View } from './views.js';

/** Stands for an unreadable value. No field accepts it, whereas a blank would get the field's default in silence. */
const UNREADABLE = '#INPUT HAS AN ERROR';

interface DataFormat {
  /** Protects a value of free form. */
  guard(text: string): string;
  titles(fields: readonly Field[]): string;
  line(cells: string[], fields: readonly Field[]): string;
}

export const CSV: DataFormat = {
  guard: guardFormula,
  titles: (fields) => csvLine(fields.map(({ name }) => name)),
  line: csvLine,
};

export const JSON_LINES: DataFormat = {
  // No spreadsheet opens JSON Lines. Only text that reading would change, such as '=x, needs the apostrophe.
  guard: (text) => (cellText(text) === text ? text : guardFormula(text)),
  titles: () => '',
  line(cells, fields) {
    const record: Record<string, string | boolean> = {};
    for (const [index, text] of cells.entries()) {
      const { name, type } = fields[index];
      if (text !== '') record[name] = type === 'flag' && text !== UNREADABLE ? text === '1' : text;
    }
    return `${JSON.stringify(record)}\n`;
  },
};

export class RecordsView implements View {
  private shown?: { kind: FileKind; fields: Field[] };

  constructor(
    private readonly format: DataFormat,
    private readonly settings: Settings,
  ) {}

  private readerOf(block: Block, field: Field): (row: number) => string {
    const { format, settings } = this;
    const { name, type } = field;
    const read = textReader(block, field, settings.spec.codeBook);
    if (type === 'text') return (row) => format.guard(read(row));
    const [cells, employers] = [block.cells(name), block.cells('employer')];
    if (type !== 'code' && type !== 'label') return (row) => (cells[row] === INVALID ? UNREADABLE : read(row));
    let last = { cell: Number.NaN, employer: Number.NaN, text: '' };
    const textOf = (row: number): string => {
      if (cells[row] === INVALID) return UNREADABLE;
      // Under `values` the configuration may give the same digits another meaning in tables.
      const { translations, otherPayCodes } = settings.of(employers[row]).tables;
      const isTaken =
        translations.get(name)?.has(CodeTable.spelling(read(row))) || (name === 'reason' && otherPayCodes.size > 0);
      return format.guard(isTaken ? settings.spec.nameOf(name, cells[row]) : read(row));
    };
    return (row) => {
      if (cells[row] !== last.cell || employers[row] !== last.employer)
        last = { cell: cells[row], employer: employers[row], text: textOf(row) };
      return last.text;
    };
  }

  push(block: Block): string {
    const isFirst = !this.shown;
    this.shown ??= { kind: block.kind, fields: dataFields(this.settings.spec.layouts[block.kind]) };
    const { kind, fields } = this.shown;
    if (block.kind !== kind)
      throw new UsageError('One table cannot hold both contributions and enrollments. Show each kind by itself.');
    const readers = fields.map((field) => this.readerOf(block, field));
    let text = isFirst ? this.format.titles(fields) : '';
    for (let row = 0; row < block.length; row++) {
      const cells = readers.map((read) => read(row));
      text += this.format.line(cells, fields);
    }
    return text;
  }

  /** A last row that cannot be read, so that a pipe into `convert` cannot turn a cut-off file into a whole one. */
  end(hasErrors: boolean): string {
    if (!hasErrors || !this.shown) return '';
    const { fields } = this.shown;
    const cells = fields.map(({ type }) => (type === 'amount' ? '0.00' : UNREADABLE));
    return this.format.line(cells, fields);
  }
}
