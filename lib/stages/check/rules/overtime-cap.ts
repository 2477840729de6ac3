// Alabama caps a year's pensionable pay, overtime included, at a percentage of base pay. The rows are sorted by member.

import { range } from '../../../records/members.js';
import { BLANK } from '../../../values/cell.js';
import { dollars } from '../../../values/cents.js';
import { fiscalYear, parseDate } from '../../../values/dates.js';
import type { Context } from '../../context.js';
import type { DetailField, HistoryField } from '../member-fields.js';
import type { Distinct, Row, Rows, Values } from '../rows.js';

type PayField = DetailField & HistoryField;

/** What a detail's codes say about its part in the cap. */
interface CapRole {
  isOvertime: boolean;
  /** What its rate of pay is multiplied by for a year's base pay, or 0 if its rate does not show that. */
  timesRate: number;
  /** The same for each full-time unit, in hundredths, for those whose full time is longer than usual. */
  timesRateByUnit: number;
}

function capRoleOf({ spec }: Context, row: Values<PayField>): CapRole {
  const [reason, rateType, unitType] = [row.value('reason'), row.value('rateType'), row.value('unitType')];
  const isOvertime = reason === spec.code('reason', 'overtime');
  const periods = spec.cycleOf(row.value('frequency'))?.periodsPerYear ?? 0;
  const { hoursPerYear, daysPerYear } = spec.whole.overtimeCap.basePay;
  const byUnit = (name: string): number => (unitType === spec.code('unitType', name) ? periods / 100 : 0);
  const byType: Record<string, [number, number]> = {
    hourly: [hoursPerYear, byUnit('hours')],
    daily: [daysPerYear, byUnit('days')],
    // On a line of overtime, such a rate may be the overtime itself.
    'per-period': [isOvertime ? 0 : periods, 0],
    yearly: [1, 0],
  };
  const hasBase = isOvertime || reason === spec.code('reason', 'regular');
  const known = hasBase ? Object.keys(byType).find((name) => rateType === spec.code('rateType', name)) : undefined;
  const [timesRate, timesRateByUnit] = known ? byType[known] : [0, 0];
  return { isOvertime, timesRate, timesRateByUnit };
}

interface Pay {
  payDate: number;
  periodEnd: number;
  isOvertime: boolean;
  wages: number;
  basePay: number;
  /** Its index among the details of the run, or -1 if it is in the history. */
  detail: number;
}

/** The run's details or the history, read for the cap. */
class PayRows {
  private readonly roles: Distinct<CapRole>;
  private readonly columns: Record<'wages' | 'rate' | 'fullTime', ReturnType<Rows['values']>>;

  constructor(
    context: Context,
    readonly rows: Rows<PayField>,
  ) {
    this.roles = rows.perDistinct((row) => capRoleOf(context, row));
    this.columns = {
      wages: rows.values('wages'),
      rate: rows.values('rateOfPay'),
      fullTime: rows.values('fullTimeUnits'),
    };
  }

  isOvertime(index: number): boolean {
    return this.roles.results[this.roles.ids[index]].isOvertime;
  }

  overtime(index: number): number {
    return this.isOvertime(index) ? (this.columns.wages.at(index) ?? 0) : 0;
  }

  basePay(index: number): number {
    const { timesRate, timesRateByUnit } = this.roles.results[this.roles.ids[index]];
    return (
      (this.columns.rate.at(index) ?? 0) * Math.max(timesRate, timesRateByUnit * (this.columns.fullTime.at(index) ?? 0))
    );
  }

  pay(index: number, detail: number): Pay {
    const row = this.rows.at(index);
    const [payDate = 0, periodEnd = 0] = [row.value('payDate'), row.value('periodEnd')];
    return {
      payDate,
      periodEnd,
      isOvertime: this.isOvertime(index),
      wages: this.overtime(index),
      basePay: this.basePay(index),
      detail,
    };
  }
}

/** A member with two jobs in one period has the base pay of both. */
function basePayOf(ofPayDate: readonly Pay[]): number {
  const byPeriod = new Map<number, number>();
  for (const { periodEnd, basePay } of ofPayDate) byPeriod.set(periodEnd, (byPeriod.get(periodEnd) ?? 0) + basePay);
  return Math.max(0, ...byPeriod.values());
}

function checkDetail(
  { spec, settings }: Context,
  row: Row<PayField>,
  year: number,
  overtime: number,
  basePay: number,
): void {
  const { tier1, tier2 } = spec.whole.overtimeCap;
  const tier = settings.of(row.value('employer')).tierOfGroup.get(row.value('group') ?? BLANK);
  const percent = (tier ? [tier1, tier2][tier - 1].percent : Math.max(tier1.percent, tier2.percent)) - 100;
  const cap = Math.round((basePay * percent) / 100);
  if (overtime <= cap || overtime > spec.largest('wages')) return;
  const whose = tier ? `the Tier ${tier} cap` : 'the higher cap, as the group has no tier';
  const message = `The member's pensionable overtime in fiscal ${year} reaches ${dollars(overtime)}, which is ${dollars(overtime - cap)} above ${whose}: ${percent}% of a base pay of ${dollars(Math.round(basePay))}.`;
  row.report({ rule: 'overtime-cap', message, field: 'wages' });
}

/** The base pay is the highest of the year so far. An overtime line's rate is used only without a regular line. */
function checkMember(context: Context, details: Rows<PayField>, all: Pay[]): void {
  const { from: start, year: capYear } = context.spec.whole.overtimeCap;
  const pays = all
    .filter(({ payDate }) => payDate >= Number(parseDate(start.date)))
    .sort((a, b) => a.payDate - b.payDate);
  let soFar = { year: 0, overtime: 0, regularBase: 0, overtimeBase: 0 };
  for (let from = 0, to = 0; from < pays.length; from = to) {
    while (to < pays.length && pays[to].payDate === pays[from].payDate) to++;
    const ofPayDate = pays.slice(from, to);
    const year = fiscalYear(pays[from].payDate, capYear.firstMonth);
    if (year !== soFar.year) soFar = { year, overtime: 0, regularBase: 0, overtimeBase: 0 };
    const overtime = ofPayDate.filter(({ isOvertime }) => isOvertime);
    for (const { wages } of overtime) soFar.overtime += wages;
    soFar.regularBase = Math.max(soFar.regularBase, basePayOf(ofPayDate.filter(({ isOvertime }) => !isOvertime)));
    soFar.overtimeBase = Math.max(soFar.overtimeBase, basePayOf(overtime));
    const basePay = soFar.regularBase || soFar.overtimeBase;
    for (const { wages, detail } of basePay > 0 ? overtime : [])
      if (wages > 0 && detail >= 0) checkDetail(context, details.at(detail), year, soFar.overtime, basePay);
  }
}

export function checkOvertimeCap(context: Context, details: Rows<PayField>, history: Rows<PayField>): void {
  const overtimeCode = context.spec.code('reason', 'overtime');
  const wages = details.values('wages');
  const paid = details.indexesWith('reason', overtimeCode).filter((index) => (wages.at(index) ?? 0) > 0);
  if (paid.length === 0) return;
  const [run, past] = [new PayRows(context, details), new PayRows(context, history)];
  const { tier1, tier2 } = context.spec.whole.overtimeCap;
  const lowestShare = Math.min(tier1.percent, tier2.percent) / 100 - 1;
  // Most members stay below the cap even with all their overtime and their lowest base pay, which is quick to see.
  let overtime = 0;
  let lowestBase = 0;
  const add = (rows: PayRows, index: number): void => {
    overtime += Math.max(0, rows.overtime(index));
    const basePay = rows.basePay(index);
    if (basePay > 0 && basePay < lowestBase) lowestBase = basePay;
  };
  let done = 0;
  for (const first of paid) {
    if (first < done) continue;
    const [from, to] = details.memberAround(first);
    done = to;
    overtime = 0;
    lowestBase = Number.POSITIVE_INFINITY;
    for (let index = from; index < to; index++) add(run, index);

    const sent = history.indexesOf(details.at(from).member ?? BLANK);
    for (const index of sent) add(past, index);
    if (overtime <= lowestShare * lowestBase) continue;
    checkMember(context, details, [
      ...sent.map((index) => past.pay(index, -1)),
      ...range(from, to).map((index) => run.pay(index, index)),
    ]);
  }
}
