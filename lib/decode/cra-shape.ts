// Fixed columns misread in silence when a line is shifted or two records share one. This file keeps lines in shape.
import type { CraLayout } from '../config/employer-settings.js';
import type { Span } from '../documents/scalars.js';
import type { Field } from '../spec/fields.js';
import type { ValueParser } from '../spec/parse-value.js';
import { BLANK } from '../values/cell.js';

export interface CraColumn extends Field, Span {
  parse: ValueParser;
}

/** The line to read, or why there is none. */
export type Shaped = string | { problem: string };

const LONGEST_GUESSED_RECORD = 1024;
const RECORDS_TRIED = 8;

/** Pads each character to the bytes that it takes in UTF-8, for files whose writer counted bytes. */
function byBytes(line: string): string {
  return line.replace(
    /[\u0080-\u{10ffff}]/gu,
    (letter) => letter + '?'.repeat(Buffer.byteLength(letter) - letter.length),
  );
}

export class CraShape {
  /** Where the last column ends. */
  readonly length: number;
  /** The length that a line is trusted to have without a closer look. */
  usualLength: number;

  constructor(
    private readonly columns: readonly CraColumn[],
    private readonly layout: CraLayout,
  ) {
    this.length = Math.max(...columns.map(({ end }) => end));
    this.usualLength = layout.recordLength ?? this.length;
  }

  /** Takes the commonest length among the first lines as the file's own. */
  learn(sample: readonly string[]): void {
    const counts = new Map<number, number>();
    for (const { length } of sample) if (length >= this.length) counts.set(length, (counts.get(length) ?? 0) + 1);
    const [commonest] = [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0]);
    const model = sample.find(({ length }) => length === commonest?.[0]);
    if (model && this.secondRecordAt(model) === undefined) this.usualLength = model.length;
  }

  /** Whether a sound record of some person starts here. */
  private isRecord(text: string, start = 0): boolean {
    let named = false;
    const sound = this.columns.every(({ parse, start: from, end, type }) => {
      const value = type === 'text' ? BLANK : parse(text.slice(start + from, start + end));
      named ||= (type === 'ssn' || type === 'pid') && value !== BLANK;
      return typeof value === 'number' && (value !== BLANK || type !== 'amount' || start === 0);
    });
    return sound && named && text.length - start >= this.length;
  }

  private secondRecordAt(text: string): number | undefined {
    const last = Math.min(text.length - this.length, LONGEST_GUESSED_RECORD);
    for (let start = this.length; start <= last; start++)
      if (this.isRecord(text, start) && /[1-9]/.test(text.slice(start, start + this.length))) return start;
    return undefined;
  }

  /** The record length of a file without line ends, or undefined if the text is one record. */
  recordLengthOf(text: string): number | undefined {
    if (this.layout.recordLength)
      return text.trimEnd().length > this.layout.recordLength ? this.layout.recordLength : undefined;
    let best: { length: number; share: number } | undefined;
    for (let length = this.length; length <= Math.min(text.length - this.length, LONGEST_GUESSED_RECORD); length++) {
      const tried = Math.min(RECORDS_TRIED, Math.floor((text.length - this.length) / length));
      let sound = 0;
      for (let index = 1; index <= tried; index++) sound += Number(this.isRecord(text, index * length));
      // Faulty records must not make twice the length look better.
      if (sound / tried > (best?.share ?? 0) && (!best || length % best.length !== 0))
        best = { length, share: sound / tried };
    }
    // With a record's worth of digits left over, this is no single record with filler.
    return (
      best?.length ??
      (text.length % this.length === 0 && /\d{9}/.test(text.slice(this.length)) ? this.length : undefined)
    );
  }

  /** A line may end early only where its trailing spaces were trimmed, and no number ends in a space but its sign. */
  private endsInsideNumber(line: string): CraColumn | undefined {
    return this.columns.find(({ start, end, type }) => {
      const spare = type === 'amount' && line.length === end - 1 && this.trailingSigns;
      return (
        (type === 'amount' || type === 'ssn' || type === 'date') &&
        line.length > start &&
        line.length < end &&
        line.slice(start).trim() !== '' &&
        !spare
      );
    });
  }

  /** Whether the last column is one whose sign, a space when positive, follows its digits. */
  private get trailingSigns(): boolean {
    const last = this.columns[this.columns.length - 1];
    return last.type === 'amount' && !last.name.endsWith('Units') && this.hasTrimmedSigns;
  }

  /** Set when the first lines show an empty sign position at their end. */
  hasTrimmedSigns = false;

  private settleAccents(line: string): Shaped {
    const readings = [
      ...new Set([line, line.normalize('NFC'), line.replace(/[\u{10000}-\u{10ffff}]/gu, '?'), byBytes(line)]),
    ];
    const fitting = readings.find(({ length }) => length === this.usualLength);
    if (fitting && this.isRecord(fitting)) return fitting;
    const sound = readings.filter((reading) => this.isRecord(reading.padEnd(this.length)));
    const values = new Set(
      sound.map((reading) =>
        this.columns.map(({ start, end, type }) => (type === 'text' ? '' : reading.slice(start, end))).join(),
      ),
    );
    return values.size > 1
      ? { problem: 'The line has accented letters, and its columns could be counted in characters or in bytes.' }
      : (sound[0] ?? fitting ?? line);
  }

  shape(raw: string): Shaped {
    const line = /[^ -~]/.test(raw) ? this.settleAccents(raw.replace(/^\ufeff/, '')) : raw;
    if (typeof line !== 'string' || line.length === this.usualLength) return line;
    const expected = `it has ${line.length} characters where ${this.usualLength} are expected`;
    if (line.length < this.length) {
      const cut =
        this.endsInsideNumber(line) ??
        this.columns.find(({ name, start }) => (name === 'contribution' || name === 'ssn') && line.length <= start);
      return cut ? { problem: `The line ends before ${cut.name} does: ${expected}.` } : line.padEnd(this.length);
    }
    if (this.secondRecordAt(line) !== undefined)
      return { problem: `The line holds more than one record: ${expected}.` };
    const isShifted =
      this.usualLength === this.length && /^\d{1,8} *$/.test(line.slice(this.length)) && !this.fitsWithoutShift(line);
    return isShifted ? { problem: `The line's columns seem shifted to the right: ${expected}.` } : line;
  }

  /** Digits after the last column are filler unless the record also reads well when moved back by as many. */
  private fitsWithoutShift(line: string): boolean {
    const shift = line.trimEnd().length - this.length;
    const numbers = this.columns.filter(({ type }) => type === 'amount');
    const before =
      line[
        (this.columns.find((column, index) => index > 0 && column.start > this.columns[index - 1].end)?.start ?? 0) +
          shift -
          1
      ];
    return (
      !numbers.every(({ parse, start, end }) => typeof parse(line.slice(start + shift, end + shift)) === 'number') ||
      /\d/.test(before)
    );
  }
}
