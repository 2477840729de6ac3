import { closeSync, openSync, readSync } from 'node:fs';
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit, type Document as Yaml } from 'yaml';
import { decodeWhole } from '../values/charsets.js';
import { attempt, messageOf, UsageError } from '../values/errors.js';
import { LIMITS } from '../values/limits.js';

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

function offsetOf(yaml: Yaml, path: KeyPath): number {
  let node: unknown = yaml.contents;
  let offset = 0;
  for (const key of path) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && item.key.value === String(key))
      : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    const place = pair?.key ?? node;
    if (isNode(place) && place.range) offset = place.range[0];
  }
  return offset;
}

/** The parser's own search takes quadratic time, and does not name the key. */
function repeatedKey(yaml: Yaml): { name: string; offset: number } | undefined {
  let repeated: { name: string; offset: number } | undefined;
  visit(yaml, {
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const { key } of items) {
        if (!isScalar(key)) continue;
        if (seen.has(key.value)) repeated ??= { name: String(key.value), offset: key.range?.[0] ?? 0 };
        seen.add(key.value);
      }
    },
  });
  return repeated;
}

/** Reads YAML or JSON. */
export function readDocument(path: string): Document {
  return documentFromText(readText(path), path);
}

export function documentFromText(source: string, path: string): Document {
  const lineCounter = new LineCounter();
  // Text pasted from a web page or a mail is indented with no-break spaces, and may have a Markdown fence.
  const text = source.replaceAll('\u00a0', ' ').replace(/^```\w* *$/gm, '');
  const yaml = parseDocument(text, {
    schema: 'failsafe',
    customTags: ['null'],
    merge: true,
    uniqueKeys: false,
    lineCounter,
    prettyErrors: false,
    logLevel: 'error',
  });
  const lineAt = (offset: number): string => `${path}:${lineCounter.linePos(offset).line}`;
  const [error] = yaml.errors;
  if (error) throw new UsageError(`${lineAt(error.pos[0])}: this is not valid YAML or JSON: ${error.message}`);
  const repeated = repeatedKey(yaml);
  if (repeated) throw new UsageError(`${lineAt(repeated.offset)}: ${repeated.name} is given twice. Keep one.`);
  try {
    return { value: yaml.toJS() ?? {}, locate: (keys) => lineAt(offsetOf(yaml, keys)) };
  } catch (cause) {
    throw new UsageError(`${path}: this is not valid YAML or JSON: ${messageOf(cause)}`);
  }
}
