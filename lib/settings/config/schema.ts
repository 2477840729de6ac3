import * as z from 'zod/mini';
import {
  codeValue,
  columnRange,
  dateValue,
  decimalValue,
  described,
  integerValue,
  matching,
  optional,
  preamble,
  scalarValue,
  section,
} from '../documents/scalars.js';

const frequency = optional("weekly, biweekly, semimonthly or monthly, or RSA's code.", codeValue);
const until = optional('No pay date comes after this day.', dateValue);

const listedPeriod = z.strictObject({ payDate: dateValue, begin: dateValue, end: dateValue, frequency });

const CYCLE = /^([1-9]\d{0,2}( days?| weeks?)?|week)$/;

const everySoManyDays = z.strictObject({
  every: described(
    'The time between pay dates, such as 14 days or 2 weeks.',
    matching(CYCLE, 'must be such as "14 days" or "month"'),
  ),
  payDate: described('The first pay date.', dateValue),
  begin: described('The first day of the first period.', dateValue),
  end: optional('Its last day; by default the day before the next period.', dateValue),
  until,
  frequency,
});

const DAY = '0?[1-9]|[12]\\d|3[01]';
const PAY_DAY = new RegExp(`^(${DAY}|last|last[- ]weekday)$`);

const everyMonth = z.strictObject({
  every: z.literal('month'),
  day: described(
    'The pay day: 1 to 31, last or last-weekday.',
    matching(PAY_DAY, 'must be 1 to 31, last or last-weekday'),
  ),
  weekend: optional('Where a pay date on a weekend goes; by default it stays.', z.enum(['before', 'after', 'keep'])),
  period: optional(
    'The days paid for, such as 1-15, 16-last or 21-20; by default the whole month.',
    z.string().check(z.regex(new RegExp(`^(${DAY})-(${DAY}|last)$`), 'must be days such as 1-15 or 16-last')),
  ),
  monthsBehind: optional('How many months before the pay date the period ends.', integerValue(0, 12)),
  from: optional('No pay date comes before this day.', dateValue),
  until,
  frequency,
});

const scheduleEntry = z.union([listedPeriod, everySoManyDays, everyMonth]);
const percent = decimalValue(0, 100);

const groupCode = z.nullable(z.union([codeValue, z.literal('')]));
const group = z.strictObject({
  group: described("RSA's contribution group. While it is empty, the classification is unmapped.", groupCode),
  rate: optional("The members' rate in percent, or a list of the rates allowed.", z.union([percent, z.array(percent)])),
  tier: optional("The members' tier, 1 or 2, which picks their overtime cap.", integerValue(1, 2)),
});

const settings = {
  plan: optional(
    'ERS, TRS or JRF, for inputs that give only the unit code.',
    z.string().check(z.regex(/^([Ee]([Rr][Ss])?|[Tt]([Rr][Ss])?|[Jj]([Rr][Ff])?)$/, 'must be ERS, TRS or JRF')),
  ),
  frequency,
  schedule: section(
    'The pay dates and periods as entered in the ESS portal: listed, recurring, or both.',
    z.union([z.array(scheduleEntry), everySoManyDays, everyMonth]),
  ),
  cra: section(
    'The layout of your fixed-width CRA files.',
    z.strictObject({
      columns: optional(
        'The columns of each field, counted from 1, such as ssn: 1-9.',
        z.record(z.string(), columnRange),
      ),
      fileName: optional(
        'For names unlike TXYZ1709.txt, a pattern such as "{yymm}-{unit}.txt".',
        z.string().check(z.maxLength(255, 'is longer than a file name can be')),
      ),
      recordLength: optional('The length of a record, for files without line ends.', integerValue(1, 32_760)),
    }),
  ),
  groups: section(
    'The contribution group of each CRA classification, and its rate and tier if known.',
    z.record(z.string().check(z.maxLength(100, 'is too long')), z.union([group, groupCode])),
  ),
  defaults: section(
    'Values for fields that no input gives, such as unitType: hours.',
    z.record(z.string(), scalarValue),
  ),
  headers: section("Your tables' own column titles, such as wages: Gross Pay.", z.record(z.string(), scalarValue)),
  ignoreColumns: section('The titles of unread columns that need no column-ignored warning.', z.array(scalarValue)),
  values: section(
    "Your inputs' own codes, such as reason: { OT: overtime }.",
    z.record(z.string(), z.nullable(z.record(z.string(), scalarValue))),
  ),
  rules: section(
    'The severity of each rule that rsa-ess rules lists.',
    z.record(z.string(), z.enum(['error', 'warning', 'off'])),
  ),
  rateTolerance: optional(
    'How many dollars a contribution may be off its rate; by default 0.05.',
    decimalValue(0, 1000),
  ),
  irsExempt: optional('A file with the SSNs of members exempt from the IRS limit, one on each line.', z.string()),
};

const employerSettings = z.strictObject(settings);

export const configSchema = z.strictObject({
  ...preamble,
  ...settings,
  spec: optional('A spec file, whose layouts, codes and limits replace the built-in ones.', z.string()),
  employers: section(
    'For each employer code, the keys that differ from those above.',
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
