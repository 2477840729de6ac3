// A sheet becomes CSV with a line for each row, so that the table reader serves both and a line number is a row number.

import type { Coverage } from '../../../records/coverage.js';
import { UNCALCULATED_FORMULA } from '../../../values/cell.js';
import { csvLine } from '../../../values/csv.js';
import { LIMITS } from '../../../values/limits.js';
import { isTrue, tooLarge, type WorkbookArchive, type XmlHandlers } from './archive.js';
import type { Book, Sheet } from './book.js';
import { cellValue, valueText } from './cells.js';

interface Row {
  number: number;
  cells: string[];
  length: number;
  isHidden: boolean;
}

interface Cell {
  attributes: Record<string, string>;
  column: number;
  value: string;
  hasValue?: boolean;
  /** The attributes of its formula, if it has one. */
  formula?: Record<string, string>;
}

function columnIndex(reference: string): number {
  // Four letters are past the last column already.
  const [letters] = /^\D{0,4}/.exec(reference) ?? [''];
  return [...letters].reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

/** Some writers leave a formula's result out. Others store a zero, and ask for it to be calculated on opening. */
function isUncalculated({ formula, value, hasValue, attributes }: Cell, { awaitsCalculation }: Book): boolean {
  if (!formula) return false;
  if (awaitsCalculation) return attributes.t !== 's' && Number(value) === 0;
  const isEmptyText = hasValue && attributes.t === 'str';
  return value === '' && !isEmptyText;
}

/** Gathers the rows of a sheet from its XML. */
class RowCollector implements XmlHandlers {
  readonly ready: Row[] = [];
  private row: Row = { number: 0, cells: [], length: 0, isHidden: false };
  private cell: Cell = { attributes: {}, column: -1, value: '' };
  /** By column, the last row that an uncalculated array formula reaches. Only its first cell shows the formula. */
  private readonly uncalculatedUntil = new Map<number, number>();
  private readonly value = valueText((text) => {
    this.cell.value += text;
    if (this.cell.value.length > LIMITS.cellLength) throw tooLarge(`A cell of row ${this.row.number} is too long.`);
  });

  constructor(private readonly book: Book) {}

  open(tag: string, attributes: Record<string, string>): void {
    this.value.open(tag, attributes);
    if (tag === 'row') {
      const number = Math.max(this.row.number + 1, Math.floor(Number(attributes.r)) || 0);
      if (number > LIMITS.workbookRows) throw tooLarge('The sheet has too many rows.');
      this.row = { number, cells: [], length: 0, isHidden: isTrue(attributes.hidden) };
      this.cell.column = -1;
    }
    if (tag === 'c')
      this.cell = { attributes, column: attributes.r ? columnIndex(attributes.r) : this.cell.column + 1, value: '' };
    if (tag === 'v') this.cell.hasValue = true;
    if (tag === 'f') this.cell.formula = attributes;
  }

  text(text: string): void {
    this.value.text(text);
  }

  close(tag: string): void {
    this.value.close(tag);
    if (tag === 'c') this.closeCell();
    if (tag !== 'row') return;
    const { row } = this;
    for (const [column, lastRow] of this.uncalculatedUntil) {
      if (lastRow >= row.number) row.cells[column] = UNCALCULATED_FORMULA;
      else this.uncalculatedUntil.delete(column);
    }
    if (row.cells.length > 0) this.ready.push(row);
  }

  private closeCell(): void {
    const { row, cell, book } = this;
    const text = isUncalculated(cell, book) ? UNCALCULATED_FORMULA : cellValue(book, cell.attributes, cell.value);
    if (text === '') return;
    if (!(cell.column >= 0 && cell.column < LIMITS.columns)) throw tooLarge('The sheet has too many columns.');
    if (row.cells[cell.column] !== undefined) throw new Error(`row ${row.number} has a cell twice`);
    row.length += text.length;
    if (row.length > LIMITS.lineLength) throw tooLarge(`Row ${row.number} of the sheet is too long.`);
    row.cells[cell.column] = text;
    if (text === UNCALCULATED_FORMULA && cell.formula?.t === 'array') this.noteUncalculatedArray(cell.formula.ref);
  }

  private noteUncalculatedArray(range = ''): void {
    const [, letters, lastRow] = /:([A-Z]{1,3})(\d+)$/.exec(range) ?? [];
    if (letters === undefined) return;
    for (let column = this.cell.column; column <= columnIndex(letters); column++)
      this.uncalculatedUntil.set(column, Number(lastRow));
  }
}

export async function* sheetAsCsv(
  archive: WorkbookArchive,
  book: Book,
  sheet: Sheet,
  coverage: Coverage,
): AsyncGenerator<Buffer> {
  const rows = new RowCollector(book);
  let written = 0;
  for await (const _ of archive.stream(sheet.path, LIMITS.workbookBytes, rows)) {
    for (const { number, cells, isHidden } of rows.ready.splice(0)) {
      const line = csvLine(Array.from(cells, (text = '') => text.replace(/[\r\n]+/g, ' ')));
      yield Buffer.from('\n'.repeat(Math.max(0, number - written - 1)) + line);
      written = number;
      if (isHidden) coverage.hiddenRows++;
    }
  }
}
