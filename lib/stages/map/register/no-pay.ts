// A register lists people and pay codes that have nothing in this period. Such a row gives no detail.

import { type Block, EXPLAINED, FAULTY, MEMBER, REGISTER_ROW } from '../../../records/block.js';
import { rowComparer } from '../../../records/columns.js';
import { noteLeftOut } from '../../../records/coverage.js';
import type { FieldName } from '../../../records/fields.js';
import { endOfMember, MemberCursor, range } from '../../../records/members.js';
import { BLANK, mayBeEqual } from '../../../values/cell.js';
import type { Context } from '../../context.js';
import { monthsOf } from '../pay-dates.js';

const LEFT_OUT = 'no pay, units or deduction';

const AMOUNTS = ['wages', 'excessWages', 'contribution', 'rsa1', 'actualUnits'] as const;

/** `money` are the amounts of the spec in use. */
export function hasNoPay(block: Block, row: number, money: readonly FieldName[]): boolean {
  const isEmpty = (name: FieldName): boolean => block.at(name, row) === 0 || block.at(name, row) === BLANK;
  return block.at(REGISTER_ROW, row) !== BLANK && AMOUNTS.every(isEmpty) && money.every(isEmpty);
}

/**
 * Drops and counts such rows. If `records` are given, each keeps one row of its month, since a record without any has no
 * wages. Both blocks are sorted by member.
 */
export function withoutUnpaidRows(context: Context, block: Block, records?: Block): Block {
  if (!block.has(REGISTER_ROW)) return block;
  const { money } = context.spec.layouts.contribution;
  const [members, wages, kinds] = [block.cells(MEMBER), block.cells('wages'), block.cells(REGISTER_ROW)];
  const isIdle = (row: number): boolean => wages[row] === 0 && kinds[row] !== BLANK && hasNoPay(block, row, money);
  const hasOwnError = (row: number): boolean => block.at(FAULTY, row) === 1 && block.at(EXPLAINED, row) !== 1;
  const dropped = new Set(range(0, block.length).filter((row) => isIdle(row) && !hasOwnError(row)));
  if (dropped.size === 0) return block;
  if (records) {
    const cursor = new MemberCursor(records);
    const compare = rowComparer(block, ['payDate', REGISTER_ROW, 'reason'], context.spec.codeBook.compare);
    const [months, recordMonths] = [monthsOf(context, block, false), monthsOf(context, records, true)];
    for (let from = 0, to = 0; from < block.length; from = to) {
      to = endOfMember(members, from, block.length);
      cursor.seek(members[from]);
      for (let record = cursor.from; record < cursor.to; record++) {
        const rows = range(from, to).filter((row) => mayBeEqual(months[row], recordMonths[record]));
        if (rows.length === 0 || !rows.every((row) => dropped.has(row))) continue;
        dropped.delete(rows.sort(compare)[0]);
      }
    }
  }
  noteLeftOut(context.coverage, LEFT_OUT, { rows: dropped.size, money: {} });
  return block.filter((row) => !dropped.has(row));
}
