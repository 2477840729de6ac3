import type { Span } from '../../settings/documents/scalars.js';

const PIECE_WIDTH = 100;
const MOST_COLUMNS = 400;

/** Only the shape of a record: if a guess is wrong, any digit could be an SSN's and any letter a name's. */
function shapeOf(record: string, columns: ReadonlyMap<string, Span>): string {
  const shape = [...record.replace(/\d/g, '9').replace(/[^9 .+{}-]/g, 'x')];
  for (const [field, { start, end }] of columns) {
    if (field === 'ssn' || field === 'pid') continue;
    for (let at = start; at < end - 1 && record[at] === '0'; at++) shape[at] = '0';
  }
  return shape.join('');
}

/** A few records under a column ruler, and under them a letter for each field. */
export function maskedSample(records: readonly string[], columns: ReadonlyMap<string, Span>): string[] {
  const length = Math.min(MOST_COLUMNS, Math.max(...records.map((record) => record.trimEnd().length)));
  const across = (characterAt: (column: number) => string): string =>
    Array.from({ length }, (_, at) => characterAt(at)).join('');
  const letterOf = (index: number): string => String.fromCharCode(65 + index);
  const spans = [...columns.values()];
  const rows = [
    Array.from({ length: Math.floor(length / 10) }, (_, index) => String(10 * (index + 1)).padStart(10)).join(''),
    across((at) => String((at + 1) % 10)),
    ...records.map((record) => shapeOf(record, columns)),
    across((at) => {
      const index = spans.findIndex(({ start, end }) => start <= at && at < end);
      return index < 0 ? ' ' : letterOf(index);
    }),
  ];
  const lines: string[] = [];
  for (let at = 0; at < length; at += PIECE_WIDTH)
    lines.push(...rows.map((row) => row.slice(at, Math.min(length, at + PIECE_WIDTH)).trimEnd()));
  return [...lines, [...columns.keys()].map((field, index) => `${letterOf(index)} ${field}`).join(', ')];
}
