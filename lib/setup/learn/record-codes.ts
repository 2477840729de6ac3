// Learns RSA's codes from the code that each word of the staff list has in the record.

import type { SpecDraft } from '../../learning/spec-draft.js';
import { parseColumns } from '../../settings/documents/scalars.js';
import { Counts, commonest } from '../../values/counts.js';
import { quote } from '../../values/identity.js';
import type { DetailField } from './detail-fields.js';
import type { Person, StaffColumn } from './staff-columns.js';

const MOST_CODES = 20;
const LONGEST_CODE = 3;

/** For each value in a column of the table, what the same people have in the record. */
function codesByValue(column: StaffColumn, codes: readonly string[], paired: readonly (Person | undefined)[]) {
  const found = new Map<string, Counts<string>>();
  for (const [row, person] of paired.entries()) {
    const value = person?.values[column.index];
    if (!value) continue;
    const counts = found.get(value) ?? new Counts<string>();
    found.set(value, counts);
    counts.add(codes[row]);
  }
  return [...found].map(([value, counts]) => {
    const [code] = counts.ranked;
    const people = counts.ranked.reduce((sum, each) => sum + counts.of(each), 0);
    return { value, code, agreeing: counts.of(code), people };
  });
}

/** The width that the Contribution file gives a field, if that is settled. Its codes must then keep their length. */
function settledWidth({ whole }: SpecDraft, name: string): number | undefined {
  const field = whole.contribution.header[name] ?? whole.contribution.detail[name];
  if (!field || field.mark === 'assumed') return undefined;
  const { start, end } = parseColumns(field.columns);
  return end - start;
}

/** For a coded field of the base layout. `codes` are its values in every detail. */
export function learnCodes(
  { name, slot, match }: DetailField,
  codes: readonly string[],
  paired: readonly (Person | undefined)[],
  draft: SpecDraft,
): void {
  if (!slot || !codes.some(Boolean)) return;
  const before = draft.base.whole.codes[name] ?? {};
  const length = commonest(codes.filter(Boolean).map((code) => code.length));
  const room = settledWidth(draft, name);
  const isOtherLength = Object.values(before).every(({ code }) => code.length !== length);
  if (length && name in draft.whole.codes && isOtherLength && room === undefined) draft.resizeCodes(name, length);
  const found = codesByValue(slot, codes, paired);
  for (const { value, code, agreeing, people } of found.length > MOST_CODES ? [] : found) {
    const known = Object.keys(before).find((each) => before[each].code === value);
    const holder = draft.nameOfCode(name, code);
    if (code === '' || 2 * agreeing <= people || (known ? holder === known : code === value)) continue;
    // One person with another of the known codes has changed since the file was accepted.
    if (match && agreeing === 1 && (holder || slot.type === 'label')) continue;
    const isFixed = (each?: string): boolean =>
      each !== undefined &&
      (before[each]?.mark ?? 'assumed') !== 'assumed' &&
      draft.whole.codes[name][each]?.mark !== 'assumed';
    const meaning = `${name} ${known ?? quote(value)} is ${quote(code)} in the record`;
    if (!known && (holder || slot.type === 'label'))
      draft.notes.push(
        `${meaning}. Add to the configuration: values: { ${name}: { ${quote(value)}: ${holder ?? quote(code)} } }`,
      );
    else if (isFixed(known) || isFixed(holder) || code.length > (room ?? code.length))
      draft.notes.push(
        `${meaning}, which conflicts with codes.${name} in the spec that you started from. The spec's code is kept, so these records will differ.`,
      );
    else {
      draft.setCode(name, known ?? value, code, agreeing > 1 ? 'user' : 'assumed');
      draft.notes.push(`Code learned: ${meaning}.`);
    }
  }
}

/** The column whose few words each stand for one of these codes, with the code of each word. Every word must recur. */
export function codedColumn(
  columns: readonly StaffColumn[],
  codes: readonly string[],
  paired: readonly (Person | undefined)[],
): { column: StaffColumn; table: [word: string, code: string][] } | undefined {
  if (codes.some(({ length }) => length > LONGEST_CODE)) return undefined;
  const fitting = columns.flatMap((column) => {
    const found = codesByValue(column, codes, paired);
    const isCoded =
      found.length > 1 &&
      found.length <= MOST_CODES &&
      new Set(found.map(({ code }) => code)).size === found.length &&
      found.every(
        ({ value, code, agreeing, people }) =>
          /^[a-z][a-z /-]*$/i.test(value) && code && agreeing > 1 && agreeing >= 0.9 * people,
      ) &&
      paired.every((person, row) => !person || person.values[column.index] || !codes[row]);
    return isCoded ? [{ column, table: found.map(({ value, code }): [string, string] => [value, code]) }] : [];
  });
  return fitting.length === 1 ? fitting[0] : undefined;
}
