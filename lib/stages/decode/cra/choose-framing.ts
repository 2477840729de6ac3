// Chooses how to split a CRA file into records: at its line ends, or by the length of a record.

import { shareOf } from '../../../values/counts.js';
import { type Framing, LineJoiner, RecordCutter } from './framing.js';
import { recordLengthOf, SAMPLE_LENGTH } from './record-length.js';
import { isDigitAt, type RecordFinder } from './records.js';

export interface FirstLines {
  lines: readonly string[];
  /** The same lines with their line ends. */
  text: string;
}

interface Framed {
  /** Undefined if each line is a record. */
  framing?: Framing;
  hasLineEnds: boolean;
  /** The first records, without blank ones. */
  sample: string[];
}

const PACKED_ZERO = '\0\f';

export function isBlank(line: string): boolean {
  if (isDigitAt(line, 0)) return false;
  // biome-ignore lint/suspicious/noControlCharactersInRegex: Ctrl-Z and NUL mark the end of old files
  return /^[\s\x1a\0]*$/.test(line) && !line.includes(PACKED_ZERO);
}

/** Treats every CR or LF as a line end. A file of one long line is cut into records. */
function plainFraming(finder: RecordFinder, all: readonly string[], statedLength?: number): Framed {
  const lines = all.filter((line) => !isBlank(line));
  if (lines.length !== 1) return { hasLineEnds: true, sample: lines };
  const [line] = lines;
  const length = statedLength ?? recordLengthOf(line, finder.length, (text, at) => finder.isRecord(text, at));
  if (!length || line.trimEnd().length <= length) return { hasLineEnds: false, sample: [line] };
  return framedBy(new RecordCutter(finder, length), line.slice(0, SAMPLE_LENGTH + length));
}

function framedBy(framing: Framing, text: string): Framed {
  const sample = framing.split(text)[0].filter((record) => !isBlank(record));
  return { framing, hasLineEnds: framing instanceof LineJoiner, sample };
}

/**
 * Chooses the framing from the first lines of a file. If the record length is stated, it takes the framing that gives
 * the most readable records, and in a tie prefers one that goes by line ends.
 */
export function framingOf(finder: RecordFinder, start: FirstLines, length?: number): Framed {
  if (length === undefined) return plainFraming(finder, start.lines);
  const head = start.text.slice(0, SAMPLE_LENGTH + 2 * length);
  const plain = plainFraming(finder, head === start.text ? start.lines : head.split(/\r\n?|\n/), length);
  if (plain.hasLineEnds && plain.sample.every((line) => line.length === length))
    return { ...plain, framing: new LineJoiner(finder, length) };
  const isSound = (record: string): boolean => finder.isRecord(record) && finder.secondRecordIn(record) !== 'whole';
  const [joined, cut] = [new LineJoiner(finder, length), new RecordCutter(finder, length)].map((each) =>
    framedBy(each, head),
  );
  // In a file of trimmed lines, two could add up to the length by chance.
  const areFull = shareOf(joined.sample, (record) => record.length === length) > 0.5;
  const ways = [...(areFull ? [joined] : []), plain, cut];
  const counts = ways.map(({ sample }) => sample.filter(isSound).length);
  return ways[counts.indexOf(Math.max(...counts))];
}
