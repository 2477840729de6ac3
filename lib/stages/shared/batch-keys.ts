import type { Block } from '../../records/block.js';
import { BATCH_KEY } from '../../records/fields.js';
import type { FileLayout } from '../../settings/spec/layout.js';
import { formatCents } from '../../values/cents.js';
import { compareCells } from '../../values/codes.js';

/** Cents by field. Sums over a whole run can pass what a double holds exactly. */
export type Money = Record<string, bigint>;

const NOT_MONEY = /^rateOfPay$|Units$/;

/** Works a list out once for each layout, since every block asks for it. */
function forEachLayout(list: (layout: FileLayout) => string[]): (layout: FileLayout) => readonly string[] {
  const lists = new WeakMap<FileLayout, string[]>();
  return (layout) => lists.get(layout) ?? (lists.set(layout, list(layout)).get(layout) as string[]);
}

/** The amounts that must come out as they went in. */
export const moneyFields = forEachLayout(({ kind, detail }) =>
  kind === 'enrollment'
    ? []
    : detail.fields.filter(({ name, type }) => type === 'amount' && !NOT_MONEY.test(name)).map(({ name }) => name),
);

export function addMoney(total: Money, more: Readonly<Record<string, number | bigint>>): void {
  for (const name in more) total[name] = (total[name] ?? 0n) + BigInt(more[name]);
}

export function formatMoney(money: Money, names: readonly string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, formatCents(money[name] ?? 0n)]));
}

/** The header fields in the order that sorts an employer's batches. */
export const batchFieldNames = forEachLayout((layout) => {
  const names = layout.batchFields.map(({ name }) => name);
  return [...new Set(['employer', ...BATCH_KEY.filter((name) => names.includes(name)), ...names])];
});

export function batchValues(block: Block, row: number, names: readonly string[]): number[] {
  return names.map((name) => block.at(name, row));
}

export function compareBatches(a: readonly number[], b: readonly number[]): number {
  const index = a.findIndex((value, at) => value !== b[at]);
  return index < 0 ? 0 : compareCells(a[index], b[index]);
}
