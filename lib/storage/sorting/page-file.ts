import { BLOCK_ROWS, type Block } from '../../records/block.js';
import type { ColumnName } from '../../records/column-names.js';
import type { FileKind } from '../../records/fields.js';
import { readTempFile, type TempFile } from '../temp-file.js';
import { mostWordsOfPage, PageMemory, type RowRange, readPage, textsOfPage, writePage } from './page-format.js';
import { RowBuffer } from './row-buffer.js';

/** Some rows in a file. */
export interface Page {
  position: number;
  bytes: number;
  rows: number;
}

/** Pages as three numbers each, which takes a third of the memory. A run may have some hundred thousand. */
export type PageList = number[];

/** Rows on disk, as plain data. Any thread can read them for as long as their file is open. */
export interface StoredRows {
  descriptor: number;
  kind: FileKind;
  names: readonly ColumnName[];
  pages: PageList;
}

/** Small pages are written together, since each write costs as much as some KiB. */
const WRITE_WORDS = 2 ** 15;

let outgoing = new PageMemory(0);
let incoming = new PageMemory(0);

function load(descriptor: number, position: number, bytes: number): PageMemory {
  if (incoming.bytes.length < bytes) incoming = new PageMemory(bytes >> 2);
  readTempFile(descriptor, incoming.bytes.subarray(0, bytes), position);
  return incoming;
}

/** The rows in blocks of the usual size, however small their pages are. */
export function* blocksOfStored({ descriptor, kind, names, pages }: StoredRows): Generator<Block> {
  for (let from = 0, to = 0; from < pages.length; from = to) {
    let length = 0;
    for (; to < pages.length && (length === 0 || length + pages[to + 2] <= BLOCK_ROWS); to += 3)
      length += pages[to + 2];
    const buffer = new RowBuffer(length);
    buffer.kind = kind;
    for (let at = from; at < to; at += 3)
      readPage(load(descriptor, pages[at], pages[at + 1]), names, buffer, [0, pages[at + 2]]);
    yield buffer.view();
  }
}

/** Rows of one kind in a temporary file. */
export class PageFile {
  private readonly numbers = new Map<ColumnName, number>();
  private readonly names: ColumnName[] = [];

  constructor(
    private readonly file: TempFile,
    private readonly kind: FileKind,
  ) {}

  private readonly numberOf = (name: ColumnName): number => {
    if (!this.numbers.has(name)) this.numbers.set(name, this.names.push(name) - 1);
    return this.numbers.get(name) as number;
  };

  /** Writes a page for each range of the block's rows. */
  write(block: Block, ranges: readonly RowRange[]): Page[] {
    let used = 0;
    const flush = (): void => {
      if (used > 0) this.file.append(outgoing.bytes.subarray(0, used * 8));
      used = 0;
    };
    const pages = ranges.map((range) => {
      const texts = textsOfPage(block, range);
      const most = mostWordsOfPage(block, range, texts);
      if (used >= WRITE_WORDS || used + most > outgoing.words.length) flush();
      if (most > outgoing.words.length) outgoing = new PageMemory(2 * most + WRITE_WORDS);
      const start = used;
      used = writePage({ block, range, texts }, this.numberOf, outgoing, start);
      return { position: this.file.size + start * 8, bytes: (used - start) * 8, rows: range[1] - range[0] };
    });
    flush();
    return pages;
  }

  /** Adds to the buffer the rows that `choose` picks. It may look at any column of the page to do so. */
  read(page: Page, target: RowBuffer, choose: (column: (name: ColumnName) => Float64Array) => RowRange): RowRange {
    const memory = load(this.file.descriptor, page.position, page.bytes);
    const range = choose((name) => {
      const buffer = new RowBuffer(page.rows);
      readPage(memory, this.names, buffer, [0, page.rows], name);
      return buffer.view().cells(name);
    });
    target.kind = this.kind;
    if (range[1] > range[0]) readPage(memory, this.names, target, range);
    return range;
  }

  stored(pages: PageList): StoredRows {
    return { descriptor: this.file.descriptor, kind: this.kind, names: this.names, pages };
  }

  close(): void {
    this.file.close();
  }
}

/** The rows from `from` up to `to`, in ranges of at most `size`. */
export function inRanges(from: number, to: number, size: number): RowRange[] {
  const ranges: RowRange[] = [];
  for (let start = from; start < to; start += size) ranges.push([start, Math.min(to, start + size)]);
  return ranges;
}
