import { Block } from '../../records/block.js';
import { Checker } from '../../stages/check/checker.js';
import { CleanBatchFilter } from '../../stages/check/clean-batch-filter.js';
import { MappedBatches } from '../../stages/check/mapped-batches.js';
import type { EmployerEnd } from '../../stages/employer-end.js';
import type { Pause } from '../../stages/step.js';
import { checkWaitingMembers } from '../progress.js';
import { readReferences } from '../side-files.js';
import { createStage, type ReportingStage, type StageDefinition } from '../stage.js';
import type { StageOptions } from '../stage-options.js';
import type { StageWork } from '../stage-work.js';
import { GroupedChecking } from '../threads/grouped-checking.js';
import { WorkerResult } from '../threads/messages.js';

/** Whether only the batches without errors go on from the checker. */
export function filtersBatches({ options, wiring }: StageWork): boolean {
  return options.keepGoing === true || wiring.rejects !== undefined;
}

async function checkAll(work: StageWork): Promise<void> {
  const { context, options, wiring } = work;
  work.countTotalsIfLast();
  const restart = options.mode === 'check' ? wiring.restart : undefined;
  // The worker comes first, so that it starts while the other files are read.
  const grouped = restart && new GroupedChecking(work, restart);
  const references = await readReferences(work);
  const filter = filtersBatches(work) ? new CleanBatchFilter(context, references.hasErrors) : undefined;
  const checker = new Checker(context, { references, rules: options.rules, onFailed: filter?.fail });
  const mapped = new MappedBatches(context);
  const send = (items: Iterable<Block | EmployerEnd | Pause>): Promise<void> => work.send(filter?.pass(items) ?? items);

  for await (const items of work.receiveRecords()) {
    for (const item of items) {
      if (item instanceof WorkerResult) {
        for (const finding of item.outcome.findings.check) context.findings.emit(finding);
        for (const batch of item.batches) mapped.noteFinished(batch);
        await work.send([item]);
      } else if (item instanceof Block && grouped) {
        await grouped.add(item, checker, references);
      } else {
        mapped.note(item);
        await send(checker.push(item));
      }
    }
  }
  await (grouped ? grouped.end(checker, references) : send(checkWaitingMembers(checker, options)));
}

export const CHECK_RULES: StageDefinition = { name: 'checkRules', takes: 'records', gives: 'records', body: checkAll };

/** Passes records on unchanged, and reports each rule that they break. */
export function checkRules(options: StageOptions = {}): ReportingStage {
  return createStage(options, CHECK_RULES);
}
