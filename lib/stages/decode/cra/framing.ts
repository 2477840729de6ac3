// Where CRA records end when line ends do not say. A file may have none, and a packed or binary field may hold the
// bytes of one. Either way the records come out as lines, numbered from 1.

import { type Lines, linesOf } from '../../../records/lines.js';
import { byBytes } from './record-length.js';
import type { RecordFinder } from './records.js';

const LINE_END = /[\r\n]/g;
/** Takes the place of a line end that is part of a record. No column reads it as a value. */
const STAND_IN = '\x7f';

const isLineEnd = (character = ''): boolean => character === '\r' || character === '\n';
const lineEndAt = (text: string, at: number): number => (text.startsWith('\r\n', at) ? 2 : Number(isLineEnd(text[at])));

function nextLineEnd(text: string, from: number): number {
  LINE_END.lastIndex = from;
  return LINE_END.exec(text)?.index ?? text.length;
}

/** Turns the text of a file into one line for each record. */
export abstract class Framing {
  private rest = '';
  private next = 1;
  private facts?: Lines['facts'];

  constructor(
    protected readonly finder: RecordFinder,
    protected readonly length: number,
  ) {}

  /** The record that starts at a place, and where the next starts. */
  protected abstract recordAt(text: string, at: number): [record: string, next: number];

  /** The records at the start of a text, and the rest of it, which is at least `spare` characters if it can be. */
  split(text: string, spare = 0): [records: string[], rest: string] {
    const records: string[] = [];
    let at = 0;
    while (text.length - at > spare) {
      const [record, next] = this.recordAt(text, at);
      records.push(record.replace(LINE_END, STAND_IN));
      at = next;
    }
    return [records, text.slice(at)];
  }

  push(lines: Lines): Lines {
    this.facts = lines.facts;
    if (this.rest === '' && this.areRecords(lines)) {
      this.next += lines.starts.length;
      return { ...lines, firstLine: this.next - lines.starts.length };
    }
    this.rest += lines.text;
    return this.take(this.spareAfter(this.rest), lines.facts);
  }

  end(): Lines | undefined {
    return this.facts && this.take(0, this.facts);
  }

  /** Whether these lines are whole records as they stand. */
  protected abstract areRecords(lines: Lines): boolean;

  /** How much of a text must wait for what follows it. */
  protected abstract spareAfter(text: string): number;

  private take(spare: number, facts: Lines['facts']): Lines {
    const [records, rest] = this.split(this.rest, spare);
    const lines = linesOf(records.map((record) => `${record}\n`).join(''), this.next, facts);
    this.rest = rest;
    this.next += records.length;
    return lines;
  }
}

/** For a file without line ends. */
export class RecordCutter extends Framing {
  protected areRecords(): boolean {
    return false;
  }

  protected spareAfter(): number {
    return 2 * this.length + 2;
  }

  protected recordAt(text: string, from: number): [string, number] {
    const at = this.afterLineEnds(text, from);
    const record = this.countedRecordAt(text, at);
    // The last record may be short, and end with the file's line end.
    const isShort = record.length < this.length || this.finder.readsColumn(this.length - 1);
    const isLast = /^[\r\n]?$/.test(text.slice(at + record.length, at + record.length + 2));
    return [isLast && isShort ? record.replace(/[\r\n]+$/, '') : record, at + record.length];
  }

  /** Such a file may yet end with a line end, and so may each of the files that were joined to make it. */
  private afterLineEnds(text: string, at: number): number {
    let after = at;
    while (isLineEnd(text[after])) after++;
    if (after === at || after === text.length || this.finder.readsColumn(0)) return after;
    return this.finder.isRecord(text, at) && !this.finder.isRecord(text, after) ? at : after;
  }

  /** The writer may have counted characters or bytes. This takes whichever makes this record and the next readable. */
  private countedRecordAt(text: string, at: number): string {
    const whole = text.slice(at, at + this.length);
    let counted = whole;
    while (Buffer.byteLength(counted) > this.length) counted = counted.slice(0, -1);
    if (counted === whole || counted === '') return whole;
    const score = (reading: string, { length }: string): number =>
      Number(this.finder.isRecord(reading)) +
      Number(at + length === text.length || this.finder.namesPerson(text, at + length));
    return score(byBytes(counted), counted) > score(whole, whole) ? counted : whole;
  }
}

/** For a file of lines that are as long as its records. It joins the pieces of a line that a field's bytes have split. */
export class LineJoiner extends Framing {
  protected areRecords({ starts, ends }: Lines): boolean {
    return starts.every((start, index) => ends[index] - start === this.length);
  }

  /** Only short lines at the end can be the start of a record that goes on. */
  protected spareAfter(text: string): number {
    const tail = text.slice(-this.length - 3).replace(/\r?\n$|\r$/, '');
    return tail.length > this.length && nextLineEnd(tail, tail.length - this.length) === tail.length
      ? 0
      : this.length + 2;
  }

  protected recordAt(text: string, at: number): [string, number] {
    const [first, whole] = [nextLineEnd(text, at), at + this.length];
    const endsAsRecord = whole === text.length || isLineEnd(text[whole]);
    const end = first < whole && endsAsRecord && this.isOneRecord(text.slice(at, whole)) ? whole : first;
    return [text.slice(at, end), end + lineEndAt(text, end)];
  }

  /** Two short lines can be as long as a record by chance. */
  private isOneRecord(text: string): boolean {
    const { finder } = this;
    const breaks = [...text.matchAll(/[\r\n]/g)].map(({ index }) => index);
    return !breaks.some((column) => finder.readsColumn(column)) && !finder.secondRecordIn(text);
  }
}
