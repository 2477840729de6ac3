// Whether some columns can be a field, and how unlikely that is. A penalty of 1 is slight, and one of 4 is strong.

import { type FieldType, type FileKind, knownField } from '../records/fields.js';
import { parseColumns } from '../settings/documents/scalars.js';
import { BUILT_IN } from '../settings/spec/built-in.js';
import { LEAST_WIDTH } from '../settings/spec/layout.js';
import { isRemovable, type RecordName, type WholeSpec } from '../settings/spec/merge.js';
import type { FieldData } from '../settings/spec/schema.js';
import { shareOf } from '../values/counts.js';
import { parseEssDate } from '../values/dates.js';
import { isIssuableSsn } from '../values/identity.js';

export interface Slot {
  name: string;
  type: FieldType;
  usualWidth: number;
  /** For a field that a file may lack: the penalty if it is absent. */
  ifAbsent?: number;
  /** For a field beyond RSA's mapping: the penalty if it is present. */
  ifPresent?: number;
}

/** Only what the values show. */
export type Style = Pick<FieldData, 'decimals' | 'pad' | 'align'>;

export interface Fit {
  style: Style;
  penalty: number;
  /** The cells without their spaces. */
  values: string[];
}

const MOST_EXTRA_AMOUNTS = 4;
const USUAL_CODES: WholeSpec['codes'] = BUILT_IN.codes;

/** The fields of a record in the order that RSA confirms, then those that a later layout may add. */
export function slotsOf(kind: FileKind, record: RecordName): Slot[] {
  const known = Object.entries<FieldData>(BUILT_IN[kind][record]).map(([name, { columns = '' }]): Slot => {
    const { start, end } = parseColumns(columns);
    const mayLack = isRemovable(record, name);
    return { name, type: knownField(name)?.type ?? 'text', usualWidth: end - start, ifAbsent: mayLack ? 6 : undefined };
  });
  const optional = { usualWidth: 10, ifAbsent: 0 };
  const extra = (name: string, type: FieldType, ifPresent: number): Slot => ({ name, type, ifPresent, ...optional });
  const amounts = Array.from({ length: record === 'detail' ? MOST_EXTRA_AMOUNTS : 0 }, (_, index) => [
    extra(`extraAmount${index + 1}Sign`, 'sign', 1),
    extra(`extraAmount${index + 1}`, 'amount', 3),
  ]);
  const text = record === 'footer' ? [] : [extra(record === 'header' ? 'extraCode' : 'extraText', 'text', 14)];
  return [...known, ...amounts.flat(), ...text, extra('filler', 'filler', 0.5)];
}

/** The penalty for a field's values, or undefined if one of them rules it out. */
type Judge = (values: string[], slot: Slot) => number | undefined;

const matching =
  (pattern: RegExp): Judge =>
  (values) =>
    values.every((value) => pattern.test(value)) ? 0 : undefined;

const judgeCode: Judge = (values, { name }) => {
  if (!values.every((value) => /^[A-Za-z0-9]{1,6}$/.test(value))) return undefined;
  const usual = Object.values(USUAL_CODES[name] ?? {}).map(({ code }) => Number(code));
  const longest = Math.max(...values.map(({ length }) => length));
  // Every code in RSA's documents has two digits.
  const oddLength = longest === 2 ? 0 : 3 + Math.abs(longest - 2) / 2;
  const mixed = 3 * shareOf(values, (value) => value.length !== longest || /\d\D|\D\d/.test(value));
  const unusual = 2 * shareOf(values, (value) => !usual.includes(Number(value)));
  return oddLength + mixed + unusual + (new Set(values).size > 12 ? 5 : 0);
};

const judgeSign: Judge = (values) => {
  const flags = [...new Set(values)];
  if (flags.length > 2 || flags.some((flag) => flag.length > 1 || flag === '.')) return undefined;
  return Math.max(...flags.map((flag) => (/[-+ID]/.test(flag) ? 0 : /\d/.test(flag) ? 4 : flag === '' ? 2.5 : 1)));
};

const judgeSsn: Judge = (values) => {
  if (!values.every((value) => /^(\d{9})?$/.test(value))) return undefined;
  return 6 * shareOf(values, (value) => value && !isIssuableSsn(Number(value))) + shareOf(values, (value) => !value);
};

export const isUnits = (name: string): boolean => knownField(name)?.kind === 'units';

const judgeAmount: Judge = (values, { name }) => {
  const dollars = values.map((value) => Number(value.replace('.', '')) / 100);
  if (dollars.some((amount) => amount >= 1e11)) return undefined;
  const mostMoney = ['wages', 'rateOfPay', 'excessWages'].includes(name) ? 500_000 : 20_000;
  const most = isUnits(name) ? 400 : mostMoney;
  const least = name === 'fullTimeUnits' ? 4 : name === 'rateOfPay' ? 5 : 0;
  const oddParts = isUnits(name) ? shareOf(values, (value) => !/(00|25|50|75|33|67|^0)$/.test(value)) : 0;
  return 4 * shareOf(dollars, (amount) => amount > most) + 2 * shareOf(dollars, (amount) => amount < least) + oddParts;
};

const JUDGES: Partial<Record<FieldType, Judge>> = {
  literal: (values, { name }) =>
    values.every((value) => value === values[0]) &&
    (name === 'recordType' ? /^[HDF]$/ : /^[A-Z][\w.]{0,7}$/).test(values[0])
      ? Number(name === 'formatVersion' && !/^[CE]\d\d$/.test(values[0])) * 3
      : undefined,
  employer: matching(/^[ETJ][A-Z0-9]{3}$/),
  date: (values) => (values.every((value) => typeof parseEssDate(value) === 'number') ? 0 : undefined),
  flag: matching(/^[01]?$/),
  label: (values) => (values.includes('') ? undefined : 6 * shareOf(values, (value) => / \d|\s\s|\d{8}/.test(value))),
  pid: matching(/^(0*[1-9]\d{0,14})?$/),
  filler: matching(/^$/),
  text: (values) => (values.some(Boolean) ? 0 : undefined),
  code: judgeCode,
  sign: judgeSign,
  ssn: judgeSsn,
  amount: judgeAmount,
};

function numberStyle(filled: string[], width: number, type: FieldType): Style | undefined {
  if (filled.length === 0) return {};
  const isPointed = type === 'amount' && filled[0].includes('.');
  if (!filled.every((value) => (isPointed ? /^\d+\.\d\d$/ : /^\d+$/).test(value))) return undefined;
  const hasZeros = filled.some((value) => /^0\d/.test(value));
  const isShort = filled.some(({ length }) => length < width);
  if (hasZeros && isShort) return undefined;
  return {
    decimals: type === 'amount' ? (isPointed ? 'explicit' : 'implied') : undefined,
    pad: hasZeros ? 'zero' : isShort ? 'space' : undefined,
  };
}

function penaltyOfShape(slot: Slot, values: string[], width: number, { align }: Style): number {
  const { type, usualWidth, ifPresent } = slot;
  if (type === 'filler') return 0;
  if (type === 'text') return width / 2;
  const isNumber = type === 'amount' || type === 'pid';
  const isPadded = values.every(({ length }) => length < width) && width > (type === 'ssn' ? 9 : 1);
  const blanks = type === 'amount' || type === 'flag' ? (ifPresent ? 9 : 5) * shareOf(values, (value) => !value) : 0;
  return (
    blanks +
    (type === 'sign' ? 0 : Math.abs(width - usualWidth) / 10) +
    (type === 'amount' && width > 14 ? 4 : 0) +
    (isPadded && !isNumber && type !== 'label' ? 3 : 0) +
    (align === (isNumber ? 'left' : 'right') ? 3 : 0)
  );
}

/** `cells` hold the field's columns in each record of the sample. In a delimited file they have no spaces to fill them. */
export function fitOf(slot: Slot, cells: readonly string[], width: number, isDelimited: boolean): Fit | undefined {
  const { type } = slot;
  const values = cells.map((cell) => (type === 'text' ? cell.trimEnd() : cell.trim()));
  const filled = values.filter(Boolean);
  const numbers = type === 'amount' || type === 'pid' ? numberStyle(filled, width, type) : {};
  const penalty = numbers && JUDGES[type]?.(values, slot);
  if (penalty === undefined) return undefined;
  if (isDelimited) return { style: { ...numbers }, values, penalty };
  const isLeft = cells.every((cell, row) => cell.startsWith(values[row]));
  const isRight = cells.every((cell, row) => cell.endsWith(values[row]));
  if (!(isLeft || isRight) || width < (LEAST_WIDTH[type] ?? 1)) return undefined;
  const style: Style = { ...numbers, align: isLeft === isRight ? undefined : isLeft ? 'left' : 'right' };
  return { style, values, penalty: penalty + penaltyOfShape(slot, values, width, style) };
}
