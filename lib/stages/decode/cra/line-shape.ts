// Fixed columns misread in silence when a line is shifted or cut. Either moves the place where the digits of the
// line's last amount stop, so that place is compared with where the file's first lines have it.

import { wordsFor } from '../../../records/fields.js';
import { isPrintableAscii } from '../../../values/ascii.js';
import { commonest } from '../../../values/counts.js';
import { byBytes } from './record-length.js';
import { type CraColumn, isDigitAt, type RecordFinder, type SecondRecord, withoutFileMarks } from './records.js';

/** The line, ready to be read by its columns, or why it cannot be. */
export type Shaped = string | { problem: string; fix?: string };

/** The run of digits that holds a line's last amount. */
interface LastDigits {
  column: CraColumn;
  start: number;
  /** By how many characters the digits run past the end of the column. Negative if they stop before it. */
  overhang: number;
  /** Its column ends in a letter, which is either a COBOL overpunch sign or text that has moved left. */
  isPunched: boolean;
}

/** Where most lines have the digits of their last amount. `start` is undefined if it varies, as it does after blanks. */
type UsualDigits = { overhang: number; isPunched: boolean; start?: number };

/** A line with up to this many extra digits has a value too long for its column. With more, it has an extra field. */
const MOST_OUTGROWN = 3;
const STEADY_SHARE = 0.8;
const DIGITS_BEFORE = /(?<=(\d*))/y;
const SHIFT_FIX =
  'Open the file at this line, and add or delete spaces, usually after the name, until its columns line up with those of the other lines.';

/** The commonest number, and of equally common ones the nearest to zero. */
const usualOf = (numbers: number[]): number | undefined =>
  commonest(numbers.toSorted((a, b) => Math.abs(a) - Math.abs(b)));

/** What the reader needs to know of lines that are as they should be. */
export interface UsualLine {
  /** The length of most lines. */
  usualLength: number;
  /** Where the last amount usually ends. A line of the usual length whose digits end here needs no closer look. */
  digitsEnd: number;
}

/**
 * What `CraShape` would find, if the lines are equally long and each ends its last amount with a digit in the right
 * place. That is so in nearly every file, and is far quicker to see than the shape is to learn.
 */
export function evidentShapeOf(finder: RecordFinder, sample: readonly string[]): UsualLine | undefined {
  const [first] = sample;
  const digitsEnd = finder.columns.findLast(({ type }) => type === 'amount')?.end;
  if (!first || !digitsEnd || first.length < finder.length) return undefined;
  for (const line of sample)
    if (line.length !== first.length || !isDigitAt(line, digitsEnd - 1) || isDigitAt(line, digitsEnd)) return undefined;
  return isPrintableAscii(first) && !finder.secondRecordIn(first)
    ? { usualLength: first.length, digitsEnd }
    : undefined;
}

export class CraShape implements UsualLine {
  readonly usualLength: number;
  readonly digitsEnd: number;
  private readonly amountsFromRight: CraColumn[];
  /** True if most lines go on with what looks like the start of a record. It is then their filler. */
  private readonly hasFillerLikeRecord: boolean;
  private readonly usualDigits = new Map<CraColumn, UsualDigits>();

  constructor(
    private readonly finder: RecordFinder,
    sample: readonly string[],
    private readonly recordLength: number | undefined,
    /** Without line ends the record length may be wrong, so text that looks like a record is never taken for filler. */
    hasNoLineEnds: boolean,
  ) {
    this.amountsFromRight = finder.columns.filter(({ type }) => type === 'amount').reverse();
    const plain = sample.filter((line) => line.length === recordLength || Buffer.byteLength(line) === line.length);
    this.digitsEnd = this.learn(plain);
    const suspects = sample.filter((line) => (finder.secondRecordIn(line) ?? 'whole') !== 'whole');
    this.hasFillerLikeRecord = !hasNoLineEnds && suspects.length > Math.max(1, sample.length / 2);
    const sound = plain.filter(
      (line) =>
        line.length >= finder.length &&
        this.driftOf(this.lastDigits(line)) === 0 &&
        (line.length === recordLength || !this.secondRecordIn(line)),
    );
    const isLengthInDoubt = hasNoLineEnds && sample.some((line) => finder.secondRecordIn(line) === 'damaged');
    this.usualLength =
      (isLengthInDoubt ? undefined : usualOf(sound.map((line) => line.length))) ?? recordLength ?? finder.length;
  }

  private secondRecordIn(line: string): SecondRecord | undefined {
    const found = this.finder.secondRecordIn(line);
    return found === 'whole' || !this.hasFillerLikeRecord ? found : undefined;
  }

  private learn(lines: readonly string[]): number {
    const ends: number[] = [];
    const runs = lines.flatMap((line) => {
      const run = this.lastDigits(line);
      if (!run) return [];
      const end = run.column.end + run.overhang;
      ends.push(isDigitAt(line, end - 1) ? end : end - 1);
      // An editor that trims lines removes the blank that stands for a trailing plus sign.
      const mayBeTrimmed = run.overhang === -1 && run.column.kind !== 'units' && lines.length > 1;
      return line.length >= run.column.end || mayBeTrimmed ? [run] : [];
    });
    for (const column of this.amountsFromRight) {
      const own = runs.filter((run) => run.column === column);
      const likeliest = usualOf(own.map((run) => run.overhang)) ?? 0;
      // An amount that stops short of its column has usually been cut. It counts as normal only if most lines agree.
      const hasMajority = own.filter((run) => run.overhang === likeliest).length * 2 > own.length;
      const overhang = likeliest >= 0 || hasMajority ? likeliest : 0;
      const starts = own.filter((run) => run.overhang === overhang).map((run) => run.start);
      const start = usualOf(starts);
      const isSteady = starts.filter((each) => each === start).length >= starts.length * STEADY_SHARE;
      const isPunched = own.filter((run) => run.isPunched).length * 2 > own.length;
      this.usualDigits.set(column, { overhang, isPunched, start: isSteady ? start : undefined });
    }
    return Math.max(1, usualOf(ends) ?? 1);
  }

  /** Undefined if the line has no amount, or if a trailing minus shows that the amount is in its place. */
  private lastDigits(line: string): LastDigits | undefined {
    const column = this.amountsFromRight.find(({ start, end }) => line.slice(start, end).trim() !== '');
    if (!column) return undefined;
    // A minus before more digits may be the next amount's.
    const isSigned = line[column.end - 1] === '-';
    if (isSigned && !isDigitAt(line, column.end)) return undefined;
    let end = isSigned ? column.end : column.start + line.slice(column.start, column.end).replace(/-? *$/, '').length;
    if (end === column.end) while (isDigitAt(line, end)) end++;
    const start = startOfDigits(line, end - 1);
    return { column, start, overhang: end - column.end, isPunched: end === column.end && !isDigitAt(line, end - 1) };
  }

  private driftOf(run: LastDigits | undefined): number {
    const usual = run && this.usualDigits.get(run.column);
    if (!usual) return 0;
    return run.isPunched && !usual.isPunched && usual.overhang === 0 ? -1 : run.overhang - usual.overhang;
  }

  /** The writer may have counted characters, or bytes of UTF-8. */
  private settleAccents(raw: string): Shaped {
    const { finder } = this;
    // The bytes of a packed field look like accents and marks, but each is one column.
    if (raw.length === this.recordLength && finder.isRecord(raw)) return raw;
    const line = withoutFileMarks(raw);
    let readings = [line, line.normalize('NFC'), line.replace(/[\u{10000}-\u{10ffff}]/gu, '?'), byBytes(line)];
    const preferences = [
      (reading: string) => finder.isRecord(reading),
      (reading: string) => this.driftOf(this.lastDigits(reading)) === 0,
      (reading: string) => reading.length === this.usualLength,
    ];
    for (const preference of preferences) if (readings.some(preference)) readings = readings.filter(preference);
    const valuesOf = (reading: string): string =>
      finder.columns.map(({ start, end, type }) => (type === 'text' ? '' : reading.slice(start, end))).join();
    if (!finder.isRecord(readings[0]) || new Set(readings.map(valuesOf)).size === 1) return readings[0];
    return {
      problem: 'The line has accented letters, and its columns could be counted in characters or in bytes.',
      fix: 'Write the name without accents, or save the file as Windows-1252.',
    };
  }

  shape(raw: string): Shaped {
    const line = isPrintableAscii(raw) ? raw : this.settleAccents(raw);
    if (typeof line !== 'string') return line;
    const { finder, usualLength } = this;
    const excess = line.length - usualLength;
    const lengths = excess === 0 ? '' : `: it has ${line.length} characters where ${usualLength} are expected`;
    const second = excess === 0 ? undefined : this.secondRecordIn(line);
    if (second === 'whole' || second === 'damaged') {
      const fix = 'Put a line end between them, or give the length of a record as cra.recordLength.';
      return { problem: `The line holds more than one record${lengths}.`, fix };
    }
    const run = this.lastDigits(line);
    const drift = this.driftOf(run);
    const cut =
      run && drift < 0 && line.length < run.column.end
        ? run.column
        : finder.columns.find(({ name, start }) => (name === 'contribution' || name === 'ssn') && line.length <= start);
    if (cut) return { problem: `The line ends before the ${wordsFor(cut.name)} can be read in full${lengths}.` };
    if (run && drift !== 0 && this.confirmsShift(line, run, drift)) {
      const side = drift > 0 ? 'right' : 'left';
      return { problem: `The line's columns are shifted ${Math.abs(drift)} to the ${side}${lengths}.`, fix: SHIFT_FIX };
    }
    return line.padEnd(finder.length);
  }

  /** Whether a line that can be read may yet end in a piece of another record. */
  endsInFragment(line: string): boolean {
    return line.length !== this.usualLength && this.secondRecordIn(line) === 'fragment';
  }

  /** Digits after the last column may be filler. It is a shift only if the amount's start or the length moved too. */
  private confirmsShift(line: string, { column, overhang }: LastDigits, drift: number): boolean {
    const excess = line.length - this.usualLength;
    if (excess !== 0 && drift < 0 && overhang < 0) return true;
    if (excess === drift && Math.abs(drift) <= MOST_OUTGROWN) return true;
    const start = this.usualDigits.get(column)?.start;
    if (start === undefined) return false;
    // A byte of a packed field before the digits can look like a digit too, but does not run on into them.
    return (
      /^\d+$/.test(line.slice(start + drift, Math.max(start, start + drift + 1))) && !isDigitAt(line, start + drift - 1)
    );
  }
}

/** Where the digits start that come just before `at`. */
function startOfDigits(line: string, at: number): number {
  DIGITS_BEFORE.lastIndex = at;
  return at - (at > 0 ? (DIGITS_BEFORE.exec(line)?.[1].length ?? 0) : 0);
}
