import { closeSync, openSync, readSync } from 'node:fs';
import { decodeWhole } from '../../values/charsets.js';
import { attempt, UsageError } from '../../values/errors.js';
import { LIMITS } from '../../values/limits.js';
import { readPlainYaml } from './plain-yaml.js';

export type KeyPath = readonly PropertyKey[];

/** A configuration or spec, which can say where each of its keys stands. */
export interface Document {
  value: unknown;
  locate(path: KeyPath): string;
}

export function mistake(document: Document, path: KeyPath, problem: string): UsageError {
  return new UsageError(describeMistake(document, path, problem));
}

export function describeMistake(document: Document, path: KeyPath, problem: string): string {
  return `${document.locate(path)}: ${path.length > 0 ? path.map(String).join('.') : 'the file'} ${problem}`;
}

export function documentOf(value: unknown, name: string): Document {
  return { value, locate: () => name };
}

/** Reads a small text file in any of the encodings and line ends that editors save. */
export function readText(path: string, most: number = LIMITS.documentBytes): string {
  const tooLarge = new UsageError(
    `${path}: limit-exceeded: the file is larger than ${most / 2 ** 20} MiB. Is it the right file?`,
  );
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
    if (length > most) throw tooLarge;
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
  let parsed: Document | undefined;
  const byLibrary = (): Document => {
    parsed ??= (require('./yaml.js') as typeof import('./yaml.js')).parseYaml(text, path);
    return parsed;
  };
  const value = readPlainYaml(text);
  return value === undefined ? byLibrary() : { value, locate: (keys) => byLibrary().locate(keys) };
}
