// Tells a table's records apart by their columns and fields. Headings cannot be used: a wrapped remark looks like one.

import { refusal } from '../../learning/passes.js';
import type { FileKind } from '../../records/fields.js';
import type { RecordName } from '../../settings/spec/merge.js';
import type { Source } from '../drafting.js';
import { hasField } from './match-titles.js';
import type { TableRow } from './table-rows.js';

export interface Section {
  kind: FileKind;
  record: RecordName;
  rows: TableRow[];
}

const MOST_SECTIONS = 6;
const KIND_UNKNOWN =
  'These rows could be of the Contribution or the Enrollment file. Paste the whole detail record with them.';

const hasAny = (rows: readonly TableRow[], ...names: string[]): boolean => names.some((name) => hasField(rows, name));

function recordOf(rows: readonly TableRow[]): RecordName {
  if (hasAny(rows, 'formatVersion', 'payDate')) return 'header';
  return hasAny(rows, 'employer') && !hasAny(rows, 'ssn', 'group') ? 'footer' : 'detail';
}

function kindOf(rows: readonly TableRow[], record: RecordName): FileKind | undefined {
  if (record !== 'detail') return hasAny(rows, 'payDate', 'frequency') ? 'contribution' : undefined;
  if (hasAny(rows, 'wages', 'contribution', 'periodBegin', 'reason')) return 'contribution';
  return hasAny(rows, 'enrollmentBegin', 'loaStatus', 'lastName') ? 'enrollment' : undefined;
}

export function sectionsOf(rows: readonly TableRow[], source: Source): Section[] {
  const groups: TableRow[][] = [];
  for (const [index, row] of rows.entries()) {
    const before = rows[index - 1];
    // A page break may repeat a row.
    if (before?.start === row.start && before.end === row.end && before.title === row.title) continue;
    if (!before || (row.start <= 1 && row.start < before.end && before.start > 0)) groups.push([]);
    groups[groups.length - 1].push(row);
  }
  const fail = ([first]: TableRow[], problem: string): Error => refusal(source, first.line, problem);
  if (groups.length > MOST_SECTIONS)
    throw fail(groups[MOST_SECTIONS], 'The columns start again at 1 more often than the two files have records.');
  const records = groups.map(recordOf);
  const kinds = groups.map((group, index) => kindOf(group, records[index]));
  const sections: Section[] = [];
  for (const [index, group] of groups.entries()) {
    const record = records[index];
    const detail = record === 'header' ? records.indexOf('detail', index) : records.lastIndexOf('detail', index);
    const kind = kinds[index] ?? kinds[detail] ?? kinds.find(Boolean);
    if (!kind) throw fail(group, KIND_UNKNOWN);
    if (sections.some((other) => other.kind === kind && other.record === record))
      throw fail(group, `A second ${kind} ${record} starts here. Keep one.`);
    sections.push({ kind, record, rows: group.sort((a, b) => a.start - b.start) });
  }
  return sections;
}
