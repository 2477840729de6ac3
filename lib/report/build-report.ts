import type { FindingLog } from '../findings/log.js';
import { plural } from '../values/words.js';
import { buildCoverage, type Covered } from './build-coverage.js';
import type { Report } from './report.js';
import { amountsOf } from './tally.js';

interface Outcome extends Covered {
  command: string;
  log: FindingLog;
  written: boolean;
}

export function buildReport(outcome: Outcome): Report {
  const { command, spec, log, tally, written, hasMoneyIn } = outcome;
  const { totals, batches, payDates } = tally.result();
  const assumedValues = spec.assumedValues([...tally.kinds]);
  const isShort = command === 'enroll' && spec.layouts.enrollment.detail.fields.at(-1)?.name === 'suffix';
  const notes = [
    ...spec.notes,
    isShort &&
      "The Enrollment layout in use stops at field 23, short of RSA's full record. Learn the rest from a file that RSA has accepted (rsa-ess spec learn FILE --staff TABLE), or declare the further fields in a spec file.",
    assumedValues > 0 &&
      `This run relies on ${plural(assumedValues, 'assumed value')} (column widths, codes and limits) that RSA has not confirmed. The command rsa-ess spec show lists them.`,
  ];
  return {
    version: 1,
    command,
    ok: log.errors === 0,
    written,
    errors: log.errors,
    warnings: log.warnings,
    totals,
    moneyIn: hasMoneyIn ? amountsOf(spec, tally.moneyIn) : undefined,
    coverage: buildCoverage(outcome),
    assumedValues,
    notes: notes.filter((note) => typeof note === 'string'),
    rules: log.counts(),
    findings: log.findings(),
    batches,
    payDates,
  };
}
