import { type Bytes, bytesOf } from '../../../records/bytes.js';

/** Where one field lies in each row: from `from[row] + fromShift` to `to[row] + toShift`. */
export interface Cells {
  source: Bytes;
  count: number;
  from: Int32Array;
  to: Int32Array;
  fromShift: number;
  toShift: number;
  /** A cell that follows a quote has its own quotes doubled. */
  mayBeQuoted?: boolean;
}

export function cellAt({ source, from, to, fromShift, toShift, mayBeQuoted }: Cells, row: number): string {
  const text = source.text.slice(from[row] + fromShift, to[row] + toShift);
  return mayBeQuoted && source.text[from[row] - 1] === '"' ? text.replaceAll('""', '"') : text;
}

export function fixedCells(source: Bytes, starts: Int32Array, span: { start: number; end: number }): Cells {
  return { source, count: starts.length, from: starts, to: starts, fromShift: span.start, toShift: span.end };
}

/** Cells for texts that came one by one. Like the bytes of any text, they are good until the next are made. */
export function cellsOfTexts(texts: readonly string[]): Cells {
  const [from, to] = [new Int32Array(texts.length), new Int32Array(texts.length)];
  for (let row = 0, at = 0; row < texts.length; row++) {
    from[row] = at;
    at += texts[row].length;
    to[row] = at;
  }
  return { source: bytesOf(texts.join('')), count: texts.length, from, to, fromShift: 0, toShift: 0 };
}
