import { Block } from '../../records/block.js';
import type { FileKind } from '../../records/fields.js';
import { type GatheredRows, Gatherer } from '../../stages/map/gatherer.js';
import { MAPPERS, type Mapper } from '../../stages/map/mapper.js';
import { GivenEmployer } from '../../stages/map/source-conflict.js';
import { Lineage } from '../../stages/shared/lineage.js';
import { Pause } from '../../stages/step.js';
import { requireMapped } from '../misuse.js';
import { reportProcessing } from '../progress.js';
import { hasSameReferences, Payroll, type ReferencesRead, readReferences, readStaff } from '../side-files.js';
import { createStage, type ReportingStage } from '../stage.js';
import { hasSettings, refuseCheckMode, type StageOptions } from '../stage-options.js';
import type { StageWork } from '../stage-work.js';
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

/** Maps one employer after another, in a worker if there is one that takes it. */
class Mapping {
  private readonly mapper: Mapper;
  /** Set if an error of the whole run could affect any batch. */
  failsAll = false;

  constructor(
    private readonly work: StageWork,
    kind: FileKind,
    private readonly references: ReferencesRead,
    private readonly workers: WorkerPool | undefined,
  ) {
    this.mapper = new MAPPERS[kind](work.context, references);
  }

  /** `onRows` hears how many of the employer's rows are done. */
  async map(employer: GatheredRows, onRows?: (done: number) => void): Promise<void> {
    const { work, workers } = this;
    if (!(await workers?.offer(employer, this.references))) {
      await workers?.drain();
      const lineage = filtersBatches(work) ? new Lineage(work.context, work.wiring.rejects, this.failsAll) : undefined;
      const items = this.mapper.map(employer, lineage);
      await work.send(onRows ? counting(items, employer.weight, onRows) : items);
    }
    onRows?.(employer.weight);
  }
}

/** A row is counted twice: when it is mapped, and when it goes on in its batch. */
function* counting<Item>(items: Iterable<Item>, total: number, onRows: (done: number) => void): Generator<Item> {
  let counted = 0;
  for (const item of items) {
    if (item instanceof Block || item instanceof Pause) counted += item.length;
    if (counted / 2 < total) onRows(counted / 2);
    yield item;
  }
}

async function mapAll(work: StageWork): Promise<void> {
  const { context, options, wiring } = work;
  refuseCheckMode(options, 'mapCra');
  const kind = options.mode === 'enroll' ? 'enrollment' : 'contribution';
  work.run.hasMoneyIn = kind === 'contribution';
  work.countTotalsIfLast();
  // The workers come first, so that they start while the other files are read.
  const workers = canDelegate(work) ? new WorkerPool(work, kind, (result) => work.send([result])) : undefined;
  const references = await readReferences(work);
  const mapping = new Mapping(work, kind, references, workers);
  const staff = await readStaff(work);
  const payroll = new Payroll(work, staff);
  const givenEmployer = new GivenEmployer(context);
  const gatherer = new Gatherer(context, {
    regroup: options.regroup ?? false,
    waits: filtersBatches(work) || payroll.dependsOnEmployers,
    restart: wiring.restart,
    payroll: payroll.dependsOnEmployers ? undefined : await payroll.read(),
  });

  for await (const items of work.receiveRecords(workers && (() => workers.drain()))) {
    for (const block of items.filter((item) => item instanceof Block)) {
      if (block.passed.checker) requireMapped(context, block, 'checkRules');
      payroll.noteInput(block);
      givenEmployer.note(block);
      for (const employer of gatherer.push(staff?.join(block) ?? block)) await mapping.map(employer);
    }
  }

  mapping.failsAll = givenEmployer.end() || staff?.isWhole === false;
  if (payroll.dependsOnEmployers) gatherer.payroll = await payroll.read();
  for (const _ of gatherer.settle()) await work.pause();
  const total = gatherer.waiting;
  let before = 0;
  for (const employer of gatherer.end(references.enrollment)) {
    await mapping.map(employer, (done) => reportProcessing(options, before + done, total));
    before += employer.weight;
  }
  await workers?.drain();
}

/** Records to ESS details in output order: defaults, the payroll join, combining and the IRS limit. It maps rosters too. */
export function mapCra(options: StageOptions = {}): ReportingStage {
  return createStage(options, { name: 'mapCra', takes: 'records', gives: 'records', body: mapAll });
}
