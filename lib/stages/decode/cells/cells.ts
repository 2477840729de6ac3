import type { Bytes } from '../../../records/bytes.js';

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
