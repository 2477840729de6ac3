// The ways in which `enroll` can write a column of a staff list, and the shape that each gives a record's cells.

import { type FieldType, fieldNamed } from '../../records/fields.js';
import { inputParser } from '../../settings/spec/parse-value.js';
import type { FieldData } from '../../settings/spec/schema.js';
import type { Spec } from '../../settings/spec/spec.js';
import { inForm, type TextForm } from '../../settings/spec/text-form.js';
import { isValue } from '../../values/cell.js';
import { formatCents } from '../../values/cents.js';
import { shareOf } from '../../values/counts.js';
import { formatEssDate, parseEssDate } from '../../values/dates.js';

/** The keys of a field that say how its value is written. */
export type Style = TextForm & Pick<FieldData, 'decimals' | 'pad' | 'align'>;

export interface Spelling {
  type: FieldType;
  style: Style;
  /** For each person, before it is filled or cut to a width. */
  texts: string[];
}

const PUNCTUATION = "#'()+,-./";
const OMISSIONS = [undefined, '.', '.,', "'", '#,.', "#',.", PUNCTUATION, ` ${PUNCTUATION}`];
const CODE_LENGTHS = [1, 3, 4];
const MOST_DIGITS = 15;
/** The part of a column's cells that must be of a type for the column to be tried as that type. */
const LEAST_READABLE = 0.8;

const FILLS: Style[] = [
  { pad: 'zero', align: 'right' },
  { pad: 'space', align: 'right' },
  { pad: 'space', align: 'left' },
];

/** The usual one first. */
export function stylesOf(type: FieldType): Style[] {
  if (type === 'amount')
    return FILLS.flatMap((fill): Style[] => [
      { ...fill, decimals: 'explicit' },
      { ...fill, decimals: 'implied' },
    ]);
  return type === 'pid' ? FILLS : [{ align: 'left' }, { align: 'right' }];
}

/** The forms that each give other texts, the plainest first. */
function textForms(values: readonly string[]): Omit<Spelling, 'type'>[] {
  const forms = new Map<string, Omit<Spelling, 'type'>>();
  const add = (style: TextForm): string[] | undefined => {
    const texts = values.map((value) => inForm(value, style, 0));
    if (forms.has(texts.join('\n'))) return undefined;
    forms.set(texts.join('\n'), { style, texts });
    return texts;
  };
  const marks = [...new Set(values.join(''))];
  for (const omit of OMISSIONS.filter((each) => !each || marks.some((mark) => each.includes(mark)))) {
    for (const letters of [undefined, 'upper'] as const) {
      const numbers = add({ case: letters, omit })?.filter((text) => /^\d+$/.test(text)) ?? [];
      const shortest = Math.min(...numbers.map(({ length }) => length));
      for (let digits = shortest + 1; digits <= MOST_DIGITS; digits++) add({ case: letters, omit, digits });
    }
  }
  return [...forms.values()];
}

/** `values` are as `Person` has them. */
export function spellingsOf(type: FieldType, values: readonly string[]): Spelling[] {
  const textOf = (value: string, { decimals }: Style): string =>
    decimals === 'implied' && value ? String(Number(value.replace('.', ''))) : value;
  if (type === 'code') {
    // The record's codes may have more leading zeros than ours, or fewer.
    const resized = CODE_LENGTHS.map((length) =>
      values.map((code) => (/^\d+$/.test(code) ? String(Number(code)).padStart(length, '0') : code)),
    );
    return [[...values], ...resized].flatMap((texts) => stylesOf(type).map((style) => ({ type, style, texts })));
  }
  if (type !== 'text')
    return stylesOf(type).map((style) => ({ type, style, texts: values.map((value) => textOf(value, style)) }));
  return textForms(values).flatMap(({ style, texts }) =>
    ([{ align: 'left' }, { align: 'left', cut: true }, { align: 'right' }] as const).map((more) => ({
      type,
      style: { ...style, ...more },
      texts,
    })),
  );
}

/** The cells of a column as a field of this name and type would read them, or undefined if it cannot read most. */
export function readAs(name: string, type: FieldType, cells: readonly string[], spec: Spec): string[] | undefined {
  if (type === 'text') return [...cells];
  const layout = spec.layouts.enrollment;
  const parse = inputParser({ name: fieldNamed(name), type, titles: [] }, { form: 'table', spec, layout });
  const values = cells.map((cell) => {
    const value = parse(cell);
    if (typeof value !== 'number' || !isValue(value)) return '';
    if (type === 'date') return formatEssDate(value);
    if (type === 'code' || type === 'label') return spec.codeBook.textOf(value);
    return type === 'amount' ? formatCents(value) : String(value);
  });
  const readable = shareOf(cells, (_, row) => values[row]);
  return readable > 0 && readable >= LEAST_READABLE * shareOf(cells, Boolean) ? values : undefined;
}

/** A text in its columns. */
export function cellOf(text: string, { pad, align, cut }: Style, width: number): string {
  if (text && pad === 'zero') return text.padStart(width, '0');
  return align === 'right' ? text.padStart(width) : (cut ? text.slice(0, width) : text).padEnd(width);
}

/** Whether a field of this type and style could have written a cell. */
export function hasShape(cell: string, type: FieldType, style: Style): boolean {
  const value = cell.trim();
  if (value === '') return true;
  if (cellOf(value, style, cell.length) !== cell || (style.pad === 'space' && /^0\d/.test(value))) return false;
  switch (type) {
    case 'date':
      return typeof parseEssDate(value) === 'number';
    case 'amount':
      return (style.decimals === 'implied' ? /^\d+$/ : /^\d+\.\d\d$/).test(value);
    case 'ssn':
      return /^\d{9}$/.test(value);
    case 'pid':
      return /^\d+$/.test(value);
    case 'flag':
      return /^[01]$/.test(value);
    case 'code':
      return /^\S+$/.test(value);
    default:
      // A long run of spaces lies between two fields.
      return !value.includes('   ');
  }
}
