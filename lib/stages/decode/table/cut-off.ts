import { type Field, wordsFor } from '../../../records/fields.js';
import { quote } from '../../../values/identity.js';
import type { Input } from '../input.js';
import type { TableStart } from './row-kinds.js';
import { splitRow } from './tokenizer.js';

const WITH_CENTS = /\.\d\d$/;
/** Fewer rows do not show how a column is written. */
const FEWEST_ROWS = 2;

/** Warns of a table that ends without a line end in an amount that lacks the cents which the rows above it have. */
export function checkLastCell(
  input: Input,
  { sample, titles }: TableStart,
  field: Field,
  cell: string,
  line: number,
): void {
  if (field.type !== 'amount' || !/^[-$\d,]*(\.\d?)?$/.test(cell)) return;
  const above = sample
    .slice(titles.index + titles.lineCount, line - 1)
    .map((text) => splitRow(text, titles.delimiter)[titles.titles.length - 1]?.trim() ?? '');
  if (above.length < FEWEST_ROWS || !above.every((text) => WITH_CENTS.test(text))) return;
  const message = `The file ends in ${quote(cell)} for the ${wordsFor(field.name)}, without a line end and without the cents that the other rows have.`;
  if (input.report(line, { rule: 'input-cut-off', message, field: field.name })) input.markCutShort();
}
