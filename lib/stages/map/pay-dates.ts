import type { Block, Column } from '../../records/block.js';
import { classify, idsOf, spread } from '../../records/classes.js';
import { EXPLAINED, FAULTY, ORIGIN } from '../../records/column-names.js';
import { hasBlanks } from '../../records/columns.js';
import type { Period, Schedule } from '../../settings/config/schedule.js';
import { agrees, BLANK, INVALID, isValue } from '../../values/cell.js';
import { formatDate, formatMonth, monthOf } from '../../values/dates.js';
import type { Context } from '../context.js';
import type { Problem } from '../reporter.js';

const FILLED = ['payDate', 'frequency', 'periodBegin', 'periodEnd'] as const;

interface Dates extends Period {
  problem?: string;
  /** The checker will report that the pay date is not in the schedule, which is why there is no period. */
  isUnscheduled?: boolean;
}

/** The one value that all the periods have, or BLANK. */
function common(periods: readonly Period[], key: keyof Period): number {
  return periods.length > 0 && periods.every((period) => period[key] === periods[0][key]) ? periods[0][key] : BLANK;
}

function choosePayDate(context: Context, schedule: Schedule, dates: Dates, month: number, given: number): void {
  const { begin, end, frequency } = dates;
  if (isValue(given) && agrees(month, monthOf(given))) {
    dates.payDate = given;
  } else if (isValue(given)) {
    dates.problem = `The record is of ${formatMonth(month)}, but the given pay date is ${formatDate(given)}.`;
  } else if (month === INVALID || frequency === INVALID) {
    dates.payDate = INVALID;
  } else if (month === BLANK) {
    dates.payDate = (isValue(begin) && isValue(end) && schedule.payDateOf(begin, end, frequency)) || BLANK;
  } else {
    const inMonth = schedule.inMonth(month, frequency);
    const ofPeriod = inMonth.filter((period) => agrees(begin, period.begin) && agrees(end, period.end));
    dates.payDate = common(ofPeriod.length > 0 ? ofPeriod : inMonth, 'payDate');
    const kind = isValue(frequency) ? `${context.spec.nameOf('frequency', frequency)} ` : '';
    const several = `several ${kind}pay dates in ${formatMonth(month)}: ${inMonth.map(({ payDate }) => formatDate(payDate)).join(', ')}`;
    if (dates.payDate === BLANK)
      dates.problem = `The schedule has ${inMonth.length > 0 ? several : `no ${kind}pay date in ${formatMonth(month)}`}.`;
  }
  if (dates.problem) dates.payDate = INVALID;
}

function datesOf(context: Context, block: Block, row: number): Dates {
  const employer = block.at('employer', row);
  const { schedule, defaults } = context.settings.of(employer);
  const [payDate, frequency, begin, end] = block.valuesAt(row, ['payDate', 'frequency', 'periodBegin', 'periodEnd']);
  const dates: Dates = { payDate, frequency, begin, end };
  const given = context.settings.given.get('payDate') ?? Number(defaults.get('payDate') ?? BLANK);
  if (dates.payDate === BLANK) choosePayDate(context, schedule, dates, block.at('month', row), given);
  const isUnknown = dates.payDate === INVALID || dates.frequency === INVALID;
  const entries = isValue(dates.payDate) && !isUnknown ? schedule.on(dates.payDate, dates.frequency) : [];
  const periods = entries.filter((period) => agrees(dates.begin, period.begin) && agrees(dates.end, period.end));
  if (dates.frequency === BLANK)
    dates.frequency = isUnknown ? INVALID : common(periods.length > 0 ? periods : entries, 'frequency');
  dates.isUnscheduled =
    isValue(dates.payDate) &&
    isValue(dates.frequency) &&
    entries.length === 0 &&
    !schedule.isEmpty &&
    (dates.begin === BLANK || dates.end === BLANK) &&
    block.at('context', row) === context.spec.code('context', 'scheduled') &&
    context.findings.isError('pay-date-unscheduled', employer);
  const isExplained = isUnknown || dates.isUnscheduled || dates.payDate === BLANK;
  if (dates.begin === BLANK) dates.begin = isExplained ? INVALID : common(periods, 'begin');
  if (dates.end === BLANK) dates.end = isExplained ? INVALID : common(periods, 'end');
  return dates;
}

/** A warning if the given pay date takes a whole CRA month, in which the schedule has several. */
function undividedMonth(
  { settings, sources, spec }: Context,
  block: Block,
  row: number,
  { payDate, frequency }: Dates,
): Problem | undefined {
  if (block.at('payDate', row) !== BLANK || payDate !== settings.given.get('payDate') || !isValue(frequency))
    return undefined;
  const source = sources.at(block.at(ORIGIN, row));
  const isMonth = (source?.form === 'cra' || isValue(block.at('month', row))) && !source?.fields.has('periodEnd');
  if (!isMonth || block.at('context', row) !== spec.code('context', 'scheduled')) return undefined;
  const { schedule } = settings.of(block.at('employer', row));
  const dates = [...new Set(schedule.inMonth(monthOf(payDate), frequency).map((period) => formatDate(period.payDate)))];
  if (dates.length < 2) return undefined;
  const message = `The records are for all of ${formatMonth(monthOf(payDate))} and go on the pay date ${formatDate(payDate)}, but your schedule has ${dates.length} ${spec.nameOf('frequency', frequency)} pay dates that month: ${dates.join(', ')}.`;
  return { rule: 'month-undivided', message, field: 'payDate' };
}

/**
 * Gives each row its pay date and period, from the schedule where the row has none. `onBatchProblem` may be called more
 * than once for a batch.
 */
export function fillPayDates(
  context: Context,
  block: Block,
  onBatchProblem: (row: number, problem: Problem) => void,
): void {
  if (!FILLED.some((name) => hasBlanks(block, name))) return;
  const classes = classify(block, ['payDate', 'month', 'frequency', 'context', 'periodBegin', 'periodEnd']);
  const found = classes.firstRows.map((row) => datesOf(context, block, row));
  const undivided = classes.firstRows.map((row, id) => undividedMonth(context, block, row, found[id]));
  const columnOf = (key: keyof Period): Column => spread(classes, (_, id) => found[id][key]);
  block.set('payDate', columnOf('payDate'));
  block.set('frequency', columnOf('frequency'));
  block.set('periodBegin', columnOf('begin'));
  block.set('periodEnd', columnOf('end'));
  for (const [id, problem] of undivided.entries()) if (problem) onBatchProblem(classes.firstRows[id], problem);
  if (!found.some(({ problem, isUnscheduled }) => problem || isUnscheduled)) return;
  for (const [row, id] of idsOf(classes, block.length).entries()) {
    const { problem, isUnscheduled } = found[id];
    if (problem && block.at(EXPLAINED, row) !== 1) {
      const fix = context.sources.hintFor(block, row, 'payDate');
      context.findings.atRow(block, row, { rule: 'pay-date-ambiguous', message: problem, field: 'payDate', fix });
    }
    if (problem || isUnscheduled) block.flag(FAULTY, row);
  }
}
