// Rules about all of a member's details. Their block goes by member, then by batch and the detail's key.

import { type Block, MEMBER, ORIGIN } from '../../../records/block.js';
import { rowComparer } from '../../../records/columns.js';
import { DETAIL_KEY } from '../../../records/fields.js';
import { type LayoutField, largestAmount } from '../../../settings/spec/layout.js';
import { isValue } from '../../../values/cell.js';
import { dollars } from '../../../values/cents.js';
import type { Context } from '../../context.js';
import { IrsTotals } from '../../shared/irs-totals.js';

export function checkRepeatedReasons(context: Context, block: Block, batchNames: readonly string[]): void {
  const differ = rowComparer(block, [...batchNames, ...DETAIL_KEY], () => 1);
  const members = block.cells(MEMBER);
  for (let row = 1; row < block.length; row++) {
    if (members[row] !== members[row - 1] || differ(row - 1, row) !== 0) continue;
    if (![...DETAIL_KEY, ...(context.writing ? batchNames : [])].every((name) => isValue(block.at(name, row))))
      continue;
    const other = context.describe(block.at(ORIGIN, row - 1), block.at(ORIGIN, row));
    context.report(
      'reason-repeated',
      block,
      row,
      `The member has the same group, position status, period and payment reason on ${other}.`,
      'reason',
    );
  }
}

export function checkIrsLimit(context: Context, block: Block, history: Block): void {
  const { spec } = context;
  const totals = new IrsTotals(context, block, history, ['wages']);
  if (totals.allFarBelow) return;
  const wages = block.cells('wages');
  const largest = largestAmount(spec.layouts.contribution.values.find(({ name }) => name === 'wages') as LayoutField);
  const counted = (row: number): number => (Math.abs(wages[row]) <= largest ? wages[row] : 0);
  totals.walk((rows, start, year, stated) => {
    const limit = spec.nearestIrsLimit(year);
    // A stated total includes the excess, which field 13 never held.
    let total = stated < 0 ? start : Math.min(start, limit);
    const after = rows.reduce((sum, row) => sum + counted(row), total);
    for (const row of after > limit ? rows : []) {
      total += counted(row);
      if (total <= limit || counted(row) <= 0) continue;
      if (spec.irsLimit(year) === undefined) {
        const message = `The member's wages reach ${dollars(total)} in fiscal ${year}, whose IRS limit we lack; the nearest that we know is ${dollars(limit)}.`;
        context.report(
          'irs-limit',
          block,
          row,
          message,
          'wages',
          `Add the year's limit to a spec file: irsLimits: { ${year}: DOLLARS }`,
        );
      } else {
        context.report(
          'irs-limit',
          block,
          row,
          `These wages take the member's total for fiscal ${year} to ${dollars(total)}, past the IRS limit of ${dollars(limit)}.`,
          'wages',
        );
      }
    }
    return after;
  });
}
