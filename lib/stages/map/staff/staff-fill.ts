// Fills from the staff list what neither a row nor its payroll row gives.

import { newCells } from '../../../records/arena.js';
import { type Block, type Column, cellsOf, condense, copyColumn } from '../../../records/block.js';
import { EXPLAINED, fallbackColumn, ORIGIN, STAFF_ORIGIN } from '../../../records/column-names.js';
import { hasBlanks } from '../../../records/columns.js';
import { STAFF_FIELDS, wordsFor } from '../../../records/fields.js';
import { BLANK, INVALID, isValue, mayBeEqual, orZero } from '../../../values/cell.js';
import type { Context } from '../../context.js';
import { DISPUTED, isStaffListWhole } from './staff-join.js';

type StaffField = (typeof STAFF_FIELDS)[number];

const DISPUTED_FIX =
  'Keep one row for the member in the staff list. For a member with two jobs, give the payroll a column that says which one a row is for, such as Classification or Position Status.';

/** Overtime or a raise changes a rate of pay by less than this factor, and another type of rate by more. */
const MOST_RATE_FACTOR = 3;

function blankRatesOfOtherType(rows: Block, rates: Float64Array): void {
  const [own, listed] = [rows.cells('rateType'), rows.cells(fallbackColumn('rateType'))];
  for (let row = 0; row < rows.length; row++)
    if (listed[row] !== DISPUTED && !mayBeEqual(own[row], listed[row])) rates[row] = BLANK;
}

function blankTypesOfOtherRate(rows: Block, types: Float64Array): void {
  const [ownRates, listedRates] = [rows.cells('rateOfPay'), rows.cells(fallbackColumn('rateOfPay'))];
  for (let row = 0; row < rows.length; row++) {
    const own = orZero(ownRates[row]);
    const listed = orZero(listedRates[row]);
    if (own > 0 && listed > DISPUTED && Math.max(own / listed, listed / own) > MOST_RATE_FACTOR) types[row] = BLANK;
  }
}

function blankWhereGiven(own: Column, values: Float64Array): void {
  const cells = cellsOf(own, values.length);
  for (let row = 0; row < values.length; row++) if (cells[row] !== BLANK) values[row] = BLANK;
}

/** The list's values, but BLANK where one would contradict what the row has in a field that goes with it. */
function suitedValues(rows: Block, name: StaffField, ownClassifications: Column): Float64Array {
  const values = newCells(rows.length);
  copyColumn(rows, fallbackColumn(name), values, 0);
  if (name === 'rateOfPay') blankRatesOfOtherType(rows, values);
  else if (name === 'rateType' && rows.has('rateOfPay')) blankTypesOfOtherRate(rows, values);
  else if (name === 'classification') blankWhereGiven(rows.column('group'), values);
  else if (name === 'group') blankWhereGiven(ownClassifications, values);
  return values;
}

function reportUnlisted(context: Context, rows: Block): void {
  const { findings } = context;
  const origins = rows.cells(STAFF_ORIGIN);
  let isListWhole: boolean | undefined;
  for (let row = 0; row < rows.length; row++) {
    if (origins[row] !== 0 || rows.at(EXPLAINED, row) === 1) continue;
    const message = `The staff list has no row with this ${isValue(rows.at('ssn', row)) ? 'SSN' : 'PID'}.`;
    isListWhole ??= isStaffListWhole(context);
    if (!isListWhole || findings.atRow(rows, row, { rule: 'staff-unmatched', message, field: 'ssn' }))
      rows.markExplained(row);
  }
}

/** Returns whether the dispute is an error, or the row has one that explains it. */
function reportDisputed({ findings, sources }: Context, rows: Block, row: number, name: StaffField): boolean {
  const place = sources.describe(rows.at(STAFF_ORIGIN, row), rows.at(ORIGIN, row));
  const message = `The member has several rows in the staff list (the first is ${place}), which differ in the ${wordsFor(name)}.`;
  const problem = { rule: 'staff-unmatched', message, field: name, fix: DISPUTED_FIX } as const;
  return rows.at(EXPLAINED, row) === 1 || findings.atRow(rows, row, problem);
}

function fillField(context: Context, rows: Block, name: StaffField, ownClassifications: Column): void {
  if (!rows.has(fallbackColumn(name)) || !hasBlanks(rows, name)) return;
  const [own, cells] = [rows.cells(name), suitedValues(rows, name, ownClassifications)];
  for (let row = 0; row < cells.length; row++) {
    if (own[row] !== BLANK) {
      cells[row] = own[row];
      continue;
    }
    if (cells[row] === DISPUTED) cells[row] = reportDisputed(context, rows, row, name) ? INVALID : BLANK;
    if (cells[row] === INVALID) rows.markExplained(row);
  }
  rows.set(name, condense(cells));
}

/** The rows must have been looked up in a staff list. */
export function fillFromStaff(context: Context, rows: Block): void {
  reportUnlisted(context, rows);
  const classifications = rows.column('classification');
  // The type of rate comes before the rate, so that it is compared with the row's own rate only.
  for (const name of ['rateType', 'rateOfPay', 'classification', 'group', 'positionStatus', 'irsExempt'] as const)
    fillField(context, rows, name, classifications);
}

/**
 * A CRA record and its payroll row are both looked up. The payroll row may say more about the job, so it comes first.
 */
export function mergeStaffValues(joined: Block, record: Block, payroll: Block): void {
  for (const name of STAFF_FIELDS.map(fallbackColumn).filter((each) => record.has(each) && payroll.has(each))) {
    const [cells, theirs] = [joined.edit(name), payroll.cells(name)];
    for (let row = 0; row < joined.length; row++)
      if (theirs[row] !== BLANK && theirs[row] !== DISPUTED) cells[row] = theirs[row];
  }
}
