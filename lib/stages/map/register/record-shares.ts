import type { Block } from '../../../records/block.js';
import { MEMBER, POOL, REGISTER_ROW, REGISTER_ROWS } from '../../../records/column-names.js';
import { addCells } from '../../../records/columns.js';
import { endOfMember, range } from '../../../records/members.js';
import { BLANK, isValue, orZero } from '../../../values/cell.js';

/**
 * A register may have one contribution for a member's several jobs, where CRA has a record for each. If the records add
 * up to it, they say how it divides. Returns the joined rows for which that holds. `records` has each joined row's
 * record, or -1.
 */
export function rowsDividedByRecords(own: Block, payroll: Block, joined: Block, records: Int32Array): number[] {
  if (!payroll.has(POOL) || payroll.column(REGISTER_ROW) === REGISTER_ROWS.earning) return [];
  const members = joined.cells(MEMBER);
  const sumOf = (block: Block, rows: readonly number[]): number =>
    rows.reduce((sum, row) => addCells(sum, block.at('contribution', row)), BLANK);
  const divided: number[] = [];
  for (let from = 0, to = 0; from < joined.length; from = to) {
    to = endOfMember(members, from, joined.length);
    if (records[from] === records[to - 1]) continue;
    const rows = range(from, to).filter((row) => records[row] >= 0);
    const firstRows = rows.filter((row) => records[row] !== records[row - 1]);
    const withheld = rows.filter((row) => orZero(payroll.at('contribution', row)) !== 0);
    if (firstRows.length < 2 || withheld.length !== 1) continue;
    const isOfThatCheck = (row: number): boolean =>
      payroll.at(REGISTER_ROW, row) !== BLANK && payroll.at('payDate', row) === payroll.at('payDate', withheld[0]);
    const total = sumOf(own, firstRows);
    if (rows.every(isOfThatCheck) && isValue(total) && total === sumOf(payroll, rows)) divided.push(...rows);
  }
  return divided;
}
