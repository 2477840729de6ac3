// Readers for columns that give no field. They look only for evidence that the column matters.

import { cellsOf } from '../../../records/block.js';
import { type Field, knownField } from '../../../records/fields.js';
import { cellText } from '../../../settings/spec/parse-value.js';
import { BLANK, type Unreadable } from '../../../values/cell.js';
import { parseAmount } from '../../../values/cents.js';
import { parseDate } from '../../../values/dates.js';
import { type Cells, cellAt } from '../cells/cells.js';
import { type FastReader, readDecimal } from '../cells/fast-numbers.js';
import { FieldReader } from '../cells/field-reader.js';

/** A number for each cell. Zero and BLANK show nothing. The result is for reading only. */
export type Evidence = (cells: Cells) => Float64Array;

const VOID_WORD = /^\W*void(ed)?\b/i;
const VOID_STARTS = ['voi', '*vo', '**v', '***'].map((start) => Buffer.from(start).readUIntLE(0, 3));
/** These mean a void only where the title says that the column is about the check. */
export const VOID_STATUS = /^v$|^\W*(void|revers(ed|al)|cancell?ed|stop(ped)?( payment)?$)/i;

/** A text is parsed only once, however often it comes. */
function readerOf(parse: (text: string) => number | Unreadable, fast?: FastReader): Evidence {
  const lenient = (raw: string): number => {
    const value = cellText(raw) === '' ? BLANK : parse(cellText(raw));
    return typeof value === 'number' ? value : BLANK;
  };
  const reader = new FieldReader(knownField('tail') as Field, lenient, fast);
  return (cells) => cellsOf(reader.read(cells, []), cells.count);
}

/** HR systems write an early date, such as 1/1/1900, for "none". */
function realDate(text: string): number {
  const date = parseDate(text);
  return typeof date === 'number' && date > 19010101 ? date : BLANK;
}

export const amounts = (): Evidence => readerOf(parseAmount, readDecimal);
export const dates = (): Evidence => readerOf(realDate);
export const whereText = (test: (text: string) => boolean): Evidence => readerOf((text) => Number(test(text)));
export const isYes = (text: string): boolean => /^(1|y|yes|t|true|x)$/i.test(text);

function voidWords(cells: Cells): Float64Array {
  const { source, count, from } = cells;
  let marks: Float64Array | undefined;
  for (let row = 0; row < count; row++) {
    // Every unread cell comes here, so its first three letters are tested before any string is made.
    const start = (source.view.getInt32(from[row], true) | 0x202020) & 0xffffff;
    if (!VOID_STARTS.includes(start) || !VOID_WORD.test(cellAt(cells, row))) continue;
    marks ??= new Float64Array(count);
    marks[row] = 1;
  }
  return marks ?? cellsOf(0, count);
}

/** `key` is the column's title as `simplify` leaves it, here and below. */
export const isCheckStatusTitle = (key: string): boolean =>
  /^(check|cheque|chk|ck|pay|payment|pmt|advice|voucher|trans(action)?)?(status|sts|stat|type|typ)(code|cd)?$/.test(
    key,
  );

export function voidMarks(key: string): Evidence {
  if (/^(is)?(void|revers|cancel)/.test(key))
    return whereText((text) => VOID_STATUS.test(text) || isYes(text) || realDate(text) !== BLANK);
  return isCheckStatusTitle(key) ? whereText((text) => VOID_STATUS.test(text)) : voidWords;
}
