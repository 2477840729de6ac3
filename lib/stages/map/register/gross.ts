import type { Block } from '../../../records/block.js';
import { GROSS_PAY, REGISTER_ROW, REGISTER_ROWS } from '../../../records/column-names.js';
import { addCells } from '../../../records/columns.js';
import { INVALID, isValue, orZero } from '../../../values/cell.js';
import { Counts } from '../../../values/counts.js';
import type { Context } from '../../context.js';
import { grossMismatch } from '../../shared/gross-pay.js';
import { rowsByPayDate } from './pay-date-rows.js';

/**
 * Compares a stated gross pay with the wages of its member and pay date. The gross pay may be on one of a check's rows
 * or on all of them, so equal amounts may be one check or several. The block is sorted by member.
 */
export function checkGrossPay({ findings }: Context, block: Block): void {
  if (!block.has(GROSS_PAY)) return;
  const [gross, wages, excess] = [block.cells(GROSS_PAY), block.cells('wages'), block.cells('excessWages')];
  const kinds = block.cells(REGISTER_ROW);
  const paidAt = (row: number): number => addCells(wages[row], excess[row]);
  /** The usual case: one check, which adds up. */
  const isOneCheckThatAddsUp = (rows: readonly number[]): boolean => {
    let [paid, stated] = [0, 0];
    for (const row of rows) {
      if (kinds[row] === REGISTER_ROWS.earning) continue;
      paid += orZero(paidAt(row));
      if (stated === 0) stated = orZero(gross[row]);
      else if (orZero(gross[row]) !== 0 && gross[row] !== stated) return false;
    }
    return paid === stated;
  };
  for (const rows of rowsByPayDate(block, (row) => isValue(gross[row]) && gross[row] !== paidAt(row))) {
    if (isOneCheckThatAddsUp(rows)) continue;
    if (rows.some((row) => paidAt(row) === INVALID || gross[row] === INVALID || block.at('reason', row) === INVALID))
      continue;
    const ofTables = rows.filter((row) => kinds[row] !== REGISTER_ROWS.earning);
    const paid = ofTables.reduce((sum, row) => sum + orZero(paidAt(row)), 0);
    const counts = new Counts(ofTables.map((row) => orZero(gross[row])));
    const stated = counts.ranked.reduce((sum, cents) => sum + cents, 0);
    const hasEqualChecks = counts.ranked.some(
      (cents) =>
        cents !== 0 &&
        (paid - stated) % cents === 0 &&
        (paid - stated) / cents > 0 &&
        (paid - stated) / cents < counts.of(cents),
    );
    if (paid === stated || hasEqualChecks) continue;
    const first = ofTables.find((row) => isValue(gross[row])) ?? rows[0];
    findings.atRow(block, first, grossMismatch(stated, paid, "the member's wages of this pay date"));
  }
}
