// The forms that hold all the data, which `convert` and `enroll` read back.

import type { Block } from '../../records/block.js';
import type { Field } from '../../records/fields.js';
import type { Settings } from '../../settings/config/settings.js';
import { cellText } from '../../settings/spec/parse-value.js';
import { CodeTable } from '../../settings/spec/spec.js';
import { cellToText } from '../../stages/shared/plain-records.js';
import { INVALID } from '../../values/cell.js';
import { csvLine, guardFormula } from '../../values/csv.js';

/** Stands for an unreadable value. No field accepts it, whereas a blank would get the field's default in silence. */
export const UNREADABLE = '#INPUT HAS AN ERROR';

export interface DataFormat {
  /** Protects a value of free form. */
  guard(text: string): string;
  titles(fields: readonly Field[]): string;
  line(cells: string[], fields: readonly Field[]): string;
  /** What a line has before its first cell and after its last. */
  opening: string;
  closing: string;
  /** One cell as `line` writes it, and then a comma. It is empty for a cell that `line` leaves out. */
  piece(text: string, field: Field): string;
}

export const CSV: DataFormat = {
  guard: guardFormula,
  titles: (fields) => csvLine(fields.map(({ name }) => name)),
  line: csvLine,
  opening: '',
  closing: '\r\n',
  piece: (text) => `${csvLine([text]).slice(0, -2)},`,
};

const jsonValue = (text: string, { type }: Field): string | boolean =>
  type === 'flag' && text !== UNREADABLE ? text === '1' : text;

export const JSON_LINES: DataFormat = {
  // No spreadsheet opens JSON Lines. Only text that reading would change, such as '=x, needs the apostrophe.
  guard: (text) => (cellText(text) === text ? text : guardFormula(text)),
  titles: () => '',
  line(cells, fields) {
    const record: Record<string, string | boolean> = {};
    for (const [index, text] of cells.entries())
      if (text !== '') record[fields[index].name] = jsonValue(text, fields[index]);
    return `${JSON.stringify(record)}\n`;
  },
  opening: '{',
  closing: '}\n',
  piece: (text, field) =>
    text === '' ? '' : `${JSON.stringify(field.name)}:${JSON.stringify(jsonValue(text, field))},`,
};

/** The one definition of what a cell shows. */
export function shownText(format: DataFormat, settings: Settings, block: Block, field: Field, row: number): string {
  const { name, type } = field;
  if (type === 'text') return format.guard(block.textAt(name, row));
  const cell = block.at(name, row);
  if (cell === INVALID) return UNREADABLE;
  const text = cellToText(field, cell, settings.spec.codeBook);
  if (type !== 'code' && type !== 'label') return text;
  // Under `values` the configuration may give the same digits another meaning in tables.
  const { translations, otherPayCodes } = settings.of(block.at('employer', row)).tables;
  const isTaken =
    translations.get(name)?.has(CodeTable.spelling(text)) || (name === 'reason' && otherPayCodes.size > 0);
  return format.guard(isTaken ? settings.spec.nameOf(name, cell) : text);
}
