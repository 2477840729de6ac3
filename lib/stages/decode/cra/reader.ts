import { inOneAllocation } from '../../../records/arena.js';
import { Block } from '../../../records/block.js';
import { type Bytes, bytesOf } from '../../../records/bytes.js';
import { fillBlanks } from '../../../records/columns.js';
import { LINE_TOO_LONG, type Lines, lineAt, linesOf } from '../../../records/lines.js';
import type { CraLayout } from '../../../settings/config/cra-layout.js';
import { INVALID, Unreadable } from '../../../values/cell.js';
import { cellAt, fixedCells } from '../cells/cells.js';
import type { BadCell, FieldReader } from '../cells/field-reader.js';
import { RowMarks } from '../cells/row-marks.js';
import { blankOut, type FormatReader, type Input, payFieldsOf } from '../input.js';
import { type FirstLines, framingOf, isBlank } from './choose-framing.js';
import { ControlRecords } from './control-records.js';
import type { NameFacts } from './file-name.js';
import { type Framing, RecordCutter } from './framing.js';
import type { LayoutReaders } from './layout-readers.js';
import { CraShape, evidentShapeOf, type Shaped, type UsualLine } from './line-shape.js';
import type { CraColumn, RecordFinder } from './records.js';

/** The records among some lines, each as wide as the layout. */
interface Records {
  source: Bytes;
  starts: Int32Array;
  ends: Int32Array;
  /** Which of the lines they are, unless they are all of them. */
  indexes?: number[];
  broken: [row: number, why: Exclude<Shaped, string>][];
}

const RECORDS_DO_NOT_FIT = {
  rule: 'limit-exceeded',
  message: 'The file has no line ends, and its records do not fit the configured columns.',
  fix: "Give a record's length as cra.recordLength in the configuration, and compare cra.columns with the file.",
} as const;

/** Reads fixed-width records whose columns the configuration gives. */
export class CraReader implements FormatReader {
  private readonly columns: readonly CraColumn[];
  private readonly readers: FieldReader[];
  private readonly usual: UsualLine;
  private readonly learnShape: () => CraShape;
  private learned?: CraShape;
  private readonly finder: RecordFinder;
  private readonly framing?: Framing;
  private readonly control?: ControlRecords;
  private lastLine = 0;

  constructor(
    private readonly input: Input,
    private readonly layout: CraLayout,
    private readonly name: NameFacts,
    start: FirstLines,
    { finder, readers, fields }: LayoutReaders,
  ) {
    this.finder = finder;
    this.columns = finder.columns;
    this.readers = readers;
    input.source.fields = fields;
    const { framing, hasLineEnds, sample } = framingOf(this.finder, start, layout.recordLength);
    this.framing = framing;
    this.control =
      layout.recordType && new ControlRecords(input, layout.recordType, layout.controlTotals, this.columns);
    const details = this.control ? sample.filter((line) => !this.control?.isControl(line)) : sample;
    this.learnShape = () => new CraShape(finder, details, layout.recordLength, !hasLineEnds);
    this.usual = ((hasLineEnds || details.length === 1) && evidentShapeOf(finder, details)) || this.shape;
    this.checkEmployer();
  }

  /** Learned only when some line needs a closer look. */
  private get shape(): CraShape {
    this.learned ??= this.learnShape();
    return this.learned;
  }

  private checkEmployer(): void {
    const { input, name } = this;
    if (input.source.fields.has('employer') || input.employer > 0) return;
    if (name.employer instanceof Unreadable) {
      const message = `The employer "${name.code}" in the file's name ${name.employer.reason}.`;
      input.report(0, { rule: 'employer-code', message, field: 'employer' });
    } else {
      const message = "Neither the records nor the file's name say which employer they are for.";
      const fix =
        'Rename the file after its employer and month, as in TXYZ1709.txt, or pass --employer TXYZ. For names of another pattern, set cra.fileName in the configuration.';
      input.report(0, { rule: 'field-required', message, field: 'employer', fix });
    }
    input.employer = INVALID;
  }

  push(lines: Lines): Block[] {
    if (!lines.unbroken || this.framing instanceof RecordCutter) return this.read(this.framing?.push(lines) ?? lines);
    const blocks = this.readRest();
    this.input.abandon(lines.firstLine, lines.firstLine > 1 ? LINE_TOO_LONG : RECORDS_DO_NOT_FIT);
    return blocks;
  }

  private readRest(): Block[] {
    const rest = this.framing?.end();
    return rest ? this.read(rest) : [];
  }

  end(): Block[] {
    const blocks = this.readRest();
    this.control?.end(this.lastLine);
    return blocks;
  }

  /** Reads the details between the headers and trailers. */
  private read(lines: Lines): Block[] {
    const { control } = this;
    if (!control) return this.readDetails(lines, true);
    const blocks: Block[] = [];
    let [from, areAllDetails] = [0, true];
    const readUpTo = (to: number): void => {
      const [starts, ends] = [lines.starts.subarray(from, to), lines.ends.subarray(from, to)];
      for (const block of this.readDetails(
        { ...lines, starts, ends, firstLine: lines.firstLine + from },
        areAllDetails,
      )) {
        control.addDetails(block);
        blocks.push(block);
      }
      [from, areAllDetails] = [to + 1, true];
    };
    for (let index = 0; index < lines.starts.length; index++) {
      const line = lineAt(lines, index);
      const type = control.typeOf(line);
      if (type === 'detail') this.lastLine = lines.firstLine + index;
      else if (!type || isBlank(line)) areAllDetails = false;
      else {
        readUpTo(index);
        control.take(line, lines.firstLine + index);
      }
    }
    readUpTo(lines.starts.length);
    return blocks;
  }

  private readDetails(lines: Lines, mayBeRegular: boolean): Block[] {
    const { starts, ends } = lines;
    const source = bytesOf(lines.text);
    const { usualLength, digitsEnd } = this.usual;
    const { view } = source;
    let regular = source.isAscii && mayBeRegular;
    for (let row = 0; row < starts.length && regular; row++) {
      regular = ends[row] - starts[row] === usualLength;
      // One read takes both the last digit of the last amount and the character after it, which must be no digit.
      const edge = regular ? view.getUint16(starts[row] + digitsEnd - 1, true) : 0;
      if (regular && ((edge & 0xf0) !== 0x30 || (edge & 0xf000) === 0x3000)) regular = this.isSound(lineAt(lines, row));
    }
    if (starts.length === 0) return [];
    if (!regular) return this.reshape(lines);
    return [inOneAllocation(starts.length, () => this.build(lines, { source, starts, ends, broken: [] }))];
  }

  private isSound(line: string): boolean {
    return !isBlank(line) && this.shape.shape(line) === line;
  }

  private reshape(lines: Lines): Block[] {
    const texts: string[] = [];
    const indexes: number[] = [];
    const broken: Records['broken'] = [];
    for (let index = 0; index < lines.starts.length; index++) {
      const raw = lineAt(lines, index);
      if (isBlank(raw)) continue;
      const shaped = this.control?.problemOf(raw) ?? this.shape.shape(raw);
      if (typeof shaped !== 'string') broken.push([texts.length, shaped]);
      else if (this.shape.endsInFragment(shaped)) this.reportFragment(lines.firstLine + index);
      texts.push(typeof shaped === 'string' ? shaped : raw.padEnd(this.finder.length));
      indexes.push(index);
    }
    if (texts.length === 0) return [];
    const shaped = linesOf(texts.join('\n'), 0, lines.facts);
    return [
      this.build(lines, { source: bytesOf(shaped.text), starts: shaped.starts, ends: shaped.ends, indexes, broken }),
    ];
  }

  private reportFragment(line: number): void {
    const message = 'The text after the last column is not read, but looks like the SSN and name of another record.';
    const fix =
      "If it is one, put it on a line of its own and retype both records, since it may have overwritten this line's last amount.";
    this.input.report(line, { rule: 'row-ignored', message, fix });
  }

  private markRows(block: Block, { source, starts, ends }: Records): void {
    const marks = new RowMarks(block);
    let start = 0;
    for (const column of this.columns) {
      if (column.start > start) marks.addUnread(fixedCells(source, starts, { start, end: column.start }), start);
      start = column.end;
    }
    marks.addUnread({ source, count: starts.length, from: starts, to: ends, fromShift: start, toShift: 0 }, start);
    for (const [column, span] of this.layout.person) {
      // Such a column may lie past the end of a line whose trailing spaces were trimmed.
      const to = ends.map((end, row) => Math.min(end, starts[row] + span.end));
      marks.addPerson(column, {
        source,
        count: starts.length,
        from: starts.map((at, row) => Math.min(at + span.start, to[row])),
        to,
        fromShift: 0,
        toShift: 0,
      });
    }
    marks.finish();
  }

  private build(lines: Lines, records: Records): Block {
    const { source, starts, indexes, broken } = records;
    const { input } = this;
    const block = new Block('contribution', starts.length);
    const bad: BadCell[] = [];
    input.place(block, lines.firstLine, 0, indexes);
    for (const [index, column] of this.columns.entries()) {
      const cells = fixedCells(source, starts, column);
      if (column.type === 'text') block.setTexts(column.name, (row) => cellAt(cells, row).trim());
      else block.set(column.name, this.readers[index].read(cells, bad));
    }
    this.markRows(block, records);
    fillBlanks(block, 'employer', input.employer);
    fillBlanks(block, 'month', this.name.month);
    const payFields = payFieldsOf(input.context.spec.layouts.contribution);
    for (const [row, { problem, fix }] of broken) {
      input.context.findings.atRow(block, row, { rule: 'record-length', message: problem, fix });
      blankOut(block, [row], payFields);
    }
    input.reportCells(block, bad);
    input.applySigns(block, this.columns);
    input.keepLines(block, (row) => lineAt(lines, indexes?.[row] ?? row));
    return block;
  }
}
