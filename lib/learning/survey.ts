// The first pass over an accepted file. It keeps only the records that show something new, so memory stays flat.

import type { FileKind } from '../records/fields.js';
import { type Lines, lineAt } from '../records/lines.js';
import type { LINE_ENDS } from '../settings/spec/layout.js';
import { RECORD_NAMES, type RecordName } from '../settings/spec/merge.js';
import { isPrintableAscii } from '../values/ascii.js';
import { Counts } from '../values/counts.js';
import { type Named, type Passes, refusal } from './passes.js';

const ALWAYS_KEPT = 100;
const MOST_KEPT = 1000;
const LONGEST_RECORD = 1000;
const LINE_END_NAMES: Record<string, keyof typeof LINE_ENDS> = { '\r\n': 'crlf', '\n': 'lf' };
const RECORD_OF: Record<string, RecordName | undefined> = { H: 'header', D: 'detail', F: 'footer' };

class RecordSample {
  readonly texts: string[] = [];
  readonly lines: number[] = [];
  /** In characters, or in fields if the file is delimited. */
  size = 0;
  private readonly seen = new Set<string>();
  private readonly seenAt = new Uint8Array(LONGEST_RECORD * 128);

  add(text: string, line: number, cells?: readonly string[]): void {
    if (this.texts.length >= MOST_KEPT) return;
    const isNew = cells ? this.hasNewCell(cells) : this.hasNewCharacter(text);
    if (!isNew && this.texts.length >= ALWAYS_KEPT) return;
    // A copy, because a slice would keep its whole chunk alive.
    this.texts.push([...text].join(''));
    this.lines.push(line);
  }

  private hasNewCell(cells: readonly string[]): boolean {
    const before = this.seen.size;
    for (const [index, cell] of cells.entries()) this.seen.add(`${index} ${cell.length} ${cell[0]}`);
    return this.seen.size > before;
  }

  private hasNewCharacter(text: string): boolean {
    let isNew = false;
    for (let column = 0; column < text.length; column++) {
      const slot = column * 128 + text.charCodeAt(column);
      isNew ||= this.seenAt[slot] === 0;
      this.seenAt[slot] = 1;
    }
    return isNew;
  }
}

export class Survey {
  readonly samples = { header: new RecordSample(), detail: new RecordSample(), footer: new RecordSample() };
  readonly lineEnds = new Counts<keyof typeof LINE_ENDS>();
  /** What the file has besides its records, such as "a line end after the last footer". */
  readonly extras = new Set<string>();
  delimiter?: string;
  hasUnevenDetails = false;
  kind: FileKind = 'contribution';
  private last?: RecordName;
  private lastLineEnd = '';

  private constructor(
    private readonly source: Named,
    private readonly onDetail?: (text: string, line: number) => void,
  ) {}

  static *of(source: Named, onDetail?: (text: string, line: number) => void): Passes<Survey> {
    const survey = new Survey(source, onDetail);
    yield (lines) => survey.push(lines);
    survey.end();
    return survey;
  }

  /** What the file has that rsa-ess would write otherwise. */
  get notes(): string[] {
    const extras = [...this.extras].join(' and ');
    return [
      extras && `Apart from its records the file has ${extras}, which rsa-ess does not write.`,
      this.hasUnevenDetails && 'The details differ in length. rsa-ess fills each with spaces to the longest.',
    ].filter((note): note is string => Boolean(note));
  }

  private push(lines: Lines): void {
    const { text, starts, ends, facts } = lines;
    if (facts.hasByteOrderMark) this.extras.add('a byte order mark');
    if (facts.hasEndMark) this.extras.add('an end-of-file mark');
    if (facts.encoding.startsWith('utf-16') || facts.encoding === 'ebcdic')
      this.extras.add(`the encoding ${facts.encoding}`);
    for (let index = 0; index < starts.length; index++) {
      const record = lineAt(lines, index);
      if (record.trim() === '') {
        this.extras.add('blank lines');
        continue;
      }
      if (this.last) this.lineEnds.add(LINE_END_NAMES[this.lastLineEnd] ?? 'cr');
      this.take(record, lines.firstLine + index);
      this.lastLineEnd = text.slice(ends[index], starts[index + 1]);
    }
  }

  private begin(header: string, fail: (problem: string) => Error): void {
    if (header[0] !== 'H')
      throw fail('This is not a Contribution file or an Enrollment file, which start with a header (H).');
    if (/^H\W*E\d/.test(header)) this.kind = 'enrollment';
    if (/[^\w. ]/.test(header[1] ?? '')) this.delimiter = header[1];
  }

  private take(text: string, line: number): void {
    const fail = (problem: string): Error => refusal(this.source, line, problem);
    if (!this.last) this.begin(text, fail);
    const record = RECORD_OF[text[0]];
    if (!record) throw fail('The line is not a header (H), a detail (D) or a footer (F).');
    const isInBatch = this.last === 'header' || this.last === 'detail';
    if (isInBatch === (record === 'header'))
      throw fail(isInBatch ? 'The batch before this header has no footer.' : `A ${record} stands outside any batch.`);
    if (text.length > LONGEST_RECORD)
      throw fail(`The ${record} is longer than ${LONGEST_RECORD} characters. Does the file lack line ends?`);
    if (!isPrintableAscii(this.delimiter === '\t' ? text.replaceAll('\t', '') : text))
      throw fail(`The ${record} has characters that are not plain ASCII.`);
    if (record === 'footer' && this.last === 'header') this.extras.add('a batch without details');
    const sample = this.samples[record];
    const cells = this.delimiter ? text.split(this.delimiter) : undefined;
    const size = (cells ?? text).length;
    sample.size ||= size;
    // An Enrollment detail ends in optional text, whose spaces some programs leave out.
    if (size !== sample.size && record === 'detail' && this.kind === 'enrollment' && !cells) {
      this.hasUnevenDetails = true;
      sample.size = Math.max(sample.size, size);
    } else if (size !== sample.size)
      throw fail(
        `The ${record} has ${size} ${cells ? 'fields' : 'characters'}, but the one on line ${sample.lines[0]} has ${sample.size}. No single layout fits both.`,
      );
    sample.add(text, line, cells);
    if (record === 'detail') this.onDetail?.(text, line);
    this.last = record;
  }

  private end(): void {
    if (this.last === 'header' && this.lineEnds.ranked.length === 0)
      throw refusal(this.source, 0, 'The file is a single line. A layout needs a line end between records.');
    const missing = RECORD_NAMES.find((record) => this.samples[record].size === 0);
    if (missing) throw refusal(this.source, 0, `The file has no ${missing} to learn from.`);
    if (this.last !== 'footer') throw refusal(this.source, 0, 'The file ends before its last footer.');
    if (this.lastLineEnd) this.extras.add('a line end after the last footer');
    if (this.lineEnds.ranked.length > 1) this.extras.add('line ends of several kinds');
  }
}
