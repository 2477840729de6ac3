import { Checker } from '../check/checker.js';
import type { Report } from '../report/report.js';
import { BatchAdder } from '../report/tally.js';
import type { Inputs, ReportOptions, RuleOptions } from './options.js';
import { Run } from './run.js';

export interface CheckOptions extends RuleOptions, ReportOptions {}

/** Checks Contribution and Enrollment files. Faults in the data are in the report, and never thrown. */
export async function check(inputs: Inputs, options: CheckOptions = {}): Promise<Report> {
  const run = new Run('check', options, false);
  return run.perform(async () => {
    const [files] = run.open(inputs);
    const checker = new Checker(run.context, run.scratch, {
      references: await run.reader.references(run.side),
      rules: options.rules,
    });
    const adder = new BatchAdder(run.context.spec, run.tally.add);
    for await (const block of run.reader.rows(files, { exact: true })) {
      checker.checkRecords(block);
      adder.add(block);
    }
    adder.end();
    const total = checker.waiting;
    for (const done of checker.checkMembers()) await run.progress(done, total);
    run.tally.members = checker.members;
  });
}
