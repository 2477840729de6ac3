// Rules about all of a member's details. The rows are sorted by member, then by batch and the detail's key.

import { BATCH_NUMBER } from '../../../records/column-names.js';
import { DETAIL_KEY } from '../../../records/fields.js';
import type { Spec } from '../../../settings/spec/spec.js';
import { dollars } from '../../../values/cents.js';
import type { Context } from '../../context.js';
import type { Problem } from '../../reporter.js';
import type { IrsTotals } from '../../shared/irs-totals.js';
import type { DetailField, ReferenceField } from '../member-fields.js';
import type { Row, Rows } from '../rows.js';
import { countEnrollments } from './against-enrollment.js';

const COPY_FIX = 'Delete this line, unless the member was really paid the same amounts twice.';

type Repeat = [row: Row<DetailField>, earlier: Row<DetailField>, count: number];

/** The details that share their batch and key with an earlier one. */
export function repeatedReasons({ spec }: Context, details: Rows<DetailField>): Repeat[] {
  return [...details.repeats([...(spec.layouts.contribution.batchKey as DetailField[]), BATCH_NUMBER, ...DETAIL_KEY])];
}

export function checkRepeatedReasons(
  { spec, findings }: Context,
  repeats: readonly Repeat[],
  enrollments?: Rows<ReferenceField>,
): void {
  // In a conversion, rows whose batch is unknown may belong to different ones.
  const mustBeKnown = [
    ...DETAIL_KEY,
    ...(findings.isWriting ? (spec.layouts.contribution.batchKey as DetailField[]) : []),
  ];

  for (const [row, earlier, count] of repeats) {
    if (mustBeKnown.some((name) => row.value(name) === undefined)) continue;
    if (enrollments && count <= countEnrollments(row, enrollments)) continue;
    const message = `The member has the same group, position status, period and payment reason on ${earlier.placeSeenFrom(row)}.`;
    row.report({ rule: 'reason-repeated', message, field: 'reason', fix: row.isCopy ? COPY_FIX : undefined });
  }
}

function pastTheLimit(spec: Spec, year: number, total: number): Problem {
  const limit = dollars(spec.nearestIrsLimit(year));
  if (spec.irsLimit(year) !== undefined) {
    const message = `These wages take the member's total for fiscal ${year} to ${dollars(total)}, past the IRS limit of ${limit}.`;
    return { rule: 'irs-limit', message, field: 'wages' };
  }
  const message = `The member's wages reach ${dollars(total)} in fiscal ${year}. The spec has no IRS limit for that year; the nearest year's is ${limit}.`;
  const fix = `Look up the IRS's 401(a)(17) limit for that year, put it in a file as irsLimits: { ${year}: DOLLARS }, and pass the file as --spec FILE.`;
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
  totals.walk(({ rows: indexes, known, year, stated }) => {
    const limit = spec.nearestIrsLimit(year);
    // A stated total includes the wages above the limit, which the wages field never held.
    let total = stated < 0 ? known : Math.min(details.at(stated).value('ytdWages') ?? 0, limit);
    const after = indexes.reduce((sum, index) => sum + counted(index), total);
    for (const index of after > limit ? indexes : []) {
      total += counted(index);
      if (total > limit && counted(index) > 0) details.at(index).report(pastTheLimit(spec, year, total));
    }
    return after;
  });
}
