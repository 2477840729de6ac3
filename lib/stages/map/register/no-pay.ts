// A register lists people and pay codes that have nothing in this period. Such a row gives no detail.

import { newRows } from '../../../records/arena.js';
import type { Block } from '../../../records/block.js';
import { EXPLAINED, FAULTY, MEMBER, REGISTER_ROW } from '../../../records/column-names.js';
import { rowComparer } from '../../../records/columns.js';
import { noteLeftOut } from '../../../records/coverage.js';
import type { FieldName } from '../../../records/fields.js';
import { endOfMember, MemberCursor, startOfMember } from '../../../records/members.js';
import { BLANK, mayBeEqual } from '../../../values/cell.js';
import type { Context } from '../../context.js';
import { monthsOf } from '../months.js';

const LEFT_OUT = 'no pay, units or deduction';

const AMOUNTS = ['wages', 'excessWages', 'contribution', 'rsa1', 'actualUnits'] as const;

const isEmpty = (cell: number): boolean => cell === 0 || cell === BLANK;

/** `money` are the amounts of the spec in use. */
export function hasNoPay(block: Block, row: number, money: readonly FieldName[]): boolean {
  const lacks = (name: FieldName): boolean => isEmpty(block.at(name, row));
  return block.at(REGISTER_ROW, row) !== BLANK && AMOUNTS.every(lacks) && money.every(lacks);
}

/** The rows with wages of zero for which `hasNoPay` holds, unless they have an error of their own. */
function unpaidRows(block: Block, money: readonly FieldName[]): Int32Array {
  const [wages, kinds] = [block.cells('wages'), block.cells(REGISTER_ROW)];
  let rows = newRows(block.length);
  let count = 0;
  for (let row = 0; row < block.length; row++) if (wages[row] === 0 && kinds[row] !== BLANK) rows[count++] = row;
  rows = rows.subarray(0, count);
  if (count === 0) return rows;
  for (const name of new Set([...AMOUNTS, ...money])) {
    const cells = block.cells(name);
    count = 0;
    for (let index = 0; index < rows.length; index++) if (isEmpty(cells[rows[index]])) rows[count++] = rows[index];
    rows = rows.subarray(0, count);
  }
  const [faulty, explained] = [block.cells(FAULTY), block.cells(EXPLAINED)];
  return rows.filter((row) => faulty[row] !== 1 || explained[row] === 1);
}

/** Keeps one of the dropped rows for each record that would otherwise have no row in its month. */
function keepRowsForRecords(context: Context, block: Block, records: Block, isDropped: Int32Array): void {
  const [members, cursor] = [block.cells(MEMBER), new MemberCursor(records)];
  const compare = rowComparer(block, ['payDate', REGISTER_ROW, 'reason'], context.spec.codeBook.compare);
  const [months, recordMonths] = [monthsOf(context, block, false), monthsOf(context, records, true)];
  for (let dropped = isDropped.indexOf(1), to = 0; dropped >= 0; dropped = isDropped.indexOf(1, to)) {
    const from = startOfMember(members, dropped);
    to = endOfMember(members, dropped, block.length);
    cursor.seek(members[from]);
    for (let record = cursor.from; record < cursor.to; record++) {
      let first = -1;
      let row = from;
      for (; row < to; row++) {
        if (!mayBeEqual(months[row], recordMonths[record])) continue;
        if (!isDropped[row]) break;
        if (first < 0 || compare(row, first) < 0) first = row;
      }
      if (row === to && first >= 0) isDropped[first] = 0;
    }
  }
}

/**
 * Drops and counts the rows without pay. If `records` are given, each keeps one row of its month, since a record
 * without any has no wages. Both blocks are sorted by member.
 */
export function withoutUnpaidRows(context: Context, block: Block, records?: Block): Block {
  if (!block.has(REGISTER_ROW)) return block;
  const unpaid = unpaidRows(block, context.spec.layouts.contribution.money);
  if (unpaid.length === 0) return block;
  const isDropped = newRows(block.length).fill(0);
  for (const row of unpaid) isDropped[row] = 1;
  if (records) keepRowsForRecords(context, block, records, isDropped);
  const kept = block.filter((row) => isDropped[row] === 0);
  noteLeftOut(context.coverage, LEFT_OUT, { rows: block.length - kept.length, money: {} });
  return kept;
}
