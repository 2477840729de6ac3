import { type Bytes, bytesOf } from '../../../records/bytes.js';
import { LIMITS } from '../../../values/limits.js';
import type { Cells } from '../cells/cells.js';

const [FEED, RETURN, SPACE, QUOTE] = [10, 13, 32, 34];

/** The rows of a delimited text. Good until the next text is read. */
export interface Rows {
  source: Bytes;
  count: number;
  /** Where each row starts and, after its last cell, ends. */
  starts: Int32Array;
  ends: Int32Array;
  /** The line of the text, from 0, that each row starts on. */
  lines: Int32Array;
  cellCounts: Int32Array;
  /** Rows with a line break in a cell, text after a closing quote, or an overlong cell. */
  odd: Map<number, 'line-break' | 'stray-quote' | 'long-cell'>;
  /** If the last row's quote is still open, where that row starts and on which line. Otherwise the end of the text. */
  restAt: number;
  restLine: number;
  /** A column that a row lacks is empty in it. Columns past the width asked for are not kept. */
  cells(column: number): Cells;
}

const EACH_BYTE = 0x01010101;
const HIGH_BITS = 0x80808080 | 0;
/** Taking this from four bytes borrows in each that is a line end or a lower control character. */
const ABOVE_LINE_ENDS = (RETURN + 1) * EACH_BYTE;
const QUOTES = QUOTE * EACH_BYTE;

/** The first place with a control character or with the byte that `marks` holds four times. It reads four at a time. */
function nextMark(view: DataView, from: number, marks: number): number {
  for (let at = from; ; at = (at + 4) | 0) {
    const word = view.getInt32(at, true);
    const others = word ^ marks;
    const found = ((((others - EACH_BYTE) | 0) & ~others) | (((word - ABOVE_LINE_ENDS) | 0) & ~word)) & HIGH_BITS;
    if (found !== 0) return (at + ((31 - Math.clz32(found & ((0 - found) | 0))) >> 3)) | 0;
  }
}

/** Finds cells by RFC 4180, without making a string of any. A quote counts only at the start of a cell. */
export class Tokenizer {
  /** The cells of each column lie `most` apart. */
  private from = new Int32Array(0);
  private to = new Int32Array(0);
  private most = 0;
  private odd: Rows['odd'] = new Map();
  /** Set for the row that has just been read: its cells, and the line breaks inside them. */
  private cellCount = 0;
  private breaks = 0;

  constructor(
    private readonly delimiter: number,
    private readonly width: number,
  ) {}

  /**
   * Reads a row that has a cell for each column, each either bare or wholly in quotes. Returns where it ends, or -1 for
   * any other row, which `readAnyRow` then takes.
   */
  private readUsualRow(view: DataView, rowStart: number, row: number): number {
    const { delimiter, from, to, most } = this;
    const delimiters = Math.imul(delimiter, EACH_BYTE);
    const lastPlace = Math.imul(this.width - 1, most) + row;
    for (let at = rowStart, place = row; ; at = (at + 1) | 0, place = (place + most) | 0) {
      const first = view.getUint8(at);
      if (first > QUOTE || (first !== QUOTE && first !== SPACE)) {
        from[place] = at;
        to[place] = at = nextMark(view, at, delimiters);
      } else {
        from[place] = at + 1;
        to[place] = at = nextMark(view, at + 1, QUOTES);
        if (first === SPACE || view.getUint8(at++) !== QUOTE) return -1;
      }
      const after = view.getUint8(at);
      if (place === lastPlace)
        return (after === FEED || after === RETURN) && at - rowStart <= LIMITS.cellLength ? at : -1;
      if (after !== delimiter) return -1;
    }
  }

  /** Where the quote is that closes a cell, or -1. It counts the line breaks on the way. */
  private closingQuote(bytes: Buffer, start: number, length: number): number {
    for (let at = start; at < length; at++) {
      const byte = bytes[at];
      if (byte === QUOTE) {
        if (bytes[at + 1] !== QUOTE) return at;
        at++;
      } else if (byte === FEED || (byte === RETURN && bytes[at + 1] !== FEED)) this.breaks++;
    }
    return -1;
  }

  /** Returns where the row ends, or -1 if a quote is still open at the end of the text. */
  private readAnyRow(bytes: Buffer, length: number, rowStart: number, row: number): number {
    const { delimiter, width, from, to, most, odd } = this;
    let [at, column] = [rowStart, 0];
    for (; ; at++) {
      let [start, end, byte] = [at, -1, bytes[at]];
      while (byte === SPACE) byte = bytes[++at];
      if (byte === QUOTE) {
        start = at + 1;
        at = end = this.closingQuote(bytes, start, length);
        if (end < 0) return -1;
        do byte = bytes[++at];
        while (byte === SPACE);
        if (this.breaks > 0 && !odd.has(row)) odd.set(row, 'line-break');
        if (byte !== delimiter && byte !== FEED && byte !== RETURN) {
          odd.set(row, this.breaks > 0 ? 'stray-quote' : (odd.get(row) ?? 'line-break'));
          // In a cell such as "Pat" Doe, the quotes are kept, so that it cannot be misread as a number or a code.
          start--;
          end = -1;
        }
      }
      while (byte !== delimiter && (byte > RETURN || (byte !== FEED && byte !== RETURN))) byte = bytes[++at];
      if (column < width) {
        from[column * most + row] = start;
        to[column * most + row] = end < 0 ? at : end;
      }
      if (at - start > LIMITS.cellLength) odd.set(row, 'long-cell');
      column++;
      if (byte !== delimiter) break;
    }
    this.cellCount = column;
    for (; column < width; column++) from[column * most + row] = to[column * most + row] = at;
    return at;
  }

  /** Fills the arrays of `rows`, and its count and rest. */
  private readRows(rows: Rows): void {
    const { bytes, view, text } = rows.source;
    const { starts, ends, lines, cellCounts } = rows;
    const { length } = text;
    let count = 0;
    for (let at = 0; at < length; count++) {
      this.breaks = 0;
      this.cellCount = this.width;
      let end = this.readUsualRow(view, at, count);
      if (end < 0) end = this.readAnyRow(bytes, length, at, count);
      if (end < 0) break;
      starts[count] = at;
      ends[count] = end;
      lines[count] = rows.restLine;
      cellCounts[count] = this.cellCount;
      at = end + (bytes[end] === RETURN && bytes[end + 1] === FEED ? 2 : 1);
      rows.restLine += this.breaks + 1;
      rows.restAt = Math.min(at, length);
    }
    rows.count = count;
  }

  /** `most` is at least the number of rows. */
  read(text: string, most: number): Rows {
    const size = most * (this.width + 2);
    if (this.from.length < size) [this.from, this.to] = [new Int32Array(2 * size), new Int32Array(2 * size)];
    this.most = most;
    this.odd = new Map();
    const { from, to, odd, width } = this;
    const source = bytesOf(text);
    source.bytes[text.length] = FEED; // so that the inner loops need no other end
    const column = (places: Int32Array, index: number, count = most): Int32Array =>
      places.subarray(index * most, index * most + count);
    const cells = (index: number): Cells => {
      const { count } = rows;
      return {
        source,
        count,
        from: column(from, index, count),
        to: column(to, index, count),
        fromShift: 0,
        toShift: 0,
        mayBeQuoted: true,
      };
    };
    // What is known of whole rows lies after the last column.
    const [starts, ends, lines, cellCounts] = [
      column(from, width),
      column(to, width),
      column(from, width + 1),
      column(to, width + 1),
    ];
    const rows: Rows = { source, count: 0, starts, ends, lines, cellCounts, odd, restAt: 0, restLine: 0, cells };
    this.readRows(rows);
    odd.delete(rows.count);
    return rows;
  }
}

/** The cells of one row as text, for the few rows that need a closer look. */
export function splitRow(text: string, delimiter: string): string[] {
  const cell = new RegExp(` *"((?:[^"]|"")*)" *(?=[${delimiter}]|$)|[^${delimiter}]*`, 'y');
  const cells: string[] = [];
  for (let at = 0; at <= text.length && cells.length <= LIMITS.columns; at = cell.lastIndex + 1) {
    cell.lastIndex = at;
    const [whole, quoted] = cell.exec(text) as RegExpExecArray;
    cells.push(quoted?.replaceAll('""', '"') ?? whole);
  }
  return cells;
}

export function rowText({ source, starts, ends }: Rows, row: number): string {
  return source.text.slice(starts[row], ends[row]);
}
