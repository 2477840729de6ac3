import { inOneAllocation } from '../../../records/arena.js';
import { Block } from '../../../records/block.js';
import { isMoney } from '../../../records/fields.js';
import { endsWithLineEnd, type Lines } from '../../../records/lines.js';
import { LIMITS } from '../../../values/limits.js';
import { plural } from '../../../values/words.js';
import { type Cells, cellAt } from '../cells/cells.js';
import type { BadCell } from '../cells/field-reader.js';
import { blankOut, type FormatReader, type Input, payFieldsOf } from '../input.js';
import { acceptTitles } from './accept-titles.js';
import { checkLastCell } from './cut-off.js';
import type { Grid } from './fields.js';
import { checkHeadings } from './headings.js';
import { isHelper, reportedFieldOf } from './helper-fields.js';
import type { OtherCells } from './other-columns.js';
import { separateMasks } from './parsers.js';
import { QUOTE_FIX, RowClassifier, type TableStart } from './row-kinds.js';
import type { Scan } from './scan.js';
import { type Shape, Table } from './table.js';
import { type Rows, rowText, Tokenizer } from './tokenizer.js';

/** Keeps the tokenizer's arrays small when a wide table has many empty lines. */
const MOST_CELLS_AT_ONCE = 2 ** 18;
/** Every scan lists the long codes that it may hold. */
const MOST_LONG_CODES_SENT = 200;

/** Reads a delimited table from the line after its titles. */
export class TableReader implements FormatReader {
  private readonly table: Table;
  private readonly shape: Shape;
  private readonly tokenizer: Tokenizer;
  private readonly titleLine: number;
  private readonly width: number;
  /** A row whose quote is still open. */
  private rest = { text: '', line: 0 };
  private readonly classifier: RowClassifier;

  constructor(
    private readonly input: Input,
    private readonly start: TableStart,
  ) {
    const { titles, index, sample } = start;
    this.titleLine = titles.index + 1;
    this.table = new Table(input, index, this.titleLine);
    this.table.fields.numberStyle.mayUseDecimalComma = titles.delimiter === ';';
    this.shape = this.table.shapeOf(titles.titles);
    const { matches } = this.shape;
    this.width = titles.titles.length;
    this.tokenizer = new Tokenizer(titles.delimiter.charCodeAt(0), this.width);
    if (titles.titles.length > LIMITS.columns)
      input.abandon(this.titleLine, {
        rule: 'limit-exceeded',
        message: `The table has more than ${plural(LIMITS.columns, 'column')}.`,
      });
    else if (acceptTitles(input, titles.titles, matches, this.titleLine)) checkHeadings(input, sample, titles, matches);
    this.classifier = new RowClassifier(start, matches);
    input.frame(this.titleLine, { before: titles.text });
  }

  /** Reads whole lines from past the titles without judging them. Undefined unless they are all ordinary rows. */
  scan(text: string, lineCount: number): Scan | undefined {
    if (lineCount * this.width > MOST_CELLS_AT_ONCE) return undefined;
    const { fields, others } = this.table;
    const { spec, coverage } = this.input.context;
    const rows = this.tokenizer.read(text, lineCount + 1);
    if (rows.count !== lineCount || rows.restAt < text.length || rows.odd.size > 0) return undefined;
    const [block, otherCells] = [new Block(fields.layout.kind, rows.count), this.otherCells(rows)];
    if (this.readFields(block, rows).length > 0 || !others.mayScanAlone(otherCells)) return undefined;
    const lastRow = this.classifier.classifyAlone(block, rows);
    const { longCodes } = spec.codeBook;
    if (!lastRow || longCodes.length > MOST_LONG_CODES_SENT) return undefined;
    const evidence = others.scan(block, otherCells);
    const { numberStyle } = fields;
    return {
      block,
      evidence,
      firstRowText: rowText(rows, 0),
      lastRow,
      numberStyle,
      roundedFields: [...coverage.roundedFields],
      longCodes,
    };
  }

  /** Undefined if the scan does not hold here, as when its lines turn out to be inside a quoted cell. */
  private takeScan(scan: Scan, firstLine: number): Block | undefined {
    const { input, table } = this;
    const { spec, coverage } = input.context;
    const isPastTitles = firstLine >= this.titleLine + this.start.titles.lineCount;
    const hasCodes = scan.longCodes.every((code) => typeof spec.codeBook.tryPack(code) === 'number');
    if (this.rest.text || !isPastTitles || !hasCodes || !this.classifier.continueWith(scan.firstRowText, scan.lastRow))
      return undefined;
    table.fields.numberStyle.sawDecimalComma ||= scan.numberStyle.sawDecimalComma;
    table.fields.numberStyle.sawThreeDigitGroup ||= scan.numberStyle.sawThreeDigitGroup;
    for (const name of scan.roundedFields) coverage.roundedFields.add(name);
    input.place(scan.block, firstLine, this.titleLine);
    return table.recordsOf({ block: scan.block, bad: [], kinds: new Map(), evidence: scan.evidence });
  }

  *push(lines: Lines, scan?: Scan): Generator<Block> {
    const scanned = scan && this.takeScan(scan, lines.firstLine);
    if (scanned) {
      yield scanned;
      return;
    }
    const most = Math.ceil(MOST_CELLS_AT_ONCE / this.width);
    const count = lines.starts.length;
    const first = Math.max(0, this.titleLine + this.start.titles.lineCount - lines.firstLine);
    for (let from = first; from < count && !this.input.abandoned; from += most) {
      const to = Math.min(count, from + most);
      const { rest } = this;
      const text = rest.text + lines.text.slice(lines.starts[from], lines.starts[to]);
      const firstLine = rest.text ? rest.line : lines.firstLine + from;
      const rows = this.tokenizer.read(text, to - from + 1);
      this.rest = { text: text.slice(rows.restAt), line: firstLine + rows.restLine };
      const endsAbruptly = to === count && !endsWithLineEnd(lines);
      if (rows.count > 0)
        yield inOneAllocation(rows.count, () => this.build(rows, firstLine, endsAbruptly), this.width + 1);
      if (this.rest.text.length > LIMITS.lineLength) {
        const message = 'A quote on this line is not closed within 1 MiB.';
        this.input.abandon(this.rest.line, { rule: 'limit-exceeded', message, fix: QUOTE_FIX });
      }
    }
  }

  end(): Block[] {
    if (this.rest.text) {
      const message = 'A quote on this line is never closed.';
      this.input.abandon(this.rest.line, { rule: 'field-invalid', message, fix: QUOTE_FIX });
    }
    this.table.end(!this.rest.text);
    return [];
  }

  private readFields(block: Block, rows: Rows): BadCell[] {
    const { fields } = this.table;
    const { titles } = this.start.titles;
    const bad: BadCell[] = [];
    const cells: Cells[] = [];
    const cellsAt = (column: number): Cells => {
      cells[column] ??= rows.cells(column);
      return cells[column];
    };
    for (const given of this.shape.given) {
      const { field, columns, findColumns } = given;
      if (fields.canReadByColumn(given)) {
        const parts = columns.map((column) => ({ title: titles[column], cells: cellsAt(column) }));
        fields.read(block, field, parts, bad);
      } else {
        const grid: Grid = {
          columnsOf: (_, settings) => findColumns?.(settings) ?? columns,
          textAt: (row, column) => cellAt(cellsAt(column), row),
          titleAt: (_, column) => titles[column],
        };
        fields.readSlowly(block, field, grid, bad);
      }
    }
    fields.fillEmployer(block);
    if (this.input.usesStaffList) separateMasks(block);
    return bad;
  }

  private build(rows: Rows, firstLine: number, endsAbruptly: boolean): Block {
    const { input } = this;
    const { layout } = this.table.fields;
    const block = new Block(layout.kind, rows.count);
    input.place(block, firstLine, this.titleLine, rows.lines);
    const bad = this.readFields(block, rows);
    input.keepLines(block, (row) => rowText(rows, row));

    const kinds = this.classifier.classify(block, rows, endsAbruptly);
    const last = rows.count - 1;
    const [lastField] = this.shape.matches.find(([, column]) => column === this.width - 1) ?? [];
    if (endsAbruptly && lastField && !kinds.has(last) && rows.cellCounts[last] === this.width) {
      const lastCell = cellAt(rows.cells(this.width - 1), last);
      checkLastCell(input, this.start, reportedFieldOf(lastField), lastCell, input.lineAt(block, last));
    }
    const broken: number[] = [];
    for (const [row, kind] of kinds) {
      if (typeof kind !== 'object') continue;
      const rule = rows.odd.get(row) === 'long-cell' ? 'limit-exceeded' : 'record-length';
      input.context.findings.atRow(block, row, { rule, message: kind.problem, fix: kind.fix });
      broken.push(row);
    }
    const unreadable = bad.filter(({ row }) => typeof kinds.get(row) === 'object').map(({ field }) => field);
    const helpers = this.shape.given.map(({ field }) => field).filter((field) => isHelper(field) && isMoney(field));
    blankOut(block, broken, [...new Set([...payFieldsOf(layout), ...helpers, ...unreadable])]);
    return this.table.recordsOf({ block, bad, kinds, evidence: this.table.others.scan(block, this.otherCells(rows)) });
  }

  /** A column without a title counts only where it holds something, since many programs end each line with a delimiter. */
  private otherCells(rows: Rows): OtherCells[] {
    return this.shape.others.flatMap((column): OtherCells[] => {
      const [title, cells] = [this.start.titles.titles[column], rows.cells(column)];
      if (title.trim() !== '') return [[title, cells]];
      return cells.to.some((end, row) => end > cells.from[row]) ? [[`column ${column + 1}`, cells]] : [];
    });
  }
}
