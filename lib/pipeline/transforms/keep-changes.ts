import type { Finding } from '../../findings/finding.js';
import { EnrollmentChanges } from '../../stages/map/enrollment-changes.js';
import { readRows } from '../read-files.js';
import { groupByEmployer } from '../side-files.js';
import { createStage, type ReportingStage } from '../stage.js';
import type { StageOptions } from '../stage-options.js';
import { WorkerResult } from '../threads/messages.js';

/** Passes on only the enrollments that the files of the option `changesSince` do not hold as they are. */
export function keepChanges(options: StageOptions): ReportingStage {
  return createStage(options, {
    takes: 'records',
    gives: 'records',
    async body(work) {
      const files = work.wiring.sideFiles?.changesSince ?? [];
      // A context of their own tells the errors of these files from those of the staff table.
      const onFinding = (finding: Finding): void => work.context.findings.emit(finding);
      const context = work.run.contextFor(work.options, { known: work.context.settings, onFinding });
      const rows = readRows({ run: work.run, context, options: work.options }, files, {
        role: 'reference',
        kind: 'enrollment',
      });
      const sent = files.length > 0 ? await groupByEmployer(work, rows) : undefined;
      const changes = new EnrollmentChanges(work.context, sent, context.faults.firstError !== undefined);
      for await (const items of work.receiveRecords())
        for (const item of items) if (!(item instanceof WorkerResult)) await work.send(changes.push(item));
    },
  });
}
