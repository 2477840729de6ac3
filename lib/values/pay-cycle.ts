import { daysBetween, lastDayOf, monthOf } from './dates.js';

/** The name of the frequency that has periods like this one. */
export function frequencyOfPeriod(begin: number, end: number): string | undefined {
  const days = daysBetween(begin, end) + 1;
  if (days === 7) return 'weekly';
  if (days >= 28 && days <= 31) return 'monthly';
  const isSecondHalf = begin % 100 === 16 && end === lastDayOf(monthOf(begin));
  if (isSecondHalf || days === 15 || days === 16) return 'semimonthly';
  return days === 14 ? 'biweekly' : undefined;
}

export interface PayCycle {
  periodsPerYear: number;
  /** Of its longest period. */
  days: number;
}

export const PAY_CYCLES: Record<string, PayCycle> = {
  weekly: { periodsPerYear: 52, days: 7 },
  biweekly: { periodsPerYear: 26, days: 14 },
  semimonthly: { periodsPerYear: 24, days: 16 },
  monthly: { periodsPerYear: 12, days: 31 },
};
