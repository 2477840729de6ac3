import { textsOf } from '../../records/lines.js';
import type { CraLayout } from '../../settings/config/cra-layout.js';
import { Settings } from '../../settings/config/settings.js';
import { formatColumns } from '../../settings/documents/scalars.js';
import { framingOf } from '../../stages/decode/cra/choose-framing.js';
import { recordLengthOf, SAMPLE_LENGTH } from '../../stages/decode/cra/record-length.js';
import { craColumnsOf, RecordFinder } from '../../stages/decode/cra/records.js';
import { BLANK } from '../../values/cell.js';
import { shareOf } from '../../values/counts.js';
import type { Source } from '../drafting.js';
import type { Copybook } from './copybook/columns.js';

const SHORTEST_RECORD = 20;

/** Undefined if the line is one record. Without columns, only a length that leaves nothing over shows that it is more. */
export function lengthOfUnbrokenRecords(line: string): number | undefined {
  const length = recordLengthOf(line, SHORTEST_RECORD);
  return length && (line.length > SAMPLE_LENGTH || line.length % length === 0) ? length : undefined;
}

/** What recognises the records that a copybook describes. */
export function finderOf({ columns }: Copybook, { spec }: Settings): RecordFinder {
  const entries = [...columns];
  const cra = {
    columns: Object.fromEntries(entries.map(([field, span]) => [field, formatColumns(span)])),
    overpunch: Object.fromEntries(entries.flatMap(([field, { overpunch }]) => (overpunch ? [[field, overpunch]] : []))),
  };
  // Any plan will do to complete a unit code.
  const settings = new Settings({ config: { plan: 'TRS', cra } }, [], spec.codeBook, () => spec);
  return new RecordFinder(craColumnsOf(settings.common.cra as CraLayout, settings, BLANK));
}

export interface CraFile {
  source: Source;
  /** Set if line ends do not say where its records end. */
  recordLength?: number;
  /** Set if it has packed fields, whose bytes may look like line ends. */
  finder?: RecordFinder;
}

async function* framedRecordsOf({ source, recordLength }: CraFile, finder: RecordFinder): AsyncGenerator<string[]> {
  let start = '';
  for await (const { text } of source.lines()) {
    start += text;
    if (start.length > SAMPLE_LENGTH) break;
  }
  const { framing } = framingOf(finder, { lines: start.split(/\r\n?|\n/), text: start }, recordLength);
  for await (const lines of source.lines()) yield textsOf(framing?.push(lines) ?? lines);
  const rest = framing?.end();
  if (rest) yield textsOf(rest);
}

/** The records of a fixed-width file, in blocks. */
export async function* recordsOf(file: CraFile): AsyncGenerator<string[]> {
  const { source, recordLength: length, finder } = file;
  if (finder) {
    for await (const records of framedRecordsOf(file, finder)) yield records.filter((record) => /\w/.test(record));
    return;
  }
  let rest = '';
  for await (const lines of source.lines()) {
    const records = length ? [] : textsOf(lines);
    if (length) rest += lines.text.replace(/[\r\n]/g, '');
    for (; length && rest.length >= length; rest = rest.slice(length)) records.push(rest.slice(0, length));
    yield records.filter((record) => /\w/.test(record)).map((record) => record.normalize('NFC'));
  }
  if (/\w/.test(rest)) yield [rest];
}

/** Whether most of a file's first records are what the copybook describes. */
export async function fitsCopybook(file: CraFile & { finder: RecordFinder }): Promise<boolean> {
  for await (const records of recordsOf(file))
    if (records.length > 0) return shareOf(records, (record) => file.finder.isRecord(record)) >= 0.5;
  return false;
}
