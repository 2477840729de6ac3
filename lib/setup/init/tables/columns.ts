import { cellText } from '../../../settings/spec/parse-value.js';
import { isTotalLabel } from '../../../stages/decode/table/row-kinds.js';
import { parseAmount, parseClockHours } from '../../../values/cents.js';
import { shareOf } from '../../../values/counts.js';
import type { Table } from '../../table-sample.js';
import { wordsOf } from './vocabulary.js';

/** Something that has an amount on each check: a column of a register, or one of its pay codes. */
export interface Amounts {
  title: string;
  /** As `wordsOf` gives them. For a pay code they include its description. */
  words: string;
  /** A blank is 0. */
  cents: number[];
}

/** A column of a table, in the rows of its members. */
export interface SampleColumn extends Amounts {
  cells: string[];
  /** Whether it is a column of numbers, or an empty one. */
  isNumeric: boolean;
}

/** Some reports print a dash for zero. */
const isDash = (cell: string): boolean => /^-{1,3}$/.test(cell);
export const hasAny = ({ cents }: Amounts): boolean => cents.some(Boolean);
export const titlesOf = (some: readonly Amounts[]): string[] => some.map(({ title }) => title);

/** Tests whether the title matches any of these patterns of the vocabulary. */
export const titleHas =
  (...patterns: RegExp[]) =>
  ({ words }: Amounts): boolean =>
    patterns.some((pattern) => pattern.test(words));

export const titleLacks =
  (...patterns: RegExp[]) =>
  (amounts: Amounts): boolean =>
    !titleHas(...patterns)(amounts);

export function addUp(some: readonly Amounts[], length = some[0]?.cents.length ?? 0): number[] {
  return Array.from({ length }, (_, row) => some.reduce((sum, { cents }) => sum + cents[row], 0));
}

function numberIn(cell: string): number {
  const ignoreRounding = (): void => {};
  const number = parseClockHours(cell, ignoreRounding) ?? parseAmount(cell, undefined, ignoreRounding);
  return typeof number === 'number' ? number : Number.NaN;
}

export function columnsOf({ titles, rows }: Table): SampleColumn[] {
  return titles.map((title, index) => {
    const cells = rows.map((row) => cellText(row[index] ?? ''));
    const numbers = cells.map((cell) => (cell === '' ? 0 : numberIn(cell)));
    const figures = numbers.filter((_, row) => /\d/.test(cells[row]));
    const others = new Set(cells.filter((cell) => cell !== '' && !/\d/.test(cell) && !isDash(cell)));
    // A column of amounts may have a word such as N/A or VOID where there is none.
    const isNumeric =
      figures.length === 0 ? others.size === 0 : others.size <= 2 && shareOf(figures, Number.isFinite) >= 0.9;
    return { title, words: wordsOf(title), cells, cents: numbers.map((number) => number || 0), isNumeric };
  });
}

/** The same table without its totals, notes and repeated titles. */
export function withMembersOnly({ titles, rows }: Table): Table {
  const isMembers = (cells: readonly string[]): boolean => {
    const filled = cells.map((cell) => cell.trim()).filter(Boolean);
    const isTitles = shareOf(cells, (cell, index) => cell.trim() !== '' && cell.trim() === titles[index]) > 0.5;
    const hasSsn = filled.some((cell) => /^\d{3}-?\d\d-?\d{4}$/.test(cell));
    const isTotal = filled.some((cell) => (hasSsn ? /\btotals?\W*$/i.test(cell) : isTotalLabel(cell)));
    return (
      !isTitles &&
      !isTotal &&
      filled.length >= Math.min(3, titles.length) - Number(hasSsn) &&
      filled.some((cell) => /\d/.test(cell))
    );
  };
  return { titles, rows: rows.filter(isMembers) };
}
