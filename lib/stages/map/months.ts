// The month in which a record and a payroll row are matched. A record without one takes the month of `--pay-date`, so
// `usesGivenPayDate` is true for records. A payroll row without one matches a record of any month.

import { newCells } from '../../records/arena.js';
import type { Block } from '../../records/block.js';
import { classify, deriveCells } from '../../records/classes.js';
import { allWithin } from '../../records/columns.js';
import { BLANK, isValue } from '../../values/cell.js';
import { monthOf } from '../../values/dates.js';
import type { Context } from '../context.js';

export function monthAt(context: Context, block: Block, row: number, usesGivenPayDate: boolean): number {
  const [payDate, month] = [block.at('payDate', row), block.at('month', row)];
  if (isValue(payDate)) return monthOf(payDate);
  const given = usesGivenPayDate ? context.settings.given.get('payDate') : undefined;
  return isValue(month) ? month : given ? monthOf(given) : BLANK;
}

function monthsOfDates(dates: Float64Array): Float64Array {
  const months = newCells(dates.length);
  for (let row = 0; row < months.length; row++) months[row] = ((dates[row] | 0) / 100) | 0;
  return months;
}

/** The month that each row joins on, or BLANK if it joins on any. */
export function monthsOf(context: Context, block: Block, usesGivenPayDate: boolean): Float64Array {
  if (!block.has('payDate') && allWithin(block, 'month', 0, Number.MAX_VALUE)) return block.cells('month');
  const payDates = block.column('payDate');
  if (typeof payDates !== 'number' && allWithin(block, 'payDate', 0, Number.MAX_VALUE)) return monthsOfDates(payDates);
  return deriveCells(block, ['payDate', 'month'], (row) => monthAt(context, block, row, usesGivenPayDate));
}

export function distinctMonthsOf(context: Context, block: Block, usesGivenPayDate: boolean): number[] {
  const { firstRows } = classify(block, ['payDate', 'month']);
  return [...new Set(firstRows.map((row) => monthAt(context, block, row, usesGivenPayDate)))];
}
