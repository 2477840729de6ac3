import type { Encoding } from '../values/charsets.js';
import { LIMITS } from '../values/limits.js';

/** What the splitter has learnt of a whole input. */
export interface TextFacts {
  encoding: Encoding;
  hasByteOrderMark: boolean;
  /** Whether it ends with a Ctrl-Z or NUL padding; known with its last block. */
  hasEndMark: boolean;
  /** Its rows come from a workbook, so they are a table whatever they hold. */
  isWorkbook: boolean;
}

export function plainFacts(): TextFacts {
  return { encoding: 'utf-8', hasByteOrderMark: false, hasEndMark: false, isWorkbook: false };
}

/** Consecutive lines of an input, as places in one text. */
export interface Lines {
  text: string;
  starts: Int32Array;
  /** Where each line ends, before its line end. */
  ends: Int32Array;
  firstLine: number;
  facts: TextFacts;
  /** True from the first line that is too long onward. The text is then cut anywhere, and not at line ends. */
  unbroken?: boolean;
  /** Why the input cannot be read from here on. */
  problem?: { rule: 'encoding' | 'limit-exceeded' | 'format-unknown'; message: string; fix?: string };
}

export const LINE_TOO_LONG = {
  rule: 'limit-exceeded',
  message: `A line is longer than ${LIMITS.lineLength / 2 ** 20} MiB.`,
} as const;

/** Turns a line that is too long into a problem. A first line is left alone, since it may be records without line ends. */
export function withLongLineRefused(lines: Lines): Lines {
  const { unbroken, firstLine, facts } = lines;
  return unbroken && firstLine > 1 ? { ...linesOf('', firstLine, facts), problem: LINE_TOO_LONG } : lines;
}

/** What `indexOf` gives for "not found" becomes this, which is past any text. */
const NOWHERE = 0x3fffffff;
/** Working space for `linesOf`. */
let found: Pick<Lines, 'starts' | 'ends'> = { starts: new Int32Array(4096), ends: new Int32Array(4096) };

function doubled(places: Int32Array): Int32Array {
  const larger = new Int32Array(places.length * 2);
  larger.set(places);
  return larger;
}

/** Finds the lines of a text. CR LF, LF and CR each end one. */
export function linesOf(text: string, firstLine: number, facts: TextFacts): Lines {
  let count = 0;
  let nextFeed = -1;
  let nextReturn = -1;
  for (let start = 0; start < text.length; count++) {
    if (count === found.starts.length) found = { starts: doubled(found.starts), ends: doubled(found.ends) };
    if (nextFeed < start) nextFeed = text.indexOf('\n', start) & NOWHERE;
    if (nextReturn < start) nextReturn = text.indexOf('\r', start) & NOWHERE;
    const end = Math.min(nextFeed, nextReturn, text.length);
    found.starts[count] = start;
    found.ends[count] = end;
    start = end + (nextFeed === end + 1 && nextReturn === end ? 2 : 1);
  }
  const places = new Int32Array(2 * count);
  places.set(found.starts.subarray(0, count));
  places.set(found.ends.subarray(0, count), count);
  return { text, starts: places.subarray(0, count), ends: places.subarray(count), firstLine, facts };
}

export function lineAt({ text, starts, ends }: Lines, index: number): string {
  return text.slice(starts[index], ends[index]);
}

export function textsOf(lines: Lines, most = lines.starts.length): string[] {
  return Array.from(lines.starts.subarray(0, most), (_, index) => lineAt(lines, index));
}

export function endsWithLineEnd({ text, ends }: Lines): boolean {
  return ends[ends.length - 1] < text.length;
}

/** The same lines with other texts, which must hold no line ends. */
export function rewriteLines(lines: Lines, rewrite: (line: string, index: number) => string): Lines {
  const texts = textsOf(lines).map(rewrite);
  const ended = endsWithLineEnd(lines) || texts.at(-1) === '';
  return { ...lines, ...linesOf(texts.join('\n') + (ended ? '\n' : ''), lines.firstLine, lines.facts) };
}
