import {
  type AmountKind,
  amountOfSign,
  BATCH_KEY,
  type Field,
  type FieldName,
  type FileKind,
  fieldNamed,
  inputOnlyFields,
  isCoreField,
  isMoney,
  knownField,
} from '../../records/fields.js';
import type { CodeBook } from '../../values/codes.js';
import { type Document, mistake } from '../documents/document.js';
import { parseColumns, type Span } from '../documents/scalars.js';
import { formatOf, type RecordName, type WholeSpec } from './merge.js';
import type { FieldData } from './schema.js';
import { TEXT_FORM_KEYS, type TextForm } from './text-form.js';

export interface LayoutField extends Field, Span {
  width: number;
  required: boolean;
  /** The value that a field added by a spec takes when nothing gives one. */
  fallback?: string;
  /** For an amount: whether the record has a sign flag for it. */
  signed: boolean;
  impliedDecimals: boolean;
  /** For amounts and the PID. */
  padding: '0' | ' ';
  alignRight: boolean;
  /** For the record type and the format version. */
  literal?: string;
  /** How a table's text is changed for this Enrollment field. */
  form?: TextForm;
  /** The field whose value this Enrollment field takes when nothing gives one. */
  sameAs?: FieldName;
}

export interface RecordLayout {
  fields: LayoutField[];
  length: number;
}

export interface FileLayout extends Record<RecordName, RecordLayout> {
  kind: FileKind;
  formatVersion: string;
  lineEnd: string;
  delimiter?: string;
  increase: string;
  decrease: string;
  /** The header and detail fields that hold data, without flags, literals and filler. */
  values: LayoutField[];
  /** The header fields among `values`. */
  batchFields: LayoutField[];
  /** The names of the header fields, in the order that sorts an employer's batches. */
  batchKey: FieldName[];
  /** The names of the amounts that must come out as they went in. */
  money: FieldName[];
  /** Every field that an input row may give. */
  inputs: Field[];
  /** Packs the codes that are read with this layout, and gives their text back. */
  codeBook: CodeBook;
}

export const LINE_ENDS = { crlf: '\r\n', lf: '\n', cr: '\r' };
export const LEAST_WIDTH: Partial<Record<Field['type'], number>> = { ssn: 9, date: 8, employer: 4, amount: 4 };

/** A default for one of these would invent a person or their pay. */
export function refusesDefault({ name, type }: Pick<Field, 'name' | 'type'>): boolean {
  return type === 'ssn' || type === 'pid' || type === 'sign' || name === 'wages' || name === 'contribution';
}

export const NO_DEFAULT = 'cannot have a default, which would invent a person or their pay';

export function holdsValue(field: Field): boolean {
  return field.type !== 'sign' && field.type !== 'literal' && field.type !== 'filler';
}

function builtInField(name: string, { type }: FieldData): Field | undefined {
  return type && !isCoreField(name) ? undefined : knownField(name);
}

/** The default of `kind` in spec format 1, for an amount that a spec adds. Stored specs rely on it. */
export function unstatedKindOf(name: string): AmountKind {
  if (name.endsWith('Units')) return 'units';
  return name.startsWith('rsa1') ? 'withheld' : 'money';
}

function compileRecord(spec: WholeSpec, kind: FileKind, record: RecordName, document: Document): RecordLayout {
  const placed = spec[kind][record];
  const format = formatOf(spec, kind);
  const typeOf = (name: string): string | undefined => (builtInField(name, placed[name]) ?? placed[name]).type;
  const literals: Record<string, string> = {
    recordType: record[0].toUpperCase(),
    formatVersion: spec[kind].formatVersion.value,
  };
  const fields = Object.entries(placed).map(([name, data]): LayoutField => {
    const fail = (problem: string): Error => mistake(document, [kind, record, name], problem);
    const known = builtInField(name, data);
    const declared = known?.type ?? data.type ?? 'text';
    // The header's values identify a batch, so text in a header is stored as a code.
    const type = declared === 'text' && record !== 'detail' ? 'label' : declared;
    const span = parseColumns(data.columns);
    const width = span.end - span.start;
    const longestCode = Math.max(0, ...Object.values(spec.codes[name] ?? {}).map(({ code }) => code.length));
    const least = Math.max(LEAST_WIDTH[type] ?? 1, literals[name]?.length ?? 0, longestCode);
    if (known && data.type && data.type !== declared) throw fail('is a built-in field, whose type cannot change');
    if (data.kind && type !== 'amount') throw fail('has a kind, which only an amount can have');
    if (known && data.kind && data.kind !== known.kind) throw fail('is a built-in field, whose kind cannot change');
    if (name === 'tail' || name === 'month') throw fail('is a name that inputs use for something else');
    if (data.default !== undefined && refusesDefault({ name: fieldNamed(name), type })) throw fail(NO_DEFAULT);
    if (width < least) throw fail(`is ${width} wide, but its values need ${least} columns`);
    if (name === 'recordType' && span.end !== 1) throw fail('must be column 1');
    const amount = amountOfSign(name);
    const hasAmount = amount in placed && typeOf(amount) === 'amount';
    if (type === 'sign' && !hasAmount)
      throw fail('is a sign flag, so its name must be that of an amount followed by Sign');
    const { sameAs } = data;
    const isPersonal = kind === 'enrollment' && record === 'detail';
    const formKey = TEXT_FORM_KEYS.find((key) => data[key] !== undefined);
    if (formKey && !(isPersonal && type === 'text'))
      throw fail(`has ${formKey}, which only text in an Enrollment detail can have`);
    if (sameAs && !(isPersonal && sameAs in placed && typeOf(sameAs) === type && !placed[sameAs].sameAs))
      throw fail('has sameAs, which must name another field of the Enrollment detail, of its type and without sameAs');
    return {
      name: fieldNamed(name),
      type,
      kind: type === 'amount' ? (known?.kind ?? data.kind ?? unstatedKindOf(name)) : undefined,
      titles: [...(data.title ? [data.title] : []), ...(known?.titles ?? [name])],
      ...span,
      width,
      required: data.required ?? false,
      fallback: data.default?.toString(),
      signed: (knownField(`${name}Sign`) ?? placed[`${name}Sign`])?.type === 'sign',
      impliedDecimals: (data.decimals ?? format.decimals.value) === 'implied',
      padding: (data.pad ?? (type === 'amount' ? format.pad.value : 'zero')) === 'zero' ? '0' : ' ',
      alignRight: (data.align ?? (type === 'amount' || type === 'pid' ? 'right' : format.align.value)) === 'right',
      literal: literals[name],
      form: formKey && data,
      sameAs: sameAs === undefined ? undefined : fieldNamed(sameAs),
    };
  });
  return { fields, length: fields[fields.length - 1].end };
}

export function compileLayout(spec: WholeSpec, kind: FileKind, document: Document, codeBook: CodeBook): FileLayout {
  const header = compileRecord(spec, kind, 'header', document);
  const detail = compileRecord(spec, kind, 'detail', document);
  const footer = compileRecord(spec, kind, 'footer', document);
  const format = formatOf(spec, kind);
  const [increase, decrease, delimiter] = [format.increase.value, format.decrease.value, format.delimiter.value];
  if (increase === decrease) throw mistake(document, ['format', 'decrease'], 'must differ from increase');
  if ((delimiter && /[\w. ]/.test(delimiter)) || delimiter === increase || delimiter === decrease) {
    throw mistake(document, ['format', 'delimiter'], 'must be a character that values do not hold, such as |');
  }
  const batchFields = header.fields.filter(holdsValue);
  const headerNames = batchFields.map(({ name }) => name);
  const stray = footer.fields.find((field) => holdsValue(field) && !headerNames.includes(field.name));
  if (stray)
    throw mistake(document, [kind, 'footer', stray.name], 'is not in the header, and a footer only repeats its header');
  const values = [...batchFields, ...detail.fields.filter(holdsValue)];
  const twice = values.find((field, index) => values.findIndex(({ name }) => name === field.name) < index);
  if (twice) throw mistake(document, [kind, 'detail', twice.name], 'is in the header too');
  // A table's RSA-1 column is read even when the spec has split the field, so that its money cannot vanish.
  const others = [...inputOnlyFields(kind), ...(kind === 'contribution' ? [knownField('rsa1') as Field] : [])].filter(
    (other) => !values.some(({ name }) => name === other.name),
  );
  const usualKey = BATCH_KEY.filter((name) => headerNames.includes(name));
  return {
    kind,
    formatVersion: spec[kind].formatVersion.value,
    lineEnd: LINE_ENDS[format.lineEnd.value],
    delimiter: delimiter ?? undefined,
    increase,
    decrease,
    header,
    detail,
    footer,
    values,
    batchFields,
    batchKey: [...new Set(['employer' as const, ...usualKey, ...headerNames])],
    money: kind === 'enrollment' ? [] : detail.fields.filter(isMoney).map(({ name }) => name),
    codeBook,
    inputs: [...values, ...detail.fields.filter(({ type }) => type === 'sign'), ...others],
  };
}

/** The largest amount that a field holds, in cents. */
export function largestAmount(field: LayoutField): number {
  return 10 ** Math.min(13, field.impliedDecimals ? field.width : field.width - 1) - 1;
}
