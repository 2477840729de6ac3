import { Block } from '../../records/block.js';
import type { FileKind } from '../../records/fields.js';
import { MAPPERS, type Mapper } from '../../stages/map/mapper.js';
import { assignEmployers } from '../../stages/map/payroll/employers.js';
import { GivenEmployer } from '../../stages/map/source-conflict.js';
import { type GatheredRows, Gatherer } from '../../stages/shared/gatherer.js';
import { Lineage } from '../../stages/shared/lineage.js';
import { Pause } from '../../stages/step.js';
import { requireMapped } from '../misuse.js';
import { RowProgress } from '../progress.js';
import { hasSameReferences, Payroll, type ReferencesRead, readReferences, readStaff } from '../side-files.js';
import { createStage, type ReportingStage } from '../stage.js';
import { hasSettings, refuseCheckMode, type StageOptions } from '../stage-options.js';
import type { StageWork } from '../stage-work.js';
import type { WorkerResult } from '../threads/messages.js';
import { WorkerPool } from '../threads/pool.js';
import { CHECK_RULES, filtersBatches } from './check-rules.js';
import { ENCODE_ESS } from './encode-ess.js';

/** Whether the stream is piped straight into the checker and the encoder, so that a worker can do the work of all three. */
function canDelegate({ stream, options, context, wiring }: StageWork): boolean {
  const [checker, encoder] = [stream.next, stream.next?.next];
  if (checker?.definition !== CHECK_RULES || encoder?.definition !== ENCODE_ESS) return false;
  // A stage with several sources inherits its options from the first, which may not be this one.
  if (checker.sourceCount > 1 || encoder.sourceCount > 1) return false;
  // Functions cannot be sent to a worker, so custom rules stay here. So does the filter of clean batches.
  const canCross = (each: StageOptions): boolean =>
    hasSettings(each, context.settings) && hasSameReferences(each, options) && !each.rules?.length && !each.keepGoing;
  const ofChecker = { ...options, ...checker.given };
  return !wiring.rejects && canCross(ofChecker) && canCross({ ...ofChecker, ...encoder.given });
}

/** Maps one pack of employers after another, in a worker if there is one. */
class Mapping {
  private readonly mapper: Mapper;
  /** Set if an error of the whole run could affect any batch. */
  failsAll = false;

  constructor(
    private readonly work: StageWork,
    kind: FileKind,
    private readonly references: ReferencesRead,
    private readonly workers: WorkerPool | undefined,
    private readonly progress: RowProgress,
  ) {
    this.mapper = new MAPPERS[kind](work.context, references);
  }

  async map(packs: Iterable<GatheredRows>): Promise<void> {
    const { work, progress } = this;
    for (const gathered of packs) {
      progress.noteStarted(gathered.weight);
      if (await this.workers?.offer(gathered, this.references)) continue;
      const lineage = filtersBatches(work) ? new Lineage(work.context, work.wiring.rejects, this.failsAll) : undefined;
      await work.send(counting(this.mapper.map(gathered, lineage), gathered.weight, progress.noteDone));
      gathered.release();
    }
  }
}

/** A row is counted half when it is mapped, and half when it goes on in its batch. */
function* counting<Item>(items: Iterable<Item>, total: number, onRows: (count: number) => void): Generator<Item> {
  let left = total;
  for (const item of items) {
    const count = item instanceof Block || item instanceof Pause ? Math.min(left, item.length / 2) : left;
    left -= count;
    if (count > 0) onRows(count);
    yield item;
  }
}

async function mapAll(work: StageWork): Promise<void> {
  const { context, options, wiring } = work;
  refuseCheckMode(options, 'mapCra');
  const kind = options.mode === 'enroll' ? 'enrollment' : 'contribution';
  work.run.hasMoneyIn = kind === 'contribution';
  work.countTotalsIfLast();
  const progress = new RowProgress(options);
  const onResult = (result: WorkerResult): Promise<void> => work.send([result]);
  // The workers come first, so that they start while the other files are read.
  const workers = canDelegate(work)
    ? new WorkerPool(work, { writes: kind, onResult, onRows: progress.noteDone })
    : undefined;
  const references = await readReferences(work);
  const mapping = new Mapping(work, kind, references, workers, progress);
  const staff = await readStaff(work);
  const payroll = new Payroll(work, staff);
  const givenEmployer = new GivenEmployer(context);
  const gatherer = new Gatherer(context, {
    regroup: options.regroup ?? false,
    waits: filtersBatches(work) || payroll.dependsOnEmployers,
    packs: kind === 'contribution' && !filtersBatches(work),
    restart: wiring.restart,
    payroll: payroll.dependsOnEmployers ? undefined : await payroll.read(workers?.threads),
  });
  const finishEnded = async (): Promise<void> => {
    await mapping.map(gatherer.flush());
    await workers?.drain();
  };

  for await (const items of work.receiveRecords({
    onSilence: finishEnded,
    beforeFault: () => mapping.map(gatherer.flush()),
  })) {
    for (const block of items.filter((item) => item instanceof Block)) {
      if (block.passed.checker) requireMapped(context, block, 'checkRules');
      payroll.noteInput(block);
      givenEmployer.note(block);
      await mapping.map(gatherer.push(staff?.join(block) ?? block));
    }
  }

  await mapping.map(gatherer.flush());
  mapping.failsAll = givenEmployer.end() || staff?.isWhole === false;
  if (payroll.dependsOnEmployers) gatherer.payroll = await payroll.read(workers?.threads);
  for (const _ of gatherer.held.settle()) await work.pause();
  gatherer.payroll &&= assignEmployers(context, gatherer.held, gatherer.payroll, references.enrollment);
  progress.startReporting(gatherer.waiting);
  await mapping.map(gatherer.end());
  await workers?.drain();
}

/** Records to ESS details in output order: defaults, the payroll join, combining and the IRS limit. It maps staff lists too. */
export function mapCra(options: StageOptions = {}): ReportingStage {
  return createStage(options, { name: 'mapCra', takes: 'records', gives: 'records', body: mapAll });
}
