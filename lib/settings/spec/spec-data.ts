import type { FileKind } from '../../records/fields.js';
import { BUILT_IN } from './built-in.js';
import type { WholeSpec } from './merge.js';
import type { SpecData } from './schema.js';

function withRemovals<Entry>(
  builtIn: object | undefined,
  entries: Record<string, Entry>,
): Record<string, Entry | null> {
  const removed = Object.keys(builtIn ?? {}).filter((name) => !Object.hasOwn(entries, name));
  return { ...entries, ...Object.fromEntries(removed.map((name) => [name, null])) };
}

/** The spec file that gives this whole spec, when it is laid over the built-in one. */
export function specData(whole: WholeSpec) {
  const file = (kind: FileKind) => ({
    formatVersion: whole[kind].formatVersion,
    header: withRemovals(BUILT_IN[kind].header, whole[kind].header),
    detail: withRemovals(BUILT_IN[kind].detail, whole[kind].detail),
    footer: withRemovals(BUILT_IN[kind].footer, whole[kind].footer),
  });
  const builtInCodes: WholeSpec['codes'] = BUILT_IN.codes;
  const codes = Object.entries(whole.codes).map(
    ([field, table]) => [field, withRemovals(builtInCodes[field], table)] as const,
  );
  const files = {
    contribution: file('contribution'),
    enrollment: { format: whole.enrollment.format, ...file('enrollment') },
  };
  return { ...whole, ...files, codes: Object.fromEntries(codes) } satisfies SpecData;
}
