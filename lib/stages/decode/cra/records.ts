// Where CRA records start when line ends do not say: in a file that has none, or on a line that holds two.

import type { Field } from '../../../records/fields.js';
import { type Lines, linesOf } from '../../../records/lines.js';
import type { Span } from '../../../settings/documents/scalars.js';
import type { ValueParser } from '../../../settings/spec/parse-value.js';
import { BLANK, isValue } from '../../../values/cell.js';

export interface CraColumn extends Field, Span {
  parse: ValueParser;
}

const LONGEST_GUESSED_RECORD = 1024;
const RECORDS_TRIED = 8;
/** How much past the SSN or PID two records are compared. */
const HEAD_LENGTH = 12;

export function isDigitAt(text: string, at: number): boolean {
  return (text.charCodeAt(at) - 48) >>> 0 < 10 && at >= 0 && at < text.length;
}

/** Pads each character to the bytes that it takes in UTF-8, for files whose writer counted bytes. */
export function byBytes(line: string): string {
  return line.replace(
    /[\u0080-\u{10ffff}]/gu,
    (letter) => letter + '?'.repeat(Buffer.byteLength(letter) - letter.length),
  );
}

/** Recognises the records of one layout in a text. */
export class RecordFinder {
  /** Where the last column ends. */
  readonly length: number;
  /** The first start of a second record whose SSN or PID reaches past the last column, and so is no mere amount. */
  readonly firstOverlap: number;
  /** Where the columns end that no record leaves blank. */
  private readonly shortest: number;
  private readonly identities: CraColumn[];

  constructor(readonly columns: readonly CraColumn[]) {
    const endOf = (some: readonly CraColumn[]): number => Math.max(...some.map(({ end }) => end));
    this.identities = columns.filter(({ type }) => type === 'ssn' || type === 'pid');
    this.length = endOf(columns);
    this.firstOverlap = this.length - this.identities[0].end + 1;
    this.shortest = endOf([...this.identities, ...columns.filter(({ name }) => name === 'contribution')]);
  }

  namesPerson(text: string, at = 0): boolean {
    return this.identities.some(({ parse, start, end, type }) => {
      // Spares a search through filler most of its parsing.
      const middle = at + ((start + end) >> 1);
      if (type === 'ssn' && !isDigitAt(text, middle) && !isDigitAt(text, middle - 1)) return false;
      const value = parse(text.slice(at + start, at + end));
      return typeof value === 'number' && value > 0;
    });
  }

  /** Whether a record starts here that names a person, has an amount, and has nothing unreadable. */
  isRecord(text: string, at = 0): boolean {
    if (!this.namesPerson(text, at)) return false;
    const values = this.columns.map(({ parse, start, end, type }) =>
      type === 'text' ? BLANK : parse(text.slice(at + start, at + end)),
    );
    return (
      values.every((value) => typeof value === 'number') &&
      values.some((value, index) => this.columns[index].type === 'amount' && isValue(value))
    );
  }

  /** Whether a record starts here that may be faulty or cut off, but begins with digits where the first one does. */
  resemblesRecord(text: string, at: number): boolean {
    if (!this.namesPerson(text, at)) return false;
    const { end } = this.identities[0];
    const head = text.slice(at, at + end + HEAD_LENGTH).trimEnd();
    let unlike = 0;
    for (let index = 0; index < head.length; index++)
      unlike += Number(isDigitAt(text, index) !== isDigitAt(head, index));
    return head.length > end && unlike <= 2 && isDigitAt(text, end) === isDigitAt(head, end);
  }

  /** From `looselyFrom` on, it also takes a second record that is faulty or cut off. */
  holdsSecondRecord(line: string, looselyFrom?: number): boolean {
    const { length } = line.trimEnd();
    for (let at = this.shortest; at < length; at++) {
      if (at + this.shortest <= length && this.isRecord(line, at)) return true;
      if (looselyFrom !== undefined && at >= looselyFrom && this.resemblesRecord(line, at)) return true;
    }
    return false;
  }

  /** Where nine digits or more run into a word past the last column, as a broken record's SSN and name would, or -1. */
  remnantAt(line: string): number {
    return line.slice(this.firstOverlap).search(/(?<!\d)\d{9,}\p{L}{3}/u);
  }

  /** The record length of a file without line ends, or undefined if the text is one record. */
  recordLengthOf(text: string): number | undefined {
    let best: { length: number; score: number } | undefined;
    for (const reading of new Set([text, byBytes(text)])) {
      const room = reading.length - this.shortest;
      for (let length = this.length; length <= Math.min(room, LONGEST_GUESSED_RECORD); length++) {
        const tried = Math.min(RECORDS_TRIED, Math.floor(room / length));
        let sound = 0;
        for (let index = 1; index <= tried; index++) sound += Number(this.isRecord(reading, index * length));
        // Among zero filler a neighbouring length can read as well, but only the true one leaves nothing over.
        const score = sound / tried + (sound > 0 && reading.length % length === 0 ? 0.01 : 0);
        // Faulty records must not make twice the length look better.
        if (score > (best?.score ?? 0) && (!best || length % best.length !== 0)) best = { length, score };
      }
    }
    return best?.length;
  }
}

/** Gives line ends to a file that has none, so that a record's number is its line. */
export class RecordCutter {
  private rest = '';
  private next = 1;
  private facts?: Lines['facts'];

  constructor(
    private readonly finder: RecordFinder,
    private readonly length: number,
  ) {}

  /** The records at the start of a text, leaving at least `spare` characters. */
  records(text: string, spare = 0): string[] {
    const records: string[] = [];
    const isAscii = Buffer.byteLength(text) === text.length;
    for (let at = 0; text.length - at > spare; at += records[records.length - 1].length)
      records.push(isAscii ? text.slice(at, at + this.length) : this.recordAt(text, at));
    return records;
  }

  /** The writer may have counted characters or bytes. The reading wins by which this record and the next are sound. */
  private recordAt(text: string, at: number): string {
    const whole = text.slice(at, at + this.length);
    let counted = whole;
    while (Buffer.byteLength(counted) > this.length) counted = counted.slice(0, -1);
    if (counted === whole || counted === '') return whole;
    const score = (reading: string, { length }: string): number =>
      Number(this.finder.isRecord(reading)) +
      Number(at + length === text.length || this.finder.namesPerson(text, at + length));
    return score(byBytes(counted), counted) > score(whole, whole) ? counted : whole;
  }

  push({ text, facts }: Lines): Lines {
    this.facts = facts;
    this.rest += text.replace(/[\r\n]/g, '');
    return this.take(2 * this.length, facts);
  }

  end(): Lines | undefined {
    return this.facts && this.take(0, this.facts);
  }

  private take(spare: number, facts: Lines['facts']): Lines {
    const records = this.records(this.rest, spare);
    const lines = linesOf(records.map((record) => `${record}\n`).join(''), this.next, facts);
    this.rest = this.rest.slice(lines.text.length - records.length);
    this.next += records.length;
    return lines;
  }
}
