import type { Block } from './block.js';
import { sumOf } from './columns.js';
import { type FieldName, fieldNamed } from './fields.js';

/** Cents by field. Sums over a whole run can pass what a double holds exactly. */
export type Money = Partial<Record<FieldName, bigint>>;

/** Adds `more` to `total`, or subtracts it if `sign` is -1. */
export function addMoney(total: Money, more: Money, sign: 1 | -1 = 1): void {
  for (const key in more) {
    const name = fieldNamed(key);
    const [before, cents] = [total[name] ?? 0n, more[name] ?? 0n];
    total[name] = sign > 0 ? before + cents : before - cents;
  }
}

/** The sums of the named amounts in a block. */
export function moneyOfBlock(block: Block, names: readonly FieldName[], from = 0, to = block.length): Money {
  const money: Money = {};
  for (const name of names) money[name] = BigInt(sumOf(block, name, from, to));
  return money;
}
