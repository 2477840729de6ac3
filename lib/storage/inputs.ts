import { closeSync, constants, createReadStream, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { attempt, UsageError } from '../values/errors.js';
import { CHUNK_BYTES } from '../values/limits.js';
import { identityOfStats, statExactly } from './identity.js';
import { isPieces, StreamedInput } from './streamed-input.js';
import { expandWildcards, type NameOrder, namesIn } from './wildcards.js';

/** The path of a file or folder, a stream of bytes, or a stream with the name that findings should give it. */
export type InputSource =
  string | AsyncIterable<Uint8Array | string> | { name: string; bytes: AsyncIterable<Uint8Array | string> };

/** Objects, or arrays of them, whose keys are a table's titles. */
export type Rows = Iterable<object> | AsyncIterable<object>;

/** Rows, or rows with the name that findings should give them. */
export type RowSource = Rows | { name: string; rows: Rows };

type AnySource = InputSource | RowSource;

export type AnyInputs = AnySource | readonly AnySource[];

export interface InputFile {
  name?: string;
  /** Known for a regular file, and only for one. */
  size?: number;
  /** Equal for all the names of one file. */
  identity?: string;
  /** A chunk is good until the next is asked for. The signal ends a wait for a named pipe. */
  chunks(signal?: AbortSignal): AsyncIterable<Buffer>;
  /** Set for what a program hands over, unless it has said that it is bytes. */
  streamed?: StreamedInput;
}

/** The read buffer of the file that was closed last. With one for each, thousands of files would fill memory. */
let spareBuffer: Buffer | undefined;

function* fileChunks(path: string): Generator<Buffer> {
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

async function* awaitedChunks(path: string): AsyncGenerator<Buffer> {
  yield* fileChunks(path);
}

/** A function of its own, since a closure over the stats would keep a KiB for each file. */
function regularFile(name: string, size: number, identity: string): InputFile {
  return { name, size, identity, chunks: () => awaitedChunks(name) };
}

/** The chunks of a regular file, without waiting. Any other input gives none. */
export function chunksNow({ name, identity }: InputFile): Iterable<Buffer> {
  return name !== undefined && identity !== undefined ? fileChunks(name) : [];
}

/** Linux can say when a named pipe has bytes. A thread that waited for them could be stopped by nothing. */
function openDevice(path: string, isPipe: boolean, signal?: AbortSignal): Readable {
  if (!isPipe || (require('node:os') as typeof import('node:os')).platform() !== 'linux')
    return createReadStream(path, { signal });
  const { Socket } = require('node:net') as typeof import('node:net');
  const fd = attempt(`read ${path}`, () => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK));
  return new Socket({ fd, readable: true, writable: false, signal });
}

/** A joined path is a tree of strings, which takes several times the memory of its text. */
const inOnePiece = (path: string): string => JSON.parse(JSON.stringify(path));

function filesAt(
  path: string,
  skipped: ReadonlySet<string | undefined>,
  isListed: boolean,
  order?: NameOrder,
): InputFile[] {
  const stats = attempt(`read ${path}`, () => statExactly(path));
  if (stats.isDirectory()) {
    return namesIn(path, order).flatMap((name) => filesAt(inOnePiece(join(path, name)), skipped, false, order));
  }
  if (!stats.isFile()) {
    const isPipe = stats.isFIFO();
    return [{ name: path, chunks: (signal) => new StreamedInput(openDevice(path, isPipe, signal), path).chunks() }];
  }
  const identity = attempt(`read ${path}`, () => identityOfStats(path, stats));
  return !isListed && skipped.has(identity) ? [] : [regularFile(path, Number(stats.size), identity)];
}

async function* noChunks(): AsyncGenerator<Buffer> {}

function streamedFileOf(source: Exclude<AnySource, string>): InputFile {
  const { name, bytes, rows } = (isPieces(source) ? {} : Object(source)) as Record<string, unknown>;
  const pieces = [source, bytes, rows].find(isPieces);
  if (!pieces)
    throw new UsageError(
      'An input must be a path, a stream of bytes, an iterable of rows, { name, bytes } or { name, rows }.',
    );
  const ownName = typeof name === 'string' ? name : undefined;
  const input = new StreamedInput(pieces, ownName);
  return { name: ownName, chunks: () => input.chunks(), streamed: pieces === bytes ? undefined : input };
}

/** An array of rows, or of arrays of them, is one input and not a list of inputs. */
export function withRowsAsOne(inputs: AnyInputs): AnyInputs {
  if (!Array.isArray(inputs)) return inputs;
  const [first] = inputs.every(Array.isArray) ? inputs.flat() : inputs;
  if (typeof first !== 'object' || first === null || first instanceof URL) return inputs;
  const holdsData = (value: unknown): boolean => isPieces(value) || ArrayBuffer.isView(value);
  const isInput = holdsData(first) || ('name' in first && [first.bytes, first.rows].some(holdsData));
  return isInput ? inputs : [inputs as Rows];
}

/** Opens folders and wildcards, in name order. A file found through one is left out if its identity is among `skipped`. */
export function listInputs(
  inputs: AnyInputs = [],
  skipped: ReadonlySet<string | undefined> = new Set(),
  order?: NameOrder,
): InputFile[] {
  const sources: readonly AnySource[] = Array.isArray(inputs) ? inputs : [inputs];
  return sources.flatMap((source): InputFile[] => {
    if (typeof source !== 'string') return [streamedFileOf(source)];
    const matches = expandWildcards(source, order);
    const files = (matches ?? [source]).flatMap((path) => filesAt(path, skipped, !matches, order));
    // An empty folder reads as an empty file, and so gets its finding.
    return files.length > 0 ? files : [{ name: source, size: 0, chunks: noChunks }];
  });
}
