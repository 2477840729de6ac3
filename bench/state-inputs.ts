// The job of `rsa-ess sample --state`, and the same payroll as a register with a staff list.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  payRunCells,
  STATE_CONFIG,
  STATE_PAYROLL_TITLES,
  stateCraFiles,
  statePayrollRows,
} from '../lib/commands/sample/state-files.js';
import {
  checkOf,
  type Pay,
  runsByPayDate,
  type StateEmployer,
  stateEmployers,
  stateMember,
  totalOf,
} from '../lib/commands/sample/state-year.js';
import { formatCents } from '../lib/values/cents.js';
import { formatSsn } from '../lib/values/identity.js';
import { writeTexts } from './inputs.js';
import { contender, OUTPUT } from './measure.js';
import type { BenchOptions } from './options.js';
import { Workspace } from './workspace.js';

const REGISTER_CONFIG = `${STATE_CONFIG}earnings:
  regular: { wages: [Reg Pay, Holiday Pay], actualUnits: [Reg Hrs, Holiday Hrs] }
  overtime: { wages: OT Pay, actualUnits: OT Hrs }
headers: { grossPay: Gross Pay, contribution: Retirement }
`;

export const DUCKDB_STATE = `${contender('duckdb')} state ${OUTPUT} cra payroll.csv`;

/** Adds a dollar to the wages of every hundredth detail. */
const CHANGE_DETAILS = `mawk '/^D/ && ++details % 100 == 0 { $0 = substr($0, 1, 59) sprintf("%07d", substr($0, 60, 7) + 1) substr($0, 67) } { printf "%s%s", (NR > 1 ? "\\n" : ""), $0 }'`;

/** Each employer numbers its own staff, so the same numbers recur. */
const employeeNumber = (index: number): number => 1001 + index;

function* payroll(employers: readonly StateEmployer[]): Generator<string> {
  yield STATE_PAYROLL_TITLES;
  for (const [employer, run] of runsByPayDate(employers)) yield statePayrollRows(employer, run).toString('latin1');
}

const payCells = (pay?: Pay): string => (pay ? `${formatCents(pay.units)},${formatCents(pay.wages)}` : '0.00,0.00');

function* register(employers: readonly StateEmployer[]): Generator<string> {
  yield 'Employer,Emp #,Name,Pay Date,Frequency,Period Begin,Period End,Reg Hrs,Reg Pay,Holiday Hrs,Holiday Pay,OT Hrs,OT Pay,Gross Pay,Retirement,Full-Time Units,RSA-1\r\n';
  for (const [employer, run] of runsByPayDate(employers)) {
    const dates = payRunCells(employer, run);
    for (let index = 0; index < employer.size; index++) {
      const member = stateMember(employer, index);
      const check = checkOf(employer, member, run.payDate);
      const earnings = [check.regular, check.holiday, check.overtime].map(payCells);
      const others = [totalOf(check, 'wages'), totalOf(check, 'contribution'), employer.fullTimeUnits, member.rsa1];
      yield `${employer.code},${employeeNumber(index)},"${member.name}",${dates},${earnings},${others.map(formatCents)}\r\n`;
    }
  }
}

function* staffList(employers: readonly StateEmployer[]): Generator<string> {
  yield 'Employer,Emp #,SSN,Name,Position Status,Rate of Pay,Rate Type\r\n';
  for (const employer of employers) {
    for (let index = 0; index < employer.size; index++) {
      const { ssn, name, status, rateOfPay, rateType } = stateMember(employer, index);
      yield `${employer.code},${employeeNumber(index)},${formatSsn(ssn)},"${name}",${status},${formatCents(rateOfPay)},${rateType}\r\n`;
    }
  }
}

function writeCraFiles(folder: string, employers: readonly StateEmployer[]): void {
  mkdirSync(folder);
  for (const employer of employers) {
    for (const { name, bytes } of stateCraFiles(employer)) writeFileSync(join(folder, name), bytes);
  }
}

/** The number of details, and the cents of all wages and of all contributions, as sums.awk prints them. */
function sumsOf(employers: readonly StateEmployer[]): string {
  let [details, wages, contributions] = [0, 0, 0];
  for (const employer of employers) {
    for (let index = 0; index < employer.size; index++) {
      const member = stateMember(employer, index);
      for (const { payDate } of employer.runs) {
        const check = checkOf(employer, member, payDate);
        details += check.overtime ? 2 : 1;
        wages += totalOf(check, 'wages');
        contributions += totalOf(check, 'contribution');
      }
    }
  }
  return `${details} ${wages} ${contributions}\n`;
}

export function stateWorkspace({ root, seed }: BenchOptions, members: number): Workspace {
  const employers = stateEmployers(seed, members);
  return new Workspace(root, `state-${members}-seed-${seed}`, {
    'rsa-ess.yaml': (name) => writeFileSync(name, STATE_CONFIG),
    'register.yaml': (name) => writeFileSync(name, REGISTER_CONFIG),
    cra: (name) => writeCraFiles(name, employers),
    'payroll.csv': (name) => writeTexts(name, payroll(employers)),
    'register.csv': (name) => writeTexts(name, register(employers)),
    'staff.csv': (name) => writeTexts(name, staffList(employers)),
    'sums.txt': (name) => writeFileSync(name, sumsOf(employers)),
    // What every output must equal comes from DuckDB, not from the product.
    'ess.txt': DUCKDB_STATE,
    'changed.txt': `${CHANGE_DETAILS} ess.txt > ${OUTPUT}`,
  });
}
