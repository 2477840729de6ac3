// Rules about all of a member's details. The rows are sorted by member, then by batch and the detail's key.

import { BATCH_NUMBER } from '../../../records/block.js';
import { DETAIL_KEY } from '../../../records/fields.js';
import type { Spec } from '../../../settings/spec/spec.js';
import { dollars } from '../../../values/cents.js';
import type { Context } from '../../context.js';
import type { Problem } from '../../reporter.js';
import type { IrsTotals } from '../../shared/irs-totals.js';
import type { DetailField } from '../member-fields.js';
import type { Rows } from '../rows.js';

export function checkRepeatedReasons({ spec, findings }: Context, details: Rows<DetailField>): void {
  const batchKey = spec.layouts.contribution.batchKey as DetailField[];
  // In a conversion, rows whose batch is unknown may belong to different ones.
  const mustBeKnown = [...DETAIL_KEY, ...(findings.isWriting ? batchKey : [])];
  for (const [row, earlier] of details.repeats([...batchKey, BATCH_NUMBER, ...DETAIL_KEY])) {
    if (mustBeKnown.some((name) => row.value(name) === undefined)) continue;
    const message = `The member has the same group, position status, period and payment reason on ${earlier.placeSeenFrom(row)}.`;
    row.report({ rule: 'reason-repeated', message, field: 'reason' });
  }
}

function pastTheLimit(spec: Spec, year: number, total: number): Problem {
  const limit = dollars(spec.nearestIrsLimit(year));
  if (spec.irsLimit(year) !== undefined) {
    const message = `These wages take the member's total for fiscal ${year} to ${dollars(total)}, past the IRS limit of ${limit}.`;
    return { rule: 'irs-limit', message, field: 'wages' };
  }
  const message = `The member's wages reach ${dollars(total)} in fiscal ${year}, whose IRS limit we lack; the nearest that we know is ${limit}.`;
  const fix = `Add the year's limit to a spec file: irsLimits: { ${year}: DOLLARS }`;
  return { rule: 'irs-limit', message, field: 'wages', fix };
}

export function checkIrsLimit({ spec }: Context, details: Rows<DetailField>, totals: IrsTotals): void {
  if (totals.allFarBelow) return;
  const [wages, largest] = [details.values('wages'), spec.largest('wages')];
  // Wages that are too large for their field have their own finding.
  const counted = (index: number): number => {
    const cents = wages.at(index) ?? 0;
    return Math.abs(cents) <= largest ? cents : 0;
  };
  totals.walk((indexes, start, year, stated) => {
    const limit = spec.nearestIrsLimit(year);
    // A stated total includes the wages above the limit, which the wages field never held.
    let total = stated < 0 ? start : Math.min(start, limit);
    const after = indexes.reduce((sum, index) => sum + counted(index), total);
    for (const index of after > limit ? indexes : []) {
      total += counted(index);
      if (total > limit && counted(index) > 0) details.at(index).report(pastTheLimit(spec, year, total));
    }
    return after;
  });
}
