import { Block } from '../../../records/block.js';
import { type Field, isMoney } from '../../../records/fields.js';
import { endsWithLineEnd, type Lines } from '../../../records/lines.js';
import { INVALID } from '../../../values/cell.js';
import { LIMITS } from '../../../values/limits.js';
import { plural } from '../../../values/words.js';
import type { Cells } from '../cells/cells.js';
import { cellAt } from '../cells/cells.js';
import type { BadCell } from '../cells/field-reader.js';
import { blankOut, type FormatReader, type Input, payFieldsOf } from '../input.js';
import { checkLastCell } from './cut-off.js';
import { TableFields } from './fields.js';
import { checkHeadings } from './headings.js';
import type { ColumnFinder } from './input-titles.js';
import { OtherColumns } from './other-columns.js';
import type { TableStart } from './row-kinds.js';
import { QUOTE_FIX, RowClassifier, type RowKind } from './row-kinds.js';
import { acceptTitles } from './titles.js';
import { type Rows, rowText, Tokenizer } from './tokenizer.js';
import { TableTotals } from './totals-rows.js';

/** Keeps the tokenizer's arrays small when a wide table has many empty lines. */
const MOST_CELLS_AT_ONCE = 2 ** 18;

const NO_SUM = 'The totals row has no sum under a column of money that is read, so it is left out unchecked.';
const WHY_IGNORED: Partial<Record<Extract<RowKind, string>, string>> = {
  note: 'The row names no member and holds no amount, so it is left out.',
  numbers: 'The row names no member and holds the sums of the rows above it, so it is left out as their total.',
  total: NO_SUM,
  'member-total': NO_SUM,
};

/** Reads a delimited table from the line after its titles. */
export class TableReader implements FormatReader {
  private readonly fields: TableFields;
  private readonly columns: [Field, number][];
  private readonly given: Field[];
  private readonly varying: Map<Field, ColumnFinder>;
  private readonly unread: number[];
  private readonly others: OtherColumns;
  private readonly tokenizer: Tokenizer;
  private readonly totals: TableTotals;
  private readonly titleLine: number;
  private readonly width: number;
  /** A row whose quote is still open. */
  private rest = { text: '', line: 0 };
  private readonly classifier: RowClassifier;

  constructor(
    private readonly input: Input,
    private readonly table: TableStart,
  ) {
    const { titles, index, sample } = table;
    this.titleLine = titles.index + 1;
    this.fields = new TableFields(input);
    this.fields.numberStyle.mayUseDecimalComma = titles.delimiter === ';';
    this.columns = index
      .match(titles.titles)
      .sort(([a], [b]) => Number(b.name === 'employer') - Number(a.name === 'employer'));
    this.given = this.columns.map(([field]) => field);
    this.varying = index.varying(titles.titles);
    this.unread = index.unread(titles.titles);
    this.others = new OtherColumns(input, this.titleLine);
    this.others.noteTitles(titles.titles, this.columns, this.unread);
    this.width = titles.titles.length;
    this.tokenizer = new Tokenizer(titles.delimiter.charCodeAt(0), this.width);
    if (titles.titles.length > LIMITS.columns)
      input.abandon(this.titleLine, {
        rule: 'limit-exceeded',
        message: `The table has more than ${plural(LIMITS.columns, 'column')}.`,
      });
    else if (acceptTitles(input, titles.titles, this.columns, this.titleLine))
      checkHeadings(input, sample, titles, this.columns);
    this.totals = new TableTotals(input);
    this.classifier = new RowClassifier(table, this.columns);
    input.frame(this.titleLine, titles.text);
  }

  *push(lines: Lines): Generator<Block> {
    const most = Math.ceil(MOST_CELLS_AT_ONCE / this.width);
    const count = lines.starts.length;
    const first = Math.max(0, this.titleLine + this.table.titles.lineCount - lines.firstLine);
    for (let from = first; from < count && !this.input.abandoned; from += most) {
      const to = Math.min(count, from + most);
      const { rest } = this;
      const text = rest.text + lines.text.slice(lines.starts[from], lines.starts[to]);
      const firstLine = rest.text ? rest.line : lines.firstLine + from;
      const rows = this.tokenizer.read(text, to - from + 1);
      this.rest = { text: text.slice(rows.restAt), line: firstLine + rows.restLine };
      if (rows.count > 0) yield this.build(rows, firstLine, to === count && !endsWithLineEnd(lines));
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
    } else this.totals.end();

    this.fields.end();
    return [];
  }

  private build(rows: Rows, firstLine: number, endsAbruptly: boolean): Block {
    const { input, fields } = this;
    const block = new Block(fields.layout.kind, rows.count);
    const bad: BadCell[] = [];
    input.place(block, firstLine, this.titleLine, rows.lines);
    for (const [field, column] of this.columns) {
      const cells = rows.cells(column);
      const byEmployer = input.context.settings.translatesByEmployer && field.type !== 'amount' && field.type !== 'ssn';
      const columnOf = this.varying.get(field);
      if (columnOf) {
        const textAt = (row: number, own: number): string => (own < 0 ? '' : cellAt(rows.cells(own), row));
        fields.readSlowly(block, field, (row, settings) => textAt(row, columnOf(settings)), bad);
      } else if (field.type === 'text' || byEmployer) fields.readSlowly(block, field, (row) => cellAt(cells, row), bad);
      else block.set(field.name, fields.readerOf(field).read(cells, bad));
    }
    fields.fillEmployer(block);
    input.keepLines(block, (row) => rowText(rows, row));

    const kinds = this.classifier.classify(block, rows, endsAbruptly);
    this.others.read(block, this.unreadCells(rows), (row) => !kinds.has(row));
    const last = rows.count - 1;
    const [lastField] = this.columns.find(([, column]) => column === this.width - 1) ?? [];
    if (endsAbruptly && lastField && !kinds.has(last) && rows.cellCounts[last] === this.width)
      checkLastCell(input, this.table, lastField, cellAt(rows.cells(this.width - 1), last), input.lineAt(block, last));
    const broken: number[] = [];
    for (const [row, kind] of kinds) {
      if (typeof kind !== 'object') continue;
      const rule = rows.odd.get(row) === 'long-cell' ? 'limit-exceeded' : 'record-length';
      input.context.findings.atRow(block, row, { rule, message: kind.problem, fix: kind.fix });
      broken.push(row);
    }
    const unreadable = bad.filter(({ row }) => typeof kinds.get(row) === 'object').map(({ field }) => field);
    blankOut(block, broken, [...new Set([...payFieldsOf(fields.layout), ...unreadable])]);
    const reportable = bad.filter((cell) => matters(cell, kinds.get(cell.row)));
    input.reportCells(block, reportable);
    input.applySigns(block, this.given);
    return this.settleTotals(block, kinds);
  }

  /** A column without a title counts only where it holds something, since many programs end each line with a delimiter. */
  private *unreadCells(rows: Rows): Generator<[title: string, cells: Cells]> {
    for (const column of this.unread) {
      const [title, cells] = [this.table.titles.titles[column], rows.cells(column)];
      if (title.trim() !== '') yield [title, cells];
      else if (cells.to.some((end, row) => end > cells.from[row])) yield [`column ${column + 1}`, cells];
    }
  }

  /** Adds up the members' rows, checks the totals rows among them, and drops every row that is not a member's. */
  private settleTotals(block: Block, kinds: Map<number, RowKind>): Block {
    const dropped = new Set<number>();
    let from = 0;
    for (const [row, kind] of kinds) {
      if (typeof kind === 'object') continue;
      this.totals.add(block, from, row);
      from = row;
      if (kind === 'nameless' || (kind === 'numbers' && !this.totals.isSum(block, row))) {
        const total = kind === 'numbers' ? ', and its amounts are not the sums of the rows above it' : '';
        const message = `The row has no SSN or PID${total}.`;
        this.input.context.findings.atRow(block, row, { rule: 'identity-missing', message, field: 'ssn' });
        block.put('ssn', row, INVALID);
        continue;
      }
      const isChecked = kind !== 'nothing' && kind !== 'note' && this.totals.check(block, row);
      const why = kind === 'numbers' || !isChecked ? WHY_IGNORED[kind] : undefined;
      if (why) this.input.report(this.input.lineAt(block, row), { rule: 'row-ignored', message: why });
      dropped.add(row);
      from = row + 1;
    }
    this.totals.add(block, from, block.length);
    return dropped.size === 0 ? block : block.filter((row) => !dropped.has(row));
  }
}

/** Whether a bad cell needs a finding. In a totals row only a garbled sum does, since it would go unchecked. */
function matters({ field, text }: BadCell, kind: RowKind | undefined): boolean {
  if (kind === 'total' || kind === 'member-total') return isMoney(field) && /^[^a-z]*\d[^a-z]*$/i.test(text);
  return kind === undefined || kind === 'numbers' || kind === 'nameless';
}
