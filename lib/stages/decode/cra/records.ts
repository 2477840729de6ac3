// How a CRA record is recognised, for where line ends do not say that one starts.

import type { Field } from '../../../records/fields.js';
import type { CraLayout } from '../../../settings/config/cra-layout.js';
import type { Settings } from '../../../settings/config/settings.js';
import type { Span } from '../../../settings/documents/scalars.js';
import { inputParser, type ValueParser } from '../../../settings/spec/parse-value.js';
import { BLANK, isValue } from '../../../values/cell.js';
import { withoutOverpunch } from '../../../values/cents.js';

export interface CraColumn extends Field, Span {
  parse: ValueParser;
}

/**
 * What follows the first record of a line. A `whole` record can be read, and a `damaged` one only starts like a record.
 * A `fragment` is an SSN that overlaps the last amount, with a short name after it, and may be harmless text.
 */
export type SecondRecord = 'whole' | 'damaged' | 'fragment';

/** How much past the SSN or PID two records are compared. */
const HEAD_LENGTH = 12;

const kindOf = (character: string): string => character.replace(/\d/, '0').replace(/\p{L}/u, 'A').replace(/[^0A]/, ' ');

export function isDigitAt(text: string, at: number): boolean {
  return (text.charCodeAt(at) - 48) >>> 0 < 10 && at >= 0 && at < text.length;
}

/** Where files were joined, a line may start with the Ctrl-Z of one and the byte-order mark of the next. */
export function withoutFileMarks(line: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: Ctrl-Z is what it looks for
  return line.replace(/^[\x1a\ufeff]+/, '');
}

/** The columns of an employer's layout, each with its parser. */
export function craColumnsOf({ columns, overpunch }: CraLayout, settings: Settings, employer: number): CraColumn[] {
  const { spec, planOf } = settings;
  const { translations } = settings.of(employer).tables;
  const dialect = { form: 'cra', spec, layout: spec.layouts.contribution, planOf, translations } as const;
  return columns.map((column) => {
    const [parse, place] = [inputParser(column, dialect), overpunch.get(column.name)];
    return { ...column, parse: place ? (text) => parse(withoutOverpunch(text, place)) : parse };
  });
}

/** Recognises the records of one layout in a text. */
export class RecordFinder {
  /** Where the last column ends. */
  readonly length: number;
  /** The length of the shortest possible record, which ends after the SSN and the contribution. */
  private readonly shortest: number;
  private readonly identities: CraColumn[];

  constructor(readonly columns: readonly CraColumn[]) {
    const endOf = (some: readonly CraColumn[]): number => Math.max(...some.map(({ end }) => end));
    this.identities = columns.filter(({ type }) => type === 'ssn' || type === 'pid');
    this.length = endOf(columns);
    this.shortest = endOf([...this.identities, ...columns.filter(({ name }) => name === 'contribution')]);
  }

  /** Whether a field is read from this column, counted from 0. */
  readsColumn(column: number): boolean {
    return this.columns.some(({ start, end }) => start <= column && column < end);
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

  /** Whether a faulty or cut-off record starts here: an SSN or PID, followed by text shaped like the first record's. */
  private resemblesRecord(line: string, at: number): boolean {
    const { end } = this.identities[0];
    const head = line.slice(at, at + end + HEAD_LENGTH).trimEnd();
    if (head.length < end + 3 || !this.namesPerson(line, at)) return false;
    let unlike = 0;
    for (let index = 0; index < head.length; index++)
      unlike += Number(isDigitAt(line, index) !== isDigitAt(head, index));
    return unlike <= 2 && kindOf(line[end]) === kindOf(head[end]);
  }

  /** Looks for a second record in a line, wherever an SSN or PID reads again after the first record's. */
  secondRecordIn(line: string): SecondRecord | undefined {
    const { length } = line.trimEnd();
    // A line that ends with its last column is too short for a second record, unless that column is far to the right.
    if (length <= this.length && length < 2 * this.shortest) return undefined;
    let found: SecondRecord | undefined;
    for (let at = this.shortest; at < length; at++) {
      if (at + this.shortest <= length && this.isRecord(line, at)) return 'whole';
      // Digits that lie wholly within the columns are the first record's amounts.
      if (at + this.identities[0].end <= this.length || !this.resemblesRecord(line, at)) continue;
      if (at >= this.length || length - at > this.length / 2) found = 'damaged';
      else if (kindOf(line[at + this.identities[0].end]) === 'A') found ??= 'fragment';
    }
    return found;
  }
}
