// What a line of an ESS file is meant to be, even when its first letter or its length is wrong.

import type { FileLayout } from '../../../settings/spec/layout.js';
import type { RecordName } from '../../../settings/spec/merge.js';

const NAMED = new Map<string, RecordName>([
  ['H', 'header'],
  ['D', 'detail'],
  ['F', 'footer'],
]);

/** How far a stray or lost character may have moved the start of a record. */
const SLACK = 2;

export const namedRecord = (line: string): RecordName | undefined => NAMED.get(line[0]);

/** In fields if the file is delimited, else in characters. */
export function sizeOf(line: string, { delimiter }: FileLayout): number {
  return delimiter ? line.split(delimiter).length : line.length;
}

export function expectedSize(record: RecordName, layout: FileLayout): number {
  return layout.delimiter ? layout[record].fields.length : layout[record].length;
}

/** An Enrollment detail may go on past the fields that we know. */
export function fits(line: string, record: RecordName, layout: FileLayout): boolean {
  const spare = sizeOf(line, layout) - expectedSize(record, layout);
  return spare === 0 || (spare > 0 && record === 'detail' && layout.kind === 'enrollment');
}

/** Mainframes pad every record to the length of the longest, and spreadsheets add empty fields. */
export function withoutPadding(line: string, record: RecordName, layout: FileLayout): string {
  const { delimiter } = layout;
  const size = expectedSize(record, layout);
  const kept = delimiter ? line.split(delimiter, size).join(delimiter) : line.slice(0, size);
  const rest = line.slice(kept.length).replaceAll(delimiter ?? ' ', '');
  return rest.trim() === '' ? kept : line;
}

function resembles(line: string, record: 'header' | 'footer', mark: string | undefined, layout: FileLayout): boolean {
  const field = layout[record].fields.find(({ name }) => name === (record === 'header' ? 'formatVersion' : 'employer'));
  if (!field || !mark || !line.slice(0, field.end + SLACK).includes(mark)) return false;
  return sizeOf(withoutPadding(line, record, layout), layout) <= expectedSize(record, layout) + SLACK;
}

/** `employer` is that of the open batch, if there is one and its header could be read. */
export function recordOf(line: string, layout: FileLayout, employer?: string): RecordName | undefined {
  const named = namedRecord(line);
  if (named && fits(withoutPadding(line, named, layout), named, layout)) return named;
  if (resembles(line, 'header', layout.formatVersion, layout)) return 'header';
  if (resembles(line, 'footer', employer, layout)) return 'footer';
  const hasVersion = /^H\W?[A-Z]\d\d/.test(line) || line.includes(`H${layout.delimiter ?? ''}${layout.formatVersion}`);
  if (named && hasVersion) return named;
  if (fits(line, 'detail', layout) && /\d{8}/.test(line)) return 'detail';
  if (!named) return fits(line, 'footer', layout) && /^.\W?[ETJ][A-Z\d]{3}[\W\d]*$/.test(line) ? 'footer' : undefined;
  // Words such as "File total" amid a batch must not end it.
  const isProse =
    named !== 'detail' && /^.[a-z]{2}|^.[A-Z]{2,} +[A-Z\d]/.test(line) && !line.includes(employer ?? '\n');
  return isProse ? undefined : named;
}
