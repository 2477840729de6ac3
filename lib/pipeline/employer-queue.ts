import { Arena } from '../records/arena.js';
import type { GatheredRows } from '../stages/map/gatherer.js';
import { addMoney, type Money } from '../stages/shared/batch-keys.js';
import type { EssOutput } from '../storage/ess-output.js';
import type { Run } from './run.js';
import { EmployerLine, type LineOptions, WORK_BYTES } from './threads/employer-line.js';
import type { Outcome } from './threads/messages.js';
import type { WorkerPool } from './threads/pool.js';

const COUNTS_PER_ROW = 3;

/** Hands out the same memory each time, for bytes that are written before the next are made. */
function reusedBuffer(): (size: number) => Buffer {
  let buffer = Buffer.alloc(0);
  return (size) => {
    if (buffer.length < size) buffer = Buffer.allocUnsafeSlow(size * 2);
    return buffer.subarray(0, size);
  };
}

/** Takes employers to the output in order, through a worker where that pays and here otherwise. */
export class EmployerQueue {
  readonly moneyIn: Money = {};
  private readonly line: EmployerLine;
  private readonly pool?: WorkerPool;
  /** A gate keeps rows from one employer to the next, so it can have neither an arena nor workers. */
  private readonly arena?: Arena;
  private hasWorkerFailed = false;

  constructor(
    private readonly run: Run,
    private readonly output: EssOutput,
    options: Omit<LineOptions, 'onBatch' | 'allocate'>,
  ) {
    const allocate = output.keepsBytes ? undefined : reusedBuffer();
    this.line = new EmployerLine(run.context, run.scratch, { ...options, allocate, onBatch: run.tally.add });
    if (options.gate) return;
    this.arena = new Arena(new ArrayBuffer(WORK_BYTES));
    this.pool = run.pool(options.references, options.kind, (outcome) => this.accept(outcome));
  }

  /** `before` and `total` place the employer among the rows that wait, for the progress line. */
  async add(employer: GatheredRows, before = 0, total = employer.weight): Promise<void> {
    const { run, line, arena } = this;
    if (await this.pool?.offer(employer)) return run.progress(before + employer.weight, total);
    await this.pool?.drain();
    arena?.reset();
    let counted = 0;
    for (const step of arena?.around(line.push(employer)) ?? line.push(employer)) {
      if (typeof step !== 'number') {
        await this.output.write(step);
        continue;
      }
      counted += step;
      await run.progress(before + Math.min(employer.weight, counted / COUNTS_PER_ROW), total);
    }
  }

  private async accept({ pieces, batches, moneyIn, members, firstError }: Outcome): Promise<void> {
    const { output, run } = this;
    for (const { frame, bytes } of this.hasWorkerFailed ? [] : pieces)
      await output.write({ frame, bytes: output.keepsBytes ? Buffer.from(bytes) : bytes });
    this.hasWorkerFailed ||= firstError !== undefined;
    for (const sums of batches) run.tally.add(sums);
    addMoney(this.moneyIn, moneyIn);
    run.tally.addMembers(members);
  }

  async end(): Promise<void> {
    await this.pool?.drain();
    addMoney(this.moneyIn, this.line.takeMoneyIn());
    this.run.tally.addMembers(this.line.members);
  }
}
