// Finds the row of titles among the first lines of a table.

import { identityColumns, namesMember } from './identities.js';
import type { TitleIndex } from './title-index.js';
import { splitRow } from './tokenizer.js';

export const DELIMITERS = [',', '\t', ';', '|'];
const MOST_TITLE_LINES = 50;

export interface TitleRow {
  /** Among the lines of the sample. */
  index: number;
  lineCount: number;
  text: string;
  delimiter: string;
  titles: string[];
}

/** A title may have line breaks inside its quotes, but a stray quote must not take in a member's row. */
function wholeRow(sample: readonly string[], at: number): { text: string; lineCount: number } {
  let text = sample[at];
  for (let next = at + 1; next <= Math.min(sample.length, at + MOST_TITLE_LINES); next++) {
    if (text.split('"').length % 2 === 1) return { text, lineCount: next - at };
    if (next === sample.length || /\d{5}|\d-\d{4}|\d \d\d \d/.test(sample[next])) break;
    text += `\n${sample[next]}`;
  }
  return { text: sample[at], lineCount: 1 };
}

/** The row above the first member whose cells name the most fields. It must name two, or else the SSN or PID. */
export function findTitleRow(sample: readonly string[], index: Pick<TitleIndex, 'match'>): TitleRow | undefined {
  let best: (TitleRow & { score: number; identities: number[] }) | undefined;
  for (let at = 0; at < sample.length; at++) {
    const line = sample[at];
    if (best && namesMember(splitRow(line, best.delimiter), best.identities)) break;
    // Spares a CRA file the search.
    if (/^\d{9}/.test(line)) continue;
    const row = wholeRow(sample, at);
    const present = DELIMITERS.filter((delimiter) => row.text.includes(delimiter));
    for (const delimiter of present.length > 0 ? present : [',']) {
      const titles = splitRow(row.text, delimiter);
      const matches = index.match(titles);
      const identities = identityColumns(matches);
      const score = matches.length + Math.min(1, identities.length);
      if (score > (best?.score ?? 1)) best = { index: at, ...row, delimiter, titles, score, identities };
    }
  }
  return best;
}

/** The row that most looks like titles, whatever they are. */
export function guessTitleRow(sample: readonly string[]): TitleRow | undefined {
  const rows = sample.flatMap((text, index) =>
    DELIMITERS.map((delimiter) => ({ index, lineCount: 1, text, delimiter, titles: splitRow(text, delimiter) })),
  );
  const words = ({ titles }: TitleRow): number =>
    titles.some((title) => /\d{4}|^\W*\d[\d.,]*\W*$/.test(title))
      ? 0
      : titles.filter((title) => /[a-z]/i.test(title)).length;
  return rows.filter((row) => words(row) >= 2).sort((a, b) => words(b) - words(a) || a.index - b.index)[0];
}
