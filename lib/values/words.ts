import { distance } from 'fastest-levenshtein';
import { withThousands } from './cents.js';

/** Titles and names match whatever their case, spaces and punctuation. */
export function simplify(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');
}

/** As `simplify`, but a title such as `#` stays itself. */
export function titleKey(title: string): string {
  return simplify(title) || title.trim();
}

export function nearest(word: string, known: readonly string[]): string | undefined {
  const gap = (candidate: string): number => distance(word.toLowerCase(), candidate.toLowerCase());
  return [...known].sort((a, b) => gap(a) - gap(b))[0];
}

/** Orders names so that `2025-9` comes before `2025-10`. */
export function byNumbersInNames(a: string, b: string): number {
  const [first, second] = [a, b].map((name) => name.replace(/\d+/g, (digits) => digits.padStart(20, '0')));
  return first < second ? -1 : Number(first > second);
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${withThousands(count)} ${count === 1 ? one : many}`;
}

/** A few names in full, or else their number and range. The names must be in order. */
export function listOrCount(names: readonly string[], noun: string): string {
  return names.length <= 3 ? names.join(', ') : `${plural(names.length, noun)} from ${names[0]} to ${names.at(-1)}`;
}
