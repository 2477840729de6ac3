import { judgeOf, type Verdict } from '../commands/mask/verdicts.js';
import { type Lines, lineAt, textsOf } from '../records/lines.js';
import type { FileLayout } from '../settings/spec/layout.js';
import type { RecordName } from '../settings/spec/merge.js';
import type { Spec } from '../settings/spec/spec.js';
import { fits, namedRecord, recordOf, withoutPadding } from '../stages/decode/ess/line-type.js';
import { fieldTexts } from '../stages/decode/ess/structure.js';
import { essLayoutOf } from '../stages/decode/format.js';
import { Splitter } from '../stages/split/splitter.js';
import { LIMITS } from '../values/limits.js';

/** One line, cut into the fields of its layout. */
export interface CutLine {
  text: string;
  layout: FileLayout;
  record: RecordName;
  /** The text of each field, and what it seems to be. */
  texts: string[];
  verdicts: Verdict[];
  /** What follows the last field. */
  rest: string;
  hasRightLength: boolean;
}

/** So many records of a type are looked at to see whether a file has another layout. */
const RECORDS_TRIED = 1000;

/** A file that has been checked, from which single lines are read again. */
export class EssFile {
  /** Undefined if this is no ESS file. */
  readonly layout?: FileLayout;

  constructor(
    private readonly bytes: Buffer,
    private readonly spec: Spec,
  ) {
    const [first] = this.blocks();
    const sample = first ? textsOf(first, LIMITS.rowsAboveTitles) : [];
    this.layout = sample.some((line) => line.trim()) ? essLayoutOf(sample, spec, true) : undefined;
  }

  private *blocks(): Generator<Lines> {
    const splitter = new Splitter();
    yield* splitter.push(this.bytes);
    yield* splitter.end();
  }

  private *lines(): Generator<[number: number, text: string]> {
    for (const block of this.blocks())
      for (let index = 0; index < block.starts.length; index++) yield [block.firstLine + index, lineAt(block, index)];
  }

  /** Undefined for a line that is no record. */
  cut(text: string): CutLine | undefined {
    const { layout } = this;
    const record = layout && recordOf(text, layout);
    if (!layout || !record) return undefined;
    const { fields, length } = layout[record];
    const found = fieldTexts(text, layout[record], layout);
    const texts = fields.map((_, index) => found[index] ?? '');
    return {
      text,
      layout,
      record,
      texts,
      verdicts: fields.map((field, index) => judgeOf(field, layout, this.spec)(texts[index])),
      rest: layout.delimiter ? found.slice(fields.length).join(layout.delimiter) : text.slice(length),
      hasRightLength: fits(text, record, layout),
    };
  }

  /** The text of a line, and the last header before it. */
  find(wanted: number): { text: string; header?: [number: number, text: string] } | undefined {
    let header: [number, string] | undefined;
    for (const [number, text] of this.lines()) {
      if (number === wanted) return { text, header };
      if (namedRecord(text) === 'header') header = [number, text];
    }
    return undefined;
  }

  /** Whether the line has the right length, and at most one field that cannot be read. */
  private fitsLayout(text: string, record: RecordName, layout: FileLayout): boolean {
    if (record !== 'detail') return fits(withoutPadding(text, record, layout), record, layout);
    const line = this.cut(text);
    // RSA has confirmed the form of dates, so a date in another form is a fault in any layout.
    const unreadable = line?.verdicts.filter(
      (verdict, index) =>
        verdict === 'foreign' || (verdict === 'miswritten' && layout.detail.fields[index].type !== 'date'),
    );
    return line?.hasRightLength === true && unreadable !== undefined && unreadable.length <= 1;
  }

  private hasOnlyMisfits(record: RecordName, layout: FileLayout): boolean {
    let tried = 0;
    for (const [, text] of this.lines()) {
      if (namedRecord(text) !== record || recordOf(text, layout) !== record) continue;
      if (this.fitsLayout(text, record, layout)) return false;
      if (++tried === RECORDS_TRIED) break;
    }
    return tried > 0;
  }

  /** A type of record that the file has, and of which none fits the layout. */
  recordInOtherLayout(): RecordName | undefined {
    const { layout } = this;
    return layout && (['detail', 'header', 'footer'] as const).find((record) => this.hasOnlyMisfits(record, layout));
  }
}
