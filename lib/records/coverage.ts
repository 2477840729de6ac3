import { addMoney, type Money } from './money.js';

/** A file of JSON Lines may have other keys on every line. */
const MOST_TITLES = 200;

/** Rows that were left out on purpose, for one reason. */
export interface LeftOut {
  rows: number;
  money: Money;
}

/** What a run did not cover, which is no fault but goes in its summary. It is plain data, so that a worker can send it. */
export interface Coverage {
  /** The titles of the columns that were not read. */
  unreadColumns: Set<string>;
  /** The sheets of workbooks that were not read, each with its number, name and file. */
  unreadSheets: Set<string>;
  /** The titles that the configuration lists and that a table lacks, although it has others of the same list. */
  missingColumns: Set<string>;
  /** The fields of which some values had more than two decimals. */
  roundedFields: Set<string>;
  /** Whether a table's `earnings` had no gross pay to be checked against. */
  hasUnprovedEarnings: boolean;
  /** By the reason, which is a phrase such as "dropped by filterRecords". */
  leftOut: Map<string, LeftOut>;
  /** Employees who were written without a CRA record. */
  nonParticipating: number;
  /** Enrollments that are not written because they have been sent as they are. */
  unchangedEnrollments: number;
  /** Rows of workbooks that were read although a filter or the user has hidden them. */
  hiddenRows: number;
  /** Batches that the history holds more than once. */
  repeatedInHistory: number;
  /** Records that reached the encoder without passing the checker as they are. */
  uncheckedRecords: number;
  /** Employers whose pay dates and periods had no schedule to be checked against. */
  withoutSchedule: Set<number>;
  /** Members whose pay would pass the IRS limit in a year, and whose earlier wages of the year are unknown. */
  onPaceForLimit: number;
}

export function newCoverage(): Coverage {
  return {
    unreadColumns: new Set(),
    unreadSheets: new Set(),
    missingColumns: new Set(),
    roundedFields: new Set(),
    hasUnprovedEarnings: false,
    leftOut: new Map(),
    nonParticipating: 0,
    unchangedEnrollments: 0,
    hiddenRows: 0,
    repeatedInHistory: 0,
    uncheckedRecords: 0,
    withoutSchedule: new Set(),
    onPaceForLimit: 0,
  };
}

export function noteUnreadColumn({ unreadColumns }: Coverage, title: string): void {
  if (unreadColumns.size < MOST_TITLES) unreadColumns.add(title);
}

export function noteLeftOut({ leftOut }: Coverage, reason: string, { rows, money }: LeftOut): void {
  if (rows === 0) return;
  const known = leftOut.get(reason) ?? { rows: 0, money: {} };
  known.rows += rows;
  addMoney(known.money, money);
  leftOut.set(reason, known);
}

export function addCoverage(coverage: Coverage, more: Coverage): void {
  for (const title of more.unreadColumns) noteUnreadColumn(coverage, title);
  for (const [reason, leftOut] of more.leftOut) noteLeftOut(coverage, reason, leftOut);
  for (const sheet of more.unreadSheets) coverage.unreadSheets.add(sheet);
  for (const title of more.missingColumns) coverage.missingColumns.add(title);
  for (const field of more.roundedFields) coverage.roundedFields.add(field);
  coverage.hasUnprovedEarnings ||= more.hasUnprovedEarnings;
  for (const employer of more.withoutSchedule) coverage.withoutSchedule.add(employer);
  for (const count of [
    'nonParticipating',
    'unchangedEnrollments',
    'hiddenRows',
    'repeatedInHistory',
    'uncheckedRecords',
    'onPaceForLimit',
  ] as const)
    coverage[count] += more[count];
}
