// YAML is read with every scalar as text, so that the code 01 stays 01. These schemas take that text, or the
// numbers and booleans of JSON and of objects that programs pass in.

import * as z from 'zod/mini';
import { parseDate } from '../../values/dates.js';

const textOrNumber = z.union([z.string(), z.number()]);

/** Gives a key the text that editors show for it, by way of the JSON Schema. */
export function described<Schema extends z.ZodMiniType>(description: string, schema: Schema): Schema {
  z.globalRegistry.add(schema, { description });
  return schema;
}

export function optional<Schema extends z.ZodMiniType>(description: string, schema: Schema) {
  return described(description, z.optional(schema));
}

/** A key with nothing under it, as is left when its lines are commented out, counts as absent. */
export function section<Schema extends z.ZodMiniType>(description: string, schema: Schema) {
  return optional(description, z.nullable(schema));
}

export const preamble = {
  $schema: optional('The path of this JSON Schema, for editors.', z.string()),
  version: optional(
    "The version of this file's format.",
    z.literal([1, '1'], 'must be 1; a later version needs a later rsa-ess'),
  ),
};

export function matching(pattern: RegExp, problem: string) {
  return textOrNumber.check(z.refine((value) => pattern.test(String(value)), problem));
}

export const codeValue = z.pipe(
  matching(/^[ -~]{1,100}$/, 'must be a short ASCII code'),
  z.transform((value) => String(value)),
);

export const scalarValue = z.pipe(
  z.union([z.string(), z.number(), z.boolean()]),
  z.transform((value) => String(value)),
);

export const dateValue = z
  .string()
  .check(z.refine((text) => typeof parseDate(text) === 'number', 'must be a date, such as 2017-09-29'));

export const yesOrNo = z.pipe(
  z.literal([true, false, 'true', 'false', 'yes', 'no'], 'must be true or false'),
  z.transform((value) => value === true || value === 'true' || value === 'yes'),
);

function numberValue(pattern: RegExp, least: number, most: number, wanted: string) {
  const read = (value: string | number): number => Number(String(value).replace(/[$%,_]/g, ''));
  const valid = (value: string | number): boolean =>
    pattern.test(String(value)) && read(value) >= least && read(value) <= most;
  return z.pipe(textOrNumber.check(z.refine(valid, `must be ${wanted} from ${least} to ${most}`)), z.transform(read));
}

export function integerValue(least: number, most: number) {
  return numberValue(/^-?\d+$/, least, most, 'a whole number');
}

export function decimalValue(least: number, most: number) {
  return numberValue(/^\$?(\d+|\d{1,3}([,_]\d{3})+)(\.\d{1,4}0*)?([eE]\+?\d\d?)?%?$/, least, most, 'a number');
}

/** Zero-based, with `end` just past the field. */
export interface Span {
  start: number;
  end: number;
}

export function parseColumns(columns: string | number): Span {
  const [, first, last = first] = /^(\d{1,5})(?: *[-\u2013] *(\d{1,5}))?$/.exec(String(columns)) ?? [];
  return { start: Number(first) - 1, end: Number(last) };
}

export function formatColumns({ start, end }: Span): string {
  return end === start + 1 ? String(end) : `${start + 1}-${end}`;
}

export const columnRange = textOrNumber.check(
  z.refine((columns) => {
    const { start, end } = parseColumns(columns);
    return start >= 0 && end > start;
  }, 'must be columns such as 42-50, counted from 1'),
);
