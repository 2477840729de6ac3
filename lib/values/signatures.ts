// What a file is, by its first bytes.

/** A tar archive shows itself only in its first block. */
export const SIGNATURE_BYTES = 512;

export const isGzip = (start: Buffer): boolean => start[0] === 0x1f && start[1] === 0x8b;
export const isZip = (start: Buffer): boolean => start.toString('latin1', 0, 4) === 'PK\x03\x04';

const UNPACK = 'Unpack it, and name the unpacked file in the command.';
const DECRYPT = 'Decrypt it, and name the decrypted file in the command.';
const EXPORT = 'Export the data again, as .xlsx without a password or as CSV.';

const hex = (text: string): string => Buffer.from(text, 'latin1').toString('hex');

/** A CRA record that starts with a packed field can match a short signature. An SSN further on tells them apart. */
const withoutSsn = (mark: string): string => `(${mark})(?!(..)*([3f]\\d){8})`;

/** Each pattern is for the start of a file in hexadecimal. */
const UNREADABLE: [pattern: string, what: string, fix: string][] = [
  ['d0cf11e0', 'an old Excel (.xls) workbook, or one with a password', EXPORT],
  [hex('%PDF'), 'a PDF', EXPORT],
  [`${hex('PAR1')}15`, 'a Parquet file', EXPORT],
  [hex('SQLite format 3\0'), 'an SQLite database', EXPORT],
  [hex('-----BEGIN PGP MESSAGE'), 'encrypted with PGP', DECRYPT],
  [withoutSsn('(85....|84..|c1c[01]..)03|(8c|c3)0d04'), 'encrypted with PGP', DECRYPT],
  ['1f8b', 'a gzip archive inside other gzip archives', UNPACK],
  ['504b(0304|0506|0708|3030504b)', 'a zip archive', UNPACK],
  ['377abcaf', 'a 7-Zip archive', UNPACK],
  [hex('Rar!'), 'a RAR archive', UNPACK],
  [`${hex('BZh')}3[1-9]`, 'a bzip2 archive', UNPACK],
  ['fd377a58', 'an xz archive', UNPACK],
  [withoutSsn('5d0000'), 'an LZMA archive', UNPACK],
  [`${hex('LZIP')}0[01]`, 'an lzip archive', UNPACK],
  ['28b52ffd|5.2a4d18', 'a Zstandard archive', UNPACK],
  ['04224d18|02214c18', 'an LZ4 archive', UNPACK],
  ['894c5a4f', 'an lzop archive', UNPACK],
  ['ff060000734e6150', 'a Snappy archive', UNPACK],
  [withoutSsn('1f(9d|a0|1e)'), 'a compress (.Z) archive', UNPACK],
  [withoutSsn('78(01|9c|da)'), 'a zlib archive', UNPACK],
  [`${hex('MSCF')}0000`, 'a cabinet (.cab) archive', UNPACK],
  [hex('!<arch>'), 'an ar archive', UNPACK],
  // A CRA file could start with these digits, but has no NUL after them.
  [`${hex('07070')}3[127](3.|[46][1-6]){70}((?!0[0ad])..)+00|c771(..){25,}00`, 'a cpio archive', UNPACK],
  // A name that is filled up with NULs, and then the mode and the owner in octal.
  [
    '(..){257}7573746172(00|20)|((?!0[ad])..){99}00((3[0-7]|20|00){6}3[0-7](20|00)|(3[0-7]|20){6}2000){3}',
    'a tar archive',
    UNPACK,
  ],
];

/** One pattern for all, since a run may read thousands of files. */
const ANY_UNREADABLE = new RegExp(`^(${UNREADABLE.map(([pattern]) => pattern).join('|')})`);

/** Why a file cannot be read as text, if it is of a known other kind. */
export function otherKindOf(start: Buffer): { message: string; fix: string } | undefined {
  const digits = start.toString('hex', 0, SIGNATURE_BYTES);
  if (!ANY_UNREADABLE.test(digits)) return undefined;
  const [, what, fix] = UNREADABLE.find(([pattern]) => new RegExp(`^(${pattern})`).test(digits)) ?? [];
  return fix === undefined ? undefined : { message: `The file is ${what}.`, fix };
}
