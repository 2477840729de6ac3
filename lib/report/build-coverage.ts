import type { Coverage } from '../records/coverage.js';
import type { Source } from '../records/sources.js';
import type { Spec } from '../settings/spec/spec.js';
import { employerText } from '../values/codes.js';
import { addMonths, formatMonth } from '../values/dates.js';
import { hideSsns } from '../values/identity.js';
import { listOrCount, plural } from '../values/words.js';
import type { ReportCoverage, SkippedCheck } from './report.js';
import { amountsOf, type Tally } from './tally.js';

const MOST_LISTED = 100;
const ROLES = ['input', 'payroll', 'staff', 'enrollment', 'history'] as const;

export interface Covered {
  spec: Spec;
  tally: Tally;
  sources: readonly Source[];
  coverage: Coverage;
  /** Whether the run has mapped contributions. */
  hasMoneyIn: boolean;
}

function inputsOf(sources: readonly Source[]): ReportCoverage['inputs'] {
  return ROLES.flatMap((role) => {
    const all = sources.filter(({ isPayroll, reference }) => (reference ?? (isPayroll ? 'payroll' : 'input')) === role);
    // One Enrollment file may serve two options.
    const own =
      role === 'enrollment' ? [...new Map(all.map((source) => [source.name ?? source, source])).values()] : all;
    const files = own.slice(0, MOST_LISTED).flatMap(({ name }) => (name === undefined ? [] : hideSsns(name)));
    return own.length > 0 ? { role, count: own.length, files } : [];
  });
}

function missingMonthsOf({ monthsByEmployer }: Tally): ReportCoverage['missingMonths'] {
  const all = new Set([...monthsByEmployer.values()].flat());
  const [first, last] = [Math.min(...all), Math.max(...all)];
  const missing: ReportCoverage['missingMonths'] = [];
  for (const [employer, months] of monthsByEmployer) {
    for (
      let month = first;
      months.length > 0 && month <= last && missing.length < MOST_LISTED;
      month = addMonths(month, 1)
    )
      if (!months.includes(month)) missing.push({ employer: employerText(employer), month: formatMonth(month) });
  }
  return missing;
}

function skippedChecksOf({ tally, sources, coverage }: Covered): SkippedCheck[] {
  const { withoutSchedule, onPaceForLimit, uncheckedRecords } = coverage;
  const skipped: SkippedCheck[] = [];
  if (withoutSchedule.size > 0) {
    const whose = listOrCount([...withoutSchedule].map(employerText).sort(), 'employer');
    const message = `the pay dates and periods of ${whose}, since there is no schedule. Add schedule to the configuration.`;
    skipped.push({ needs: 'schedule', message });
  }
  if (tally.kinds.size > 1 && !sources.some(({ reference }) => reference === 'enrollment')) {
    const message =
      'the contributions against the Enrollment file, which was checked by itself. Pass it as --enrollment FILE.';
    skipped.push({ needs: 'enrollment', message });
  }
  if (onPaceForLimit > 0) {
    const message = `the IRS limit for ${plural(onPaceForLimit, 'member')} paid at a pace that passes it, since the fiscal year's earlier months are unknown. Pass the files already sent as --history FOLDER.`;
    skipped.push({ needs: 'history', message });
  }
  if (coverage.hasUnprovedEarnings) {
    const message =
      'that the earnings are all the pay, since no gross pay is read. Name its column as grossPay under headers in the configuration.';
    skipped.push({ needs: 'grossPay', message });
  }
  if (tally.share.cents !== undefined && tally.share.unrated > 0) {
    const message = `the employer's share of ${plural(tally.share.unrated, 'detail')} with a contribution, which the estimate leaves out. Give each group one employerRate in the configuration.`;
    skipped.push({ needs: 'employerRate', message });
  }
  if (uncheckedRecords > 0) {
    const message = `${plural(uncheckedRecords, 'record')} that did not pass checkRules(), or changed after it. Put it last before encodeEss().`;
    skipped.push({ needs: 'checkRules', message });
  }
  return skipped;
}

/** A table that loses one of these columns still converts, so nothing else would show the loss. */
function defaultedFieldsOf({ spec, tally, sources, hasMoneyIn }: Covered): ReportCoverage['defaultedFields'] {
  if (!hasMoneyIn || tally.batches === 0) return [];
  const read = sources.filter(({ reference, fields }) => !reference && fields.size > 0);
  return (['reason', 'rsa1'] as const).flatMap((field) => {
    if (!spec.layouts.contribution.values.some(({ name }) => name === field)) return [];
    const giving = read.filter(({ fields }) => fields.has(field));
    if (giving.length === 0) return { field };
    // A payroll completes the inputs and the other way round, so only a file that differs from its like has lost a column.
    const kinds = new Set(giving.map(({ isPayroll }) => isPayroll));
    const lacking = read.find(
      ({ isPayroll, fields }) => !fields.has(field) && kinds.has(isPayroll) && !kinds.has(!isPayroll),
    );
    return lacking ? { field, file: hideSsns(lacking.name ?? 'a stream') } : [];
  });
}

export function buildCoverage(covered: Covered): ReportCoverage {
  const { spec, tally, sources, coverage } = covered;
  const reasons = [...coverage.leftOut].sort(([a], [b]) => (a < b ? -1 : 1));
  return {
    inputs: inputsOf(sources),
    employers: [...tally.monthsByEmployer.keys()].map(employerText).sort(),
    missingMonths: missingMonthsOf(tally),
    // Inputs and payroll are read at the same time, so the order in which titles were met may vary.
    unreadColumns: [...coverage.unreadColumns].sort(),
    unreadSheets: [...coverage.unreadSheets],
    missingColumns: [...coverage.missingColumns].sort(),
    roundedFields: [...coverage.roundedFields].sort(),
    defaultedFields: defaultedFieldsOf(covered),
    hiddenRows: coverage.hiddenRows,
    repeatedInHistory: coverage.repeatedInHistory,
    leftOut: reasons.map(([reason, { rows, money }]) => ({ reason, rows, ...amountsOf(spec, money) })),
    nonParticipating: coverage.nonParticipating,
    unchangedEnrollments: coverage.unchangedEnrollments,
    skippedChecks: skippedChecksOf(covered),
  };
}
