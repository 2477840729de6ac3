// The text of a state's year: a CRA file for each employer and month, and one payroll export.
import { formatEssDate, monthOf } from '../../values/dates.js';
import { AsciiWriter } from './ascii-writer.js';
import { CRA_CONFIG, configOfGroups, MADE_UP_NOTE, zeroFilled } from './files.js';
import {
  checkOf,
  type Pay,
  type PayRun,
  STATE_GROUPS,
  STATE_MONTHS,
  type StateEmployer,
  type StateMember,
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
const MONTH_UNITS = zeroFilled(173_33, 5).repeat(2);

const NAME_WIDTH = 30;

/** The employer's file for each month. */
export function stateCraFiles(employer: StateEmployer): { name: string; bytes: Buffer }[] {
  const months = STATE_MONTHS.map((month) => ({
    name: `${employer.code}${month % 100_00}.txt`,
    runs: employer.runs.filter(({ payDate }) => monthOf(payDate) === month),
    file: new AsciiWriter(),
  }));
  for (let index = 0; index < employer.size; index++) {
    const member = stateMember(employer, index);
    const who = member.name.padEnd(NAME_WIDTH) + member.group.classification;
    for (const { runs, file } of months) {
      let contribution = 0;
      for (const { payDate } of runs) contribution += totalOf(checkOf(employer, member, payDate), 'contribution');
      file.digits(member.ssn, 9).text(who).digits(contribution, 9).text(MONTH_UNITS).text('\r\n');
    }
  }
  return months.map(({ name, file }) => ({ name, bytes: file.take() }));
}

const slashed = (date: number): string => formatEssDate(date).replace(/(..)(..)/, '$1/$2/');

/** The cells for Pay Date, Frequency, Period Begin and Period End. */
export function payRunCells({ frequency }: StateEmployer, { payDate, periodBegin, periodEnd }: PayRun): string {
  return [slashed(payDate), frequency, slashed(periodBegin), slashed(periodEnd)].join();
}

export function statePayrollRows(employer: StateEmployer, run: PayRun): Buffer {
  const [dates, rows] = [payRunCells(employer, run), new AsciiWriter()];

  function writeRow(member: StateMember, reason: string, pay: Pay, rsa1: number): void {
    rows.text(employer.code).text(',').digits(member.ssn, 9).text(',"').text(member.name).text('",');
    rows.text(dates).text(',').text(member.status).text(',').text(reason).text(',');
    rows.amount(member.rateOfPay).text(',').text(member.rateType).text(',');
    rows.amount(pay.wages).text(',').amount(pay.contribution).text(',').amount(pay.units).text(',');
    rows.amount(employer.fullTimeUnits).text(',').amount(rsa1).text('\r\n');
  }

  for (let index = 0; index < employer.size; index++) {
    const member = stateMember(employer, index);
    const { regular, holiday, overtime } = checkOf(employer, member, run.payDate);
    writeRow(member, 'regular', regular, member.rsa1);
    if (holiday) writeRow(member, 'regular', holiday, 0);
    if (overtime) writeRow(member, 'overtime', overtime, 0);
  }
  return rows.take();
}
