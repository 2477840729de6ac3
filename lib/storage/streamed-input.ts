// An input that a program hands over piece by piece: bytes, or rows as objects.

import { fileError, UsageError } from '../values/errors.js';
import { CHUNK_BYTES } from '../values/limits.js';
import { jsonLineOf } from '../values/row-values.js';

export type Pieces = Iterable<unknown> | AsyncIterable<unknown>;

/** A Buffer can be iterated too, but gives numbers. */
export function isPieces(value: unknown): value is Pieces {
  return !ArrayBuffer.isView(value) && (Symbol.asyncIterator in Object(value) || Symbol.iterator in Object(value));
}

const isRow = (piece: unknown): boolean => typeof piece === 'object' && piece !== null && !ArrayBuffer.isView(piece);

function toBuffer(piece: unknown): Buffer {
  if (typeof piece === 'string') return Buffer.from(piece);
  if (ArrayBuffer.isView(piece)) return Buffer.from(piece.buffer, piece.byteOffset, piece.byteLength);
  throw new UsageError('An input must give only bytes, or only rows that are objects.');
}

/** Its first piece shows whether it holds bytes or rows. Rows become JSON Lines, and so have a place in a rejects file. */
export class StreamedInput {
  private readonly pieces: AsyncGenerator<unknown>;
  private first?: Promise<IteratorResult<unknown>>;

  constructor(source: Pieces, name = 'the input') {
    this.pieces = (async function* () {
      try {
        yield* source;
      } catch (error) {
        throw fileError(`read ${name}`, error);
      }
    })();
  }

  private peek(): Promise<IteratorResult<unknown>> {
    this.first ??= this.pieces.next();
    return this.first;
  }

  async holdsRows(): Promise<boolean> {
    return isRow((await this.peek()).value);
  }

  async *chunks(): AsyncGenerator<Buffer> {
    const holdsRows = await this.holdsRows();
    let lines = '';
    try {
      for (let next = await this.peek(); !next.done; next = await this.pieces.next()) {
        if (!holdsRows) yield toBuffer(next.value);
        else for (const row of Array.isArray(next.value) ? next.value : [next.value]) lines += jsonLineOf(row);
        if (lines.length < CHUNK_BYTES / 2) continue;
        yield Buffer.from(lines);
        lines = '';
      }
      if (lines !== '') yield Buffer.from(lines);
    } finally {
      await this.close();
    }
  }

  /** Lets the source, such as a database's cursor, free what it holds. */
  async close(): Promise<void> {
    await this.pieces.return(undefined);
  }
}
