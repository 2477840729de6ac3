// What a text means for each type of field in a table, a CRA record or a setting. Fast readers take the clean cases
// and leave the rest to this file.

import { type Field, isMoney } from '../../records/fields.js';
import { BLANK, Unreadable } from '../../values/cell.js';
import { type NumberStyle, parseAmount, parseClockHours, parseImpliedAmount } from '../../values/cents.js';
import { packEmployer } from '../../values/codes.js';
import { unguardFormula } from '../../values/csv.js';
import { isEndOfTime, parseDate, parseMonth } from '../../values/dates.js';
import { SHORT_SSN } from '../../values/identity.js';
import type { FileLayout } from './layout.js';
import { CodeTable, type Spec } from './spec.js';

export type ValueParser = (text: string) => number | Unreadable;

/** How one input writes its values. */
export interface Dialect {
  form: 'table' | 'cra';
  spec: Spec;
  layout: FileLayout;
  numberStyle?: NumberStyle;
  /** Completes a unit code that has no plan letter. */
  planOf?: (unit: string) => string | undefined;
  /** The user's own codes, by field and then by `CodeTable.spelling`. */
  translations?: ReadonlyMap<string, ReadonlyMap<string, string>>;
  /** With this, units and rates of pay may have more than two decimals. It hears of each field that had. */
  onRounded?: (field: Field) => void;
}

export const NOT_AN_SSN = new Unreadable('is not nine digits', 'ssn-invalid');
export const MASKED_SSN = new Unreadable(
  'is masked: the export hides most of its digits',
  'ssn-invalid',
  'Export the file again with whole SSNs. Payroll systems have a setting for that, such as "show full SSN". Or pass a staff list with employee numbers and whole SSNs as --staff FILE.',
);
const NOT_A_PID = new Unreadable('is not a PID, which has digits only');
const NOT_AN_EMPLOYER = new Unreadable('is not E, T or J followed by three letters or digits', 'employer-code');
export const NOT_A_FLAG = new Unreadable('is not 1 or 0');

function parseSsn(text: string, mayBeShort: boolean): number | Unreadable {
  if (/^\d{3}[-\u2010-\u2015\s.]?\d\d[-\u2010-\u2015\s.]?\d{4}$/.test(text)) return Number(text.replace(/\D/g, ''));
  // A spreadsheet that took the column for numbers may add separators or decimals.
  const digits = /^(\d+|\d{1,3}(?:,\d{3})+)(?:\.0+)?$/.exec(text)?.[1].replaceAll(',', '') ?? '';
  if (digits.length === 9) return Number(digits);
  if ((/^[x*#\u2022][-\s.x*#\u2022]{2,}\d{0,4}$/i.test(text) && !/^#+$/.test(text)) || /^\d{4}$/.test(text))
    return MASKED_SSN;
  return mayBeShort && (digits.length === 7 || digits.length === 8) ? SHORT_SSN + Number(digits) : NOT_AN_SSN;
}

export function parsePid(text: string): number | Unreadable {
  return /^0*\d{1,15}$/.test(text) ? Number(text) : NOT_A_PID;
}

export function parseEmployer(text: string, planOf?: Dialect['planOf']): number | Unreadable {
  const code = text.length === 3 ? (planOf?.(text) ?? '') + text : text;
  return /^[ETJ][A-Z0-9]{3}$/.test(code) ? packEmployer(code) : NOT_AN_EMPLOYER;
}

function parseFlag(text: string): number | Unreadable {
  if (/^(1|1\.0+|y|yes|t|true|x)$/i.test(text)) return 1;
  return /^(0|0\.0+|n|no|f|false)$/i.test(text) ? 0 : new Unreadable('is not yes or no, 1 or 0');
}

function parseSign(text: string, { increase, decrease }: FileLayout): number | Unreadable {
  if (text === increase || text === decrease) return text === increase ? 1 : -1;
  if (/^(\+|i|increase)$/i.test(text)) return 1;
  return /^(-|d|decrease)$/i.test(text) ? -1 : new Unreadable(`is not ${increase} or ${decrease}`);
}

function codeParser(field: Field, { spec, layout }: Dialect): ValueParser {
  const table = spec.codes.get(field.name);
  const width = layout.values.find(({ name }) => name === field.name)?.width ?? Number.POSITIVE_INFINITY;
  return (text) => {
    const known = table?.find(text);
    if (known !== undefined) return known;
    if (field.type === 'label') return layout.codeBook.tryPack(text);
    if (text.length <= width) return layout.codeBook.tryPack(/^\d$/.test(text) && width > 1 ? `0${text}` : text);
    const choices = table ? `; use ${table.describe()}` : '';
    const fix = `Retype it. If it is your payroll system's own code, add its meaning to the configuration: values: { ${field.name}: { YOURCODE: MEANING } }`;
    return new Unreadable(`is not a code or its name${choices}`, 'field-invalid', fix);
  };
}

function amountParser(field: Field, { form, numberStyle, onRounded }: Dialect): ValueParser {
  const isUnits = field.kind === 'units';
  if (form === 'cra') return (text) => parseImpliedAmount(text, !isUnits);
  const rounds = onRounded && !isMoney(field) ? () => onRounded(field) : undefined;
  return (text) => (isUnits ? parseClockHours(text, rounds) : undefined) ?? parseAmount(text, numberStyle, rounds);
}

function parserOfType(field: Field, dialect: Dialect): ValueParser {
  switch (field.type) {
    case 'ssn':
      return (text) => parseSsn(text, dialect.form === 'table');
    case 'pid':
      return parsePid;
    case 'employer':
      return (text) => parseEmployer(text.toUpperCase(), dialect.planOf);
    case 'date':
      if (field.name === 'enrollmentEnd')
        return (text) => (isEndOfTime(text) || /^0[-0/]{7,9}$/.test(text) ? BLANK : parseDate(text));
      return (text) => (dialect.form === 'cra' && /^0+$/.test(text) ? BLANK : parseDate(text));
    case 'month':
      return parseMonth;
    case 'flag':
      return parseFlag;
    case 'sign':
      return (text) => parseSign(text, dialect.layout);
    case 'amount':
      return amountParser(field, dialect);
    default:
      return codeParser(field, dialect);
  }
}

/** Undoes what keeps a cell as text in a spreadsheet: `="007"` and `'=x`. */
export function cellText(raw: string): string {
  return unguardFormula(raw.trim().replace(/^="(.*)"$/, '$1')).trim();
}

/** The parser of a field in a table, a CRA record, the configuration or an option. */
export function inputParser(field: Field, dialect: Dialect): ValueParser {
  const parse = parserOfType(field, dialect);
  const translations = dialect.translations?.get(field.name);
  return (raw) => {
    const text = cellText(raw).replace(/^'(?=\d)/, '');
    return text === '' ? BLANK : parse(translations?.get(CodeTable.spelling(text)) ?? text);
  };
}

/** Reads a value of the configuration or the command line as a table's cell would be read. */
export function parseSetting(spec: Spec, name: string, text: string): number | string | Unreadable {
  const layout = Object.values(spec.layouts).find(({ inputs }) => inputs.some((field) => field.name === name));
  const field = layout?.inputs.find((input) => input.name === name);
  if (!layout || !field) return new Unreadable('is not a field');
  return field.type === 'text' ? text : inputParser(field, { form: 'table', spec, layout })(text);
}
