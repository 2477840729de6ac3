import { type FileKind, knownField } from '../records/fields.js';
import { type FormatKey, RECORD_NAMES, type WholeSpec } from '../settings/spec/merge.js';
import { type FieldData, fieldSchema } from '../settings/spec/schema.js';
import { specData } from '../settings/spec/spec-data.js';
import { comment, flow, indented, paragraphs, scalar } from './yaml-text.js';

const FORMAT_REMARKS: Record<FormatKey, string> = {
  lineEnd: 'crlf, lf or cr',
  delimiter: 'such as "|"; null for fixed columns',
  decimals: 'explicit (1234.50) or implied (123450)',
  pad: 'zero or space, before amounts',
  align: 'left or right, for text',
  increase: 'the flag of an amount of zero or more',
  decrease: 'the flag of a negative amount',
};

const INTRODUCTION = [
  '# An rsa-ess spec. Use it with --spec FILE, or name it under spec in the configuration.',
  '# Each value has a mark:',
  '#   confirmed  read in a document of RSA, a statute or an IRS table',
  "#   assumed    a placeholder or a guess; compare it with RSA's Employer File Format",
  '#   user       stated by you, or read from a file of yours',
  '# When you have checked a value, set its mark to user. If you delete an entry, its built-in value is used.',
  '# To remove a field or a code, set it to null.',
];

const FIELD_KEYS = Object.keys(fieldSchema.shape) as (keyof FieldData)[];

/** The same fields, each with its keys in one order. */
function tidy(fields: Record<string, FieldData | null>): object {
  const inOrder = (field: FieldData): object =>
    Object.fromEntries(FIELD_KEYS.map((key) => [key, key === 'default' ? field.default?.toString() : field[key]]));
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, field && inOrder(field)]));
}

/** A key with its entries, each on a line, and their remarks in a column. */
function block(key: string, entries: object, remarkOf?: (name: string) => string | undefined): string[] {
  const rows = Object.entries(entries).map(
    ([name, value]) => [`${scalar(name)}: ${flow(value)}`, remarkOf?.(name)] as const,
  );
  const width = Math.min(80, Math.max(...rows.map(([line]) => line.length)));
  return [`${key}:`, ...indented(rows.map(([line, remark]) => (remark ? `${line.padEnd(width)} # ${remark}` : line)))];
}

export function specText(whole: WholeSpec, notes: readonly string[] = []): string {
  const data = specData(whole);
  const formatBlock = (format: object): string[] =>
    Object.keys(format).length > 0 ? block('format', format, (key) => FORMAT_REMARKS[key as FormatKey]) : [];
  const file = (kind: FileKind): string[] => [
    `${kind}:`,
    ...indented(kind === 'enrollment' ? formatBlock(data.enrollment.format) : []),
    `  formatVersion: ${flow(data[kind].formatVersion)}`,
    ...RECORD_NAMES.flatMap((record) =>
      indented(block(record, tidy(data[kind][record]), (name) => knownField(name)?.titles[0])),
    ),
  ];
  return paragraphs([
    INTRODUCTION,
    notes.flatMap((note) => comment(note, '- ')),
    ['version: 1'],
    formatBlock(data.format),
    [
      "# Columns count from 1, and a record's fields leave no gap. A field's mark refers to its columns.",
      '# A new field has a type (amount, date, code, text, flag, sign or filler), and an input column of its name fills it.',
      ...file('contribution'),
    ],
    [
      "# The built-in layout stops at field 23, short of RSA's full record. Add the further fields here,",
      '# or learn them with rsa-ess spec learn FILE --staff TABLE. A format here replaces the one above.',
      ...file('enrollment'),
    ],
    [
      '# A code that is not listed gets a warning. A reason whose name starts with non-pensionable has no contribution.',
      'codes:',
      ...Object.entries(data.codes).flatMap(([field, table]) => indented(block(field, table))),
    ],
    [
      '# Member contribution rates by pay date. This list replaces the built-in one.',
      data.rates.length > 0 ? 'rates:' : 'rates: []',
      ...data.rates.map((rate) => `  - ${flow(rate)}`),
    ],
    [
      '# The compensation limit of section 401(a)(17), by the year in which the fiscal year ends.',
      ...block('irsLimits', data.irsLimits),
    ],
    [`fiscalYear: ${flow(data.fiscalYear)}`],
    [
      "# A year's pensionable pay, overtime included, may not pass this percentage of base pay (Act 2012-302).",
      ...block('overtimeCap', data.overtimeCap),
    ],
  ]);
}
