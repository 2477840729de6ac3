// A date is the number YYYYMMDD and a month YYYYMM: they sort, and no time zone can move them.
import { Unreadable } from './cell.js';

const NOT_A_DATE = new Unreadable('is not a date; write it as 2017-09-29 or 9/29/2017, with the month before the day');
const NOT_MMDDYYYY = new Unreadable('is not a real date written as MMDDYYYY');
const NOT_A_MONTH = new Unreadable('is not a month; write it as YYMM, such as 1709');
const MONTH_NAMES = 'january february march april may june july august september october november december'.split(' ');
const DAY_MS = 86_400_000;
const SPREADSHEET_EPOCH = 18991230;

const yearOf = (date: number): number => Math.floor(date / 10000);
export const monthOf = (date: number): number => Math.floor(date / 100);

export function lastDayOf(month: number): number {
  return month * 100 + new Date(Date.UTC(Math.floor(month / 100), month % 100, 0)).getUTCDate();
}

function dateOf(year: number, month: number, day: number): number | undefined {
  const date = year * 10000 + month * 100 + day;
  const real = year >= 1900 && year < 2200 && month >= 1 && month <= 12 && day >= 1 && day <= 31;
  return real && date <= lastDayOf(year * 100 + month) ? date : undefined;
}

/** The day number of each month's first day. Rules ask for the same few months all the time. */
const firstDays = new Map<number, number>();

function dayNumber(date: number): number {
  const month = monthOf(date);
  let first = firstDays.get(month);
  if (first === undefined) {
    first = Date.UTC(yearOf(date), (month % 100) - 1, 1) / DAY_MS;
    firstDays.set(month, first);
  }
  return first + date - month * 100 - 1;
}

export function addDays(date: number, days: number): number {
  const moved = new Date((dayNumber(date) + days) * DAY_MS);
  return moved.getUTCFullYear() * 10000 + (moved.getUTCMonth() + 1) * 100 + moved.getUTCDate();
}

export function addMonths(month: number, count: number): number {
  const index = Math.floor(month / 100) * 12 + (month % 100) - 1 + count;
  return Math.floor(index / 12) * 100 + (index % 12) + 1;
}

export function daysBetween(from: number, to: number): number {
  return dayNumber(to) - dayNumber(from);
}

let lastToday = { day: 0, date: 19700101 };

/** Today in UTC. */
export function today(): number {
  const day = Math.floor(Date.now() / DAY_MS);
  if (day !== lastToday.day) lastToday = { day, date: addDays(19700101, day) };
  return lastToday.date;
}

export function isWeekend(date: number): boolean {
  return new Date(dayNumber(date) * DAY_MS).getUTCDay() % 6 === 0;
}

/** A fiscal year takes the name of the calendar year in which it ends. */
export function fiscalYear(date: number, firstMonth: number): number {
  return yearOf(date) + (firstMonth > 1 && monthOf(date) % 100 >= firstMonth ? 1 : 0);
}

function fullYear(digits: string): number {
  const year = Number(digits);
  return digits.length > 2 ? year : year + (year < 50 ? 2000 : 1900);
}

function monthNumber(name: string): number {
  return MONTH_NAMES.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

export function parseEssDate(text: string): number | Unreadable {
  const parts = /^(\d\d)(\d\d)(\d{4})$/.exec(text);
  return (parts && dateOf(Number(parts[3]), Number(parts[1]), Number(parts[2]))) ?? NOT_MMDDYYYY;
}

const SPELLINGS: [RegExp, (parts: string[]) => number | undefined][] = [
  [/^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/, ([y, m, d]) => dateOf(+y, +m, +d)],
  [/^(\d\d?)[-/](\d\d?)[-/](\d{4}|\d\d)$/, ([m, d, y]) => dateOf(fullYear(y), +m, +d)],
  // With points, the day often comes first, so the date is refused if both orders are possible.
  [
    /^(\d\d?)\.(\d\d?)\.(\d{4})$/,
    ([a, b, y]) => (+a > 12 || +a === +b ? dateOf(+y, +b, +a) : +b > 12 ? dateOf(+y, +a, +b) : undefined),
  ],
  [/^((?:19|20|21)\d\d)(\d\d)(\d\d)$/, ([y, m, d]) => dateOf(+y, +m, +d)],
  [/^(\d\d?)(\d\d)(\d{4})$/, ([m, d, y]) => dateOf(+y, +m, +d)],
  [/^(\d\d?)[- ]?([a-z]{3,9})\.?[-, ]*(\d{4}|\d\d)$/i, ([d, m, y]) => dateOf(fullYear(y), monthNumber(m), +d)],
  [
    /^(?:[a-z]+day, )?([a-z]{3,9})\.?[- ](\d\d?)(?:st|nd|rd|th)?,?[- ](\d{4})$/i,
    ([m, d, y]) => dateOf(+y, monthNumber(m), +d),
  ],
];

/** Reads US, ISO and spreadsheet dates. A time of day and its zone are dropped, never applied. */
export function parseDate(text: string): number | Unreadable {
  if (text.length > 64) return NOT_A_DATE;
  const day = text.replace(/(T|\s+)\d\d?:\d\d(:\d\d(\.\d+)?)?\s*([AP]M)?\s*(Z|UTC|[-+]\d\d(:?\d\d)?)?$/i, '');
  for (const [pattern, build] of SPELLINGS) {
    const parts = pattern.exec(day);
    if (parts) return build(parts.slice(1)) ?? NOT_A_DATE;
  }
  // A spreadsheet's day count, 1954 to 2064.
  return /^[2-5]\d{4}(\.\d+)?$/.test(day) ? spreadsheetDate(Number(day)) : NOT_A_DATE;
}

/** Whether the text is December 31, 9999, which HR systems write for "no end". 2958465 is its spreadsheet day count. */
export function isEndOfTime(text: string): boolean {
  return (
    /^2958465(\.\d+)?$/.test(text) ||
    (text.includes('9999') && parseDate(text.replace(/9999(?!9)/, '2199')) === 21991231)
  );
}

export function spreadsheetDate(serial: number): number {
  return addDays(SPREADSHEET_EPOCH, Math.floor(serial));
}

export function parseMonth(text: string): number | Unreadable {
  const parts = /^(\d{4})-?(\d\d)$/.exec(text) ?? /^(\d\d?)(\d\d)$/.exec(text);
  if (parts) {
    const first = dateOf(fullYear(parts[1]), Number(parts[2]), 1);
    return first ? monthOf(first) : NOT_A_MONTH;
  }
  // A spreadsheet keeps a month as its first day, and 9/2017 is read as 9/1/2017.
  const withDay = text.replace(/^(\d\d?|[a-z]+)([-/ ])(\d{4})$/i, (_, month, gap, year) => [month, 1, year].join(gap));
  const date = /\D/.test(text) ? parseDate(withDay) : NOT_A_MONTH;
  return typeof date === 'number' && date % 100 === 1 ? monthOf(date) : NOT_A_MONTH;
}

export function formatMonth(month: number): string {
  return String(month).replace(/\d\d$/, '-$&');
}

export function formatDate(date: number): string {
  const digits = String(date);
  return `${digits.slice(0, -4)}-${digits.slice(-4, -2)}-${digits.slice(-2)}`;
}

export function formatEssDate(date: number): string {
  const digits = String(date);
  return digits.slice(4) + digits.slice(0, 4);
}
