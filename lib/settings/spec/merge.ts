import { type FileKind, knownField } from '../../records/fields.js';
import { parseDate } from '../../values/dates.js';
import { nearest } from '../../values/words.js';
import { type Document, type KeyPath, mistake } from '../documents/document.js';
import { formatColumns, parseColumns } from '../documents/scalars.js';
import { unknownKey } from '../documents/validate.js';
import { BUILT_IN } from './built-in.js';
import type { FieldData, Mark, RateData, SpecData } from './schema.js';

export const RECORD_NAMES = ['header', 'detail', 'footer'] as const;
export type RecordName = (typeof RECORD_NAMES)[number];

export type PlacedField = FieldData & { columns: string; mark: Mark };
type WholeFile = Record<RecordName, Record<string, PlacedField>> & {
  formatVersion: { value: string; mark: Mark };
};

type FormatData = NonNullable<SpecData['format']>;
export type FormatKey = Exclude<keyof FormatData, 'mark'>;
export type WholeFormat = {
  [Key in FormatKey]: { value: Exclude<FormatData[Key], object | undefined>; mark: Mark };
};

/** The keys of `format` that the Enrollment file may have values of its own for. */
export const OWN_FORMAT_KEYS = ['lineEnd', 'delimiter', 'decimals', 'pad', 'align'] as const;

type CapData = Required<NonNullable<SpecData['overtimeCap']>>;

/** A spec with nothing left out and a mark on every value. Fields are in column order. */
export interface WholeSpec extends Record<FileKind, WholeFile> {
  format: WholeFormat;
  enrollment: WholeFile & { format: Partial<Pick<WholeFormat, (typeof OWN_FORMAT_KEYS)[number]>> };
  codes: Record<string, Record<string, { code: string; mark: Mark }>>;
  rates: (RateData & { mark: Mark })[];
  irsLimits: Record<string, { dollars: number; mark: Mark }>;
  fiscalYear: { firstMonth: number; mark: Mark };
  overtimeCap: { [Key in keyof CapData]: CapData[Key] & { mark: Mark } };
}

export function formatOf(spec: WholeSpec, kind: FileKind): WholeFormat {
  return kind === 'enrollment' ? { ...spec.format, ...spec.enrollment.format } : spec.format;
}

/** Conversion and the rules do without these, so a spec may remove them. */
const REMOVABLE = [
  'rsa1',
  'scheduleDate',
  'endReason',
  'monthsPaid',
  'tier',
  'annualUnits',
  'location',
  'middleName',
  'suffix',
];

export function isRemovable(record: RecordName, name: string): boolean {
  // RSA's quick tips end the footer at the employer code, and its field mapping at the frequency.
  return REMOVABLE.includes(name) || (record === 'footer' && name === 'frequency');
}

function marked<T extends { mark?: Mark }>(value: T): T & { mark: Mark } {
  return { ...value, mark: value.mark ?? 'user' };
}

/** A field without `columns` keeps its place in the order, so a new `width` moves the fields after it. */
function mergeRecord(
  record: RecordName,
  base: Record<string, FieldData>,
  changes: Record<string, FieldData | null>,
  fail: (name: string, problem: string) => Error,
): Record<string, PlacedField> {
  const fields: [string, PlacedField][] = [];
  let next = 0;
  for (const name of new Set([...Object.keys(base), ...Object.keys(changes)])) {
    const change = changes[name];
    const original = Object.hasOwn(base, name) ? base[name] : undefined;
    if (change === null) {
      if (original && !isRemovable(record, name)) throw fail(name, 'is missing, and the record cannot do without it');
      if (!original) throw fail(name, unknownKey(name, Object.keys(base)));
      continue;
    }
    if (!original && !change.type && !knownField(name)) {
      throw fail(name, `is a new field, so it needs a type. Or did you mean ${nearest(name, Object.keys(base))}?`);
    }
    const { width, columns, ...rest } = { ...original, columns: undefined, ...change };
    const before = original?.columns ? parseColumns(original.columns) : undefined;
    const length = width ?? (before && before.end - before.start);
    const span = columns ? parseColumns(columns) : length && { start: next, end: next + length };
    if (!span) throw fail(name, 'needs columns or a width');
    if (columns && width && span.end - span.start !== width) throw fail(name, 'has columns and a width that disagree');
    // The mark is that of the columns, so a change of anything else leaves it as it was.
    const inherited = before?.start === span.start ? original?.mark : undefined;
    const mark = change?.mark ?? (columns || width ? 'user' : (inherited ?? 'assumed'));
    fields.push([name, { columns: formatColumns(span), ...rest, mark }]);
    next = span.end;
  }
  fields.sort(([, a], [, b]) => parseColumns(a.columns).start - parseColumns(b.columns).start);
  checkTiling(fields, fail);
  return Object.fromEntries(fields);
}

function checkTiling(fields: [string, PlacedField][], fail: (name: string, problem: string) => Error): void {
  let [previous, end] = ['the start of the record', 0];
  for (const [name, { columns }] of fields) {
    const span = parseColumns(columns);
    if (span.start < end) throw fail(name, `(columns ${columns}) overlaps ${previous}, which ends at column ${end}`);
    if (span.start > end) {
      const gap = formatColumns({ start: end, end: span.start });
      const advice = 'Add the missing field, or one of type filler';
      throw fail(name, `leaves columns ${gap} after ${previous} without a field. ${advice}`);
    }
    [previous, end] = [name, span.end];
  }
}

function mergeFile(kind: FileKind, given: SpecData, document: Document): WholeFile {
  const record = (name: RecordName): Record<string, PlacedField> =>
    mergeRecord(name, BUILT_IN[kind][name], given[kind]?.[name] ?? {}, (field, problem) =>
      mistake(document, [kind, name, field], problem),
    );
  return {
    formatVersion: marked(given[kind]?.formatVersion ?? BUILT_IN[kind].formatVersion),
    header: record('header'),
    detail: record('detail'),
    footer: record('footer'),
  };
}

function mergeCodes(given: SpecData, document: Document): WholeSpec['codes'] {
  const codes: WholeSpec['codes'] = { ...BUILT_IN.codes };
  for (const [field, changes] of Object.entries(given.codes ?? {})) {
    const table = { ...codes[field] };
    const taken = new Map<string, string>();
    for (const [name, entry] of Object.entries(changes ?? {})) {
      const path: KeyPath = ['codes', field, name];
      delete table[name];
      if (entry === null) continue;
      table[name] = marked<{ code: string; mark?: Mark }>(typeof entry === 'string' ? { code: entry } : entry);
      if (taken.has(table[name].code))
        throw mistake(document, path, `has the same code as ${taken.get(table[name].code)}`);
      taken.set(table[name].code, name);
    }
    // A built-in name gives way when the user gives its code another meaning.
    const kept = Object.entries(table).filter(([name, { code }]) => (taken.get(code) ?? name) === name);
    codes[field] = Object.fromEntries(kept);
  }
  return codes;
}

function statedFormat({ mark, ...changes }: FormatData): Partial<WholeFormat> {
  const stated = Object.entries(changes)
    .filter(([, entry]) => entry !== undefined)
    .map(([key, entry]) => {
      const own = entry && typeof entry === 'object' ? entry : { value: entry, mark };
      return [key, marked({ value: own.value, mark: own.mark ?? mark })];
    });
  return Object.fromEntries(stated);
}

function mergeOvertimeCap(given: Partial<CapData>): WholeSpec['overtimeCap'] {
  const stated = Object.entries(given).flatMap(([key, entry]) =>
    entry ? [[key, marked<{ mark?: Mark }>(entry)]] : [],
  );
  return { ...BUILT_IN.overtimeCap, ...Object.fromEntries(stated) };
}

/** Lays a user's spec over the built-in one. */
export function mergeSpec(given: SpecData, document: Document): WholeSpec {
  const limits = Object.entries(given.irsLimits ?? {}).map(([year, entry]) => [
    year,
    marked<{ dollars: number; mark?: Mark }>(typeof entry === 'number' ? { dollars: entry } : entry),
  ]);
  for (const [index, { from, until }] of (given.rates ?? []).entries()) {
    if (from && until && parseDate(until) < parseDate(from))
      throw mistake(document, ['rates', index, 'until'], 'is before from');
  }
  return {
    format: { ...BUILT_IN.format, ...statedFormat(given.format ?? {}) },
    contribution: mergeFile('contribution', given, document),
    enrollment: { ...mergeFile('enrollment', given, document), format: statedFormat(given.enrollment?.format ?? {}) },
    codes: mergeCodes(given, document),
    rates: (given.rates ?? BUILT_IN.rates).map(marked),
    irsLimits: { ...BUILT_IN.irsLimits, ...Object.fromEntries(limits) },
    fiscalYear: marked(given.fiscalYear ?? BUILT_IN.fiscalYear),
    overtimeCap: mergeOvertimeCap(given.overtimeCap ?? {}),
  };
}
