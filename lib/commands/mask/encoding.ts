// A masked file keeps the encoding of the real one, since the encoding may be what is wrong with it.
import { decodeEbcdic, decodeUtf8OrWindows1252, decodeWindows1252, type Encoding } from '../../values/charsets.js';

function inverseOf(decode: (bytes: Buffer) => string): (text: string) => Buffer {
  const characters = decode(Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)));
  const byteOf = new Uint8Array(2 ** 16);
  for (let byte = 255; byte >= 0; byte--) byteOf[characters.charCodeAt(byte)] = byte;
  return (text) => {
    const bytes = Buffer.allocUnsafe(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = byteOf[text.charCodeAt(at)];
    return bytes;
  };
}

const BEYOND_ASCII = /[\u0080-\uffff]/;
const encodeWindows1252 = inverseOf(decodeWindows1252);

export const ENCODERS: Record<Encoding, (text: string) => Buffer> = {
  'utf-8': (text) => Buffer.from(text),
  'utf-16le': (text) => Buffer.from(text, 'utf16le'),
  'utf-16be': (text) => Buffer.from(text, 'utf16le').swap16(),
  'windows-1252': (text) => (BEYOND_ASCII.test(text) ? encodeWindows1252(text) : Buffer.from(text, 'latin1')),
  ebcdic: inverseOf(decodeEbcdic),
};

/** For a line that was read as Windows-1252 but may be UTF-8: `change` gets its true characters, and its encoding stays. */
export function changeEightBitLine(line: string, change: (line: string) => string): string {
  if (!BEYOND_ASCII.test(line)) return change(line);
  const bytes = encodeWindows1252(line);
  const characters = decodeUtf8OrWindows1252(bytes);
  if (characters === line) return change(line);
  return decodeWindows1252(Buffer.from(change(characters)));
}
