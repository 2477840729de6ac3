import * as z from 'zod/mini';
import { codeValue, columnRange, dateValue, decimalValue, integerValue, yesOrNo } from '../documents/scalars.js';

/** `confirmed`: read in an official document. `assumed`: our placeholder. `user`: stated by whoever wrote the spec file. */
const mark = z.optional(z.enum(['confirmed', 'assumed', 'user']));
const decimals = z.optional(z.enum(['explicit', 'implied']));
const pad = z.optional(z.enum(['zero', 'space']));
const align = z.optional(z.enum(['left', 'right']));
const oneCharacter = z.string().check(z.regex(/^[\t -~]$/, 'must be one character'));
const fieldName = z.string().check(z.regex(/^[a-z][A-Za-z0-9]*$/, 'must be a name such as rsa1PreTax'));

const field = z.strictObject({
  columns: z.optional(columnRange),
  width: z.optional(integerValue(1, 1000)),
  type: z.optional(z.enum(['amount', 'date', 'code', 'text', 'flag', 'sign', 'filler'])),
  title: z.optional(z.string()),
  required: z.optional(yesOrNo),
  default: z.optional(z.union([z.string(), z.number()])),
  decimals,
  pad,
  align,
  mark,
});

const record = z.optional(z.record(fieldName, z.nullable(field)));
const file = z.optional(
  z.strictObject({
    formatVersion: z.optional(z.strictObject({ value: codeValue, mark })),
    header: record,
    detail: record,
    footer: record,
  }),
);

const code = z.union([codeValue, z.strictObject({ code: codeValue, mark })]);

const rate = z.strictObject({
  plan: z.enum(['ERS', 'TRS', 'JRF']),
  members: z.optional(z.string()),
  percent: z.array(decimalValue(0, 100)),
  from: z.optional(dateValue),
  until: z.optional(dateValue),
  mark,
});

/** A whole spec, or only the parts that differ from the built-in one. */
export const specSchema = z.strictObject({
  $schema: z.optional(z.string()),
  version: z.optional(z.literal([1, '1'], 'must be 1; a later version needs a later rsa-ess')),
  format: z.optional(
    z.strictObject({
      lineEnd: z.optional(z.enum(['crlf', 'lf', 'cr'])),
      delimiter: z.optional(z.nullable(oneCharacter)),
      decimals,
      pad,
      align,
      increase: z.optional(oneCharacter),
      decrease: z.optional(oneCharacter),
      mark,
    }),
  ),
  contribution: file,
  enrollment: file,
  codes: z.optional(z.record(fieldName, z.record(z.string(), z.nullable(code)))),
  rates: z.optional(z.array(rate)),
  irsLimits: z.optional(
    z.record(
      z.string().check(z.regex(/^\d{4}$/, 'must be a fiscal year, such as 2028')),
      z.union([decimalValue(1, 1e9), z.strictObject({ dollars: decimalValue(1, 1e9), mark })]),
    ),
  ),
  fiscalYear: z.optional(z.strictObject({ firstMonth: integerValue(1, 12), mark })),
});

export type SpecFile = z.input<typeof specSchema>;
export type SpecData = z.output<typeof specSchema>;
export type FieldData = z.output<typeof field>;
export type RateData = z.output<typeof rate>;
export type Mark = NonNullable<z.output<typeof mark>>;
