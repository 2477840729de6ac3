import { pipeline, Readable } from 'node:stream';
import { type Lines, linesOf, plainFacts } from '../../records/lines.js';
import { ENCODINGS, type Encoding } from '../../values/charsets.js';
import { FileError, messageOf, systemCode, UsageError } from '../../values/errors.js';
import { CHUNK_BYTES } from '../../values/limits.js';
import type { Context } from '../context.js';
import { Splitter } from './splitter.js';

export interface SplitOptions {
  /** Needed only for EBCDIC; the others are recognised. */
  encoding?: Encoding;
  /** The name or number of a workbook's sheet. */
  sheet?: string;
}

const SIGNATURE_BYTES = 4;
const GZIP = '1f8b';
const ZIP = '504b0304';
const UNREADABLE: Record<string, string> = {
  d0cf11e0: 'an old Excel (.xls) workbook, or one with a password',
  '25504446': 'a PDF',
  '377abcaf': 'a 7-Zip archive',
  '52617221': 'a RAR archive',
  '425a6839': 'a bzip2 archive',
  fd377a58: 'an xz archive',
  '28b52ffd': 'a Zstandard archive',
};

async function peek(chunks: AsyncIterable<Buffer>): Promise<[signature: string, all: AsyncIterable<Buffer>]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let start: Buffer = Buffer.alloc(0);
  while (start.length < SIGNATURE_BYTES) {
    const next = await iterator.next();
    if (next.done) break;
    // Only a chunk that is too short is copied, since reading the next one may overwrite it.
    start =
      start.length === 0 && next.value.length >= SIGNATURE_BYTES ? next.value : Buffer.concat([start, next.value]);
  }
  async function* all(): AsyncGenerator<Buffer> {
    try {
      yield start;
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
    } finally {
      await iterator.return?.();
    }
  }
  return [start.toString('hex', 0, SIGNATURE_BYTES), all()];
}

async function* gunzip(chunks: AsyncIterable<Buffer>, name: string): AsyncGenerator<Buffer> {
  async function* copies(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) yield Buffer.from(chunk); // The reader reuses its buffer.
  }

  const { createGunzip } = require('node:zlib') as typeof import('node:zlib');
  try {
    yield* pipeline(Readable.from(copies(), { objectMode: false }), createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
  } catch (error) {
    if (!systemCode(error)?.startsWith('Z_')) throw error;
    throw new FileError(`Cannot read ${name}: the gzip archive is cut off or damaged (${messageOf(error)}).`, error);
  }
}

async function* split(chunks: AsyncIterable<Buffer>, splitter: Splitter): AsyncGenerator<Lines> {
  for await (const chunk of chunks) for (const lines of splitter.push(chunk)) yield lines;
  for (const lines of splitter.end()) yield lines;
}

function refusal(problem: Lines['problem']): Lines {
  return { ...linesOf('', 0, plainFacts()), problem };
}

/** The lines of text, gzip or a workbook. A chunk is used up before the next is asked for. */
export async function* splitBytes(
  chunks: AsyncIterable<Buffer>,
  name: string,
  options: SplitOptions,
  context: Pick<Context, 'scratch' | 'coverage'>,
): AsyncGenerator<Lines> {
  if (options.encoding !== undefined && !ENCODINGS.includes(options.encoding))
    throw new UsageError(`encoding must be one of ${ENCODINGS.join(', ')}.`);
  let [signature, bytes] = await peek(chunks);
  // A download can pack a packed file again.
  for (let depth = 0; depth < 2 && signature.startsWith(GZIP); depth++)
    [signature, bytes] = await peek(gunzip(bytes, name));
  if (signature in UNREADABLE) {
    for await (const _ of bytes) break;
    const fix = UNREADABLE[signature].endsWith('archive')
      ? 'Unpack it, and name the unpacked file in the command.'
      : 'Export the data again, as .xlsx without a password or as CSV.';
    yield refusal({ rule: 'format-unknown', message: `The file is ${UNREADABLE[signature]}.`, fix });
  } else if (signature === ZIP) {
    const { WorkbookProblem, workbookAsCsv } = require('./workbook.js') as typeof import('./workbook.js');
    try {
      yield* split(workbookAsCsv(bytes, name, options.sheet, context), new Splitter('utf-8', true));
    } catch (error) {
      if (!(error instanceof WorkbookProblem)) throw error;
      yield refusal({ rule: error.rule, message: error.message, fix: error.fix });
    }
  } else {
    yield* split(bytes, new Splitter(options.encoding));
  }
}
