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
  employerRate: optional("The employer's own rate in percent, for the estimate of its share.", percent),
});

function oneOrMore<Schema extends z.ZodMiniType>(schema: Schema) {
  return z.union([schema, z.array(schema).check(z.minLength(1, 'is an empty list'))]);
}

const titles = oneOrMore(scalarValue);
const paths = oneOrMore(z.string().check(z.minLength(1, 'is empty')));

const earning = z.strictObject({
  wages: described('The title of the column with this pay, or a list of titles, whose amounts add up.', titles),
  actualUnits: optional('The title of the column with its hours or days, or a list of titles.', titles),
});

const recordType = z.strictObject({
  columns: described('The columns that say what a record is, such as 1-1.', columnRange),
  header: optional('What a header has in those columns.', oneOrMore(scalarValue)),
  detail: optional(
    "What a member's record has in those columns. Without it, every other record is a member's.",
    oneOrMore(scalarValue),
  ),
  trailer: optional('What a trailer has in those columns.', oneOrMore(scalarValue)),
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
      recordLength: optional(
        'The length of a record, for files without line ends or with packed fields.',
        integerValue(1, 32_760),
      ),
      overpunch: section(
        'For each signed COBOL number, whether its first or its last digit holds the sign, such as actualUnits: last.',
        z.record(z.string(), z.enum(['first', 'last'])),
      ),
      recordType: section('For files with a header or a trailer, how to tell them from the details.', recordType),
      trailer: section(
        "The columns of the trailer's control totals: count (of details), recordCount (of all records), and the sum of any amount under columns.",
        z.record(z.string(), columnRange),
      ),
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
  headers: section(
    "Your tables' own column titles, such as wages: Gross Pay. In a list of titles, amounts add up and codes join with a slash.",
    z.record(z.string(), titles),
  ),
  earnings: section(
    'For a register with a column for each kind of pay: the columns of each payment reason, or of skip.',
    z.record(z.string(), earning),
  ),
  skipRows: section(
    'For a column\'s title, the values that leave a row out, such as Check Status: [VOID]. "" is an empty cell.',
    z.record(z.string(), oneOrMore(scalarValue)),
  ),
  deductionSign: optional(
    'negative if your tables write contributions and RSA-1 as negative numbers; by default positive.',
    z.enum(['positive', 'negative']),
  ),
  ignoreColumns: section('The titles of unread columns that need no column-ignored warning.', z.array(scalarValue)),
  values: section(
    "Your inputs' own codes, such as reason: { OT: overtime }. A pay code may also mean contribution, rsa1 or skip.",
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
  staff: optional('The staff list, which supplies what payroll rows lack. --staff comes before it.', paths),
  enrollment: optional('A file or folder of the Enrollment files already sent. --enrollment comes before it.', paths),
  history: optional('A file or folder of the Contribution files already sent. --history comes before it.', paths),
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
