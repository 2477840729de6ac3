import { type Lines, linesOf, plainFacts } from '../../records/lines.js';
import { type Encoding, requireKnownEncoding } from '../../values/charsets.js';
import { gunzipChunks, MOST_GZIP_LAYERS } from '../../values/gzip.js';
import { isGzip, isZip, otherKindOf, SIGNATURE_BYTES } from '../../values/signatures.js';
import type { Context } from '../context.js';
import { Splitter } from './splitter.js';

export interface SplitOptions {
  /** Needed only for EBCDIC; the others are recognised. */
  encoding?: Encoding;
  /** The name or number of a workbook's sheet. */
  sheet?: string;
}

async function peek(chunks: AsyncIterable<Buffer>): Promise<[start: Buffer, all: AsyncIterable<Buffer>]> {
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
  return [start, all()];
}

async function* split(chunks: AsyncIterable<Buffer>, splitter: Splitter): AsyncGenerator<Lines> {
  for await (const chunk of chunks) for (const lines of splitter.push(chunk)) yield lines;
  for (const lines of splitter.end()) yield lines;
}

function refusal(problem: Lines['problem']): Lines {
  return { ...linesOf('', 0, plainFacts()), problem };
}

/** Whether the first chunk of a file of this size shows that it needs no unpacking. */
export function isText(start: Buffer, size = Number.POSITIVE_INFINITY): boolean {
  return start.length >= Math.min(size, SIGNATURE_BYTES) && !otherKindOf(start);
}

/** The lines of text, gzip or a workbook. A chunk is used up before the next is asked for. */
export async function* splitBytes(
  chunks: AsyncIterable<Buffer>,
  name: string,
  options: SplitOptions,
  context: Pick<Context, 'scratch' | 'coverage'>,
): AsyncGenerator<Lines> {
  requireKnownEncoding(options.encoding);
  let [start, bytes] = await peek(chunks);
  for (let layer = 0; layer < MOST_GZIP_LAYERS && isGzip(start); layer++)
    [start, bytes] = await peek(gunzipChunks(bytes, name));
  const otherKind = otherKindOf(start);
  if (isZip(start)) {
    const { WorkbookProblem, workbookAsCsv } =
      require('./workbook/workbook.js') as typeof import('./workbook/workbook.js');
    try {
      yield* split(workbookAsCsv(bytes, name, options.sheet, context), new Splitter('utf-8', true));
    } catch (error) {
      if (!(error instanceof WorkbookProblem)) throw error;
      yield refusal({ rule: error.rule, message: error.message, fix: error.fix });
    }
  } else if (otherKind) {
    for await (const _ of bytes) break;
    yield refusal({ rule: 'format-unknown', ...otherKind });
  } else {
    yield* split(bytes, new Splitter(options.encoding));
  }
}
