import { wordsFor } from '../../../records/fields.js';
import { formatColumns } from '../../../settings/documents/scalars.js';
import { type FileLayout, holdsValue, type LayoutField, type RecordLayout } from '../../../settings/spec/layout.js';
import type { RecordName } from '../../../settings/spec/merge.js';
import { essParser } from '../../../settings/spec/parse-ess-value.js';
import type { ValueParser } from '../../../settings/spec/parse-value.js';
import { isPrintableAscii } from '../../../values/ascii.js';
import { BLANK, INVALID, isValue, Unreadable } from '../../../values/cell.js';
import { quote } from '../../../values/identity.js';
import type { Problem } from '../../reporter.js';
import { describeBadCell, type Input } from '../input.js';
import { expectedSize, fits, namedRecord, recordOf, sizeOf, withoutPadding } from './line-type.js';
import { WrongLengths } from './wrong-lengths.js';

export interface OpenBatch {
  /** The line of its header, or of its first detail if it has no header. */
  line: number;
  /** Also false if more records share the header's line. The footer may be among them, so none is expected. */
  hasHeader: boolean;
  values: Map<string, number>;
  texts: Map<string, string>;
  details: number;
  /** It is an Enrollment batch in a Contribution file, or the other way round. */
  isOtherKind: boolean;
}

const MOST_UNREADABLE_FIELDS = 3;
const SHORT_FOOTER_FIX =
  "Add the fields that the footer lacks. RSA's quick tips end it at the employer code, but its field mapping goes on; if RSA has accepted this file, run rsa-ess spec learn FILE.";

export function fieldTexts(line: string, record: RecordLayout, layout: FileLayout): string[] {
  return layout.delimiter
    ? line.split(layout.delimiter)
    : record.fields.map(({ start, end }) => line.slice(start, end));
}

/** Follows headers, details and footers through a file. After a fault it recovers, so one fault is one finding. */
export class EssStructure {
  open?: OpenBatch;
  private readonly wrongLengths: WrongLengths;
  /** How many characters the last line lacked, in case the next is the rest of it. */
  private lacking = 0;
  private lastLine = 0;
  private firstBlankLine = 0;
  /** Blank lines that alternate with records are one fault. */
  private gaps?: { first: number; last: number };
  private readonly parsers = new Map<LayoutField, ValueParser>();

  constructor(
    private readonly input: Input,
    private readonly layout: FileLayout,
  ) {
    this.wrongLengths = new WrongLengths(
      layout.kind,
      input.context.findings.isWriting,
      ({ line, message, employer, fix }) => {
        input.context.findings.atLine(input.source, line, { rule: 'record-length', message, employer, fix });
      },
    );
    for (const field of [...layout.header.fields, ...layout.detail.fields, ...layout.footer.fields])
      this.parsers.set(field, essParser(field, layout));
    input.source.fields = input.context.sources.share(
      [...layout.header.fields, ...layout.detail.fields].map((field) => [field.name, this.columnsOf(field)]),
    );
  }

  private columnsOf(field: LayoutField): string | undefined {
    return this.layout.delimiter ? undefined : formatColumns(field);
  }

  private report(line: number, { field, ...problem }: Omit<Problem, 'field'> & { field?: LayoutField }): void {
    const { input, open } = this;
    const employer = open?.values.get('employer');
    const place = { field: field?.name, columns: field && this.columnsOf(field), employer };
    input.hasFindings = true;
    if (input.context.findings.atLine(input.source, line, { ...problem, ...place }) && open)
      input.markBatchFaulty(open.line);
  }

  /** Notes details that fit, the last of them on `line`. */
  fittingDetails(count: number, line: number): void {
    (this.open as OpenBatch).details += count;
    this.lastLine = line;
    this.lacking = 0;
    this.wrongLengths.release();
  }

  private reportLength(line: string, number: number, record: RecordName, fix?: string): void {
    const { layout, input, open } = this;
    const [size, expected] = [sizeOf(line, layout), expectedSize(record, layout)];
    const message = `The ${record} has ${size} ${layout.delimiter ? 'fields' : 'characters'}, where the layout has ${expected}.`;
    input.hasFindings = true;
    if (open) input.markBatchFaulty(open.line);
    if (record === 'detail' && !layout.delimiter) this.lacking = expected - size;
    if (isPrintableAscii(layout.delimiter ? line.replaceAll(layout.delimiter, '') : line)) {
      const employer = open?.values.get('employer');
      this.wrongLengths.add({ line: number, message, employer, fix }, record === 'detail' ? size : undefined);
    } else {
      const asciiFix = 'Write the record in plain ASCII, without accents or tabs.';
      this.report(number, { rule: 'encoding', message: `${message} Some are not plain ASCII.`, fix: asciiFix });
    }
  }

  /** Takes each line that the reader's fast loop leaves. For a detail, it returns whether the length is right. */
  take(raw: string, number: number): 'fits' | 'broken' | undefined {
    const line = this.input.isChecking ? raw : raw.replace(/^\ufeff/, '');
    const { lacking, layout } = this;
    this.lacking = 0;
    if (line.trim() === '') {
      this.firstBlankLine ||= number;
      return undefined;
    }
    if (this.firstBlankLine && this.input.isChecking) this.noteGap(this.firstBlankLine);
    this.firstBlankLine = 0;
    const record = recordOf(line, layout, this.open?.texts.get('employer')?.trim());
    // A line break inside a detail has its finding at the first part.
    const isRest = line.length === lacking && (record === 'detail' ? !fits(line, record, layout) : !record);
    if (!isRest && (!record || record !== namedRecord(line))) this.reportType(line, number, record);
    if (record === 'header') this.header(line, number);
    else if (record === 'footer') this.footer(line, number);
    this.lastLine = number;
    return record === 'detail' && !isRest ? this.detail(line, number) : undefined;
  }

  get expectsDetail(): boolean {
    const { open, firstBlankLine, wrongLengths } = this;
    return open !== undefined && !open.isOtherKind && firstBlankLine === 0 && !wrongLengths.isLayoutInDoubt;
  }

  private noteGap(line: number): void {
    if (this.gaps?.last !== line - 2) this.reportGaps();
    this.gaps = { first: this.gaps?.first ?? line, last: line };
  }

  private reportGaps(): void {
    if (!this.gaps) return;
    const { first, last } = this.gaps;
    this.gaps = undefined;
    const message =
      first === last
        ? 'The line is blank.'
        : `Every other line is blank from here to line ${last}, as when lines end in CR CR LF.`;
    this.input.report(first, { rule: 'record-order', message, fix: 'Remove the blank lines.' });
  }

  /** An Enrollment detail may be longer than ours, so only its values can tell that it has another layout. */
  private isOtherLayout(line: string): boolean {
    const { layout } = this;
    if (!this.wrongLengths.isLayoutInDoubt || sizeOf(line, layout) === expectedSize('detail', layout)) return false;
    const texts = fieldTexts(line, layout.detail, layout);
    const unreadable = layout.detail.fields.filter(
      (field, index) =>
        holdsValue(field) && field.type !== 'text' && this.parsers.get(field)?.(texts[index]) instanceof Unreadable,
    );
    return unreadable.length > MOST_UNREADABLE_FIELDS;
  }

  private reportType(line: string, number: number, record: RecordName | undefined): void {
    const [typeField] = this.layout.detail.fields;
    const message = record
      ? `The record type is ${quote(line[0])}, but the rest of the line is a ${record}.`
      : 'The line is not a header, a detail or a footer.';
    const fix = record && `Start it with ${record[0].toUpperCase()}.`;
    this.report(number, { rule: 'record-order', message, field: typeField, fix });
  }

  private detail(line: string, number: number): 'fits' | 'broken' | undefined {
    if (!this.open) {
      this.begin(number, false);
      this.report(number, { rule: 'record-order', message: 'A detail stands outside any batch.' });
    }
    const open = this.open as OpenBatch;
    if (open.isOtherKind) return undefined;
    if (fits(line, 'detail', this.layout) && !this.isOtherLayout(line)) {
      this.fittingDetails(1, number);
      return 'fits';
    }
    open.details++;
    this.reportLength(line, number, 'detail');
    return 'broken';
  }

  private begin(line: number, hasHeader: boolean): OpenBatch {
    const values = new Map(this.layout.batchFields.map(({ name }) => [name, INVALID]));
    this.open = { line, hasHeader, values, texts: new Map(), details: 0, isOtherKind: false };
    return this.open;
  }

  /** A header or footer without its padding, or undefined if its length is wrong. A wrong record type is reported elsewhere. */
  private framing(whole: string, number: number, record: 'header' | 'footer', fix?: string): string | undefined {
    const line = withoutPadding(whole, record, this.layout);
    const isReadable = fits(line, record, this.layout);
    const isFault = !isReadable || (line !== whole && this.input.isChecking);
    if (isFault && namedRecord(whole) === record)
      this.reportLength(whole, number, record, isReadable ? 'Remove the padding after its last field.' : fix);
    else if (namedRecord(whole) !== record && this.open) this.input.markBatchFaulty(this.open.line);
    return isReadable ? line : undefined;
  }

  private header(whole: string, number: number): void {
    const { layout, input } = this;
    if (this.open?.hasHeader)
      this.report(this.lastLine, {
        rule: 'footer-missing',
        message: `The batch that starts on line ${this.open.line} has no footer.`,
      });
    const runsOn = whole.trimEnd().length > layout.header.length + layout.detail.length;
    const open = this.begin(number, !runsOn);
    input.frame(number, { before: whole });
    const versionAt = layout.header.fields.findIndex(({ name }) => name === 'formatVersion');
    const version = (fieldTexts(whole, layout.header, layout)[versionAt] ?? '').trim();
    const other = input.context.spec.layouts[layout.kind === 'enrollment' ? 'contribution' : 'enrollment'];
    open.isOtherKind =
      other.formatVersion === version && (fits(whole, 'header', other) || !fits(whole, 'header', layout));
    if (!open.isOtherKind) {
      const line = this.framing(whole, number, 'header', runsOn ? 'Put each record on a line of its own.' : undefined);
      if (line === undefined) return;
      this.readHeader(fieldTexts(line, layout.header, layout), open);
    }
    if (version !== layout.formatVersion) {
      const message = `The format version is ${quote(version)}, not ${layout.formatVersion}.`;
      this.report(number, { rule: 'format-version', message, field: layout.header.fields[versionAt] });
    }
  }

  private readHeader(texts: string[], open: OpenBatch): void {
    for (const [index, field] of this.layout.header.fields.entries()) {
      if (!holdsValue(field)) continue;
      const value = this.parsers.get(field)?.(texts[index]) ?? BLANK;
      open.texts.set(field.name, texts[index]);
      const report = (problem: Problem): void => this.report(open.line, { ...problem, field });
      if (value instanceof Unreadable)
        report({ rule: value.rule, message: describeBadCell(field, texts[index], value.reason) });
      else if (value === BLANK && field.required)
        report({
          rule: 'field-required',
          message: `The header has no ${wordsFor(field.name)}.`,
          fix: 'Open the file at this line, and type the value into these columns.',
        });
      else open.values.set(field.name, value);
    }
  }

  private footer(whole: string, number: number): void {
    const { layout, open, input } = this;
    const glued = whole.indexOf(`H${layout.delimiter ?? ''}${layout.formatVersion}`, 5);
    const own = glued > 0 ? whole.slice(0, glued).replace(/\ufeff$/, '') : whole;
    if (!open) this.report(number, { rule: 'record-order', message: 'A footer stands outside any batch.' });
    else if (!open.isOtherKind && open.hasHeader) {
      const endsAtEmployer = own === `F${open.texts.get('employer')}`;
      const line = this.framing(own, number, 'footer', endsAtEmployer ? SHORT_FOOTER_FIX : undefined);
      if (line !== undefined) this.compareFooter(line, number, open);
      if (open.details === 0) this.report(open.line, { rule: 'batch-empty', message: 'The batch has no details.' });
      const frame = input.source.frames?.get(open.line);
      if (frame) frame.after = line ?? own;
    }
    this.open = undefined;
    if (glued < 0) return;
    if (input.isChecking) {
      const message = 'A header follows the footer on the same line, as when files are joined with cat or copy.';
      this.report(number, { rule: 'record-order', message, fix: 'Merge files with rsa-ess convert A B -o MERGED.' });
    }
    this.header(whole.slice(glued), number);
  }

  private describeValue(field: LayoutField, text: string): string {
    const table = this.input.context.spec.codes.get(field.name);
    const code = this.parsers.get(field)?.(text);
    return typeof code === 'number' && table?.has(code) ? `${table.nameOf(code)} (${text.trim()})` : quote(text);
  }

  private compareFooter(line: string, number: number, open: OpenBatch): void {
    const texts = fieldTexts(line, this.layout.footer, this.layout);
    const differences = this.layout.footer.fields.flatMap((field, index) => {
      const expected = open.values.get(field.name) ?? INVALID;
      if (!isValue(expected) || this.parsers.get(field)?.(texts[index]) === expected) return [];
      const [own, headers] = [texts[index], open.texts.get(field.name) ?? ''].map((text) =>
        this.describeValue(field, text),
      );
      const message = `The footer's ${wordsFor(field.name)} is ${own}, but its header's is ${headers}.`;
      return { field, message };
    });
    if (differences.length === 0) return;
    const message = differences.map((difference) => difference.message).join(' ');
    this.report(number, { rule: 'footer-mismatch', message, field: differences[0].field });
  }

  /** `trailing` names what follows the last line, if anything does. */
  end(trailing: string | undefined): void {
    this.wrongLengths.end();
    this.reportGaps();
    if (this.open?.hasHeader)
      this.report(this.lastLine, {
        rule: 'footer-missing',
        message: `The file ends before the footer of the batch that starts on line ${this.open.line}.`,
      });
    else if (!this.open && trailing && this.input.isChecking)
      this.report(this.lastLine, { rule: 'trailing-newline', message: `${trailing} follows the last footer.` });
  }
}
