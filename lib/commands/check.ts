import type { Inputs, ReportOptions, RuleOptions, ThreadOptions } from '../pipeline/options.js';
import { checkRules } from '../pipeline/transforms/check-rules.js';
import type { Report } from '../report/report.js';
import { type Attempt, restart, tryUnsortedFirst } from './optimistic.js';

export interface CheckOptions extends RuleOptions, ReportOptions, ThreadOptions {}

export function checkFiles({ job, mayRestart, runStages }: Attempt, inputs: Inputs): Promise<void> {
  const [files] = job.open(inputs);
  const wiring = { restart: mayRestart() ? restart : undefined };
  return runStages(files, [checkRules], { keepGoing: false, wiring });
}

/** Checks Contribution and Enrollment files. Faults in the data are in the report, and never thrown. */
export function check(inputs: Inputs, options: CheckOptions = {}): Promise<Report> {
  return tryUnsortedFirst('check', options, (attempt) => checkFiles(attempt, inputs));
}
