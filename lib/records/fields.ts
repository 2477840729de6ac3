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

export interface Field {
  name: string;
  type: FieldType;
  /** RSA's title first, then other spellings that a table may use. */
  titles: readonly string[];
}

const KNOWN: Record<string, [FieldType, ...string[]]> = {
  recordType: ['literal', 'Record Type'],
  formatVersion: ['literal', 'Format Version'],
  employer: ['employer', 'Employer Code', 'Unit Code'],
  payDate: ['date', 'Pay Date'],
  frequency: ['code', 'Payroll Frequency', 'Pay Frequency'],
  context: ['code', 'Submission Context Type', 'Submission Context'],
  group: ['label', 'Contribution Group'],
  positionStatus: ['code', 'Position Status'],
  ssn: ['ssn', 'SSN', 'Social Security Number', 'Social Security No', 'Social Security'],
  pid: ['pid', 'PID', 'RSA PID'],
  periodBegin: ['date', 'Pay Period Begin Date', 'Pay Period Begin', 'Period Begin Date'],
  periodEnd: ['date', 'Pay Period End Date', 'Pay Period End', 'Period End Date'],
  summer: ['flag', 'Summer Position'],
  reason: ['code', 'Payment Reason', 'Pay Reason'],
  rateOfPay: ['amount', 'Rate of Pay', 'Pay Rate'],
  rateType: ['code', 'Type of Rate of Pay'],
  wagesSign: ['sign', 'Increase / Decrease Wages'],
  wages: ['amount', 'Wages'],
  contributionSign: ['sign', 'Increase / Decrease Employee Contribution'],
  contribution: ['amount', 'Employee Contribution', 'Retirement Contribution'],
  excessWagesSign: ['sign', 'Increase / Decrease Wages that Exceed IRS Limit'],
  excessWages: ['amount', 'Wages that Exceed IRS Limit'],
  unitType: ['code', 'Type of Units Worked', 'Scheduled Type of Units', 'Type of Units'],
  actualUnits: ['amount', 'Actual Units Worked', 'Units Worked'],
  fullTimeUnits: ['amount', 'Full-Time Units'],
  rsa1: ['amount', 'RSA-1 Contribution'],
  enrollmentBegin: ['date', 'Enrollment Begin Date'],
  enrollmentEnd: ['date', 'Enrollment End Date'],
  endReason: ['code', 'Enrollment End Reason'],
  loaDate: ['date', 'LOA Status Date', 'LOA Status Effective Date'],
  loaStatus: ['code', 'LOA Status'],
  scheduleDate: ['date', 'Schedule Date', 'Scheduled Units Effective Date'],
  scheduledUnits: ['amount', 'Scheduled Units', '#Units to Work', 'Scheduled Units to Work'],
  scheduledFullTimeUnits: ['amount', 'Scheduled Full-Time Units', 'FTE Units', 'Scheduled FTE', 'Scheduled FTE Units'],
  monthsPaid: ['code', 'Months Paid', 'Number of Months Paid'],
  tier: ['text', 'Tier'],
  annualUnits: ['amount', 'Annual Units'],
  location: ['text', 'Location'],
  firstName: ['text', 'First Name'],
  middleName: ['text', 'Middle Name'],
  lastName: ['text', 'Last Name'],
  suffix: ['text', 'Suffix'],
  classification: ['label', 'Member Classification Code', 'Classification Code'],
  month: ['month', 'Month'],
  ytdWages: ['amount', 'YTD Wages'],
  irsExempt: ['flag', 'IRS Exempt'],
  retired: ['flag', 'Retired'],
  tail: ['text', 'Tail'],
};

export function knownField(name: string): Field | undefined {
  if (!Object.hasOwn(KNOWN, name)) return undefined;
  const [type, ...titles] = KNOWN[name];
  return { name, type, titles };
}

/** Fields that an input may hold though no ESS record does. */
export const INPUT_ONLY: Record<FileKind, readonly string[]> = {
  contribution: ['classification', 'month', 'ytdWages', 'irsExempt'],
  enrollment: ['classification', 'retired', 'tail'],
};

export const NAME_FIELDS = ['firstName', 'middleName', 'lastName', 'suffix'] as const;

/** With the employer, these make a batch. */
export const BATCH_KEY = ['payDate', 'frequency', 'context'] as const;

/** With the member, these make a detail within a batch, and order the details. */
export const DETAIL_KEY = ['group', 'positionStatus', 'periodBegin', 'periodEnd', 'reason', 'summer'] as const;

/** With the employer and the member, these make an enrollment. */
export const ENROLLMENT_KEY = ['group', 'positionStatus', 'enrollmentBegin'] as const;

/** The amount that a sign flag belongs to. */
export function amountOfSign(signName: string): string {
  return signName.replace(/Sign$/, '');
}
