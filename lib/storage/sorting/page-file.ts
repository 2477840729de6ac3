import { Block, type ColumnName } from '../../records/block.js';
import type { FileKind } from '../../records/fields.js';
import type { TempFile } from '../temp-file.js';

/** A stored block: where it is, and the range of its sort keys. */
export interface Page {
  position: number;
  bytes: number;
  firstKey: number;
  lastKey: number;
}

// A page is doubles: the row count, the column count and the length of the text; a name and a constant for each
// column, with NaN where cells follow; the cells; and the text columns as JSON.
const PREAMBLE = 3;

/** Blocks of one kind in a temporary file. */
export class PageFile {
  private readonly names: ColumnName[] = [];

  private staging = new Float64Array(0);

  constructor(
    private readonly file: TempFile,
    private readonly kind: FileKind,
  ) {}

  write(block: Block, key: ColumnName): Page {
    const text = block.texts.size > 0 ? Buffer.from(JSON.stringify([...block.texts])) : undefined;
    const most = PREAMBLE + block.columns.size * (2 + block.length) + Math.ceil((text?.length ?? 0) / 8);
    if (this.staging.length < most) this.staging = new Float64Array(most * 2);
    const { staging } = this;
    staging.set([block.length, block.columns.size, text?.length ?? 0]);
    let entry = PREAMBLE;
    let end = PREAMBLE + 2 * block.columns.size;
    for (const [name, column] of block.columns) {
      if (!this.names.includes(name)) this.names.push(name);
      staging[entry++] = this.names.indexOf(name);
      staging[entry++] = typeof column === 'number' ? column : Number.NaN;
      if (typeof column === 'number') continue;
      staging.set(column, end);
      end += block.length;
    }
    const bytes = new Uint8Array(staging.buffer, 0, end * 8 + (text?.length ?? 0));
    if (text) bytes.set(text, end * 8);
    const [firstKey, lastKey] = [block.at(key, 0), block.at(key, block.length - 1)];
    return { position: this.file.append(bytes), bytes: bytes.length, firstKey, lastKey };
  }

  /** The block is good for as long as the array that `allocate` gives. */
  read(page: Page, allocate = (length: number): Float64Array => new Float64Array(length)): Block {
    const stored = allocate(Math.ceil(page.bytes / 8));
    const bytes = Buffer.from(stored.buffer, stored.byteOffset, page.bytes);
    this.file.read(bytes, page.position);
    const block = new Block(this.kind, stored[0]);
    const firstCell = PREAMBLE + 2 * stored[1];
    let end = firstCell;
    for (let entry = PREAMBLE; entry < firstCell; entry += 2) {
      const varies = Number.isNaN(stored[entry + 1]);
      block.set(this.names[stored[entry]], varies ? stored.subarray(end, end + block.length) : stored[entry + 1]);
      if (varies) end += block.length;
    }
    const texts: [ColumnName, string[]][] = stored[2] > 0 ? JSON.parse(bytes.toString('utf8', end * 8)) : [];
    for (const [name, column] of texts) block.texts.set(name, column);
    return block;
  }

  close(): void {
    this.file.close();
  }
}
