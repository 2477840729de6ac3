import { newCells } from '../../records/arena.js';
import { areConsecutive, Block, gatherInto } from '../../records/block.js';
import type { ColumnName } from '../../records/column-names.js';
import type { FileKind } from '../../records/fields.js';
import { BLANK } from '../../values/cell.js';

const STRING_OVERHEAD = 48;
const GROWTH = 1.3;
const NO_CELLS = new Float64Array(0);

interface BufferColumn {
  /** The value of all its rows, or NaN once they are in `cells`. */
  constant: number;
  cells: Float64Array;
  length: number;
}

/** Copies rows into arrays that it reuses. To add rows by column, call `fill` and `cellsFor`, and then `endRows`. */
export class RowBuffer {
  length = 0;
  kind: FileKind = 'contribution';
  private textBytes = 0;
  private varying = 0;
  private readonly columns = new Map<ColumnName, BufferColumn>();
  private readonly texts = new Map<ColumnName, string[]>();
  /** The arrays of earlier rows. */
  private readonly spare: Float64Array[] = [];

  /** With `finalLength`, the buffer makes one new block of so many rows, whose arrays may lie in an arena. */
  constructor(private readonly finalLength?: number) {}

  get bytes(): number {
    return this.length * (this.varying + 1) * 8 + this.textBytes;
  }

  private columnOf(name: ColumnName): BufferColumn {
    let column = this.columns.get(name);
    if (!column) {
      column = { constant: BLANK, cells: NO_CELLS, length: this.length };
      this.columns.set(name, column);
    }
    return column;
  }

  private newArray(length: number): Float64Array {
    if (this.finalLength !== undefined) return newCells(this.finalLength);
    const used = this.spare.pop();
    return used && used.length >= length ? used : new Float64Array(Math.ceil(length * GROWTH));
  }

  /** The array into which the caller must write `count` further cells, from `length` on. */
  cellsFor(name: ColumnName, count: number): Float64Array {
    const column = this.columnOf(name);
    const { cells, constant } = column;
    column.length = this.length + count;
    if (cells.length < column.length) {
      column.cells = this.newArray(column.length);
      if (Number.isNaN(constant)) column.cells.set(cells.subarray(0, this.length));
    }
    if (!Number.isNaN(constant)) {
      column.cells.fill(constant, 0, this.length);
      column.constant = Number.NaN;
      this.varying++;
    }
    return column.cells;
  }

  /** Gives `count` further rows one value. */
  fill(name: ColumnName, value: number, count: number): void {
    const column = this.columnOf(name);
    if (this.length === 0) column.constant = value;
    if (column.constant === value) column.length = this.length + count;
    else this.cellsFor(name, count).fill(value, this.length, this.length + count);
  }

  /** The new rows are blank in the columns that they were given nothing for. */
  endRows(count: number, texts: ReadonlyMap<ColumnName, readonly string[]>): void {
    for (const [name, { length }] of this.columns) if (length === this.length) this.fill(name, BLANK, count);
    if (texts.size + this.texts.size > 0) this.appendTexts(count, texts);
    this.length += count;
  }

  private appendTexts(count: number, given: ReadonlyMap<ColumnName, readonly string[]>): void {
    for (const name of given.keys())
      if (!this.texts.has(name)) this.texts.set(name, new Array<string>(this.length).fill(''));
    for (const [name, texts] of this.texts) {
      const more = given.get(name);
      for (let row = 0; row < count; row++) {
        const text = more?.[row] ?? '';
        texts.push(text);
        this.textBytes += text === '' ? 8 : STRING_OVERHEAD + text.length * 4; // A slice keeps its whole line alive.
      }
    }
  }

  append(block: Block): void {
    this.kind = block.kind;
    for (const [name, column] of block.columns) {
      if (typeof column === 'number') this.fill(name, column, block.length);
      else this.cellsFor(name, block.length).set(column, this.length);
    }
    this.endRows(block.length, block.texts);
  }

  /** Puts the rows into the given order, one column at a time, since one column fits in the processor's cache. */
  reorder(order: Int32Array): void {
    if (areConsecutive(order)) return;
    for (const column of this.columns.values()) {
      if (!Number.isNaN(column.constant)) continue;
      const cells = this.newArray(this.length);
      gatherInto(cells, column.cells, order);
      this.spare.push(column.cells);
      column.cells = cells;
    }
    for (const [name, texts] of this.texts)
      this.texts.set(
        name,
        Array.from(order, (row) => texts[row]),
      );
  }

  /** The rows so far, good until the buffer changes. */
  view(): Block {
    const block = new Block(this.kind, this.length);
    for (const [name, { constant, cells }] of this.columns)
      block.set(name, Number.isNaN(constant) ? cells.subarray(0, this.length) : constant);
    for (const [name, texts] of this.texts) block.texts.set(name, texts);
    return block;
  }

  clear(): void {
    for (const { cells } of this.columns.values()) if (cells.length > 0) this.spare.push(cells);
    this.length = this.textBytes = this.varying = 0;
    this.columns.clear();
    this.texts.clear();
  }
}
