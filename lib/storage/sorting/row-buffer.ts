import { Block, type ColumnName, copyColumn } from '../../records/block.js';
import type { FileKind } from '../../records/fields.js';
import { BLANK } from '../../values/cell.js';

const STRING_OVERHEAD = 48;

/** Copies rows into arrays that it reuses, so that the blocks they came in can be collected at once. */
export class RowBuffer {
  length = 0;
  private textBytes = 0;
  /** The columns in use: a constant, or undefined for one whose cells are in `arrays`. */
  private readonly constants = new Map<ColumnName, number | undefined>();
  private readonly arrays = new Map<ColumnName, Float64Array>();
  private readonly texts = new Map<ColumnName, string[]>();
  private kind: FileKind = 'contribution';

  get bytes(): number {
    let varying = 1;
    for (const constant of this.constants.values()) if (constant === undefined) varying++;
    return this.length * varying * 8 + this.textBytes;
  }

  append(block: Block): void {
    this.kind = block.kind;
    for (const [name, column] of block.columns) {
      if (!this.constants.has(name))
        this.constants.set(name, this.length === 0 && typeof column === 'number' ? column : BLANK);
    }
    for (const [name, constant] of this.constants) {
      if (constant === block.column(name)) continue;
      const cells = this.reserve(name, this.length + block.length);
      if (constant !== undefined) cells.fill(constant, 0, this.length);
      this.constants.set(name, undefined);
      copyColumn(block, name, cells, this.length);
    }
    for (const name of block.texts.keys())
      if (!this.texts.has(name)) this.texts.set(name, new Array<string>(this.length).fill(''));
    for (const [name, texts] of this.texts) {
      for (let row = 0; row < block.length; row++) {
        const text = block.textAt(name, row);
        texts.push(text);
        this.textBytes += text === '' ? 8 : STRING_OVERHEAD + text.length * 4; // A slice keeps its whole line alive.
      }
    }
    this.length += block.length;
  }

  private reserve(name: ColumnName, length: number): Float64Array {
    const cells = this.arrays.get(name);
    if (cells && cells.length >= length) return cells;
    const larger = new Float64Array(length * 2);
    if (cells) larger.set(cells.subarray(0, this.length));
    this.arrays.set(name, larger);
    return larger;
  }

  /** The rows so far, good until the buffer changes. */
  view(): Block | undefined {
    if (this.length === 0) return undefined;
    const block = new Block(this.kind, this.length);
    for (const [name, constant] of this.constants)
      block.set(name, constant ?? this.reserve(name, this.length).subarray(0, this.length));
    for (const [name, texts] of this.texts) block.texts.set(name, texts);
    return block;
  }

  clear(): void {
    this.length = 0;
    this.textBytes = 0;
    this.constants.clear();
    this.texts.clear();
  }
}
