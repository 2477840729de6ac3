import { closeSync, openSync, readSync } from 'node:fs';
import { decodeWhole } from '../../values/charsets.js';
import { attempt, UsageError } from '../../values/errors.js';
import { gunzipWhole } from '../../values/gzip.js';
import { LIMITS } from '../../values/limits.js';
import { otherKindOf } from '../../values/signatures.js';
import type { Document } from './document.js';

/** Opens a file for as long as `work` takes. */
export function withFile<T>(path: string, work: (descriptor: number) => T): T {
  const descriptor = attempt(`read ${path}`, () => openSync(path, 'r'));
  try {
    return work(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** The next bytes of an open file. There are fewer than `most` only at its end. */
export function readBytes(path: string, descriptor: number, most: number): Buffer {
  const buffer = Buffer.allocUnsafe(most);
  let length = 0;
  for (let count = 1; count > 0 && length < most; length += count)
    count = attempt(`read ${path}`, () => readSync(descriptor, buffer, length, most - length, null));
  return buffer.subarray(0, length);
}

/** The text of a small file in any of the encodings and line ends that editors save. */
export function textOfBytes(read: Buffer, path: string, most: number): string {
  const bytes = read.length > most ? undefined : gunzipWhole(read, path, most);
  if (!bytes)
    throw new UsageError(
      `${path}: limit-exceeded: the file is larger than ${most / 2 ** 20} MiB. Is it the right file?`,
    );
  const otherKind = otherKindOf(bytes);
  if (otherKind) throw new UsageError(`${path}: ${otherKind.message} A text file is wanted here.`);
  return decodeWhole(bytes).replace(/\r\n?/g, '\n').replaceAll('\x1a', '');
}

export function readText(path: string, most: number = LIMITS.documentBytes): string {
  return withFile(path, (descriptor) => textOfBytes(readBytes(path, descriptor, most + 1), path, most));
}

/** Reads YAML or JSON. */
export function readDocument(path: string): Document {
  return documentFromText(readText(path), path);
}

export function documentFromText(source: string, path: string): Document {
  // Text pasted from a web page or a mail is indented with no-break spaces, and may have a Markdown fence.
  const text = source.replaceAll('\u00a0', ' ').replace(/^```\w* *$/gm, '');
  // A program that passes its configuration as an object is spared the loading of the YAML parser.
  return (require('./yaml.js') as typeof import('./yaml.js')).parseYaml(text, path);
}
