import { mapBriefly } from '../../records/arena.js';
import type { Block } from '../../records/block.js';
import type { FileKind } from '../../records/fields.js';
import type { Checker } from '../../stages/check/checker.js';
import { EmployerEnd } from '../../stages/employer-end.js';
import { type GatheredRows, Gatherer } from '../../stages/shared/gatherer.js';
import type { References } from '../../stages/shared/references.js';
import { checkWaitingMembers, RowProgress } from '../progress.js';
import type { StageWork } from '../stage-work.js';
import type { WorkerResult } from './messages.js';
import { WorkerPool } from './pool.js';

/** For files that keep each employer together, so that a worker can check it as soon as it ends. */
export class GroupedChecking {
  private readonly gatherers: Record<FileKind, Gatherer>;
  private readonly progress: RowProgress;
  private readonly workers: WorkerPool;

  /** `restart` is called if an employer comes back. */
  constructor(
    private readonly work: StageWork,
    restart: () => never,
  ) {
    const gatherer = (): Gatherer => new Gatherer(work.context, { regroup: false, waits: false, packs: true, restart });
    this.gatherers = { contribution: gatherer(), enrollment: gatherer() };
    this.progress = new RowProgress(work.options);
    this.workers = new WorkerPool(work, {
      onResult: (result) => this.takeChecked(result),
      onRows: this.progress.noteDone,
    });
  }

  private takeChecked({ outcome, release }: WorkerResult): Promise<void> {
    for (const finding of outcome.findings.check) this.work.context.findings.emit(finding);
    release();
    return this.work.send([new EmployerEnd({ members: outcome.members })]);
  }

  async add(block: Block, checker: Checker, references: References): Promise<void> {
    await this.check(this.gatherers[block.kind].push(block), checker, references);
    await this.work.send([block]);
  }

  private async check(packs: Iterable<GatheredRows>, checker: Checker, references: References): Promise<void> {
    const { work } = this;
    for (const gathered of packs) {
      this.progress.noteStarted(gathered.weight);
      if (await this.workers.offer(gathered, references)) continue;
      for (const _ of mapBriefly(gathered.input, (block) => checker.checkRecords(block.without([]))))
        await work.pause();
      gathered.release();
      await work.send(checkWaitingMembers(checker, work.options));
    }
  }

  async end(checker: Checker, references: References): Promise<void> {
    const gatherers = Object.values(this.gatherers);
    if (this.workers.threads?.all.length)
      this.progress.startReporting(gatherers.reduce((sum, { waiting }) => sum + waiting, 0));
    for (const gatherer of gatherers) await this.check(gatherer.end(), checker, references);
    await this.workers.drain();
  }
}
