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
  /** Where a row starts whose quote is still open at the end of the text, and its line; or else the end. */
  restAt: number;
  restLine: number;
  /** A column that a row lacks is empty in it. Columns past the width asked for are not kept. */
  cells(column: number): Cells;
}

/** Finds cells by RFC 4180, without making a string of any. A quote counts only at the start of a cell. */
export class Tokenizer {
  private from = new Int32Array(0);
  private to = new Int32Array(0);
  /** Set by `quotedCell`. */
  private closedAt = 0;
  private breaks = 0;

  constructor(
    private readonly delimiter: number,
    private readonly width: number,
  ) {}

  /** Finds the quote that closes a cell, and returns false if there is none. */
  private quotedCell(bytes: Buffer, start: number, length: number): boolean {
    this.breaks = 0;
    for (let at = start; at < length; at++) {
      const byte = bytes[at];
      if (byte === QUOTE) {
        if (bytes[at + 1] !== QUOTE) {
          this.closedAt = at;
          return true;
        }
        at++;
      } else if (byte === FEED || (byte === RETURN && bytes[at + 1] !== FEED)) this.breaks++;
    }
    return false;
  }

  /** `most` is at least the number of rows. */
  read(text: string, most: number): Rows {
    const { delimiter, width } = this;
    if (this.from.length < most * width)
      [this.from, this.to] = [new Int32Array(2 * most * width), new Int32Array(2 * most * width)];
    const { from, to } = this;
    const source = bytesOf(text);
    const { bytes } = source;
    const { length } = text;
    bytes[length] = FEED; // so that the inner loop needs no other end
    const facts = new Int32Array(4 * most);
    const [starts, ends, lines, cellCounts] = [0, 1, 2, 3].map((part) =>
      facts.subarray(part * most, (part + 1) * most),
    );
    const odd: Rows['odd'] = new Map();
    let count = 0;
    let line = 0;
    let restAt = 0;
    rows: for (let at = 0; at < length; count++) {
      let column = 0;
      let breaks = 0;
      starts[count] = at;
      lines[count] = line;
      for (; ; at++) {
        let start = at;
        let end = -1;
        let byte = bytes[at];
        while (byte === SPACE) byte = bytes[++at];
        if (byte === QUOTE) {
          if (!this.quotedCell(bytes, at + 1, length)) break rows;
          start = at + 1;
          end = this.closedAt;
          breaks += this.breaks;
          at = end;
          do byte = bytes[++at];
          while (byte === SPACE);
          if (this.breaks > 0 && !odd.has(count)) odd.set(count, 'line-break');
          if (byte !== delimiter && byte !== FEED && byte !== RETURN) {
            odd.set(count, breaks > 0 ? 'stray-quote' : (odd.get(count) ?? 'line-break'));
            // In a cell such as "Pat" Doe, the quotes are kept, so that it cannot be misread as a number or a code.
            start--;
            end = -1;
          }
        }
        while (byte !== delimiter && (byte > RETURN || (byte !== FEED && byte !== RETURN))) byte = bytes[++at];
        if (column < width) {
          from[column * most + count] = start;
          to[column * most + count] = end < 0 ? at : end;
        }
        if (at - start > LIMITS.cellLength) odd.set(count, 'long-cell');
        column++;
        if (byte !== delimiter) break;
      }
      ends[count] = at;
      cellCounts[count] = column;
      for (; column < width; column++) from[column * most + count] = to[column * most + count] = at;
      at += bytes[at] === RETURN && bytes[at + 1] === FEED ? 2 : 1;
      line += breaks + 1;
      restAt = at;
    }
    odd.delete(count);
    const cells = (column: number): Cells => {
      const [start, end] = [from, to].map((places) => places.subarray(column * most, column * most + count));
      return { source, count, from: start, to: end, fromShift: 0, toShift: 0, mayBeQuoted: true };
    };
    restAt = Math.min(restAt, length);
    return { source, count, starts, ends, lines, cellCounts, odd, restAt, restLine: line, cells };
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
