import type { Schedule } from '../../../settings/config/schedule.js';
import { addMonths, daysBetween, formatDate, monthOf } from '../../../values/dates.js';
import type { Context } from '../../context.js';
import type { Problem } from '../../reporter.js';
import type { Rows, Values } from '../rows.js';
import { implausiblePeriod } from './plausible.js';

interface ScheduledBatch {
  schedule: Schedule;
  payDate: number;
  frequency: number;
}

/** Undefined unless the row is in a scheduled batch of an employer that has a schedule. */
function scheduledBatchOf({ settings, spec }: Context, row: Values): ScheduledBatch | undefined {
  const [payDate, frequency] = [row.value('payDate'), row.value('frequency')];
  const { schedule } = settings.of(row.similarEmployer());
  if (payDate === undefined || frequency === undefined || schedule.isEmpty) return undefined;
  return row.value('context') === spec.code('context', 'scheduled') ? { schedule, payDate, frequency } : undefined;
}

export function unscheduledPayDate(context: Context, row: Values): Problem | undefined {
  const batch = scheduledBatchOf(context, row);
  if (!batch) return undefined;
  const { schedule, payDate, frequency } = batch;
  if (schedule.on(payDate, frequency).length > 0) return undefined;
  const near = [-1, 0, 1]
    .flatMap((shift) => schedule.inMonth(addMonths(monthOf(payDate), shift), frequency))
    .map((period) => period.payDate);
  const [nearest] = near.sort((a, b) => Math.abs(daysBetween(a, payDate)) - Math.abs(daysBetween(b, payDate)));
  const hint = nearest ? `The nearest is ${formatDate(nearest)}.` : 'It has none in that month or those beside it.';
  const message = `${formatDate(payDate)} is not a ${context.spec.nameOf('frequency', frequency)} pay date in your schedule. ${hint}`;
  return { rule: 'pay-date-unscheduled', message, field: 'payDate' };
}

function wrongPeriod(context: Context, row: Values): Problem | undefined {
  const [begin, end] = [row.value('periodBegin'), row.value('periodEnd')];
  if (begin === undefined || end === undefined) return undefined;
  const period = (): string => `${formatDate(begin)}..${formatDate(end)}`;
  if (end < begin)
    return { rule: 'period-order', message: `The period ${period()} ends before it begins.`, field: 'periodEnd' };
  const batch = scheduledBatchOf(context, row);
  if (!batch) return undefined;
  const { schedule, payDate, frequency } = batch;
  const entries = schedule.on(payDate, frequency);
  const [own] = entries;
  // A pay date that is not in the schedule has its own finding.
  if (!own || entries.some((entry) => entry.begin === begin && entry.end === end)) return undefined;
  if ((schedule.payDateOf(begin, end, frequency) ?? Number.POSITIVE_INFINITY) <= payDate) return undefined;
  const message = `The period ${period()} is neither this pay date's (${formatDate(own.begin)}..${formatDate(own.end)}) nor an earlier scheduled one.`;
  return { rule: 'period-unscheduled', message, field: begin === own.begin ? 'periodEnd' : 'periodBegin' };
}

export function checkPeriods(context: Context, rows: Rows): void {
  rows.reportWhere((row) => {
    const problem = wrongPeriod(context, row);
    // An error about the schedule explains an unlikely period too.
    const rule = (problem ?? unscheduledPayDate(context, row))?.rule;
    return rule && context.findings.isError(rule, row.similarEmployer())
      ? problem
      : (implausiblePeriod(context, row) ?? problem);
  });
}
