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
