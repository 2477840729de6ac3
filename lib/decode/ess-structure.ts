import { formatColumns } from '../documents/scalars.js';
import type { RuleId } from '../findings/catalogue.js';
import { type FileLayout, holdsValue, type LayoutField, type RecordLayout } from '../spec/layout.js';
import type { RecordName } from '../spec/merge.js';
import { essParser, type ValueParser } from '../spec/parse-value.js';
import { BLANK, INVALID, isValue, Unreadable } from '../values/cell.js';
import { quote } from '../values/identity.js';
import { isPrintableAscii, plural } from '../values/words.js';
import { describeBadCell, type Input } from './reader.js';

export interface OpenBatch {
  /** The line of its header, or of its first detail if it has no header. */
  line: number;
  hasHeader: boolean;
  values: Map<string, number>;
  texts: Map<string, string>;
  details: number;
  /** Its details are of another kind of file. */
  isForeign: boolean;
}

const LEARN_FIX =
  'Correct the line. If RSA has accepted this file, our assumed widths are wrong: run rsa-ess spec learn FILE -o ours.yaml, then pass --spec ours.yaml.';
const MOST_DEFERRED = 1000;

export function fieldTexts(line: string, record: RecordLayout, layout: FileLayout): string[] {
  return layout.delimiter
    ? line.split(layout.delimiter)
    : record.fields.map(({ start, end }) => line.slice(start, end));
}

/** Follows headers, details and footers through a file. After a fault it recovers, so one fault is one finding. */
export class EssStructure {
  open?: OpenBatch;
  /** Faults of length wait until a detail fits: if none does, the layout is at fault and not each line. */
  private deferred?: { line: number; message: string }[] = [];
  private misfits = { lines: 0, details: 0, length: 0 };
  private lastLine = 0;
  private firstBlankLine = 0;
  private readonly parsers = new Map<LayoutField, ValueParser>();

  constructor(
    private readonly input: Input,
    private readonly layout: FileLayout,
  ) {
    for (const field of [...layout.header.fields, ...layout.footer.fields])
      this.parsers.set(field, essParser(field, layout));
    for (const field of [...layout.header.fields, ...layout.detail.fields])
      input.source.fields.set(field.name, this.columnsOf(field));
  }

  private columnsOf(field: LayoutField): string | undefined {
    return this.layout.delimiter ? undefined : formatColumns(field);
  }

  private report(rule: RuleId, line: number, message: string, field?: LayoutField, fix?: string): void {
    const { context, source } = this.input;
    const details = {
      field: field?.name,
      columns: field && this.columnsOf(field),
      fix,
      employer: this.open?.values.get('employer'),
    };
    this.input.hasFindings = true;
    if (context.reportLine(rule, source, line, message, details) && this.open) this.input.spoil(this.open.line);
  }

  fits(line: string, record: RecordName): boolean {
    const { fields, length } = this.layout[record];
    const size = this.layout.delimiter
      ? line.split(this.layout.delimiter).length - fields.length
      : line.length - length;
    return size === 0 || (size > 0 && record === 'detail' && this.layout.kind === 'enrollment');
  }

  /** Notes details that fit, the last of them on `line`. */
  fittingDetails(count: number, line: number): void {
    (this.open as OpenBatch).details += count;
    this.lastLine = line;
    if (this.deferred) this.releaseDeferred();
  }

  private releaseDeferred(): void {
    const deferred = this.deferred ?? [];
    this.deferred = undefined;
    for (const { line, message } of deferred) this.input.report('record-length', line, message, undefined, LEARN_FIX);
    const more = this.misfits.lines - deferred.length;
    if (more > 0)
      this.input.report(
        'record-length',
        deferred[deferred.length - 1].line + 1,
        `From here on, ${plural(more, 'more line')} in a row have the wrong length.`,
        undefined,
        LEARN_FIX,
      );
  }

  private misfit(line: string, number: number, record: RecordName): void {
    const { fields, length } = this.layout[record];
    const { delimiter } = this.layout;
    const size = delimiter ? line.split(delimiter).length : line.length;
    const message = `The ${record} has ${size} ${delimiter ? 'fields' : 'characters'}, where the layout has ${delimiter ? fields.length : length}.`;
    if (this.open) this.input.spoil(this.open.line);
    if (!isPrintableAscii(line)) {
      this.report(
        'encoding',
        number,
        `${message} Some are not plain ASCII.`,
        undefined,
        'Write the record in plain ASCII, without accents or tabs.',
      );
      return;
    }
    // Details of several lengths are faults of their own, whatever the layout.
    if (
      record === 'detail' &&
      this.misfits.details++ > 0 &&
      size !== this.misfits.length &&
      this.layout.kind === 'contribution' &&
      this.deferred
    )
      this.releaseDeferred();
    if (record === 'detail') this.misfits.length = size;
    if (!this.deferred) this.report('record-length', number, message, undefined, LEARN_FIX);
    else if (this.misfits.lines++ < MOST_DEFERRED) this.deferred.push({ line: number, message });
  }

  /** Takes any line but a fitting detail of an open batch. Returns how it counts as a row, if it does. */
  take(raw: string, number: number): 'fits' | 'broken' | undefined {
    const line = this.input.purpose.exact ? raw : raw.replace(/^\ufeff/, '');
    if (line.trim() === '') {
      this.firstBlankLine ||= number;
      return undefined;
    }
    if (this.firstBlankLine && this.input.purpose.exact)
      this.report('record-order', this.firstBlankLine, 'The line is blank.', undefined, 'Remove it.');
    this.firstBlankLine = 0;
    const record = this.recordOf(line, number);
    if (record === 'header') this.header(line, number);
    else if (record === 'footer') this.footer(line, number);
    this.lastLine = number;
    return record === 'detail' ? this.detail(line, number) : undefined;
  }

  get expectsDetail(): boolean {
    return this.open !== undefined && !this.open.isForeign && this.firstBlankLine === 0;
  }

  private recordOf(line: string, number: number): RecordName | undefined {
    const named = ({ H: 'header', D: 'detail', F: 'footer' } as const)[line[0] as 'H' | 'D' | 'F'] as
      | RecordName
      | undefined;
    const fitting = (['detail', 'header', 'footer'] as const).find((record) => this.fits(line, record));
    // A line with a known type and the wrong length is cut or padded, unless it is exactly a detail.
    if (named && (fitting !== 'detail' || named === 'detail' || line.includes(this.layout.formatVersion))) return named;
    const [typeField] = this.layout.detail.fields;
    if (fitting)
      this.report(
        'record-order',
        number,
        `The record type is ${quote(line[0])}, but the line has the length of a ${fitting}.`,
        typeField,
        `Start it with ${fitting[0].toUpperCase()}.`,
      );
    else this.report('record-order', number, 'The line is no header, detail or footer.', typeField);
    return fitting;
  }

  private detail(line: string, number: number): 'fits' | 'broken' | undefined {
    if (!this.open) {
      this.begin(number, false);
      this.report('record-order', number, 'A detail stands outside any batch.');
    }
    const open = this.open as OpenBatch;
    if (open.isForeign) return undefined;
    if (this.fits(line, 'detail')) {
      this.fittingDetails(1, number);
      return 'fits';
    }
    open.details++;
    this.misfit(line, number, 'detail');
    return 'broken';
  }

  private begin(line: number, hasHeader: boolean): OpenBatch {
    this.open = {
      line,
      hasHeader,
      values: new Map(this.layout.batchFields.map(({ name }) => [name, INVALID])),
      texts: new Map(),
      details: 0,
      isForeign: false,
    };
    return this.open;
  }

  private header(line: string, number: number): void {
    const { layout, input } = this;
    if (this.open?.hasHeader)
      this.report('footer-missing', this.lastLine, `The batch that starts on line ${this.open.line} has no footer.`);
    const open = this.begin(number, true);
    if (input.purpose.keepsRaw) input.source.frames.set(number, { before: line });
    const texts = fieldTexts(line, layout.header, layout);
    const versionAt = layout.header.fields.findIndex(({ name }) => name === 'formatVersion');
    const version = (texts[versionAt] ?? '').trim();
    open.isForeign = Object.values(input.context.spec.layouts).some(
      (other) => other !== layout && other.formatVersion === version,
    );
    if (!open.isForeign && !this.fits(line, 'header')) {
      this.misfit(line, number, 'header');
      return;
    }
    if (!open.isForeign) this.readHeader(texts, open);
    if (version !== layout.formatVersion)
      this.report(
        'format-version',
        number,
        `The format version is ${quote(version)}, not ${layout.formatVersion}.`,
        layout.header.fields[versionAt],
      );
  }

  private readHeader(texts: string[], open: OpenBatch): void {
    for (const [index, field] of this.layout.header.fields.entries()) {
      if (!holdsValue(field)) continue;
      const value = this.parsers.get(field)?.(texts[index]) ?? BLANK;
      open.texts.set(field.name, texts[index]);
      if (value instanceof Unreadable)
        this.report(value.rule, open.line, describeBadCell(field, texts[index], value.reason), field);
      else if (value === BLANK && field.required)
        this.report('field-required', open.line, `${field.name} is blank.`, field, 'Fill the field.');
      else open.values.set(field.name, value);
    }
  }

  private footer(whole: string, number: number): void {
    const { layout, open, input } = this;
    const glued = whole.indexOf(
      `H${layout.delimiter ?? ''}${layout.formatVersion}`,
      layout.delimiter ? 1 : layout.footer.length,
    );
    const padded = glued < 0 && whole.length > layout.footer.length && whole.trimEnd().length <= layout.footer.length;
    const line =
      glued > 0
        ? whole.slice(0, glued).replace(/\ufeff$/, '')
        : padded && !input.purpose.exact
          ? whole.slice(0, layout.footer.length)
          : whole;
    if (!open) this.report('record-order', number, 'A footer stands outside any batch.');
    else if (!open.isForeign && open.hasHeader) {
      if (this.fits(line, 'footer')) this.compareFooter(line, number, open);
      else this.misfit(line, number, 'footer');
      if (open.details === 0) this.report('batch-empty', open.line, 'The batch has no details.');
      const frame = input.source.frames.get(open.line);
      if (frame) frame.after = line;
    }
    this.open = undefined;
    if (glued < 0) return;
    if (input.purpose.exact)
      this.report(
        'record-order',
        number,
        'A header follows the footer on the same line, as when files are joined with cat or copy.',
        undefined,
        'Merge files with rsa-ess convert A B -o MERGED.',
      );
    this.header(whole.slice(glued), number);
  }

  private compareFooter(line: string, number: number, open: OpenBatch): void {
    const texts = fieldTexts(line, this.layout.footer, this.layout);
    for (const [index, field] of this.layout.footer.fields.entries()) {
      const expected = open.values.get(field.name) ?? INVALID;
      if (!isValue(expected) || this.parsers.get(field)?.(texts[index]) === expected) continue;
      this.report(
        'footer-mismatch',
        number,
        `The footer's ${field.name} is ${quote(texts[index])}, but its header's is ${quote(open.texts.get(field.name) ?? '')}.`,
        field,
      );
    }
  }

  /** `trailing` names what follows the last line, if anything does. */
  end(trailing: string | undefined): void {
    const { misfits, deferred } = this;
    if (deferred && misfits.details > 0 && misfits.lines > 1) {
      const message = `No detail fits the layout: ${plural(misfits.lines, 'record')} have another length. ${deferred[0].message}`;
      this.input.report(
        'record-length',
        deferred[0].line,
        message,
        undefined,
        LEARN_FIX.replace('Correct the line. ', ''),
      );
    } else if (deferred) this.releaseDeferred();
    if (this.open?.hasHeader)
      this.report(
        'footer-missing',
        this.lastLine,
        `The file ends before the footer of the batch that starts on line ${this.open.line}.`,
      );
    else if (!this.open && trailing && this.input.purpose.exact)
      this.report('trailing-newline', this.lastLine, `${trailing} follows the last footer.`);
  }
}
