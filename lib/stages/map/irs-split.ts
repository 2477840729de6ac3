import type { Block } from '../../records/block.js';
import { fillBlanks } from '../../records/columns.js';
import { BLANK, isValue, orZero } from '../../values/cell.js';
import type { Context } from '../context.js';
import { IrsTotals } from '../shared/irs-totals.js';

/** Moves the wages above the IRS limit to `excessWages`. The details are sorted by member, then in output order. */
export function splitAtIrsLimit(context: Context, block: Block, history: Block): void {
  const totals = new IrsTotals(context, block, history, ['wages', 'excessWages']);
  if (!totals.allFarBelow) {
    const [wages, excess, ytd] = [block.edit('wages'), block.edit('excessWages'), block.cells('ytdWages')];
    totals.walk((rows, start, year, stated) => {
      // Without the year's limit nothing moves, and the checker reports whoever passes the last known one.
      const limit = context.spec.irsLimit(year) ?? Number.POSITIVE_INFINITY;
      let total = start;
      for (const row of rows) {
        if (isValue(ytd[row]) && ytd[row] !== ytd[stated]) {
          const message = "The member's rows of this pay date differ in ytdWages.";
          const fix = 'Give each the total before this pay date.';
          context.findings.atRow(block, row, { rule: 'field-invalid', message, field: 'ytdWages', fix });
        }
        const before = total;
        total += orZero(wages[row]) + orZero(excess[row]);
        if (excess[row] !== BLANK || !isValue(wages[row])) continue;
        excess[row] = Math.max(0, total - limit) - Math.max(0, before - limit);
        wages[row] -= excess[row];
      }
      return total;
    });
  }
  fillBlanks(block, 'excessWages', 0);
}
