import { commonest } from '../../values/counts.js';
import { addDays, daysBetween, formatDate, isWeekend, lastDayOf, monthOf } from '../../values/dates.js';
import { frequencyOfPeriod } from '../../values/pay-cycle.js';
import type { TableSurvey } from './tables/survey.js';

interface Pay {
  payDate: number;
  begin?: number;
  end?: number;
}

interface ScheduleGuess {
  frequency: string;
  entries: Record<string, string | number | undefined>[];
  /** What the guess rests on. */
  basis: string;
}

const CYCLE_DAYS: Record<string, number | undefined> = { weekly: 7, biweekly: 14 };

function paysIn(tables: readonly TableSurvey[]): Pay[] {
  const periods = new Map<number, string[]>();
  for (const { fields, voids } of tables) {
    for (const [row, payDate] of (fields.get('payDate')?.values ?? []).entries()) {
      if (!payDate || voids?.isVoid(row)) continue;
      if (!periods.has(payDate)) periods.set(payDate, []);
      periods.get(payDate)?.push(['periodBegin', 'periodEnd'].map((name) => fields.get(name)?.values[row]).join());
    }
  }
  const pays = [...periods].map(([payDate, seen]) => {
    const [begin, end] = (commonest(seen) ?? '').split(',').map(Number);
    return begin && begin <= end ? { payDate, begin, end } : { payDate, end: end || undefined };
  });
  return pays.sort((a, b) => a.payDate - b.payDate);
}

function frequencyOf(pays: readonly Pay[]): string {
  const byPeriod = commonest(pays.flatMap(({ begin, end }) => (begin && end && frequencyOfPeriod(begin, end)) || []));
  const byGap = commonest(
    pays.slice(1).flatMap(({ payDate }, index) => frequencyOfPeriod(addDays(pays[index].payDate, 1), payDate) ?? []),
  );
  return byPeriod ?? byGap ?? 'monthly';
}

function lastWeekday(month: number): number {
  let date = lastDayOf(month);
  while (isWeekend(date)) date = addDays(date, -1);
  return date;
}

/** The period that a pay date most often has, for an export that gives none. */
function usualPeriod(payDate: number, frequency: string): [number, number] {
  const days = CYCLE_DAYS[frequency];
  if (days) return [addDays(payDate, 1 - days), payDate];
  const [first, last] = [monthOf(payDate) * 100 + 1, lastDayOf(monthOf(payDate))];
  if (frequency === 'monthly') return [first, last];
  return payDate % 100 <= 20 ? [first, first + 14] : [first + 15, last];
}

export function guessSchedule(tables: readonly TableSurvey[]): ScheduleGuess {
  const seen = paysIn(tables);
  const frequency = frequencyOf(seen);
  const pays = seen.map(({ payDate, begin, end }) => {
    const usual = usualPeriod(end ?? payDate, frequency);
    return { payDate, begin: begin ?? usual[0], end: end ?? usual[1] };
  });
  let basis = seen[0]?.end
    ? 'from the dates in your payroll export'
    : 'your payroll export gives pay dates but no periods, so check the periods';
  if (seen.length === 0) basis = 'no file gives a pay date, so this is only a common schedule';
  const listed = pays.map(({ payDate, begin, end }) => ({
    payDate: formatDate(payDate),
    begin: formatDate(begin),
    end: formatDate(end),
  }));
  const days = CYCLE_DAYS[frequency];
  const [first] = pays;
  const isInStep = (pay: (typeof pays)[number]): boolean =>
    daysBetween(first.payDate, pay.payDate) % (days ?? 1) === 0 &&
    daysBetween(pay.begin, pay.payDate) === daysBetween(first.begin, first.payDate);
  if (days && pays.every(isInStep)) return { frequency, basis, entries: [{ every: `${days} days`, ...listed[0] }] };
  const isMonthly =
    frequency === 'monthly' &&
    pays.every(({ payDate, begin, end }) => usualPeriod(payDate, frequency).join() === [begin, end].join());
  if (isMonthly && pays.every(({ payDate }) => payDate === lastWeekday(monthOf(payDate))))
    return { frequency, basis, entries: [{ every: 'month', day: 'last-weekday' }] };
  if (isMonthly && pays.every(({ payDate }) => payDate % 100 === first.payDate % 100)) {
    const weekend = isWeekend(first.payDate) ? undefined : 'before';
    const usual = { every: 'month', day: first.payDate % 100, weekend };
    const onWeekends = listed.filter((_, index) => index > 0 && isWeekend(pays[index].payDate));
    return { frequency, basis, entries: [usual, ...onWeekends] };
  }
  return { frequency, basis: `${basis}; add your later pay dates`, entries: listed };
}
