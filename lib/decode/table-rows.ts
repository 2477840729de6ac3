import type { Block } from '../records/block.js';
import type { Field } from '../spec/fields.js';
import { BLANK, isValue } from '../values/cell.js';
import { LIMITS } from '../values/limits.js';
import { simplify } from '../values/words.js';
import { hasSsn, type TitleRow } from './titles.js';
import { type Rows, rowText, splitRow } from './tokenizer.js';

/** What a row is, if not a member's. `numbers` names nobody and has no words, so it may be a total without a label. */
export type RowKind = 'nothing' | 'total' | 'numbers' | 'note' | { problem: string; fix?: string };

export const QUOTE_FIX = 'Close the quote, and double any quote inside a cell.';
const TOTAL_LABEL = /^\W*((\w+ ){0,2}(sub[- ]?)?totals?|(grand |sub[- ]?)?totals?\b.*|sum|.* totals?:)\W*$/i;
const MEMBER_TOTAL_LABEL = /^\W*(\w+ )?(sub[- ]?)?totals?\W*$/i;

/** Looks closely at the few rows of a table that may be something other than a member's. */
export class RowJudge {
  private previous = { ssn: BLANK, cellCount: 0 };
  private readonly lastColumn: number;

  constructor(
    private readonly titles: TitleRow,
    private readonly columns: [Field, number][],
    private readonly isWorkbook: boolean,
  ) {
    this.lastColumn = Math.max(...columns.map(([, column]) => column));
  }

  sortOut(block: Block, rows: Rows, endsAbruptly: boolean): Map<number, RowKind> {
    const kinds = new Map<number, RowKind>();
    const [ssns, pids] = [block.cells('ssn'), block.cells('pid')];
    const expected = this.titles.titles.length;
    const mentionsTotal = /total/i.test(rows.source.text);
    let { ssn, cellCount } = this.previous;
    for (let row = 0; row < rows.count; row++) {
      const named = isValue(ssns[row]) || isValue(pids[row]);
      const count = rows.cellCounts[row];
      const mayBeSubtotal = mentionsTotal && named && ssns[row] === ssn;
      const isCutOff =
        endsAbruptly && row === rows.count - 1 && count <= this.lastColumn && count < (cellCount || expected);
      if (!named || count > expected || isCutOff || mayBeSubtotal || (rows.odd.size > 0 && rows.odd.has(row))) {
        const cells =
          rows.odd.get(row) === 'long-cell'
            ? []
            : splitRow(rowText(rows, row), this.titles.delimiter).map((cell) => cell.trim());
        const kind =
          this.quotingProblem(rows, row) ??
          (named ? undefined : this.kindOfUnnamed(cells, block, row)) ??
          (isCutOff
            ? { problem: 'The last row has too few cells: the file seems cut off.', fix: 'Export the table again.' }
            : this.countProblem(cells, count !== cellCount));
        if (kind) kinds.set(row, kind);
        else if (mayBeSubtotal && cells.some((cell) => MEMBER_TOTAL_LABEL.test(cell))) kinds.set(row, 'total');
      }
      if (named) {
        ssn = ssns[row];
        cellCount = count;
      }
    }
    this.previous = { ssn, cellCount };
    return kinds;
  }

  private kindOfUnnamed(cells: string[], block: Block, row: number): RowKind | undefined {
    // biome-ignore lint/suspicious/noControlCharactersInRegex: Ctrl-Z and NUL mark the end of old files
    const filled = cells.filter((cell) => !/^[-=_*\s\x1a\0]*$/.test(cell));
    if (
      filled.length === 0 ||
      this.titles.titles.every((title, column) => simplify(title) === simplify(cells[column] ?? ''))
    )
      return 'nothing';
    if (filled.some((cell) => hasSsn(cell))) return undefined;
    if (filled.some((cell) => cell.length < 100 && TOTAL_LABEL.test(cell))) return 'total';
    const hasBadIdentity = block.at('ssn', row) !== BLANK || block.at('pid', row) !== BLANK;
    if (!filled.some((cell) => /[a-z]/i.test(cell))) return hasBadIdentity ? undefined : 'numbers';
    const hasValues = this.columns.some(
      ([{ name, type }]) => type !== 'label' && type !== 'employer' && isValue(block.at(name, row)),
    );
    return filled.length === 1 && !hasValues && !/\d{7}|\d{3}-\d\d-/.test(filled[0]) ? 'note' : undefined;
  }

  private quotingProblem(rows: Rows, row: number): RowKind | undefined {
    const { delimiter, titles } = this.titles;
    const odd = rows.odd.get(row);
    if (odd === 'long-cell') return { problem: `A cell is longer than ${LIMITS.cellLength / 1024} KiB.` };
    const isRow = (line: string): boolean => line.split(delimiter).length >= titles.length && hasSsn(line);
    const swallows =
      odd === 'stray-quote' ||
      (odd &&
        rowText(rows, row)
          .split(/\r\n?|\n/)
          .filter(isRow).length > 1);
    return swallows
      ? { problem: 'A quote on this line is not closed, so that its cell takes in the next rows.', fix: QUOTE_FIX }
      : undefined;
  }

  /** Empty cells past the last title are harmless, unless an amount's comma has pushed them there. */
  private countProblem(cells: string[], countChanged: boolean): RowKind | undefined {
    const { delimiter, titles } = this.titles;
    if (cells.length <= titles.length || this.isWorkbook) return undefined;
    const thousands = countChanged ? /^(0\d\d|\d{3}\.\d\d)/ : /^0\d\d/;
    const splitsNumber = this.columns.some(
      ([{ type }, column]) =>
        type === 'amount' && /^[-($]*\d{1,3}$/.test(cells[column]) && thousands.test(cells[column + 1]),
    );
    if (!(splitsNumber && delimiter === ',') && cells.slice(titles.length).every((cell) => cell === ''))
      return undefined;
    return {
      problem: `The row has ${cells.length} cells, but there are ${titles.length} titles.`,
      fix: `Put quotes around a value that holds "${delimiter}", such as "4,000.00".`,
    };
  }
}
