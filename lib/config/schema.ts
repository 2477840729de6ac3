import * as z from 'zod/mini';
import { codeValue, columnRange, dateValue, decimalValue, integerValue, scalarValue } from '../documents/scalars.js';

/** A key with nothing under it, as is left when its lines are commented out, counts as absent. */
function section<Schema extends z.ZodMiniType>(schema: Schema) {
  return z.optional(z.nullable(schema));
}

const frequency = z.optional(codeValue);

const listedPeriod = z.strictObject({ payDate: dateValue, begin: dateValue, end: dateValue, frequency });

const everySoManyDays = z.strictObject({
  every: z
    .union([z.string(), z.number()])
    .check(z.refine((days) => /^[1-9]\d{0,2}( days?)?$/.test(String(days)), 'must be such as "14 days" or "month"')),
  payDate: dateValue,
  begin: dateValue,
  end: z.optional(dateValue),
  until: z.optional(dateValue),
  frequency,
});

const dayOfMonth = z
  .union([z.string(), z.number()])
  .check(
    z.refine(
      (day) => /^(0?[1-9]|[12]\d|3[01]|last|last[- ]weekday)$/.test(String(day)),
      'must be 1 to 31, last or last-weekday',
    ),
  );

const everyMonth = z.strictObject({
  every: z.literal('month'),
  day: dayOfMonth,
  weekend: z.optional(z.enum(['before', 'after', 'keep'])),
  period: z.optional(z.string().check(z.regex(/^\d\d?-(\d\d?|last)$/, 'must be days such as 1-15 or 16-last'))),
  monthsBehind: z.optional(integerValue(0, 12)),
  from: z.optional(dateValue),
  until: z.optional(dateValue),
  frequency,
});

const scheduleEntry = z.union([listedPeriod, everySoManyDays, everyMonth]);
const percent = decimalValue(0, 100);

const group = z.strictObject({ group: codeValue, rate: z.optional(z.union([percent, z.array(percent)])) });

const settings = {
  plan: z.optional(z.string().check(z.regex(/^(ERS|TRS|JRF|E|T|J)$/i, 'must be ERS, TRS or JRF'))),
  frequency,
  schedule: section(z.union([z.array(scheduleEntry), everySoManyDays, everyMonth])),
  cra: section(
    z.strictObject({
      columns: z.optional(z.record(z.string(), columnRange)),
      fileName: z.optional(z.string()),
      recordLength: z.optional(integerValue(1, 32_760)),
    }),
  ),
  groups: section(z.record(z.string().check(z.maxLength(100, 'is too long')), z.union([group, codeValue]))),
  defaults: section(z.record(z.string(), scalarValue)),
  headers: section(z.record(z.string(), scalarValue)),
  values: section(z.record(z.string(), z.record(z.string(), scalarValue))),
  rules: section(z.record(z.string(), z.enum(['error', 'warning', 'off']))),
  rateTolerance: z.optional(decimalValue(0, 1000)),
  irsExempt: z.optional(z.string()),
};

const employerSettings = z.strictObject(settings);

export const configSchema = z.strictObject({
  $schema: z.optional(z.string()),
  version: z.optional(z.literal([1, '1'], 'must be 1; a later version needs a later rsa-ess')),
  ...settings,
  spec: z.optional(z.string()),
  employers: section(
    z.record(
      z.string().check(z.regex(/^[ETJ][A-Z0-9]{3}$/, 'must be an employer code, such as TXYZ')),
      employerSettings,
    ),
  ),
});

export type Config = z.input<typeof configSchema>;
export type ConfigData = z.output<typeof configSchema>;
export type SettingsData = z.output<typeof employerSettings>;
export type ScheduleEntry = z.output<typeof scheduleEntry>;
