import { type Claim, leftOpen } from '../claim.js';
import { type Amounts, type SampleColumn, titleLacks, titlesOf } from './columns.js';
import type { Evidence, PayFindings } from './pay.js';
import { FULL_TIME, HOURS, LEAVE, RATE, RUNNING_TOTAL, reasonOf, stemOf, YEARLY } from './vocabulary.js';

/** How a table holds its pay, as lines for the configuration. */
export interface PayReading {
  headers: Map<string, Claim>;
  /** Each column of pay with its payment reason, and the columns of its units. */
  earnings: (Claim<string> & { wages: string; units: string[] })[];
  /** Each pay code with its meaning. */
  codes: Map<string, Claim<string>>;
  isNegative: boolean;
  provesCra: boolean;
  /** By row: the rate of its check's contribution, its regular pay, its units and all its pay. */
  rates: (number | undefined)[];
  regular: number[];
  units: number[];
  wages: number[];
}

/** What a reading is made from. */
export interface Sheet {
  /** The columns that no other field has taken. */
  columns: SampleColumn[];
  /** By row: equal for the rows of one member and pay date. */
  checkKeys: string[];
  /** The evidence for some checks, each given by its rows. */
  evidenceFor(checks: readonly number[][]): Evidence;
}

const MOST_UNITS = 800_00;

export const isUnits = (column: SampleColumn): boolean =>
  column.isNumeric && HOURS.test(column.words) && !RATE.test(column.words) && !/\b(pay|amt|amount)$/.test(column.words);

/** The columns of hours or days of this period, without those of a full-time schedule. */
export function unitColumnsOf(columns: readonly SampleColumn[]): SampleColumn[] {
  return columns.filter(
    (column) =>
      isUnits(column) &&
      titleLacks(RUNNING_TOTAL, YEARLY, FULL_TIME, /\b(earned|week\w*|wk)\b/)(column) &&
      column.cents.every((units) => Math.abs(units) <= MOST_UNITS),
  );
}

/** The column of all the units of a row, if there is one. */
export function allUnitsOf(columns: readonly SampleColumn[]): SampleColumn | undefined {
  const units = unitColumnsOf(columns).filter(({ words }) => !LEAVE.test(words));
  const general = units.find(({ words }) => /^(total|tot|actual|worked|work|wkd|earnings?)*$/.test(stemOf(words)));
  return general ?? units.find(({ words }) => reasonOf(words) === 'regular');
}

/** The lines under `headers` for the amounts that are columns. */
export function deductionHeaders(
  { contribution, rsa1, deferrals, gross }: PayFindings,
  isColumn: (amounts: Amounts) => boolean,
): Map<string, Claim> {
  const deferred =
    deferrals.length > 0
      ? leftOpen(deferrals, 'use this only if the money goes to RSA-1, and not to another plan')
      : undefined;
  const claims = { grossPay: gross && { ...gross, value: [gross.value] }, contribution, rsa1: rsa1 ?? deferred };
  return new Map(
    Object.entries(claims).flatMap(([field, claim]): [string, Claim][] =>
      claim?.value.every(isColumn) ? [[field, { ...claim, value: titlesOf(claim.value) }]] : [],
    ),
  );
}
