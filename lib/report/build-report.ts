import type { FindingLog } from '../findings/log.js';
import type { Spec } from '../settings/spec/spec.js';
import { plural } from '../values/words.js';
import type { Report } from './report.js';
import { amountsOf, type Tally } from './tally.js';

interface Outcome {
  command: string;
  spec: Spec;
  log: FindingLog;
  tally: Tally;
  written: boolean;
  hasMoneyIn: boolean;
}

export function buildReport({ command, spec, log, tally, written, hasMoneyIn }: Outcome): Report {
  const { totals, batches, payDates } = tally.result();
  const assumedValues = spec.assumedValues([...tally.kinds]);
  const isShort = command === 'enroll' && spec.layouts.enrollment.detail.fields.at(-1)?.name === 'suffix';
  const notes = [
    isShort &&
      "The Enrollment layout in use stops at field 23, short of RSA's full record. Declare the further fields in a spec file.",
    assumedValues > 0 &&
      `The spec in use has ${plural(assumedValues, 'assumed value')} (widths, codes, limits) that RSA has not confirmed: see rsa-ess spec show.`,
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
    assumedValues,
    notes: notes.filter((note) => typeof note === 'string'),
    rules: log.counts(),
    findings: log.findings(),
    batches,
    payDates,
  };
}
