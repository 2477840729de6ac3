import type { Finding } from '../findings/finding.js';
import type { RuleCount } from '../findings/log.js';

/** Dollars as decimal strings. An amount that a spec adds appears under its name. */
export interface Amounts {
  wages: string;
  contribution: string;
  excessWages: string;
  rsa1: string;
}

export interface Totals extends Amounts {
  batches: number;
  details: number;
  /** Someone with two employers counts twice. */
  members: number;
  /** An estimate of RSA's invoice for the employer's own share. It is given if a group has an `employerRate`. */
  employerShare?: string;
}

export interface BatchTotals extends Amounts {
  kind: 'contribution' | 'enrollment';
  /** A header value that is missing or could not be read is absent. */
  employer?: string;
  payDate?: string;
  /** By name, where the spec has one. */
  frequency?: string;
  context?: string;
  details: number;
  /** The members' contributions and RSA-1. The employer's own share is in no ESS file. */
  remit: string;
  /** As in the totals. */
  employerShare?: string;
}

/** Rows that were left out on purpose, with their money. */
export interface LeftOutRows extends Amounts {
  reason: string;
  rows: number;
}

/** A check that could not run. */
export interface SkippedCheck {
  /** The option, configuration key or stage that lets it run. */
  needs: 'schedule' | 'enrollment' | 'history' | 'grossPay' | 'employerRate' | 'checkRules';
  message: string;
}

/** What a run covered, and what it did not. */
export interface ReportCoverage {
  /** The files that were read, by what they were for. `files` lists the first 100 of them. */
  inputs: { role: 'input' | 'payroll' | 'staff' | 'enrollment' | 'history'; count: number; files: string[] }[];
  /** In alphabetical order. */
  employers: string[];
  /** The first 100 months, as `YYYY-MM`, from the run's first to its last, in which an employer has no batch. */
  missingMonths: { employer: string; month: string }[];
  /** The titles of the first 200 columns that were not read. */
  unreadColumns: string[];
  /** The sheets of workbooks that were not read: hidden ones, and those that the option `sheet` passed over. */
  unreadSheets: string[];
  /** The titles under `earnings` or in a list under `headers` that a table lacks. They count as empty. */
  missingColumns: string[];
  /** The fields, of units or the rate of pay, in which some values were rounded to two decimals. */
  roundedFields: string[];
  /** Of `reason` and `rsa1`, those that a conversion has no column for. If only some files lack it, `file` is the first. */
  defaultedFields: { field: string; file?: string }[];
  /** Rows that a workbook hides. They are read like the others. */
  hiddenRows: number;
  /** Batches that the history holds more than once. Their equal details count once, and the others add up. */
  repeatedInHistory: number;
  leftOut: LeftOutRows[];
  /** Employees who have no CRA record, and so were given no contribution. */
  nonParticipating: number;
  /** Under `changesSince`, the enrollments that are not written because they have been sent as they are. */
  unchangedEnrollments: number;
  skippedChecks: SkippedCheck[];
}

/** What a run found. `--report FILE.json` holds exactly this. */
export interface Report {
  /** Of this format. */
  version: 1;
  command: string;
  /** There were no errors. */
  ok: boolean;
  /** Whether the output was completed: an ESS file, or the view of `show`. A run with no `output` discards it. */
  written: boolean;
  /** Why the run stopped early, if a file could not be read or written or it was aborted. */
  failure?: string;
  errors: number;
  warnings: number;
  /** Of the details that were made or checked; under `keepGoing`, of the clean batches. */
  totals: Totals;
  /** The money in the input of a conversion, with any that was estimated. */
  moneyIn?: Amounts;
  /** The first 10,000; `totals.batches` counts all. */
  batches: BatchTotals[];
  /** The contributions of each pay date, in date order. */
  payDates: { payDate: string; contribution: string }[];
  /** Every run gives it, but a report that was saved earlier may lack it. */
  coverage?: ReportCoverage;
  /** How many values of the spec in use are assumed rather than confirmed. */
  assumedValues: number;
  /** What a reader should know of the spec in use, in sentences. */
  notes: string[];
  /** For each rule with findings, how many it has and how many `findings` leaves out. */
  rules: Record<string, RuleCount>;
  /** By file and line. */
  findings: Finding[];
}
