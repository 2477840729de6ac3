import { agrees, BLANK } from '../../values/cell.js';
import { addDays, addMonths, daysBetween, isWeekend, lastDayOf, monthOf, parseDate } from '../../values/dates.js';
import type { ScheduleEntry } from './schema.js';

export interface Period {
  payDate: number;
  begin: number;
  end: number;
  /** BLANK when neither the entry nor the configuration names one: the period then serves any frequency. */
  frequency: number;
}

type Dates = Omit<Period, 'frequency'>;
type PeriodsOfMonth = (month: number) => Dates[];

const dateOf = (text: string): number => Number(parseDate(text));

/** The days in `14`, `14 days` or `2 weeks`. */
export function daysOfCycle(every: string | number): number {
  return (Number.parseInt(String(every), 10) || 1) * (String(every).includes('week') ? 7 : 1);
}

function everySoManyDays(entry: Extract<ScheduleEntry, { every: unknown; payDate: string }>): PeriodsOfMonth {
  const days = daysOfCycle(entry.every);
  const [first, begin] = [dateOf(entry.payDate), dateOf(entry.begin)];
  const end = entry.end ? dateOf(entry.end) : addDays(begin, days - 1);
  return (month) => {
    const periods: Dates[] = [];
    let shift = Math.max(0, Math.ceil(daysBetween(first, month * 100 + 1) / days)) * days;
    for (; monthOf(addDays(first, shift)) === month; shift += days) {
      periods.push({ payDate: addDays(first, shift), begin: addDays(begin, shift), end: addDays(end, shift) });
    }
    return periods;
  };
}

function dayIn(month: number, day: string): number {
  return day.startsWith('last') ? lastDayOf(month) : Math.min(month * 100 + Number(day), lastDayOf(month));
}

function everyMonth(entry: Extract<ScheduleEntry, { day: unknown }>): PeriodsOfMonth {
  const day = String(entry.day);
  const step = { before: -1, after: 1, keep: 0 }[day.endsWith('weekday') ? 'before' : (entry.weekend ?? 'keep')];
  const [firstDay, lastDay] = (entry.period ?? '1-last').split('-');
  const periodOf = (month: number): Dates => {
    let payDate = dayIn(month, day);
    while (step !== 0 && isWeekend(payDate)) payDate = addDays(payDate, step);
    const worked = addMonths(month, -(entry.monthsBehind ?? 0));
    const begin = dayIn(Number(firstDay) > Number(lastDay) ? addMonths(worked, -1) : worked, firstDay);
    return { payDate, begin, end: dayIn(worked, lastDay) };
  };
  const from = entry.from ? dateOf(entry.from) : 0;
  // A weekend can push a pay date into the month before or after.
  return (month) =>
    [-1, 0, 1]
      .map((shift) => periodOf(addMonths(month, shift)))
      .filter(({ payDate }) => monthOf(payDate) === month && payDate >= from);
}

/** The pay dates and periods of one employer. Recurring entries have no end, so months are worked out on demand. */
export class Schedule {
  private readonly listed: Period[] = [];
  private readonly recurring: { periodsOf: PeriodsOfMonth; until: number; frequency: number }[] = [];
  private readonly months = new Map<number, Period[]>();

  add(entry: ScheduleEntry, frequency: number): void {
    if ('every' in entry) {
      const periodsOf = 'day' in entry ? everyMonth(entry) : everySoManyDays(entry);
      const until = entry.until ? dateOf(entry.until) : Number.POSITIVE_INFINITY;
      this.recurring.push({ periodsOf, until, frequency });
    } else {
      const [payDate, begin, end] = [entry.payDate, entry.begin, entry.end].map(dateOf);
      this.listed.push({ payDate, begin, end, frequency });
    }
  }

  get isEmpty(): boolean {
    return this.listed.length + this.recurring.length === 0;
  }

  private expand(month: number): Period[] {
    const listed = this.listed.filter(({ payDate }) => monthOf(payDate) === month);
    // A listed entry replaces the recurring one of its period, which is how a holiday moves a pay date.
    const replaced = (period: Period): boolean =>
      this.listed.some(
        ({ begin, end, frequency }) =>
          begin === period.begin && end === period.end && (frequency === BLANK || frequency === period.frequency),
      );
    const recurring = this.recurring.flatMap(({ periodsOf, until, frequency }) =>
      periodsOf(month)
        .map((dates) => ({ ...dates, frequency }))
        .filter((period) => period.payDate <= until && !replaced(period)),
    );
    return [...listed, ...recurring].sort((a, b) => a.payDate - b.payDate);
  }

  /** A BLANK frequency asks for all. */
  inMonth(month: number, frequency: number): Period[] {
    const periods = this.months.get(month) ?? this.expand(month);
    this.months.set(month, periods);
    return periods.filter((period) => frequency === BLANK || agrees(period.frequency, frequency));
  }

  on(payDate: number, frequency: number): Period[] {
    return this.inMonth(monthOf(payDate), frequency).filter((period) => period.payDate === payDate);
  }

  /** The scheduled pay date of a period, if it has one. */
  payDateOf(begin: number, end: number, frequency: number): number | undefined {
    const isIt = (period: Period): boolean =>
      period.begin === begin && period.end === end && (period.frequency === BLANK || period.frequency === frequency);
    let found = this.listed.find(isIt);
    for (let shift = -1; !found && this.recurring.length > 0 && shift <= 13; shift++) {
      found = this.inMonth(addMonths(monthOf(end), shift), frequency).find(isIt);
    }
    return found?.payDate;
  }
}
