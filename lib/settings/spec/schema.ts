import * as z from 'zod/mini';
import { AMOUNT_KINDS } from '../../records/fields.js';
import {
  codeValue,
  columnRange,
  dateValue,
  decimalValue,
  described,
  integerValue,
  optional,
  preamble,
  section,
  yesOrNo,
} from '../documents/scalars.js';

const mark = optional(
  'confirmed: read in an official document. assumed: a placeholder or a guess. user: stated by you, which is the default.',
  z.enum(['confirmed', 'assumed', 'user']),
);
const decimals = z.enum(['explicit', 'implied']);
const pad = z.enum(['zero', 'space']);
const align = z.enum(['left', 'right']);
const oneCharacter = z.string().check(z.regex(/^[\t -~]$/, 'must be one character'));
const fieldName = z.string().check(
  z.regex(/^[a-z][A-Za-z0-9]*$/, 'must be a name such as rsa1PreTax'),
  z.refine((name) => !(name in Object.prototype), 'is a reserved name'),
);

export const fieldSchema = z.strictObject({
  columns: optional('The first and last column, counted from 1, such as 11-19.', columnRange),
  width: optional('In place of columns: the field keeps its place, and those after it move.', integerValue(1, 1000)),
  type: optional('What a new field holds.', z.enum(['amount', 'date', 'code', 'text', 'flag', 'sign', 'filler'])),
  kind: optional('What a new amount measures. withheld is money that is also remitted to RSA.', z.enum(AMOUNT_KINDS)),
  title: optional('A further title for the column of a table that fills this field.', z.string()),
  required: optional('Whether a blank is an error.', yesOrNo),
  default: optional('The value when no input gives one.', z.union([z.string(), z.number()])),
  decimals: optional('Replaces format.decimals for this amount.', decimals),
  pad: optional('What fills this amount or PID to its width.', pad),
  align: optional('The side of its columns that the value keeps to.', align),
  case: optional('upper writes this Enrollment text in capitals.', z.enum(['upper'])),
  omit: optional('Characters that are left out of this Enrollment text, such as "()- ".', z.string()),
  digits: optional('An Enrollment text of fewer digits than this gets leading zeros.', integerValue(1, 1000)),
  cut: optional('Whether an Enrollment text that is too long is cut to its width, and is no error.', yesOrNo),
  sameAs: optional('The Enrollment field whose value this one takes when no input gives one.', fieldName),
  mark,
});

const record = (name: string) =>
  section(`The fields of the ${name} record, by name. null removes one.`, z.record(fieldName, z.nullable(fieldSchema)));
const file = z.strictObject({
  formatVersion: optional("The header's second field.", z.strictObject({ value: codeValue, mark })),
  header: record('header'),
  detail: record('detail'),
  footer: record('footer'),
});

function setting<Schema extends z.ZodMiniType>(description: string, value: Schema) {
  return optional(description, z.union([value, z.strictObject({ value, mark })]));
}

const textFormat = {
  lineEnd: setting('What stands between records.', z.enum(['crlf', 'lf', 'cr'])),
  delimiter: setting('The character between fields, or null for fixed columns.', z.nullable(oneCharacter)),
  decimals: setting('explicit writes 1234.50, and implied 123450.', decimals),
  pad: setting('What fills an amount to its width.', pad),
  align: setting('The side of its columns that text keeps to.', align),
};

const enrollmentFile = z.strictObject({
  format: section('Replaces format for the Enrollment file.', z.strictObject({ ...textFormat, mark })),
  ...file.shape,
});

const code = z.union([codeValue, z.strictObject({ code: codeValue, mark })]);

const rate = z.strictObject({
  plan: described('The plan that has these rates.', z.enum(['ERS', 'TRS', 'JRF'])),
  members: optional('Who pays them; only a remark.', z.string()),
  percent: described('The rates, such as [7.5, 8.5].', z.array(decimalValue(0, 100))),
  from: optional('The first pay date with these rates.', dateValue),
  until: optional('The last pay date with these rates.', dateValue),
  mark,
});

const capPercent = z.strictObject({ percent: decimalValue(100, 1000), mark });

/** A whole spec, or only the parts that differ from the built-in one. */
export const specSchema = z.strictObject({
  ...preamble,
  format: section(
    'How both kinds of file are written.',
    z.strictObject({
      ...textFormat,
      increase: setting('The flag before an amount of zero or more.', oneCharacter),
      decrease: setting('The flag before a negative amount.', oneCharacter),
      mark,
    }),
  ),
  contribution: section('The layout of the Contribution file.', file),
  enrollment: section('The layout of the Enrollment file.', enrollmentFile),
  codes: section(
    "For each coded field, its names with RSA's codes. null removes a name.",
    z.record(fieldName, z.nullable(z.record(z.string(), z.nullable(code)))),
  ),
  rates: section('Member contribution rates. The list replaces the built-in one.', z.array(rate)),
  irsLimits: section(
    'The compensation limit of section 401(a)(17) in dollars, by fiscal year.',
    z.record(
      z.string().check(z.regex(/^\d{4}$/, 'must be a fiscal year, such as 2028')),
      z.union([decimalValue(1, 1e9), z.strictObject({ dollars: decimalValue(1, 1e9), mark })]),
    ),
  ),
  fiscalYear: section(
    'The year over which wages count towards the IRS limit.',
    z.strictObject({ firstMonth: described('1 to 12; 10 is October.', integerValue(1, 12)), mark }),
  ),
  overtimeCap: section(
    "Alabama's cap on a year's pensionable pay, overtime included.",
    z.strictObject({
      tier1: optional('The cap in Tier 1, in percent of base pay.', capPercent),
      tier2: optional('The cap in Tier 2, in percent of base pay.', capPercent),
      from: optional('The first pay date that the cap applies to.', z.strictObject({ date: dateValue, mark })),
      year: optional(
        "The month in which the cap's year starts; 10 is October.",
        z.strictObject({ firstMonth: integerValue(1, 12), mark }),
      ),
      basePay: optional(
        "How an hourly or daily rate of pay is worked up to a year's base pay.",
        z.strictObject({ hoursPerYear: integerValue(1, 8784), daysPerYear: integerValue(1, 366), mark }),
      ),
    }),
  ),
});

export type SpecFile = z.input<typeof specSchema>;
export type SpecData = z.output<typeof specSchema>;
export type FieldData = z.output<typeof fieldSchema>;
export type RateData = z.output<typeof rate>;
export type Mark = NonNullable<z.output<typeof mark>>;
