// What a workbook's cells mean: its shared strings, its number formats, and each cell as the text of a table.

import { formatDate, spreadsheetDate } from '../../../values/dates.js';
import { isTrue, type WorkbookArchive, type XmlHandlers } from './archive.js';

/** A date, hours and minutes, or the digits that a format such as 000-00-0000 fills up to with zeros. */
type Style = 'date' | 'hours' | number;

export interface CellTables {
  dateShift: number;
  strings: string[];
  styles: Style[];
}

const BUILT_IN_FORMATS: [id: string, style: Style][] = [
  ...['14', '15', '16', '17', '22'].map((id): [string, Style] => [id, 'date']),
  ...['18', '19', '20', '21', '45', '46', '47'].map((id): [string, Style] => [id, 'hours']),
];
const MOST_ZEROS = 15;

/** Gathers the text of `v` and `t` elements, without the phonetic guides that may follow it. */
export function valueText(add: (text: string) => void): Required<XmlHandlers> {
  let [inText, inPhonetic] = [false, false];
  return {
    open(tag) {
      inPhonetic ||= tag === 'rPh';
      inText = (tag === 't' || tag === 'v') && !inPhonetic;
    },
    text(text) {
      if (inText) add(text);
    },
    close(tag) {
      inText = false;
      inPhonetic &&= tag !== 'rPh';
    },
  };
}

export async function readStrings(archive: WorkbookArchive, path: string): Promise<string[]> {
  const strings: string[] = [];
  const value = valueText((text) => {
    // The copy frees the chunk that the text was cut from.
    strings[strings.length - 1] += Buffer.from(text).toString();
  });
  await archive.parse(path, {
    ...value,
    open(tag, attributes) {
      if (tag === 'si') strings.push('');
      value.open(tag, attributes);
    },
  });
  return strings;
}

function styleOf(formatCode: string): Style {
  const unquoted = formatCode.replace(/"[^"]*"|[\\_*]./g, '');
  if (/\[(h+|m+|s+)\]/i.test(unquoted)) return 'hours';
  // The sections after the first are for negative numbers, zero and text.
  const [marks] = unquoted.replace(/\[[^\]]*\]/g, '').split(';');
  if (/^0[- 0]*$/.test(marks)) return Math.min(MOST_ZEROS, marks.replace(/\D/g, '').length);
  if (/[0#]/.test(marks.replace(/s\.0+/i, ''))) return 0;
  if (/[dy]/i.test(marks)) return 'date';
  return /h|m:s/i.test(marks) ? 'hours' : 0;
}

export async function readStyles(archive: WorkbookArchive, path: string): Promise<Style[]> {
  const formats = new Map<string, Style>(BUILT_IN_FORMATS);
  const styles: Style[] = [];
  let inCellStyles = false;
  await archive.parse(path, {
    open(tag, { numFmtId, formatCode = '' }) {
      // Those after the cell styles belong to conditional formats.
      if (tag === 'numFmt' && styles.length === 0) formats.set(numFmtId, styleOf(formatCode.slice(0, 255)));
      if (tag === 'xf' && inCellStyles) styles.push(formats.get(numFmtId) ?? 0);
      inCellStyles ||= tag === 'cellXfs';
    },
    close(tag) {
      inCellStyles &&= tag !== 'cellXfs';
    },
  });
  return styles;
}

/** Drops the noise that binary arithmetic leaves, such as 300.00000000000006, and no real fraction of a cent. */
function numberText(value: number): string {
  const cents = Math.round(value * 100);
  if (Math.abs(value * 100 - cents) > 1e-5 + Math.abs(cents) * 1e-15) return value.toFixed(10);
  return cents % 100 === 0 ? String(cents / 100) : (cents / 100).toFixed(2);
}

/** A workbook stores hours as a fraction of a day. */
function clockText(days: number): string {
  const seconds = Math.round(Math.abs(days) * 86_400);
  const parts = [Math.floor(seconds / 60) % 60, seconds % 60].map((part) => String(part).padStart(2, '0'));
  return `${days < 0 ? '-' : ''}${Math.floor(seconds / 3600)}:${parts.join(':').replace(/:00$/, '')}`;
}

/** XML cannot hold control characters, so a workbook spells them like _x000D_. */
function unescaped(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

export function cellValue(tables: CellTables, { t: type, s = '0' }: Record<string, string>, value: string): string {
  if (value.trim() === '') return '';
  if (type === 's') return unescaped(tables.strings[Number(value)] ?? '#REF!');
  // As 1, it would pass for a dollar.
  if (type === 'b') return isTrue(value) ? 'TRUE' : 'FALSE';
  const number = Number(value);
  if ((type && type !== 'n') || !Number.isFinite(number)) return unescaped(value);
  const style = tables.styles[Number(s)] ?? 0;
  if (style === 'date' && number > 0 && number < 100_000) return formatDate(spreadsheetDate(number + tables.dateShift));
  if (style === 'hours') return clockText(number);
  const text = numberText(number);
  return style !== 'date' && /^\d+$/.test(text) ? text.padStart(style, '0') : text;
}
