import { isAscii, isUtf8 } from 'node:buffer';
import { decodeEbcdic, decodeUtf8OrWindows1252, decodeWindows1252, type Encoding } from '../../values/charsets.js';

/** Turns each chunk into UTF-8 bytes or into text. Without a chunk, it gives what it has held back. */
export type ChunkDecoder = (chunk?: Buffer) => Buffer | string;

const NOTHING = Buffer.alloc(0);
const LONGEST_HELD_RUN = 4096;

/** Holds back a final run of high bytes, so that where chunks happen to end cannot change how it is read. */
function utf8OrWindows1252(): ChunkDecoder {
  let held = NOTHING;
  return (chunk) => {
    const bytes = held.length > 0 ? Buffer.concat([held, chunk ?? NOTHING]) : (chunk ?? NOTHING);
    let end = bytes.length;
    while (chunk && end > 0 && bytes[end - 1] >= 0x80) end--;
    if (bytes.length - end > LONGEST_HELD_RUN) end = bytes.length;
    held = end < bytes.length ? Buffer.from(bytes.subarray(end)) : NOTHING;
    const ready = bytes.subarray(0, end);
    return isAscii(ready) || isUtf8(ready) ? ready : decodeUtf8OrWindows1252(ready);
  };
}

export function chunkDecoder(encoding: Encoding): ChunkDecoder {
  if (encoding === 'utf-8') return utf8OrWindows1252();
  if (encoding === 'ebcdic') return (chunk = NOTHING) => decodeEbcdic(chunk);
  if (encoding === 'windows-1252') return (chunk = NOTHING) => decodeWindows1252(chunk);
  const decoder = new TextDecoder(encoding);
  return (chunk) => decoder.decode(chunk, { stream: chunk !== undefined });
}
