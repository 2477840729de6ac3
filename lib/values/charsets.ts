import { isAscii, isUtf8 } from 'node:buffer';
import { UsageError } from './errors.js';

export const ENCODINGS = ['utf-8', 'utf-16le', 'utf-16be', 'windows-1252', 'ebcdic'] as const;
export type Encoding = (typeof ENCODINGS)[number];

export function requireKnownEncoding(encoding: Encoding | undefined): void {
  if (encoding !== undefined && !ENCODINGS.includes(encoding))
    throw new UsageError(`The encoding must be one of ${ENCODINGS.join(', ')}.`);
}

// Node's TextDecoder has no EBCDIC, and some releases read Windows-1252 as Latin-1.
const WINDOWS_1252_FROM_128 =
  '\u20ac\u0081\u201a\u0192\u201e\u2026\u2020\u2021\u02c6\u2030\u0160\u2039\u0152\u008d\u017d\u008f' +
  '\u0090\u2018\u2019\u201c\u201d\u2022\u2013\u2014\u02dc\u2122\u0161\u203a\u0153\u009d\u017e\u0178';
/** IBM code page 037 as Latin-1, with its NL (0x15) as a line feed. */
const EBCDIC = Buffer.from(
  '000102039c09867f978d8e0b0c0d0e0f101112139d0a08871819928f1c1d1e1f80818283840a171b88898a8b8c05060790911693' +
    '9495960498999a9b14159e1a20a0e2e4e0e1e3e5e7f1a22e3c282b7c26e9eaebe8edeeefecdf21242a293bac2d2fc2c4c0c1c3c5' +
    'c7d1a62c255f3e3ff8c9cacbc8cdcecfcc603a2340273d22d8616263646566676869abbbf0fdfeb1b06a6b6c6d6e6f707172aaba' +
    'e6b8c6a4b57e737475767778797aa1bfd0dddeae5ea3a5b7a9a7b6bcbdbe5b5dafa8b4d77b414243444546474849adf4f6f2f3f5' +
    '7d4a4b4c4d4e4f505152b9fbfcf9faff5cf7535455565758595ab2d4d6d2d3d530313233343536373839b3dbdcd9da9f',
  'hex',
);

export function decodeWindows1252(bytes: Buffer): string {
  if (isAscii(bytes)) return bytes.toString('latin1');
  return bytes.toString('latin1').replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252_FROM_128[byte.charCodeAt(0) - 128]);
}

export function decodeEbcdic(bytes: Buffer): string {
  return Buffer.from(bytes.map((byte) => EBCDIC[byte])).toString('latin1');
}

/** Reads each run of high bytes as UTF-8 if it is valid, else as Windows-1252, so joined files need no common encoding. */
export function decodeUtf8OrWindows1252(bytes: Buffer): string {
  if (isAscii(bytes) || isUtf8(bytes)) return bytes.toString('utf8');
  return bytes.toString('latin1').replace(/[\x80-\xff]+/g, (run) => {
    const high = Buffer.from(run, 'latin1');
    return isUtf8(high) ? high.toString('utf8') : decodeWindows1252(high);
  });
}

/** How many bytes `detectEncoding` looks at. */
export const DETECTION_BYTES = 1024;
const EBCDIC_SAMPLE_BYTES = 64;

/** In code page 037: the blank, the tab, the line ends and `.,-";|*=`. Letters and digits are above 0x80. */
const EBCDIC_MARKS = [0x40, 0x05, 0x0d, 0x15, 0x25, 0x4b, 0x6b, 0x60, 0x7f, 0x5e, 0x4f, 0x5c, 0x7e];

function isEbcdic(head: Buffer): boolean {
  if (head.some((byte) => byte === 0x20 || byte === 0x0a || (byte >= 0x2c && byte <= 0x39))) return false;
  // A heading in another script, or a line of box-drawing characters, is all high bytes too.
  const isHighUtf8 = (cut: number): boolean => {
    const text = head.subarray(0, head.length - cut);
    return !isAscii(text) && isUtf8(text);
  };
  if ([0, 1, 2, 3].some(isHighUtf8)) return false;
  return head.filter((byte) => byte > 0x80 || EBCDIC_MARKS.includes(byte)).length > head.length * 0.8;
}

/** Packed and binary fields hold control characters. One run of them may be a stray, and NULs alone are filler. */
function hasBinaryFields(text: string): boolean {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
  return (text.match(/[\x01-\x08\x0e-\x19\x1c-\x1f]+|\0\f/g)?.length ?? 0) > 1;
}

export function detectEncoding(start: Buffer): { encoding: Encoding | 'utf-32'; markLength: number } {
  const text = start.toString('latin1', 0, DETECTION_BYTES);
  const hex = start.toString('hex', 0, 4);
  if (hex.startsWith('efbbbf')) return { encoding: 'utf-8', markLength: 3 };
  // A record may start with a packed field, which can look like any mark. The digits of its SSN cannot.
  if (/[\xf0-\xf9]{8}/.test(text) && !/\d{8}/.test(text)) return { encoding: 'ebcdic', markLength: 0 };
  // Binary bytes can happen to be UTF-8, but each is a column of its own.
  if (/\d{8}/.test(text)) return { encoding: hasBinaryFields(text) ? 'windows-1252' : 'utf-8', markLength: 0 };
  if (/^(fffe0000|0000feff|000000(?!00)|(?!00)..000000)/.test(hex)) return { encoding: 'utf-32', markLength: 0 };
  if (hex.startsWith('fffe')) return { encoding: 'utf-16le', markLength: 2 };
  if (hex.startsWith('feff')) return { encoding: 'utf-16be', markLength: 2 };
  if (/^((?!00)..00){2}/.test(hex)) return { encoding: 'utf-16le', markLength: 0 };
  if (/^(00(?!00)..){2}/.test(hex)) return { encoding: 'utf-16be', markLength: 0 };
  return { encoding: isEbcdic(start.subarray(0, EBCDIC_SAMPLE_BYTES)) ? 'ebcdic' : 'utf-8', markLength: 0 };
}

/** Decodes a small file that is read whole, such as a configuration. */
export function decodeWhole(bytes: Buffer): string {
  const { encoding, markLength } = detectEncoding(bytes);
  const body = bytes.subarray(markLength);
  if (encoding === 'utf-16le' || encoding === 'utf-16be') return new TextDecoder(encoding).decode(body);
  return encoding === 'ebcdic' ? decodeEbcdic(body) : decodeUtf8OrWindows1252(body);
}
