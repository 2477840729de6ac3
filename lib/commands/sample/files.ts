// The text of the sample job: one month of a CRA file, a payroll export and a roster.

import { formatCents } from '../../values/cents.js';
import { contributionOn, SAMPLE_GROUPS, type SampleMember, sampleMember, scramble } from './staff.js';

export const SAMPLE_MONTH = '1709';
/** The limit in the sample's month, in cents. */
const IRS_LIMIT = 265_000_00;
const NON_PARTICIPATING = 'NONPART';

export const MADE_UP_NOTE = `# Written by rsa-ess sample. Every name, SSN, column, classification and group in this job is made up:
# take your own groups from RSA's tables, and your own columns from your CRA file.`;
export const CRA_CONFIG = `cra:
  columns: { ssn: 1-9, classification: 40-41, contribution: 42-50, actualUnits: 51-55, fullTimeUnits: 56-60 }`;

export function configOfGroups(groups: readonly Pick<SampleMember, 'classification' | 'group' | 'rate'>[]): string {
  const lines = groups.map(
    ({ classification, group, rate }) => `  "${classification}": { group: ${group}, rate: ${rate} }`,
  );
  return ['groups:', ...lines].join('\n');
}

export const SAMPLE_CONFIG = `${MADE_UP_NOTE}
frequency: monthly
schedule: { every: month, day: last-weekday }
${CRA_CONFIG}
${configOfGroups(SAMPLE_GROUPS)}
defaults: { positionStatus: regular, unitType: hours, rateType: per-period }
headers: { wages: Gross Pay, reason: Pay Type, enrollmentBegin: Hire Date }
values:
  reason: { REG: regular, OT: overtime }
`;

export const PAYROLL_TITLES =
  'Employer,SSN,Name,Group,Position Status,Pay Type,Gross Pay,Rate of Pay,Actual Units,Full-Time Units,RSA-1,YTD Wages\r\n';
export const ROSTER_TITLES =
  'Employer,SSN,First Name,Middle Name,Last Name,Group,Position Status,Hire Date,Scheduled Units,Scheduled Full-Time Units\r\n';

export interface Employee extends SampleMember {
  status: 'regular' | 'substitute';
  ytdWages?: number;
  isInCra: boolean;
  isInPayroll: boolean;
  /** A faulty text that the CRA record has in place of the contribution. */
  mistyped?: string;
}

/** Mistakes that offices make, by the rule that finds each. */
export const SAMPLE_FAULTS: Record<string, (employee: Employee) => Partial<Employee>> = {
  'ssn-invalid': ({ ssn }) => ({ ssn: `9${ssn.slice(1)}` }),
  'wages-missing': () => ({ isInPayroll: false }),
  'field-invalid': ({ contribution }) => ({ mistyped: `O${zeroFilled(contribution, 8)}` }),
  'contribution-rate': ({ wages }) => ({ contribution: contributionOn(wages, 5) }),
  'payroll-unmatched': () => ({ isInCra: false }),
  'group-unmapped': () => ({ classification: '99' }),
};

function asHighEarner({ rate }: SampleMember): Partial<Employee> {
  const salary = 23_500_00;
  const ytdWages = 11 * salary;
  const contribution = contributionOn(IRS_LIMIT - ytdWages, rate);
  return { rateOfPay: salary, wages: salary, overtime: 0, actualUnits: 160_00, ytdWages, contribution };
}

function asSubstitute({ rateOfPay }: SampleMember): Partial<Employee> {
  const days = 1 + (rateOfPay % 9);
  const wages = days * 85_00;
  const pay = { rateOfPay: wages, wages, overtime: 0, contribution: 0, rsa1: 0, actualUnits: days * 8_00 };
  return { ...pay, group: NON_PARTICIPATING, status: 'substitute', isInCra: false };
}

/** A member who gets a fault has only one detail, so that the fault gives one finding. */
function withoutOvertime({ wages, overtime, rate, actualUnits, fullTimeUnits }: SampleMember): Partial<Employee> {
  const pay = { wages: wages - overtime, overtime: 0, contribution: contributionOn(wages - overtime, rate) };
  return { ...pay, actualUnits: Math.min(actualUnits, fullTimeUnits) };
}

/** Each employer has one high earner, who passes the IRS limit this month, and some substitutes. */
export function sampleEmployee(seed: number, employer: number, member: number, getsFault: boolean): Employee {
  const usual = { status: 'regular', isInCra: true, isInPayroll: true } as const;
  const employee: Employee = Object.assign(sampleMember(seed, employer, member), usual);
  const change = member === 2 ? asHighEarner : member % 12 === 4 && asSubstitute;
  if (getsFault) return Object.assign(employee, withoutOvertime(employee));
  return change ? Object.assign(employee, change(employee)) : employee;
}

export function zeroFilled(hundredths: number, width: number): string {
  return String(hundredths).padStart(width, '0');
}

const dashed = (ssn: string): string => `${ssn.slice(0, 3)}-${ssn.slice(3, 5)}-${ssn.slice(5)}`;

export function craLines(employee: Employee): string {
  if (!employee.isInCra) return '';
  const { ssn, firstName, lastName, classification, contribution, mistyped, actualUnits, fullTimeUnits } = employee;
  const name = `${lastName}, ${firstName}`.padEnd(30);
  const units = zeroFilled(actualUnits, 5) + zeroFilled(fullTimeUnits, 5);
  return `${ssn}${name}${classification}${mistyped ?? zeroFilled(contribution, 9)}${units}\r\n`;
}

export function payrollLines(employee: Employee, employer: string): string {
  if (!employee.isInPayroll) return '';
  const { status, wages, overtime, actualUnits, fullTimeUnits, ytdWages } = employee;
  // A substitute has no CRA record to give the group.
  const group = status === 'substitute' ? employee.group : '';
  const who = `${employer},${dashed(employee.ssn)},"${employee.lastName}, ${employee.firstName}",${group},${status}`;
  const line = (type: string, pay: number, units: number, rsa1: number): string => {
    const amounts = [pay, employee.rateOfPay, units, fullTimeUnits, rsa1].map(formatCents).join();
    return `${who},${type},${amounts},${ytdWages === undefined ? '' : formatCents(ytdWages)}\r\n`;
  };
  const regular = line('REG', wages - overtime, Math.min(actualUnits, fullTimeUnits), employee.rsa1);
  return overtime === 0 ? regular : regular + line('OT', overtime, actualUnits - fullTimeUnits, 0);
}

export function rosterLine(employee: Employee, employer: string): string {
  const { ssn, firstName, lastName, group, status, rate, actualUnits, fullTimeUnits } = employee;
  const draw = scramble(Number(ssn), 0);
  // Tier 2, with its lower rate, is for those hired from 2013 on.
  const year = rate > 6 ? 1997 + (draw % 16) : 2013 + (draw % 4);
  const hired = `${1 + ((draw >>> 8) % 12)}/${1 + ((draw >>> 12) % 28)}/${year}`;
  const initial = draw % 3 === 0 ? '' : `${String.fromCharCode(65 + ((draw >>> 20) % 26))}.`;
  const weeklyHours = Math.min(actualUnits, fullTimeUnits) / 4 / 100;
  return `${employer},${dashed(ssn)},${firstName},${initial},${lastName},${group},${status},${hired},${weeklyHours},40\r\n`;
}
