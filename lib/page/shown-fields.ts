// The fields of a line as the page may show them: with no whole SSN, even if it has slipped out of its columns.
import { firstDoubtful, isIdentity } from '../commands/mask/verdicts.js';
import { readableCell } from '../commands/readable.js';
import { amountOfSign, wordsFor } from '../records/fields.js';
import { formatColumns } from '../settings/documents/scalars.js';
import type { FileLayout, LayoutField } from '../settings/spec/layout.js';
import { essParser } from '../settings/spec/parse-value.js';
import type { Spec } from '../settings/spec/spec.js';
import { BLANK, Unreadable } from '../values/cell.js';
import { hideLongNumbers, hideSsns } from '../values/identity.js';
import type { CutLine } from './ess-file.js';

export interface ShownField {
  /** As findings name it. */
  name: string;
  label: string;
  /** Its columns, or in a delimited file its number. */
  place: string;
  /** As it stands in the file, but for the hidden digits. */
  text: string;
  meaning: string;
  /** The first field that may have slipped out of its columns. From it on, all digits are hidden. */
  startsDoubt?: boolean;
}

const LONGEST_TEXT = 300;

export function hideDigits(text: string): string {
  const start = text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}...` : text;
  return start.replace(/\p{C}/gu, '?').replace(/\p{Nd}/gu, '*');
}

const keepLastFour = (text: string): string => text.replace(/\d(?=\d{4})/g, '*');

function labelOf({ name, type }: LayoutField): string {
  const words = type === 'sign' ? `sign of the ${wordsFor(amountOfSign(name))}` : wordsFor(name);
  return words[0].toUpperCase() + words.slice(1);
}

function describeValue(spec: Spec, layout: FileLayout, field: LayoutField, text: string): [string, meaning: string] {
  if (field.type === 'text' || field.type === 'filler' || field.literal)
    return [hideLongNumbers(text.slice(0, LONGEST_TEXT)), text.trim() === '' ? 'blank' : ''];
  const cell = essParser(field, layout)(text);
  if (cell instanceof Unreadable)
    return [isIdentity(field) ? hideDigits(text) : hideLongNumbers(text.slice(0, LONGEST_TEXT)), 'cannot be read'];
  if (cell === BLANK) return [text, 'blank'];
  if (field.type === 'sign') return [text, cell < 0 ? 'decrease' : 'increase'];
  const meaning = readableCell(spec, field, cell);
  if (isIdentity(field)) return [keepLastFour(text), meaning];
  if (field.type === 'date') return [text, meaning];
  if (field.type !== 'amount') return [hideLongNumbers(text), meaning === text.trim() ? '' : hideLongNumbers(meaning)];
  // An amount of nine digits may be an SSN in the wrong field.
  return hideSsns(meaning) === meaning ? [text, meaning] : [hideDigits(text), hideSsns(meaning)];
}

/** The last field is named `tail` if something follows the fields of the layout. */
export function shownFields(spec: Spec, line: CutLine): ShownField[] {
  const { layout, texts, verdicts, rest } = line;
  const { fields, length } = layout[line.record];
  const doubtful = firstDoubtful(fields, verdicts, line.hasRightLength);
  const shown = fields.map((field, index): ShownField => {
    const [text, meaning] =
      index < doubtful ? describeValue(spec, layout, field, texts[index]) : [hideDigits(texts[index]), ''];
    const place = layout.delimiter ? String(index + 1) : formatColumns(field);
    return { name: field.name, label: labelOf(field), place, text, meaning, startsDoubt: index === doubtful };
  });
  if (rest === '') return shown;
  const place = layout.delimiter ? '' : formatColumns({ start: length, end: length + rest.length });
  return [...shown, { name: 'tail', label: 'After the last field', place, text: hideDigits(rest), meaning: '' }];
}
