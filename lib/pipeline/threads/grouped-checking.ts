import { type Block, weightOf } from '../../records/block.js';
import { runsOf } from '../../records/classes.js';
import type { Checker } from '../../stages/check/checker.js';
import type { References } from '../../stages/shared/references.js';
import { checkWaitingMembers } from '../progress.js';
import type { StageWork } from '../stage-work.js';
import { MOST_TASK_ROWS, type WorkerPool } from './pool.js';

interface Parts {
  checker: Checker;
  workers: WorkerPool;
  references: References;
  /** Called if an employer comes back. */
  restart(): never;
}

/** For files that keep each employer together: a small employer is checked in a worker, and a large one as its rows pass. */
export class GroupedChecking {
  private readonly seen = new Set<string>();
  private current?: { key: string; employer: number; weight: number; input: Block[] };

  constructor(
    private readonly work: StageWork,
    private readonly parts: Parts,
  ) {}

  async add(block: Block): Promise<void> {
    for (const rows of runsOf(block, ['employer'])) {
      const employer = rows.at('employer', 0);
      const key = `${rows.kind} ${employer}`;
      if (key !== this.current?.key) {
        if (this.seen.has(key)) this.parts.restart();
        this.seen.add(key);
        await this.endEmployer();
      }
      this.current ??= { key, employer, weight: 0, input: [] };
      this.current.input.push(rows);
      this.current.weight += weightOf(rows);
      if (this.current.weight > MOST_TASK_ROWS)
        for (const held of this.current.input.splice(0)) this.parts.checker.checkRecords(held);
    }
    await this.work.send([block]);
  }

  private async endEmployer(): Promise<void> {
    const { checker, workers, references } = this.parts;
    const { current, work } = this;
    this.current = undefined;
    if (!current || (await workers.offer({ ...current, payroll: [] }, references))) return;
    for (const block of current.input) checker.checkRecords(block);
    await work.send(checkWaitingMembers(checker, work.options));
  }

  async end(): Promise<void> {
    await this.endEmployer();
    await this.parts.workers.drain();
  }
}
