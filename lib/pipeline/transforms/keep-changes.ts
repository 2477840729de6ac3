import { EnrollmentChanges } from '../../stages/map/enrollment-changes.js';
import { readSentEnrollments } from '../side-files.js';
import { createStage, type ReportingStage } from '../stage.js';
import type { StageOptions } from '../stage-options.js';
import { WorkerResult } from '../threads/messages.js';

/** Passes on only the enrollments that the files of the option `changesSince` do not hold as they are. */
export function keepChanges(options: StageOptions): ReportingStage {
  return createStage(options, {
    name: 'keepChanges',
    takes: 'records',
    gives: 'records',
    async body(work) {
      const { sent, hasErrors } = await readSentEnrollments(work);
      const changes = new EnrollmentChanges(work.context, sent, hasErrors);
      for await (const items of work.receiveRecords())
        for (const item of items) if (!(item instanceof WorkerResult)) await work.send(changes.push(item));
    },
  });
}
