// The two kinds of file share a format and the code tables. Learning one leaves the other as it was, or says what changed.

import type { FileKind } from '../records/fields.js';
import { formatOf, OWN_FORMAT_KEYS, RECORD_NAMES, type WholeSpec } from '../settings/spec/merge.js';

const KIND_TITLES: Record<FileKind, string> = { contribution: 'Contribution', enrollment: 'Enrollment' };

/** Gives the Enrollment file its own value wherever `after` has changed the shared format. Returns the notes on that. */
export function keepEnrollmentFormat(before: WholeSpec, after: WholeSpec): string[] {
  const [was, now] = [formatOf(before, 'enrollment'), formatOf(after, 'enrollment')];
  const changed = OWN_FORMAT_KEYS.filter((key) => was[key].value !== now[key].value);
  for (const key of changed) Object.assign(after.enrollment.format, { [key]: { ...was[key] } });
  if (changed.length === 0) return [];
  const kept = changed.map((key) => `${key} ${JSON.stringify(was[key].value).replaceAll('"', '')}`).join(', ');
  return [
    `Enrollment files keep the format that they had (${kept}), although this file's differs. If yours are written like it, delete those keys under enrollment.format, or run rsa-ess spec learn FILE --staff TABLE.`,
  ];
}

function movedFields(before: WholeSpec, after: WholeSpec, kind: FileKind): string[] {
  return RECORD_NAMES.flatMap((record) => {
    const fields = Object.entries(after[kind][record]);
    const moved = fields.find(([name, { columns }]) => before[kind][record][name]?.columns !== columns);
    return moved ? `in the ${record}, ${moved[0]} now has columns ${moved[1].columns}, and later fields move` : [];
  });
}

function changedCodes(before: WholeSpec, after: WholeSpec, kind: FileKind): string[] {
  const fields = new Set(RECORD_NAMES.flatMap((record) => Object.keys(before[kind][record])));
  return [...fields].flatMap((field) =>
    Object.entries(before.codes[field] ?? {}).flatMap(([name, { code }]) => {
      const now = after.codes[field]?.[name]?.code;
      return now === code ? [] : `${field} ${name} was ${code} and ${now ? `is now ${now}` : 'has no code now'}`;
    }),
  );
}

/** The notes on how files of this kind are read and written differently under `after`. */
export function describeChanges(before: WholeSpec, after: WholeSpec, kind: FileKind): string[] {
  const changes = [...changedCodes(before, after, kind), ...movedFields(before, after, kind)];
  if (changes.length === 0) return [];
  return [
    `Both kinds of file share the codes, so this changes how ${KIND_TITLES[kind]} files are read and written: ${changes.join('; ')}.`,
  ];
}
