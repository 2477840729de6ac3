// Values that fit their fields but can hardly be true.

import { wordsFor } from '../../../records/fields.js';
import { BLANK } from '../../../values/cell.js';
import { dollars } from '../../../values/cents.js';
import { daysBetween, formatDate, today } from '../../../values/dates.js';
import { plural } from '../../../values/words.js';
import type { Context } from '../../context.js';
import type { Problem } from '../../reporter.js';
import type { DetailField } from '../member-fields.js';
import type { Row, Rows, Values } from '../rows.js';

const EARLIEST_DATE = 19400101;
const ONE_YEAR = 10_000;
/** Units are in hundredths. */
const MOST_UNITS = { hours: { inDay: 2400, inWeek: 10_000 }, days: { inDay: 100, inWeek: 700 } };
const USUAL_HOURS_IN_DAY = 8;
const MOST_TIMES_RATE = 10;
const ENROLLMENT_DATES = ['enrollmentBegin', 'enrollmentEnd', 'loaDate', 'scheduleDate'] as const;

type DateField = 'payDate' | 'periodBegin' | 'periodEnd' | (typeof ENROLLMENT_DATES)[number];

export function implausibleDate(row: Values, field: DateField): Problem | undefined {
  const date = row.value(field);
  if (date === undefined || (date >= EARLIEST_DATE && date <= today() + ONE_YEAR)) return undefined;
  const message = `The ${wordsFor(field)} ${formatDate(date)} is ${date < EARLIEST_DATE ? 'before 1940' : 'more than a year from now'}.`;
  return { rule: 'dates-implausible', message, field };
}

function daysInPeriod(row: Values): number | undefined {
  const [begin, end] = [row.value('periodBegin'), row.value('periodEnd')];
  return begin === undefined || end === undefined || end < begin ? undefined : daysBetween(begin, end) + 1;
}

export function implausiblePeriod({ spec }: Context, row: Values): Problem | undefined {
  // A period follows from its pay date, which has its own finding.
  if (implausibleDate(row, 'payDate')) return undefined;
  const problem = implausibleDate(row, 'periodBegin') ?? implausibleDate(row, 'periodEnd');
  const [days, frequency] = [daysInPeriod(row), row.value('frequency')];
  if (problem || days === undefined || frequency === undefined) return problem;
  if (days <= 2 * (spec.cycleOf(frequency)?.days ?? days) || row.value('reason') !== spec.code('reason', 'regular'))
    return undefined;
  const message = `The period has ${plural(days, 'day')}, but this is regular pay in a ${spec.nameOf('frequency', frequency)} batch.`;
  const fix =
    "Retype the period's dates or the frequency. Give back pay for several periods the payment reason retroactive.";
  return { rule: 'dates-implausible', message, field: 'periodBegin', fix };
}

function unitNameOf({ spec }: Context, row: Values): keyof typeof MOST_UNITS | undefined {
  const unitType = row.value('unitType');
  return (['hours', 'days'] as const).find((name) => unitType === spec.code('unitType', name));
}

/** What a detail's codes and dates allow. */
interface Bounds {
  days: number;
  unit?: keyof typeof MOST_UNITS;
  actualUnits: number;
  fullTimeUnits: number;
  /** What the rate of pay is multiplied by to give the regular pay of a usual period. */
  timesRate: number;
  /** The same for each unit, if the rate is by the hour or the day. The larger of the two results is used. */
  timesRateByUnit: number;
}

function boundsOf(context: Context, row: Values): Bounds {
  const { spec } = context;
  const [days = 0, unit, reason, rateType] = [
    daysInPeriod(row),
    unitNameOf(context, row),
    row.value('reason'),
    row.value('rateType'),
  ];
  const isRegular = reason === spec.code('reason', 'regular');
  // A payout of leave, or back pay, may be for more time than its period has.
  const isWorked =
    isRegular ||
    reason === spec.code('reason', 'overtime') ||
    reason === spec.code('reason', 'non-pensionable-overtime');
  const inDay = unit && days > 0 && isWorked ? MOST_UNITS[unit].inDay : Number.POSITIVE_INFINITY;
  // An off-cycle check may have a short period beside the full-time units of a whole one.
  const usualDays = Math.max(days, spec.cycleOf(row.value('frequency'))?.days ?? 0, 1);
  const workDays = (usualDays * 5) / 7;
  const hoursInUnit = unit ? (unit === 'hours' ? 1 : USUAL_HOURS_IN_DAY) / 100 : 0;
  let [timesRate, timesRateByUnit] = [Number.POSITIVE_INFINITY, 0];
  const type = isRegular && rateType !== undefined ? spec.nameOf('rateType', rateType) : undefined;
  if (type === 'per-period') timesRate = 1;
  else if (type === 'yearly') timesRate = usualDays / 365;
  else if (type === 'hourly') [timesRate, timesRateByUnit] = [workDays * USUAL_HOURS_IN_DAY, hoursInUnit];
  else if (type === 'daily') [timesRate, timesRateByUnit] = [workDays, hoursInUnit / USUAL_HOURS_IN_DAY];
  return {
    days,
    unit,
    actualUnits: inDay * Math.max(days, 1),
    fullTimeUnits: inDay * usualDays,
    timesRate,
    timesRateByUnit,
  };
}

function reportUnits(
  { spec }: Context,
  row: Row,
  field: 'actualUnits' | 'fullTimeUnits',
  { days, unit }: Bounds,
): void {
  const units = row.value(field) ?? 0;
  // A value that is too large for its field has its own finding.
  if (units > spec.largest(field)) return;
  const message = `The ${wordsFor(field)} are ${dollars(units)} ${unit}, but the period has only ${plural(days, 'day')}.`;
  row.report({ rule: 'units-implausible', message, field });
}

function checkWages({ spec }: Context, row: Row, { timesRate, timesRateByUnit }: Bounds): void {
  const [wages = 0, excess = 0, rate = 0] = [row.value('wages'), row.value('excessWages'), row.value('rateOfPay')];
  const units = Math.max(row.value('actualUnits') ?? 0, row.value('fullTimeUnits') ?? 0);
  const [pay, expected] = [wages + excess, rate * Math.max(timesRate, timesRateByUnit * units)];
  if (!(expected > 0 && pay > MOST_TIMES_RATE * expected) || pay > spec.largest('wages')) return;
  const type = spec.nameOf('rateType', row.value('rateType') ?? BLANK);
  const message = `The regular wages are ${dollars(pay)}, but the ${type} rate of pay of ${dollars(rate)} gives about ${dollars(Math.round(expected))} for this period.`;
  row.report({ rule: 'wages-implausible', message, field: 'wages' });
}

export function checkAmounts(context: Context, rows: Rows): void {
  const classes = rows.perDistinct((row) => boundsOf(context, row));
  const boundsAt = (index: number): Bounds => classes.results[classes.ids[index]];
  const tooMany = rows.above('actualUnits', classes, ({ actualUnits }) => actualUnits);
  for (const index of tooMany) reportUnits(context, rows.at(index), 'actualUnits', boundsAt(index));
  const tooManyFullTime = rows.above('fullTimeUnits', classes, ({ fullTimeUnits }) => fullTimeUnits);
  const reported = new Set(tooManyFullTime.length > 0 ? tooMany : []);
  for (const index of tooManyFullTime)
    if (!reported.has(index)) reportUnits(context, rows.at(index), 'fullTimeUnits', boundsAt(index));

  const high = rows.above('wages', classes, ({ timesRate }) => MOST_TIMES_RATE * timesRate, 'rateOfPay');
  for (const index of new Set([...high, ...rows.positive('excessWages')]))
    checkWages(context, rows.at(index), boundsAt(index));
}

/** The details are sorted by member, then by batch. */
export function checkRsa1({ spec }: Context, details: Rows<DetailField>): void {
  const deducting = details.positive('rsa1');
  if (deducting.length === 0) return;
  const [rsa1, wages, excessWages] = [details.values('rsa1'), details.values('wages'), details.values('excessWages')];
  let done = 0;
  for (const index of deducting) {
    if (index < done) continue;
    const [from, to] = details.batchOfMemberAround(index);
    done = to;
    let deducted = 0;
    let paid = 0;
    for (let at = from; at < to; at++) {
      deducted += rsa1.at(at) ?? 0;
      paid += (wages.at(at) ?? Number.POSITIVE_INFINITY) + (excessWages.at(at) ?? 0);
    }
    if (deducted > Math.max(0, paid) && deducted <= spec.largest('rsa1')) {
      const message = `The member's RSA-1 is ${dollars(deducted)}, but the wages in this batch are only ${dollars(paid)}.`;
      const fix =
        'Retype RSA-1 as this pay date\'s deduction alone. If the column holds the year to date, name the right one in the configuration: headers: { rsa1: "YOUR TITLE" }';
      details.at(index).report({ rule: 'wages-implausible', message, field: 'rsa1', fix });
    }
  }
}

function implausibleSchedule(context: Context, row: Values): Problem | undefined {
  const unit = unitNameOf(context, row);
  const field =
    unit &&
    (['scheduledUnits', 'scheduledFullTimeUnits'] as const).find(
      (name) => (row.value(name) ?? 0) > MOST_UNITS[unit].inWeek,
    );
  if (!field) return undefined;
  const message = `The ${wordsFor(field)} are ${dollars(row.value(field) ?? 0)} ${unit}, but RSA wants those of one week.`;
  const fix =
    "Retype the scheduled and full-time units as a week's, such as 40 hours or 5 days, whatever the pay frequency.";
  return { rule: 'units-implausible', message, field, fix };
}

export function checkEnrollmentValues(context: Context, rows: Rows): void {
  rows.reportWhere((row) => implausibleSchedule(context, row));
  const latest = today() + ONE_YEAR;
  const columns = ENROLLMENT_DATES.map((field) => rows.values(field));
  for (let index = 0; index < rows.length; index++) {
    // The LOA date often repeats the begin date, so only the first is reported.
    const wrong = columns.findIndex(
      (dates) => (dates.at(index) ?? latest) > latest || (dates.at(index) ?? latest) < EARLIEST_DATE,
    );
    const problem = wrong < 0 ? undefined : implausibleDate(rows.at(index), ENROLLMENT_DATES[wrong]);
    if (problem) rows.at(index).report(problem);
  }
}
