// The fields of a line as the page may show them: with no whole SSN, even if it has slipped out of its columns.
import { firstDoubtful, isIdentity } from '../commands/mask/verdicts.js';
import { readableCell } from '../commands/readable.js';
import { amountOfSign, wordsFor } from '../records/fields.js';
import { formatColumns } from '../settings/documents/scalars.js';
import type { FileLayout, LayoutField } from '../settings/spec/layout.js';
import { essParser } from '../settings/spec/parse-ess-value.js';
import type { Spec } from '../settings/spec/spec.js';
import { BLANK, Unreadable } from '../values/cell.js';
import { hideSsns, keepLastFourDigits } from '../values/identity.js';
import { capitalised } from '../values/words.js';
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

function printableStart(text: string): string {
  return (text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}...` : text).replace(/\p{C}/gu, '?');
}

export const hideDigits = (text: string): string => printableStart(text).replace(/\p{Nd}/gu, '*');

function labelOf({ name, type }: LayoutField): string {
  return type === 'sign' ? `Sign of the ${wordsFor(amountOfSign(name))}` : capitalised(wordsFor(name));
}

function meaningOf(spec: Spec, layout: FileLayout, field: LayoutField, text: string): string {
  if (field.literal) return '';
  if (field.type === 'text' || field.type === 'filler') return text.trim() === '' ? 'blank' : '';
  const cell = essParser(field, layout)(text);
  if (cell instanceof Unreadable) return 'cannot be read';
  if (cell === BLANK) return 'blank';
  if (field.type === 'sign') return cell < 0 ? 'decrease' : 'increase';
  const meaning = readableCell(spec, field, cell);
  if (field.type !== 'code' && field.type !== 'label') return meaning;
  return spec.codes.get(field.name)?.has(cell) ? meaning : '';
}

/** Only digits that make a date, an ordinary amount or a known code are certain to be no part of an SSN. */
function textToShow(spec: Spec, line: CutLine, index: number, meaning: string): string {
  const field = line.layout[line.record].fields[index];
  const [text, verdict] = [printableStart(line.texts[index]), line.verdicts[index]];
  if (isIdentity(field)) return verdict === 'sound' ? keepLastFourDigits(text) : hideDigits(text);
  // An amount of nine digits may be an SSN in the wrong field.
  if (field.type === 'text' || field.type === 'filler' || hideSsns(meaning) !== meaning) return hideDigits(text);
  const takesAnyText = (field.type === 'code' || field.type === 'label') && !spec.codes.has(field.name);
  if (verdict === 'sound' && !takesAnyText) return text;
  // If other fields are wrong too, the pieces of one number may lie in several. One digit, as in a group T2, is harmless.
  const othersAreWrong = line.verdicts.some((other, at) => at !== index && other !== 'sound' && other !== 'miswritten');
  if (othersAreWrong && /\d.*\d/.test(text)) return hideDigits(text);
  return verdict === 'miswritten' ? text : keepLastFourDigits(text);
}

/** The last field is named `tail` if something follows the fields of the layout. */
export function shownFields(spec: Spec, line: CutLine): ShownField[] {
  const { layout, texts, verdicts, rest } = line;
  const { fields, length } = layout[line.record];
  const doubtful = firstDoubtful(fields, verdicts, line.hasRightLength);
  const shown = fields.map((field, index): ShownField => {
    const meaning = index < doubtful ? meaningOf(spec, layout, field, texts[index]) : '';
    const text = index < doubtful ? textToShow(spec, line, index, meaning) : hideDigits(texts[index]);
    const place = layout.delimiter ? String(index + 1) : formatColumns(field);
    return {
      name: field.name,
      label: labelOf(field),
      place,
      text,
      meaning: hideSsns(meaning),
      startsDoubt: index === doubtful,
    };
  });
  if (rest === '') return shown;
  const place = layout.delimiter ? '' : formatColumns({ start: length, end: length + rest.length });
  return [...shown, { name: 'tail', label: 'After the last field', place, text: hideDigits(rest), meaning: '' }];
}
