export type FileKind = 'contribution' | 'enrollment';

/** What a value is. `code` has a table and leading zeros; `label` is a code of free form, such as a group. */
export type FieldType =
  | 'ssn'
  | 'pid'
  | 'employer'
  | 'date'
  | 'month'
  | 'amount'
  | 'code'
  | 'label'
  | 'flag'
  | 'text'
  | 'sign'
  | 'literal'
  | 'filler';

/**
 * What an amount measures. `money` is added up, and must come out as it went in. `withheld` is money that the employer
 * also remits to RSA. `units` are hours or days, and a `rate` is never added up.
 */
export const AMOUNT_KINDS = ['money', 'withheld', 'units', 'rate'] as const;
export type AmountKind = (typeof AMOUNT_KINDS)[number];

type Definition = ({ type: 'amount'; kind: AmountKind } | { type: Exclude<FieldType, 'amount'>; kind?: undefined }) & {
  /** RSA's title first, then other spellings that a table may use. */
  titles: readonly string[];
  /** The conversions that read the field from their inputs, although no ESS record holds it. */
  inputOf?: readonly FileKind[];
};

/** The fields of spec format 1. A spec cannot change their types. */
const CORE_FIELDS = {
  recordType: { type: 'literal', titles: ['Record Type'] },
  formatVersion: { type: 'literal', titles: ['Format Version'] },
  employer: { type: 'employer', titles: ['Employer Code', 'Unit Code'] },
  payDate: { type: 'date', titles: ['Pay Date'] },
  frequency: { type: 'code', titles: ['Payroll Frequency', 'Pay Frequency'] },
  context: { type: 'code', titles: ['Submission Context Type', 'Submission Context'] },
  group: { type: 'label', titles: ['Contribution Group'] },
  positionStatus: { type: 'code', titles: ['Position Status'] },
  ssn: { type: 'ssn', titles: ['SSN', 'Social Security Number', 'Social Security No', 'Social Security'] },
  pid: { type: 'pid', titles: ['PID', 'RSA PID'] },
  periodBegin: { type: 'date', titles: ['Pay Period Begin Date', 'Pay Period Begin', 'Period Begin Date'] },
  periodEnd: { type: 'date', titles: ['Pay Period End Date', 'Pay Period End', 'Period End Date'] },
  summer: { type: 'flag', titles: ['Summer Position'] },
  reason: { type: 'code', titles: ['Payment Reason', 'Pay Reason'] },
  rateOfPay: { type: 'amount', kind: 'rate', titles: ['Rate of Pay', 'Pay Rate'] },
  rateType: { type: 'code', titles: ['Type of Rate of Pay'] },
  wagesSign: { type: 'sign', titles: ['Increase / Decrease Wages'] },
  wages: { type: 'amount', kind: 'money', titles: ['Wages'] },
  contributionSign: { type: 'sign', titles: ['Increase / Decrease Employee Contribution'] },
  contribution: { type: 'amount', kind: 'withheld', titles: ['Employee Contribution', 'Retirement Contribution'] },
  excessWagesSign: { type: 'sign', titles: ['Increase / Decrease Wages that Exceed IRS Limit'] },
  excessWages: { type: 'amount', kind: 'money', titles: ['Wages that Exceed IRS Limit'] },
  unitType: { type: 'code', titles: ['Type of Units Worked', 'Scheduled Type of Units', 'Type of Units'] },
  actualUnits: { type: 'amount', kind: 'units', titles: ['Actual Units Worked', 'Units Worked'] },
  fullTimeUnits: { type: 'amount', kind: 'units', titles: ['Full-Time Units'] },
  rsa1: { type: 'amount', kind: 'withheld', titles: ['RSA-1 Contribution'] },
  enrollmentBegin: { type: 'date', titles: ['Enrollment Begin Date'] },
  enrollmentEnd: { type: 'date', titles: ['Enrollment End Date'] },
  endReason: { type: 'code', titles: ['Enrollment End Reason'] },
  loaDate: { type: 'date', titles: ['LOA Status Date', 'LOA Status Effective Date'] },
  loaStatus: { type: 'code', titles: ['LOA Status'] },
  scheduleDate: { type: 'date', titles: ['Schedule Date', 'Scheduled Units Effective Date'] },
  scheduledUnits: {
    type: 'amount',
    kind: 'units',
    titles: ['Scheduled Units', '#Units to Work', 'Scheduled Units to Work'],
  },
  scheduledFullTimeUnits: {
    type: 'amount',
    kind: 'units',
    titles: ['Scheduled Full-Time Units', 'FTE Units', 'Scheduled FTE', 'Scheduled FTE Units'],
  },
  monthsPaid: { type: 'code', titles: ['Months Paid', 'Number of Months Paid'] },
  tier: { type: 'text', titles: ['Tier'] },
  annualUnits: { type: 'amount', kind: 'units', titles: ['Annual Units'] },
  location: { type: 'text', titles: ['Location'] },
  firstName: { type: 'text', titles: ['First Name'] },
  middleName: { type: 'text', titles: ['Middle Name'] },
  lastName: { type: 'text', titles: ['Last Name'] },
  suffix: { type: 'text', titles: ['Suffix'] },
  classification: {
    type: 'label',
    titles: ['Member Classification Code', 'Classification Code'],
    inputOf: ['contribution', 'enrollment'],
  },
  month: { type: 'month', titles: ['Month'], inputOf: ['contribution'] },
  ytdWages: { type: 'amount', kind: 'money', titles: ['YTD Wages'], inputOf: ['contribution'] },
  irsExempt: { type: 'flag', titles: ['IRS Exempt'], inputOf: ['contribution'] },
  retired: { type: 'flag', titles: ['Retired'], inputOf: ['enrollment'] },
  tail: { type: 'text', titles: ['Tail'], inputOf: ['enrollment'] },
} as const satisfies Record<string, Definition>;

/**
 * Add further fields here. One is written only if a spec gives it a place. A spec that states a type for a field of
 * the same name keeps its own field, so specs written earlier mean what they did.
 */
export const OPTIONAL_FIELDS = {} as const satisfies Record<string, Definition>;

type Definitions = typeof CORE_FIELDS & typeof OPTIONAL_FIELDS;
type NameOfType<Type> = {
  [Name in keyof Definitions]: Definitions[Name]['type'] extends Type ? Name : never;
}[keyof Definitions];

/** Stands for every name that a spec may add. Only `fieldNamed` gives it, so a misspelt name does not compile. */
export type AddedFieldName = '(added by a spec)';
export type FieldName = keyof Definitions | AddedFieldName;
export type TextFieldName = NameOfType<'text'>;

export interface Field {
  name: FieldName;
  type: FieldType;
  /** Only amounts have a kind. */
  kind?: AmountKind;
  titles: readonly string[];
}

/** For a name that comes from a user's file, and so cannot be checked by the compiler. */
export function fieldNamed(name: string): FieldName {
  return name as FieldName;
}

function definitions(): Record<string, Definition> {
  return { ...CORE_FIELDS, ...OPTIONAL_FIELDS };
}

export function isCoreField(name: string): boolean {
  return Object.hasOwn(CORE_FIELDS, name);
}

export function knownField(name: string): Field | undefined {
  const table: Record<string, Definition> = isCoreField(name) ? CORE_FIELDS : OPTIONAL_FIELDS;
  if (!Object.hasOwn(table, name)) return undefined;
  const { type, kind, titles } = table[name];
  return { name: fieldNamed(name), type, kind, titles };
}

/** The fields that an input may hold although no ESS record does. */
export function inputOnlyFields(file: FileKind): Field[] {
  return Object.entries(definitions()).flatMap(
    ([name, { inputOf }]) => (inputOf?.includes(file) && knownField(name)) || [],
  );
}

export function isMoney({ kind }: Field): boolean {
  return kind === 'money' || kind === 'withheld';
}

export const NAME_FIELDS = ['firstName', 'middleName', 'lastName', 'suffix'] as const;

/** With the employer, these make a batch. */
export const BATCH_KEY = ['payDate', 'frequency', 'context'] as const;

/** With the member, these make a detail within a batch, and order the details. */
export const DETAIL_KEY = ['group', 'positionStatus', 'periodBegin', 'periodEnd', 'reason', 'summer'] as const;

/** With the employer and the member, these make an enrollment. */
export const ENROLLMENT_KEY = ['group', 'positionStatus', 'enrollmentBegin'] as const;

/** What a staff list supplies to the rows that lack it. */
export const STAFF_FIELDS = [
  'rateOfPay',
  'rateType',
  'classification',
  'group',
  'positionStatus',
  'irsExempt',
] as const;

/** The amount that a sign flag belongs to. */
export function amountOfSign(signName: string): FieldName {
  return fieldNamed(signName.replace(/Sign$/, ''));
}

const OWN_WORDS = new Map([
  ['ssn', 'SSN'],
  ['pid', 'PID'],
  ['rsa1', 'RSA-1'],
  ['group', 'contribution group'],
  ['reason', 'payment reason'],
  ['summer', 'summer position'],
  ['periodBegin', 'period begin date'],
  ['periodEnd', 'period end date'],
  ['rateType', 'type of rate'],
  ['unitType', 'type of units'],
  ['fullTimeUnits', 'full-time units'],
  ['scheduledFullTimeUnits', 'scheduled full-time units'],
  ['enrollmentBegin', 'enrollment begin date'],
  ['enrollmentEnd', 'enrollment end date'],
  ['loaDate', 'LOA date'],
  ['loaStatus', 'LOA status'],
  ['ytdWages', 'year-to-date wages'],
  ['irsExempt', 'IRS exemption'],
  ['retired', 'retiree flag'],
  ['tail', 'text after the last field'],
]);

/** A field as a message names it, such as "rate of pay". A field that a spec adds keeps the name that its user gave it. */
export function wordsFor(name: string): string {
  if (!knownField(name)) return name;
  return OWN_WORDS.get(name) ?? name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}
