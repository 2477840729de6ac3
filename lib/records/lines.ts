import type { Encoding } from '../values/charsets.js';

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
  /** A piece of an input that is one very long line. */
  unbroken?: boolean;
  /** Why the input cannot be read from here on. */
  problem?: { rule: 'encoding' | 'limit-exceeded' | 'format-unknown'; message: string; fix?: string };
}

/** What `indexOf` gives for "not found" becomes this, which is past any text. */
const NOWHERE = 0x3fffffff;
const [LF, CR_LF] = [0x0a, 0x0d0a];
let found = new Int32Array(8192);

/** Whether a run of at least four ASCII bytes has none of the control characters up to CR. */
function isOneLine(view: DataView, from: number, to: number): boolean {
  let borrows = (view.getInt32(to - 4, true) - 0x0e0e0e0e) | 0;
  let at = from;
  for (; at + 8 < to; at += 8)
    borrows |= (view.getInt32(at, true) - 0x0e0e0e0e) | (view.getInt32(at + 4, true) - 0x0e0e0e0e);
  if (at + 4 < to) borrows |= view.getInt32(at, true) - 0x0e0e0e0e;
  return (borrows & 0x80808080) === 0;
}

/** Finds the lines of a text. CR LF, LF and CR each end one. `ascii` is the same text as bytes, if it is at hand. */
export function linesOf(text: string, firstLine: number, facts: TextFacts, ascii?: DataView): Lines {
  const count = findLines(text, ascii);
  const places = new Int32Array(2 * count);
  splitPairs(found, places, count);
  return { text, starts: places.subarray(0, count), ends: places.subarray(count), firstLine, facts };
}

function splitPairs(pairs: Int32Array, places: Int32Array, count: number): void {
  for (let line = 0; line < count; line++) {
    places[line] = pairs[2 * line];
    places[count + line] = pairs[2 * line + 1];
  }
}

/** Puts each line's start and end into `found`, and returns how many there are. */
function findLines(text: string, ascii: DataView | undefined): number {
  let count = 0;
  let nextFeed = -1;
  let nextReturn = -1;
  let length = 0;
  for (let start = 0; start < text.length; count++) {
    if (2 * count === found.length) {
      const larger = new Int32Array(found.length * 2);
      larger.set(found);
      found = larger;
    }
    found[2 * count] = start;
    // Fixed-width lines are as long as the one before, and confirming that is faster than a search.
    let end = start + length;
    const ending = ascii && length >= 4 && end + 1 < text.length ? ascii.getUint16(end) : 0;
    if (ascii && (ending === CR_LF || ending >>> 8 === LF) && isOneLine(ascii, start, end)) {
      start = end + (ending === CR_LF ? 2 : 1);
    } else {
      if (nextFeed < start) nextFeed = text.indexOf('\n', start) & NOWHERE;
      if (nextReturn < start) nextReturn = text.indexOf('\r', start) & NOWHERE;
      end = Math.min(nextFeed, nextReturn, text.length);
      length = end - start;
      start = end + (nextFeed === end + 1 && nextReturn === end ? 2 : 1);
    }
    found[2 * count + 1] = end;
  }
  return count;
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
