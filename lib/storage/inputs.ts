import { closeSync, constants, createReadStream, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { attempt, fileError, UsageError } from '../values/errors.js';
import { CHUNK_BYTES } from '../values/limits.js';
import { identityOfStats, statExactly } from './identity.js';
import { entriesIn, expandWildcards, type NameOrder } from './wildcards.js';

/** The path of a file or folder, a stream of bytes, or a stream with the name that findings should give it. */
export type InputSource =
  string | AsyncIterable<Uint8Array | string> | { name: string; bytes: AsyncIterable<Uint8Array | string> };

export interface InputFile {
  name?: string;
  /** Known for a regular file, and only for one. */
  size?: number;
  /** Equal for all the names of one file. */
  identity?: string;
  /** A chunk is good until the next is asked for. The signal ends a wait for a named pipe. */
  chunks(signal?: AbortSignal): AsyncIterable<Buffer>;
}

/** The read buffer of the file that was closed last. With one for each, thousands of files would fill memory. */
let spareBuffer: Buffer | undefined;

async function* fileChunks(path: string): AsyncGenerator<Buffer> {
  const descriptor = attempt(`read ${path}`, () => openSync(path, 'r'));
  const buffer = spareBuffer ?? Buffer.allocUnsafe(CHUNK_BYTES);
  spareBuffer = undefined;
  const read = (): number => attempt(`read ${path}`, () => readSync(descriptor, buffer));
  try {
    for (let count = read(); count > 0; count = read()) yield buffer.subarray(0, count);
  } finally {
    closeSync(descriptor);
    spareBuffer = buffer;
  }
}

function toBuffer(chunk: Uint8Array | string): Buffer {
  return typeof chunk === 'string' ? Buffer.from(chunk) : Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
}

async function* streamChunks(bytes: AsyncIterable<Uint8Array | string>, name = 'the input'): AsyncGenerator<Buffer> {
  try {
    for await (const chunk of bytes) yield toBuffer(chunk);
  } catch (error) {
    throw fileError(`read ${name}`, error);
  }
}

/** Linux can say when a named pipe has bytes. A thread that waited for them could be stopped by nothing. */
function openDevice(path: string, isPipe: boolean, signal?: AbortSignal): Readable {
  if (!isPipe || (require('node:os') as typeof import('node:os')).platform() !== 'linux')
    return createReadStream(path, { signal });
  const { Socket } = require('node:net') as typeof import('node:net');
  const fd = attempt(`read ${path}`, () => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK));
  return new Socket({ fd, readable: true, writable: false, signal });
}

/** Puts `2025-9` before `2025-10`. */
export const byNumbersInNames: NameOrder = (a, b) => {
  const [first, second] = [a, b].map((name) => name.replace(/\d+/g, (digits) => digits.padStart(20, '0')));
  return first < second ? -1 : Number(first > second);
};

function filesAt(
  path: string,
  skipped: ReadonlySet<string | undefined>,
  isListed: boolean,
  order?: NameOrder,
): InputFile[] {
  const stats = attempt(`read ${path}`, () => statExactly(path));
  if (stats.isDirectory()) {
    return entriesIn(path, order).flatMap(({ name }) => filesAt(join(path, name), skipped, false, order));
  }
  if (!stats.isFile()) {
    const isPipe = stats.isFIFO();
    return [{ name: path, chunks: (signal) => streamChunks(openDevice(path, isPipe, signal), path) }];
  }
  const identity = attempt(`read ${path}`, () => identityOfStats(path, stats));
  // A closure over the stats would keep a KiB for each file.
  const size = Number(stats.size);
  if (!isListed && skipped.has(identity)) return [];
  return [{ name: path, size, identity, chunks: () => fileChunks(path) }];
}

async function* noChunks(): AsyncGenerator<Buffer> {}

/** A Buffer can be iterated too, but gives numbers. */
function isStream(value: unknown): value is AsyncIterable<Uint8Array | string> {
  return !ArrayBuffer.isView(value) && (Symbol.asyncIterator in Object(value) || Symbol.iterator in Object(value));
}

/** Opens folders and wildcards, in name order. A file found through one is left out if its identity is among `skipped`. */
export function listInputs(
  sources: InputSource | readonly InputSource[] = [],
  skipped: ReadonlySet<string | undefined> = new Set(),
  order?: NameOrder,
): InputFile[] {
  return [sources].flat().flatMap((source): InputFile[] => {
    if (typeof source === 'string') {
      const matches = expandWildcards(source, order);
      const files = (matches ?? [source]).flatMap((path) => filesAt(path, skipped, !matches, order));
      // An empty folder reads as an empty file, and so gets its finding.
      return files.length > 0 ? files : [{ name: source, size: 0, chunks: noChunks }];
    }
    if (!isStream(source) && !isStream(source?.bytes))
      throw new UsageError('An input must be a path, a stream of bytes, or { name, bytes } with such a stream.');
    if ('bytes' in source && 'name' in source)
      return [{ name: source.name, chunks: () => streamChunks(source.bytes, source.name) }];
    return [{ chunks: () => streamChunks(source) }];
  });
}
