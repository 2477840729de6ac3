import type { Block } from '../../../records/block.js';
import { forRowsWhere } from '../../../records/classes.js';
import { isValue } from '../../../values/cell.js';
import { formatDate, monthOf } from '../../../values/dates.js';
import type { Context } from '../../context.js';

function isScheduled(context: Context, block: Block, row: number): boolean {
  const known = isValue(block.at('payDate', row)) && isValue(block.at('frequency', row));
  return (
    known &&
    block.at('context', row) === context.spec.code('context', 'scheduled') &&
    !context.settings.of(block.at('employer', row)).schedule.isEmpty
  );
}

/** `row` is the first of its batch. */
export function checkPayDate(context: Context, block: Block, row: number): void {
  const { schedule } = context.settings.of(block.at('employer', row));
  const [payDate, frequency] = [block.at('payDate', row), block.at('frequency', row)];
  if (!isScheduled(context, block, row) || schedule.on(payDate, frequency).length > 0) return;
  const near = schedule.inMonth(monthOf(payDate), frequency).map((period) => formatDate(period.payDate));
  const message = `${formatDate(payDate)} is not a ${context.spec.nameOf('frequency', frequency)} pay date of the schedule, which has ${near.join(', ') || 'none'} that month.`;
  context.reportBatch('pay-date-unscheduled', block, row, message, 'payDate');
}

type Fault = [rule: 'period-order' | 'period-unscheduled', message: string, field: string];

function periodFault(context: Context, block: Block, row: number): Fault | undefined {
  const [begin, end, payDate, frequency] = ['periodBegin', 'periodEnd', 'payDate', 'frequency'].map((name) =>
    block.at(name, row),
  );
  if (!isValue(begin) || !isValue(end)) return undefined;
  const period = `${formatDate(begin)}..${formatDate(end)}`;
  if (end < begin) return ['period-order', `The period ${period} ends before it begins.`, 'periodEnd'];
  if (!isScheduled(context, block, row)) return undefined;
  const { schedule } = context.settings.of(block.at('employer', row));
  const entries = schedule.on(payDate, frequency);
  const [own] = entries;
  // Without an entry for the pay date, that is the fault, and it has its own finding.
  if (!own || entries.some((entry) => entry.begin === begin && entry.end === end)) return undefined;
  if ((schedule.payDateOf(begin, end, frequency) ?? Number.POSITIVE_INFINITY) <= payDate) return undefined;
  const message = `The period ${period} is neither this pay date's (${formatDate(own.begin)}..${formatDate(own.end)}) nor an earlier scheduled one.`;
  return ['period-unscheduled', message, begin === own.begin ? 'periodEnd' : 'periodBegin'];
}

export function checkPeriods(context: Context, block: Block): void {
  forRowsWhere(
    block,
    ['employer', 'payDate', 'frequency', 'context', 'periodBegin', 'periodEnd'],
    (row) => periodFault(context, block, row),
    (row, [rule, message, field]) => context.report(rule, block, row, message, field),
  );
}
