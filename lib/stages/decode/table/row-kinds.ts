import type { Block } from '../../../records/block.js';
import { EMPLOYEE_KEY, SSN_MASK } from '../../../records/column-names.js';
import { type Field, type FieldName, isMoney } from '../../../records/fields.js';
import { BLANK, isValue, UNCALCULATED_FORMULA } from '../../../values/cell.js';
import { LIMITS } from '../../../values/limits.js';
import { simplify } from '../../../values/words.js';
import { hasSsn, identityColumns, isSsnOrPid, namesMember } from './identities.js';
import type { InputTitles } from './input-titles.js';
import type { Match } from './title-index.js';
import type { TitleRow } from './titles.js';
import { type Rows, rowText, splitRow } from './tokenizer.js';

/**
 * What a row is, if not a member's. A `member-total` repeats its member's SSN. `numbers` names nobody and has no
 * words, so it may be a total without a label. `nameless` is a person without an SSN or PID.
 */
export type RowKind =
  'nothing' | 'total' | 'member-total' | 'numbers' | 'nameless' | 'note' | { problem: string; fix?: string };

export const QUOTE_FIX = 'Close the quote, and double any quote inside a cell.';
const TOTAL = /total/i;
const TOTAL_LABEL = /\b(sub|grand)?totals?\b|^\W*sum\W*$/i;
const MEMBER_TOTAL_LABEL = /^\W*(sub[- ]?)?totals?( for .*)?\W*$|\b(sub)?totals?\W*$/i;
const LONGEST_LABEL = 100;
/** Most of an SSN, however it was mistyped. */
const LONG_NUMBER = /\d{7}|\d{3}[- ]\d\d[- ]\d/;

const isLabel = (pattern: RegExp, cell = ''): boolean => cell.length < LONGEST_LABEL && pattern.test(cell);

export const isTotalLabel = (cell: string): boolean => isLabel(TOTAL_LABEL, cell);

/** Whether the row has an employee number or a masked SSN, for the staff list to look up. */
const hasStaffKey = (block: Block, row: number): boolean =>
  isValue(block.at(EMPLOYEE_KEY, row)) || isValue(block.at(SSN_MASK, row));

/** What the first lines of a table have shown. */
export interface TableStart {
  sample: readonly string[];
  titles: TitleRow;
  index: InputTitles;
  isWorkbook: boolean;
}

/** The latest row that named a member. */
export interface LatestRow {
  ssn: number;
  cellCount: number;
  text: string;
}

const NO_ROW: LatestRow = { ssn: BLANK, cellCount: 0, text: '' };

/** Finds the rows of a table that are not members' rows: totals, notes, repeated titles and broken rows. */
export class RowClassifier {
  private previous = NO_ROW;
  private afterTotal = false;
  private readonly lastColumn: number;
  private readonly identities: number[];
  private readonly amounts: FieldName[];
  /** The titles and the lines above them, which a report repeats on each page. */
  private readonly headings: Set<string>;
  /** How many cells a normal row has. It exceeds the number of titles where a program ends each row with a delimiter. */
  private readonly paddedCount: number;

  constructor(
    private readonly table: TableStart,
    private readonly columns: readonly Match[],
  ) {
    const { titles, sample } = table;
    this.lastColumn = Math.max(...columns.map(([, column]) => column));
    this.identities = identityColumns(columns);
    this.amounts = columns.filter(([field]) => isMoney(field)).map(([{ name }]) => name);
    this.headings = new Set([...sample.slice(0, titles.index), titles.text].map(simplify));
    const counts = sample
      .slice(titles.index + titles.lineCount, titles.index + titles.lineCount + 10)
      .map((line) => this.cellsOf(line))
      .filter((cells) => namesMember(cells, this.identities))
      .map(({ length }) => length);
    this.paddedCount = counts.length > 1 ? Math.min(...counts) : titles.titles.length + 1;
  }

  private cellsOf(text: string): string[] {
    return splitRow(text, this.table.titles.delimiter).map((cell) => cell.trim());
  }

  /** Classifies rows as if none came before them. Returns the last, if they are all members' rows. */
  classifyAlone(block: Block, rows: Rows): LatestRow | undefined {
    [this.previous, this.afterTotal] = [NO_ROW, false];
    const namesFirst =
      isValue(block.at('ssn', 0)) || isValue(block.at('pid', 0)) || this.isNumberedMember(block, rows, 0);
    return namesFirst && this.classify(block, rows, false).size === 0 ? this.previous : undefined;
  }

  /** Takes rows that `classifyAlone` has passed. Returns false if the first and the row before it need a closer look. */
  continueWith(firstRowText: string, lastRow: LatestRow): boolean {
    if (TOTAL.test(firstRowText) || TOTAL.test(this.previous.text)) return false;
    [this.previous, this.afterTotal] = [lastRow, false];
    return true;
  }

  classify(block: Block, rows: Rows, endsAbruptly: boolean): Map<number, RowKind> {
    const kinds = new Map<number, RowKind>();
    const [ssns, pids] = [block.cells('ssn'), block.cells('pid')];
    const expected = this.table.titles.titles.length;
    let mentionsTotal: boolean | undefined;
    let { ssn, cellCount } = this.previous;
    let latest = -1;
    const latestText = (at: number): string => (at < 0 ? this.previous.text : rowText(rows, at));
    for (let row = 0; row < rows.count; row++) {
      const named = isValue(ssns[row]) || isValue(pids[row]) || this.isNumberedMember(block, rows, row);
      const count = rows.cellCounts[row];
      const repeats = ssns[row] === ssn && isValue(ssn);
      if (repeats) mentionsTotal ??= TOTAL.test(rows.source.text) || TOTAL.test(this.previous.text);
      const mayBeSubtotal = repeats && mentionsTotal;
      const isCutOff =
        endsAbruptly && row === rows.count - 1 && count <= this.lastColumn && count < (cellCount || expected);
      if (!named || count > expected || isCutOff || mayBeSubtotal || (rows.odd.size > 0 && rows.odd.has(row))) {
        const cells = rows.odd.get(row) === 'long-cell' ? [] : this.cellsOf(rowText(rows, row));
        const followsTotal = latest < 0 ? this.afterTotal : kinds.get(latest) === 'member-total';
        const kind =
          this.quotingProblem(rows, row) ??
          (named ? undefined : this.kindOfUnnamed(cells, block, row)) ??
          (isCutOff
            ? {
                problem: 'The last row has too few cells: the file seems cut off.',
                fix: 'Export or copy the table again, since more rows may be lost.',
              }
            : this.countProblem(cells)) ??
          (mayBeSubtotal ? this.kindOfRepeat(cells, this.cellsOf(latestText(latest)), followsTotal) : undefined);
        if (kind) kinds.set(row, kind);
        else if (ssns[row] === BLANK && pids[row] === BLANK && !hasStaffKey(block, row)) kinds.set(row, 'nameless');
      }
      if (named) {
        ssn = ssns[row];
        cellCount = count;
        latest = row;
      }
    }
    if (latest >= 0) this.afterTotal = kinds.get(latest) === 'member-total';
    this.previous = { ssn, cellCount, text: latestText(latest) };
    return kinds;
  }

  /** A heading or a total may have a number or a word in the column of the employee numbers too. */
  private isNumberedMember(block: Block, rows: Rows, row: number): boolean {
    return (
      hasStaffKey(block, row) &&
      block.at('ssn', row) === BLANK &&
      this.amounts.some((name) => isValue(block.at(name, row))) &&
      !/total|sum/i.test(rowText(rows, row))
    );
  }

  /** "Total" marks a subtotal only if the member's row before lacks it. In both, it is part of a name or department. */
  private kindOfRepeat(cells: string[], before: string[], followsTotal: boolean): RowKind | undefined {
    const labels = (row: string[], other: string[]): boolean =>
      row.some((cell, column) => isLabel(MEMBER_TOTAL_LABEL, cell) && (other[column] ?? '') !== cell);
    if (followsTotal) return cells.some((cell) => isLabel(MEMBER_TOTAL_LABEL, cell)) ? 'member-total' : undefined;
    if (labels(cells, before)) return 'member-total';
    // A name may be written on a member's first row only.
    const filledDown = cells.map((cell, column) => cell || before[column]);
    if (!labels(before, filledDown)) return undefined;
    return {
      problem: "The member's row before this one seems to be a total, which would count the money twice.",
      fix: "Remove the total, or put it after the member's rows.",
    };
  }

  private kindOfUnnamed(cells: string[], block: Block, row: number): RowKind | undefined {
    const filled = cells.filter((cell) => /[\p{L}\p{N}]/u.test(cell));
    const words = simplify(filled.join(''));
    if (filled.length === 0 || (words !== '' && this.headings.has(words))) return 'nothing';
    const titled = this.table.index.match(cells);
    if (titled.length > 1 && identityColumns(titled).length > 0) {
      // Titles again, perhaps spelled otherwise, are harmless as long as each field keeps its column.
      const keeps = ([field, column]: Match): boolean =>
        this.columns.some(([own, at]) => own.name === field.name && at === column);
      if (titled.length === this.columns.length && titled.every(keeps)) return 'nothing';
      return {
        problem: `The row starts a second table, with other columns than line ${this.table.titles.index + 1}.`,
        fix: 'Save each table as a file of its own.',
      };
    }
    const fieldsWith = (test: (field: Field, cell: string) => boolean): boolean =>
      this.columns.some(([field, column]) => filled.includes(cells[column]) && test(field, cells[column]));
    const hasIdentity = fieldsWith((field, cell) => isSsnOrPid(field) && LONG_NUMBER.test(cell) && !isTotalLabel(cell));
    if (hasIdentity) return undefined;
    if (filled.some(isTotalLabel)) {
      // A staff list has no sums to check, so a row with a name or a date may be a person whose name is Total.
      const isPersonal = ({ name, type }: Field, cell: string): boolean =>
        !isTotalLabel(cell) &&
        (type === 'text' ? /\p{L}/u.test(cell) : type === 'date' && isValue(block.at(name, row)));
      return block.kind === 'enrollment' && fieldsWith(isPersonal) ? undefined : 'total';
    }
    // Formulas alone, with none for the SSN, are totals without a label.
    const isUncalculated = (field: Field, cell: string): boolean =>
      cell === UNCALCULATED_FORMULA && (isSsnOrPid(field) || filled.some((other) => other !== cell));
    if (fieldsWith(isUncalculated)) return undefined;
    if (filled.some((cell) => hasSsn(cell) || (filled.length === 1 && LONG_NUMBER.test(cell)))) return undefined;
    if (!filled.some((cell) => /\p{L}/u.test(cell)))
      return block.at('ssn', row) === BLANK && block.at('pid', row) === BLANK ? 'numbers' : undefined;
    const isData = ({ name, type }: Field, cell: string): boolean => {
      if (type === 'text') return filled.length > 1;
      if (type === 'amount') return /\d/.test(cell) && !/\p{L}{3}|[/:]/u.test(cell);
      return type !== 'label' && type !== 'employer' && isValue(block.at(name, row));
    };
    return fieldsWith(isData) ? undefined : 'note';
  }

  private quotingProblem(rows: Rows, row: number): RowKind | undefined {
    const odd = rows.odd.get(row);
    if (odd === 'long-cell') return { problem: `A cell is longer than ${LIMITS.cellLength / 1024} KiB.` };
    const isRow = (line: string): boolean => {
      const cells = line.split(this.table.titles.delimiter);
      return cells.length > 1 && (hasSsn(line) || namesMember(cells, this.identities));
    };
    const lines = odd ? rowText(rows, row).split(/\r\n?|\n/) : [];
    if (odd !== 'stray-quote' && lines.filter(isRow).length < 2) return undefined;
    return {
      problem: 'A quote on this line is not closed, so the next rows are read as part of its cell.',
      fix: QUOTE_FIX,
    };
  }

  /** Empty cells past the last title are harmless, unless a delimiter inside a value has pushed them there. */
  private countProblem(cells: string[]): RowKind | undefined {
    const { delimiter, titles } = this.table.titles;
    if (cells.length <= titles.length || this.table.isWorkbook) return undefined;
    const isOdd = cells.length > this.paddedCount;
    const thousands = isOdd ? /^\d{3}(\.\d*)?[-)]?$/ : /^(0\d\d|\d{3}\.\d\d)/;
    const isSplit = (cell: string, column: number): boolean => {
      const type = this.columns.find(([, each]) => each === column)?.[0].type;
      const next = cells[column + 1];
      const isFree = type === undefined || type === 'text';
      if (delimiter === ',' && (type === 'amount' || isFree) && /^[-($]*\d{1,3}$/.test(cell) && thousands.test(next))
        return true;
      return isOdd && isFree && column < this.lastColumn && /\p{L}/u.test(cell) && /\p{L}/u.test(next);
    };
    const isHarmless =
      cells.slice(titles.length).every((cell) => cell === '') && !cells.slice(0, this.lastColumn + 1).some(isSplit);
    if (isHarmless) return undefined;
    return {
      problem: `The row has ${cells.length} cells, but there are ${titles.length} titles.`,
      fix: `Put quotes around a value that holds "${delimiter}", such as "4,000.00".`,
    };
  }
}
