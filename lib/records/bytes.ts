/** A text as one byte for each character, which loops read several times faster than a string. */
export interface Bytes {
  text: string;
  bytes: Buffer;
  view: DataView;
  isAscii: boolean;
}

/** Readers may look this far past a line that is too short; what they find there is thrown away. */
const SLACK = 64 * 1024;
const FIRST = Buffer.alloc(SLACK);
let latest: Bytes = { text: '', bytes: FIRST, view: new DataView(FIRST.buffer), isAscii: true };

function roomFor(length: number): Pick<Bytes, 'bytes' | 'view'> {
  if (latest.bytes.length >= length + SLACK) return latest;
  const bytes = Buffer.allocUnsafeSlow(length * 2 + SLACK);
  return { bytes, view: new DataView(bytes.buffer) };
}

/** The result is good until the next call. */
export function bytesOf(text: string): Bytes {
  if (text === latest.text) return latest;
  const { bytes, view } = roomFor(text.length);
  const isAscii = Buffer.byteLength(text) === text.length;
  // Cutting a character down to its low byte could turn it into a digit.
  bytes.write(isAscii ? text : text.replace(/[\u0080-\uffff]/g, '\xff'), 'latin1');
  latest = { text, bytes, view, isAscii };
  return latest;
}
