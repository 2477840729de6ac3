// The text of a state's year: a CRA file for each employer and month, and one payroll export.
import { formatCents } from '../../values/cents.js';
import { formatEssDate, monthOf } from '../../values/dates.js';
import { CRA_CONFIG, configOfGroups, implied, MADE_UP_NOTE } from './files.js';
import {
  checkOf,
  type Pay,
  type PayRun,
  STATE_GROUPS,
  type StateEmployer,
  stateMember,
  totalOf,
} from './state-year.js';

export const STATE_CONFIG = `${MADE_UP_NOTE}
${CRA_CONFIG}
${configOfGroups(STATE_GROUPS)}
defaults: { unitType: hours }
`;

export const STATE_PAYROLL_TITLES =
  'Employer,SSN,Name,Pay Date,Frequency,Period Begin,Period End,Position Status,Reason,Rate of Pay,Rate Type,Wages,Contribution,Actual Units,Full-Time Units,RSA-1\r\n';

/** A CRA record's actual and full-time units: the hours of a twelfth of a year. */
const MONTH_UNITS = implied(173_33, 5).repeat(2);

export const stateCraName = ({ code }: StateEmployer, month: number): string => `${code}${month % 100_00}.txt`;

export function stateCraText(employer: StateEmployer, month: number): string {
  const runs = employer.runs.filter(({ payDate }) => monthOf(payDate) === month);
  let text = '';
  for (let index = 0; index < employer.size; index++) {
    const member = stateMember(employer, index);
    let contribution = 0;
    for (const { payDate } of runs) contribution += totalOf(checkOf(employer, member, payDate), 'contribution');
    text += `${member.ssn}${member.name.padEnd(30)}${member.group.classification}${implied(contribution, 9)}${MONTH_UNITS}\r\n`;
  }
  return text;
}

const slashed = (date: number): string => formatEssDate(date).replace(/(..)(..)/, '$1/$2/');

/** The cells for Pay Date, Frequency, Period Begin and Period End. */
export function payRunCells({ frequency }: StateEmployer, { payDate, periodBegin, periodEnd }: PayRun): string {
  return [slashed(payDate), frequency, slashed(periodBegin), slashed(periodEnd)].join();
}

export function statePayrollText(employer: StateEmployer, run: PayRun): string {
  const [dates, fullTimeUnits] = [payRunCells(employer, run), formatCents(employer.fullTimeUnits)];
  let text = '';
  for (let index = 0; index < employer.size; index++) {
    const member = stateMember(employer, index);
    const { regular, holiday, overtime } = checkOf(employer, member, run.payDate);
    const who = `${employer.code},${member.ssn},"${member.name}",${dates},${member.status}`;
    const rate = `${formatCents(member.rateOfPay)},${member.rateType}`;
    const line = (reason: string, { wages, contribution, units }: Pay, rsa1: number): string =>
      `${who},${reason},${rate},${formatCents(wages)},${formatCents(contribution)},${formatCents(units)},${fullTimeUnits},${formatCents(rsa1)}\r\n`;
    text += line('regular', regular, member.rsa1);
    if (holiday) text += line('regular', holiday, 0);
    if (overtime) text += line('overtime', overtime, 0);
  }
  return text;
}
