// Every column of a staff list as text, whether or not a field reads it yet.

import type { Block } from '../../records/block.js';
import { ORIGIN } from '../../records/column-names.js';
import { type FieldType, knownField } from '../../records/fields.js';
import { textsOf } from '../../records/lines.js';
import { formatColumns } from '../../settings/documents/scalars.js';
import { holdsValue, type LayoutField } from '../../settings/spec/layout.js';
import type { PlacedField } from '../../settings/spec/merge.js';
import { Spec } from '../../settings/spec/spec.js';
import { specData } from '../../settings/spec/spec-data.js';
import { renderField } from '../../stages/encode/render.js';
import { toAscii } from '../../values/ascii.js';
import { isValue } from '../../values/cell.js';
import { formatCents } from '../../values/cents.js';
import { hideSsns } from '../../values/identity.js';
import { LIMITS } from '../../values/limits.js';
import { simplify } from '../../values/words.js';
import type { Source } from '../drafting.js';
import { camelCase, freeName } from '../field-names.js';
import { tableOf } from '../table-sample.js';

const MOST_TITLES = 200;
/** Wide enough for a payroll system's own word for a code to be read as it is. */
const READING_WIDTH = 60;

/** A field of the layout that learning starts from, or a column of the table that no such field reads. */
export interface StaffColumn {
  name: string;
  type: FieldType;
  /** Its place in `Person.values`. */
  index: number;
  /** Only for a column that no field reads. */
  title?: string;
  /** Only for a field of the layout. */
  field?: LayoutField;
}

/** A row of the table. A date is MMDDYYYY, an amount has two decimals, and a code is RSA's. */
export interface Person {
  origin: number;
  values: string[];
}

export async function titlesOf(source: Source): Promise<string[]> {
  const sample: string[] = [];
  const most = 10 * LIMITS.rowsAboveTitles;
  for await (const lines of source.lines()) if (sample.push(...textsOf(lines, most - sample.length)) >= most) break;
  return tableOf(sample)?.titles.slice(0, MOST_TITLES) ?? [];
}

function nameFor(title: string, isTaken: (name: string) => boolean): string {
  const spaced = toAscii(title).replace(/([a-z])([A-Z])/g, '$1 $2');
  const stem = camelCase(spaced.toLowerCase().match(/[a-z0-9]+/g) ?? []);
  return freeName(stem, (name) => isTaken(name) || knownField(name) !== undefined);
}

/** The fields of the base's Enrollment detail in their order, and then the columns that have other titles. */
export function columnsOf({ layouts }: Spec, titles: readonly string[]): StaffColumn[] {
  const fields = layouts.enrollment.detail.fields.filter(holdsValue);
  const columns = fields.map((field, index): StaffColumn => ({ name: field.name, type: field.type, index, field }));
  const read = new Set(layouts.enrollment.inputs.flatMap((field) => [field.name, ...field.titles].map(simplify)));
  const names = new Set(Object.values(layouts).flatMap(({ inputs }) => inputs.map(({ name }) => simplify(name))));
  const keys = titles.map(simplify);
  for (const [at, title] of titles.entries()) {
    const key = keys[at];
    if (!key || read.has(key) || keys.indexOf(key) !== keys.lastIndexOf(key) || hideSsns(title) !== title) continue;
    // A field's name is a title too, so it must not be that of another column.
    const name = nameFor(
      title,
      (each) => names.has(simplify(each)) || (simplify(each) !== key && keys.includes(simplify(each))),
    );
    names.add(simplify(name));
    columns.push({ name, type: 'text', index: columns.length, title: title.trim() });
  }
  return columns;
}

/** A spec under which the table's reader takes every column, and changes no text. */
export function readingSpec(base: Spec, columns: readonly StaffColumn[]): Spec {
  const { enrollment } = base.whole;
  const fields = columns.map(({ name, title, index }): [string, PlacedField] => {
    const was = title === undefined ? enrollment.detail[name] : { type: 'text' as const, title, default: undefined };
    const columns = formatColumns({ start: 1 + index * READING_WIDTH, end: 1 + (index + 1) * READING_WIDTH });
    return [name, { columns, type: was.type, title: was.title, default: was.default, mark: 'assumed' }];
  });
  const detail = { recordType: enrollment.detail.recordType, ...Object.fromEntries(fields) };
  return new Spec(specData({ ...base.whole, enrollment: { ...enrollment, detail } }), undefined, base.codeBook);
}

/** The rows must have been read under `readingSpec`. */
export function peopleOf(rows: Block, { layouts: { enrollment } }: Spec): Person[] {
  const fields = enrollment.detail.fields.slice(1);
  const textOf = (field: LayoutField, row: number): string => {
    if (field.type === 'text') return rows.textAt(field.name, row);
    const cell = rows.at(field.name, row);
    if (!isValue(cell)) return '';
    if (field.type === 'amount') return formatCents(cell);
    return field.type === 'pid' ? String(cell) : renderField({ ...field, width: 0 }, rows, row, enrollment);
  };
  return Array.from({ length: rows.length }, (_, row) => ({
    origin: rows.at(ORIGIN, row),
    values: fields.map((field) => textOf(field, row)),
  }));
}
