import { textsOf } from '../../records/lines.js';
import { recordLengthOf, SAMPLE_LENGTH } from '../../stages/decode/cra/record-length.js';
import type { Source } from '../drafting.js';

const SHORTEST_RECORD = 20;

/** Undefined if the line is one record. Without columns, only a length that leaves nothing over shows that it is more. */
export function lengthOfUnbrokenRecords(line: string): number | undefined {
  const length = recordLengthOf(line, SHORTEST_RECORD);
  return length && (line.length > SAMPLE_LENGTH || line.length % length === 0) ? length : undefined;
}

/** The records of a fixed-width file, in blocks. `length` cuts a file that has no line ends. */
export async function* recordsOf(source: Source, length?: number): AsyncGenerator<string[]> {
  let rest = '';
  for await (const lines of source.lines()) {
    const records = length ? [] : textsOf(lines);
    if (length) rest += lines.text.replace(/[\r\n]/g, '');
    for (; length && rest.length >= length; rest = rest.slice(length)) records.push(rest.slice(0, length));
    yield records.filter((record) => /\w/.test(record)).map((record) => record.normalize('NFC'));
  }
  if (/\w/.test(rest)) yield [rest];
}
