import type { Field } from '../../records/fields.js';
import type { OverpunchPlace } from '../../values/cents.js';
import { formatColumns, parseColumns, type Span } from '../documents/scalars.js';
import { type ConfigPart, PERSON_COLUMNS, type PersonColumn } from './config-part.js';
import type { SettingsData } from './schema.js';

export type CraRecordType = 'header' | 'detail' | 'trailer';

/** A figure of the trailer: a count of the details or of all records, or the sum of an amount. */
export interface ControlTotal extends Span {
  of: 'count' | 'recordCount' | (Field & Span);
}

export interface CraLayout {
  columns: (Field & Span)[];
  person: [PersonColumn, Span][];
  recordLength?: number;
  /** By field, the digit that holds its sign. */
  overpunch: Map<string, OverpunchPlace>;
  /** The columns that say what a record is, and what each trimmed text in them means. */
  recordType?: Span & { meanings: Map<string, CraRecordType> };
  controlTotals: ControlTotal[];
}

type CraData = NonNullable<SettingsData['cra']>;

const COUNTS = ['count', 'recordCount'] as const;

function checkFileName(part: ConfigPart, fileName = ''): void {
  if (/[{}]/.test(fileName.replace(/\{(unit|employer|plan|yymm|yyyy|yy|mm)\}/g, '')))
    throw part.fail(['cra', 'fileName'], 'may use only {employer}, {plan}, {unit}, {yymm}, {yyyy}, {yy} and {mm}');
  const twice = /(\{\w+\}).*\1/.exec(fileName);
  if (twice) throw part.fail(['cra', 'fileName'], `has ${twice[1]} twice. Write * for one of them`);
}

function checkColumns(part: ConfigPart, columns: CraLayout['columns'], recordLength?: number): void {
  if (!columns.some(({ name }) => name === 'ssn' || name === 'pid'))
    throw part.fail(['cra', 'columns'], 'must give the columns of ssn');
  for (const [index, column] of columns.entries()) {
    const before = columns[index - 1];
    const same = before?.start === column.start && before.end === column.end;
    if (before && column.start < before.end && !(same && [before.name, column.name].includes('rateOfPay'))) {
      const problem = `(${formatColumns(column)}) overlaps ${before.name} (${formatColumns(before)})`;
      throw part.fail(['cra', 'columns', column.name], problem);
    }
    if (column.end > (recordLength ?? column.end))
      throw part.fail(['cra', 'recordLength'], `ends before ${column.name} does`);
  }
}

function overpunchOf(part: ConfigPart, { overpunch }: CraData, columns: CraLayout['columns']): CraLayout['overpunch'] {
  const places = new Map(Object.entries(overpunch ?? {}));
  const stray = [...places.keys()].find((field) => !columns.some(({ name }) => name === field));
  if (stray) throw part.fail(['cra', 'overpunch', stray], 'is not a field under cra.columns');
  return places;
}

function recordTypeOf(part: ConfigPart, { recordType }: CraData): CraLayout['recordType'] {
  if (!recordType) return undefined;
  const span = parseColumns(recordType.columns);
  const meanings = new Map<string, CraRecordType>();
  for (const type of ['header', 'detail', 'trailer'] as const) {
    for (const text of [recordType[type] ?? []].flat().map((each) => each.trim())) {
      const path = ['cra', 'recordType', type];
      if (text.length > span.end - span.start) throw part.fail(path, `is wider than columns ${formatColumns(span)}`);
      if (meanings.has(text)) throw part.fail(path, `is the same as ${meanings.get(text)}`);
      meanings.set(text, type);
    }
  }
  return { ...span, meanings };
}

function controlTotalsOf(
  part: ConfigPart,
  { trailer, recordType }: CraData,
  columns: CraLayout['columns'],
): ControlTotal[] {
  const entries = Object.entries(trailer ?? {});
  if (entries.length > 0 && recordType?.trailer === undefined)
    throw part.fail(['cra', 'trailer'], 'needs cra.recordType with a trailer, which says what marks that record');
  const amounts = columns.filter(({ type }) => type === 'amount');
  return entries.map(([name, range]) => {
    const of = COUNTS.find((count) => count === name) ?? amounts.find((column) => column.name === name);
    const known = [...COUNTS, ...amounts.map((column) => column.name)];
    if (!of) throw part.fail(['cra', 'trailer', name], `must be one of ${known.join(', ')}`);
    return { of, ...parseColumns(range) };
  });
}

/** Undefined if the configuration gives no columns. */
export function compileCraLayout(part: ConfigPart, { cra }: SettingsData): CraLayout | undefined {
  checkFileName(part, cra?.fileName);
  if (!cra?.columns) return undefined;
  const [columns, person]: [CraLayout['columns'], CraLayout['person']] = [[], []];
  for (const [name, range] of Object.entries(cra.columns)) {
    if (part.isOneOf(PERSON_COLUMNS, name)) person.push([name, parseColumns(range)]);
    else columns.push({ ...part.field(['cra', 'columns'], name, PERSON_COLUMNS), ...parseColumns(range) });
  }
  columns.sort((a, b) => a.start - b.start);
  checkColumns(part, columns, cra.recordLength);
  const recordType = recordTypeOf(part, cra);
  return {
    columns,
    person,
    recordLength: cra.recordLength,
    overpunch: overpunchOf(part, cra, columns),
    recordType,
    controlTotals: controlTotalsOf(part, cra, columns),
  };
}
