// Rows as plain objects, for users' own stages and rules and for JSON Lines.

import type { Block } from '../../records/block.js';
import { isKeptColumn, ORIGIN, titleOfKeptColumn } from '../../records/column-names.js';
import type { Field } from '../../records/fields.js';
import { lineOf } from '../../records/sources.js';
import type { Spec } from '../../settings/spec/spec.js';
import { isValue } from '../../values/cell.js';
import { formatCents } from '../../values/cents.js';
import type { CodeBook } from '../../values/codes.js';
import { formatDate, formatMonth } from '../../values/dates.js';
import { formatSsn, SHORT_SSN } from '../../values/identity.js';
import type { Context } from '../context.js';

/**
 * One row. Amounts are dollars as decimal strings, dates are ISO, and codes are RSA's. A field that has no value,
 * or one that could not be read, is absent. Fields that a spec adds appear under their names.
 */
export interface EssRecord {
  /** Where the row came from. */
  source?: {
    file?: string;
    line: number;
    /** The cells of the columns that the option `keepColumns` names, under those names. A blank cell is absent. */
    columns?: Record<string, string | undefined>;
  };
  employer?: string;
  group?: string;
  positionStatus?: string;
  ssn?: string;
  pid?: string;
  frequency?: string;
  unitType?: string;
  classification?: string;

  payDate?: string;
  /** `YYYY-MM`, for a CRA record that has no pay date yet. */
  month?: string;
  context?: string;
  periodBegin?: string;
  periodEnd?: string;
  summer?: boolean;
  reason?: string;
  rateOfPay?: string;
  rateType?: string;
  wages?: string;
  contribution?: string;
  excessWages?: string;
  actualUnits?: string;
  fullTimeUnits?: string;
  rsa1?: string;
  ytdWages?: string;
  irsExempt?: boolean;

  enrollmentBegin?: string;
  enrollmentEnd?: string;
  endReason?: string;
  loaDate?: string;
  loaStatus?: string;
  scheduleDate?: string;
  scheduledUnits?: string;
  scheduledFullTimeUnits?: string;
  monthsPaid?: string;
  tier?: string;
  annualUnits?: string;
  location?: string;
  firstName?: string;
  middleName?: string;
  lastName?: string;
  suffix?: string;
  retired?: boolean;
  /** Whatever follows the last field of an Enrollment record. */
  tail?: string;

  [field: string]: unknown;
}

/** Under this key a record's `source` has the spec of its run. It is not listed, and a copy of the record shares it. */
const SPEC = Symbol('spec');

export function specOfRecord({ source }: { source?: object }): Spec | undefined {
  return (source as { [SPEC]?: Spec } | undefined)?.[SPEC];
}

/** A cell as a table would hold it, so that reading it again gives the same cell. */
export function cellToText(field: Field, cell: number, codeBook: CodeBook): string {
  if (!isValue(cell)) return '';
  switch (field.type) {
    case 'amount':
      return formatCents(cell);
    case 'date':
      return formatDate(cell);
    case 'month':
      return formatMonth(cell);
    case 'ssn':
      return cell < SHORT_SSN ? formatSsn(cell) : String(cell - SHORT_SSN);
    case 'pid':
      return String(cell).padStart(8, '0');
    case 'flag':
      return String(cell);
    default:
      return codeBook.textOf(cell);
  }
}

/** Gives the text of a field row by row, working it out again only when the cell changes. */
function textReader(block: Block, field: Field, codeBook: CodeBook): (row: number) => string {
  if (field.type === 'text') return (row) => block.textAt(field.name, row);
  const cells = block.cells(field.name);
  let [cell, text] = [Number.NaN, ''];
  return (row) => {
    if (cells[row] !== cell) {
      cell = cells[row];
      text = cellToText(field, cell, codeBook);
    }
    return text;
  };
}

export function plainRecords({ spec, sources }: Context, block: Block): EssRecord[] {
  const fields = spec.layouts[block.kind].inputs.filter(({ name }) => block.has(name) || block.texts.has(name));
  const readers = fields.map((field) => textReader(block, field, spec.codeBook));
  const kept = [...block.texts].flatMap(([name, texts]) =>
    isKeptColumn(name) ? [[titleOfKeptColumn(name), texts] as const] : [],
  );
  return Array.from({ length: block.length }, (_, row) => {
    const origin = block.at(ORIGIN, row);
    const source: EssRecord['source'] = { file: sources.at(origin)?.name, line: lineOf(origin) };
    if (kept.length > 0)
      source.columns = Object.fromEntries(kept.flatMap(([title, texts]) => (texts[row] ? [[title, texts[row]]] : [])));
    const record: Record<string, unknown> = { source: Object.defineProperty(source, SPEC, { value: spec }) };
    for (const [index, { name, type }] of fields.entries()) {
      const text = readers[index](row);
      if (text !== '') record[name] = type === 'flag' ? text === '1' : text;
    }
    return record;
  });
}
