// The values of rows that a program hands over as objects, as the texts that a table's cells would hold.

/** Stands for a list or an object where a value is wanted. */
export const NOT_SINGLE = '[not a single value]';
const TIME_OF_DAY = '[a time of day]';

/** Drivers give a date column as midnight, in UTC or in the local zone. Any other time has no certain day. */
function dayOf(date: Date): string {
  const local = date.getTime() - date.getTimezoneOffset() * 60_000;
  const midnight = [date.getTime(), local].find((time) => time % 86_400_000 === 0);
  return midnight === undefined ? TIME_OF_DAY : new Date(midnight).toISOString().slice(0, 10);
}

export function textOf(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (value instanceof Date) return dayOf(value);
  return typeof value === 'object' ? NOT_SINGLE : String(value);
}

/** Unread values are only compared, so a time of day and a nested value count too. */
export function wholeTextOf(value: unknown): string {
  if (typeof value === 'string' && value.startsWith(TIME_OF_DAY)) return value.slice(TIME_OF_DAY.length + 1);
  if (typeof value !== 'object' || value === null) return textOf(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? '' : value.toISOString();
  try {
    return JSON.stringify(value);
  } catch {
    return NOT_SINGLE;
  }
}

/** A value in a form that JSON keeps whole, and that reads as the value itself would. */
function portable(value: unknown): unknown {
  const text = textOf(value);
  if (text === TIME_OF_DAY) return `${TIME_OF_DAY} ${wholeTextOf(value)}`;
  if (text !== NOT_SINGLE) return text;
  const whole = wholeTextOf(value);
  return whole !== NOT_SINGLE && /^[[{]/.test(whole) ? JSON.parse(whole) : [whole];
}

/** A row as a line of JSON Lines. What is no object gives a line that the reader reports. */
export function jsonLineOf(row: unknown): string {
  if (typeof row !== 'object' || row === null || Array.isArray(row) || ArrayBuffer.isView(row)) return 'null\n';
  const json = JSON.stringify(Object.fromEntries(Object.entries(row).map(([key, value]) => [key, portable(value)])));
  // ASCII reads the same whatever encoding the run's files have.
  return `${json.replace(/[\u0080-\uffff]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`)}\n`;
}
