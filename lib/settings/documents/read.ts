import { closeSync, openSync, readSync } from 'node:fs';
import { decodeWhole } from '../../values/charsets.js';
import { attempt, UsageError } from '../../values/errors.js';
import { LIMITS } from '../../values/limits.js';
import type { Document } from './document.js';

/** Reads a small text file in any of the encodings and line ends that editors save. */
export function readText(path: string, most: number = LIMITS.documentBytes): string {
  const bytes = attempt(`read ${path}`, () => {
    const buffer = Buffer.allocUnsafe(most + 1);
    const descriptor = openSync(path, 'r');
    let length = 0;
    try {
      for (let count = 1; count > 0 && length <= most; length += count) {
        count = readSync(descriptor, buffer, length, most + 1 - length, null);
      }
    } finally {
      closeSync(descriptor);
    }
    if (length > most)
      throw new UsageError(
        `${path}: limit-exceeded: the file is larger than ${most / 2 ** 20} MiB. Is it the right file?`,
      );
    const read = buffer.subarray(0, length);
    if (read[0] !== 0x1f || read[1] !== 0x8b) return read;
    return (require('node:zlib') as typeof import('node:zlib')).gunzipSync(read, { maxOutputLength: most });
  });
  return decodeWhole(bytes).replace(/\r\n?/g, '\n').replaceAll('\x1a', '');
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
