// Reads an accepted ESS file that was given as the spec. Settings are compiled synchronously, and so is this.

import { fstatSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { learnForRun } from '../learning/for-run.js';
import { runPasses, soundLines } from '../learning/passes.js';
import type { Lines } from '../records/lines.js';
import { readBytes } from '../settings/documents/read.js';
import type { OpenFile } from '../settings/spec/load.js';
import type { Spec } from '../settings/spec/spec.js';
import { Splitter } from '../stages/split/splitter.js';
import { Scratch } from '../storage/temp-file.js';
import { attempt, UsageError } from '../values/errors.js';
import { gunzipWhole } from '../values/gzip.js';
import { hideSsns } from '../values/identity.js';
import { CHUNK_BYTES } from '../values/limits.js';
import { isGzip } from '../values/signatures.js';

/** Node can unpack gzip synchronously only all at once. */
const MOST_UNPACKED_BYTES = 32 * 2 ** 20;

/** Starts again with each call. */
type Chunks = () => Iterable<Buffer>;

function unpacked({ path, descriptor, start }: OpenFile): Buffer {
  const packed = Buffer.concat([start, readBytes(path, descriptor, MOST_UNPACKED_BYTES)]);
  const bytes = packed.length > MOST_UNPACKED_BYTES ? undefined : gunzipWhole(packed, path, MOST_UNPACKED_BYTES);
  if (bytes) return bytes;
  throw new UsageError(
    `${path}: limit-exceeded: as a spec, a gzip file may hold ${MOST_UNPACKED_BYTES / 2 ** 20} MiB. Unpack it, or run rsa-ess spec learn on it.`,
  );
}

function* restOfFile({ path, descriptor, start }: OpenFile): Generator<Buffer> {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let at = start.length; ; ) {
    const count = attempt(`read ${path}`, () => readSync(descriptor, buffer, 0, buffer.length, at));
    if (count === 0) return;
    at += count;
    yield buffer.subarray(0, count);
  }
}

/** What a pipe holds beyond its start is copied to a temporary file. */
function restOfPipe({ path, descriptor }: OpenFile, scratch: Scratch): Chunks {
  const next = (): Buffer => readBytes(path, descriptor, CHUNK_BYTES);
  let chunk = next();
  if (chunk.length === 0) return () => [];
  const copy = scratch.file();
  for (; chunk.length > 0; chunk = next()) copy.append(chunk);
  return () => copy.chunks();
}

function chunksOf(file: OpenFile, scratch: Scratch): Chunks {
  if (isGzip(file.start)) {
    const bytes = unpacked(file);
    return () => [bytes];
  }
  const rest = fstatSync(file.descriptor).isFile() ? () => restOfFile(file) : restOfPipe(file, scratch);
  return function* () {
    yield file.start;
    yield* rest();
  };
}

export function specOfAcceptedFile(file: OpenFile, tempDir?: string): Pick<Spec, 'given' | 'notes'> {
  const scratch = new Scratch({ tempDir });
  const source = { name: hideSsns(basename(file.path)) };
  try {
    const chunks = chunksOf(file, scratch);
    return runPasses(learnForRun(source, scratch), function* (): Generator<Lines> {
      // The header was recognised, so EBCDIC needs no option. A file in another encoding is still read in its own.
      const splitter = new Splitter('ebcdic');
      for (const chunk of chunks()) for (const lines of splitter.push(chunk)) yield soundLines(source, lines);
      for (const lines of splitter.end()) yield soundLines(source, lines);
    });
  } finally {
    scratch.close();
  }
}
