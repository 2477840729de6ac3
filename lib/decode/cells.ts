/** A text as one byte for each character, which loops read several times faster than a string. */
export interface Bytes {
  text: string;
  bytes: Buffer;
  view: DataView;
  isAscii: boolean;
}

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

/** Readers may look this far past a line that is too short; what they find there is thrown away. */
const SLACK = 64 * 1024;
let bytes = Buffer.alloc(0);
let view = new DataView(bytes.buffer);

/** The result is good until the next call. */
export function bytesOf(text: string): Bytes {
  if (bytes.length < text.length * 3 + SLACK) {
    bytes = Buffer.allocUnsafeSlow(text.length * 4 + SLACK);
    view = new DataView(bytes.buffer);
  }
  const isAscii = Buffer.byteLength(text) === text.length;
  // Cutting a character down to its low byte could turn it into a digit.
  bytes.write(isAscii ? text : text.replace(/[\u0080-\uffff]/g, '\xff'), 'latin1');
  return { text, bytes, view, isAscii };
}

export function cellAt({ source, from, to, fromShift, toShift, mayBeQuoted }: Cells, row: number): string {
  const text = source.text.slice(from[row] + fromShift, to[row] + toShift);
  return mayBeQuoted && source.text[from[row] - 1] === '"' ? text.replaceAll('""', '"') : text;
}

export function fixedCells(source: Bytes, starts: Int32Array, span: { start: number; end: number }): Cells {
  return { source, count: starts.length, from: starts, to: starts, fromShift: span.start, toShift: span.end };
}
