import { textsOf } from '../../records/lines.js';
import type { Source } from '../drafting.js';

const SHORTEST_RECORD = 20;
const LONGEST_RECORD = 1024;

/** For a file without line ends: the shortest length at which digits fall under digits. */
export function recordLengthOf(line: string): number | undefined {
  const text = line.slice(0, 16 * LONGEST_RECORD).trimEnd();
  const isDigit = [...text].map((character) => /\d/.test(character));
  let best: { length: number; share: number } | undefined;
  for (let length = SHORTEST_RECORD; length <= Math.min(LONGEST_RECORD, text.length - SHORTEST_RECORD); length++) {
    let [agreeing, compared] = [0, 0];
    for (let at = length; at < isDigit.length; at++) {
      compared += Number(isDigit[at] || isDigit[at - length]);
      agreeing += Number(isDigit[at] && isDigit[at - length]);
    }
    const share = agreeing / compared;
    const isWhole = line.length > text.length + LONGEST_RECORD || line.length % length === 0;
    if (isWhole && share > Math.max(0.85, (best?.share ?? 0) + 0.03)) best = { length, share };
  }
  return best?.length;
}

/** The records of a fixed-width file, in blocks. `length` cuts a file that has no line ends. */
export async function* recordsOf(source: Source, length?: number): AsyncGenerator<string[]> {
  let rest = '';
  for await (const lines of source.lines()) {
    const records = length ? [] : textsOf(lines);
    if (length) rest += lines.text.replace(/[\r\n]/g, '');
    for (; length && rest.length >= length; rest = rest.slice(length)) records.push(rest.slice(0, length));
    yield records.filter((record) => /\w/.test(record)).map((record) => record.normalize('NFC'));
  }
  if (/\w/.test(rest)) yield [rest];
}
