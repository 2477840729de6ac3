// The header and the trailer of a CRA file.

import { range } from '../../records/members.js';
import type { Span } from '../../settings/documents/scalars.js';
import { formatCents } from '../../values/cents.js';

/** The first and last record of a file, where they start unlike all the others. */
export interface FileEnds {
  width: number;
  header?: string;
  trailer?: string;
}

const WIDEST_TYPE = 3;

/** Undefined if both ends start like the records between them. An end may still turn out to be a member's record. */
export function frameOf(first: string, between: readonly string[], last: string): FileEnds | undefined {
  const frames = range(1, WIDEST_TYPE + 1).map((width): FileEnds => {
    const starts = new Set(between.map((record) => record.slice(0, width)));
    // Among records that start with an SSN or a name, only a word or another length marks an end.
    const isOdd = (record: string): boolean =>
      !starts.has(record.slice(0, width)) &&
      (starts.size === 1 ||
        between.every((other) => /^\d/.test(other) && /^\D/.test(record)) ||
        between.every(({ length }) => length !== record.length));
    return { width, header: isOdd(first) ? first : undefined, trailer: isOdd(last) ? last : undefined };
  });
  const ends = ({ header, trailer }: FileEnds): number => Number(header !== undefined) + Number(trailer !== undefined);
  const [best] = frames.sort((a, b) => ends(b) - ends(a));
  return between.length > 0 && ends(best) > 0 ? best : undefined;
}

/**
 * Finds the columns of each figure in a trailer, with the zeros or spaces before it. Larger figures are placed first,
 * since they are less likely to match by chance.
 */
export function placesInTrailer(
  trailer: string,
  from: number,
  figures: ReadonlyMap<string, number>,
): Map<string, Span> {
  const found = new Map<string, Span>();
  const isTaken = (column: number): boolean =>
    column < from || [...found.values()].some(({ start, end }) => start <= column && column < end);
  for (const [name, figure] of [...figures].filter(([, each]) => each > 0).sort((a, b) => b[1] - a[1])) {
    if (name === 'recordCount' && found.has('count')) continue;
    const places = [String(figure), ...(name.endsWith('ount') ? [] : [formatCents(figure)])].flatMap((digits) =>
      range(from, trailer.length)
        .filter(
          (start) => trailer.startsWith(digits, start) && (isTaken(start - 1) || /[^1-9]/.test(trailer[start - 1])),
        )
        .map((start) => ({ start, end: start + digits.length }))
        .filter(({ start, end }) => !range(start, end).some(isTaken)),
    );
    if (places.length === 1) found.set(name, places[0]);
  }
  if (found.has('count')) found.delete('recordCount');
  const spans = [...found].sort(([, a], [, b]) => a.start - b.start);
  for (const [, span] of spans) while (!isTaken(span.start - 1) && trailer[span.start - 1] === '0') span.start--;
  for (const [, span] of spans)
    while (!isTaken(span.start - 1) && trailer[span.start - 1] === ' ' && trailer[span.start] !== '0') span.start--;
  return new Map(spans);
}
