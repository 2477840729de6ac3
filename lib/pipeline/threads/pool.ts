import type { FindingLog } from '../../findings/log.js';
import { Arena } from '../../records/arena.js';
import type { Context } from '../../stages/context.js';
import type { GatheredRows } from '../../stages/map/gatherer.js';
import type { References } from '../../stages/shared/references.js';
import { knownLongCodes } from '../../values/codes.js';
import { type Outcome, type Packet, pack, type Setup, type Task } from './messages.js';
import type { Crew, Thread } from './thread.js';

/** An employer with more rows than this stays on the main thread, which can sort on disk. */
export const MOST_TASK_ROWS = 32_768;
const PACKET_ROWS = 10_000;
/** Each employer costs about as much as this many rows. */
const TASK_OVERHEAD_ROWS = 64;
const PACKETS_PER_THREAD = 4;
/** Room for a row's cells, or for its record. What does not fit is copied instead of shared. */
const ROW_BYTES = 208;
/** A thread takes some 60 ms to start and longer to warm up, which less input does not repay. */
const WORTHWHILE_BYTES = 32 * 2 ** 20;
const WORTHWHILE_ROWS = 400_000;
/** A stream that has come this far is likely to be long. */
const PROMISING_ROWS = 30_000;
/** Reading and writing stay on the main thread, so more workers than this only use memory. */
const MOST_USEFUL_WORKERS = 2;

/** The shared memory of one packet. */
interface Slot {
  rows: number;
  cells: Arena;
  output: SharedArrayBuffer;
}

export interface PoolOptions extends Pick<Setup, 'scratch' | 'writes' | 'keptPerRule'> {
  log: FindingLog;
  crew: Crew;
  /** Threads, the main one among them. By default, as many as pay. */
  jobs?: number;
  /** The size of the inputs, unless one is a stream. */
  bytes?: number;
  /** Hears each packet's outcome, in order. Its bytes are good until it returns. */
  onOutcome(outcome: Outcome): Promise<void> | void;
}

/** Hands whole employers to worker threads, and their outcomes back in the same order. */
export class WorkerPool {
  private threads?: Thread[];
  private rowsOffered = 0;
  private filling?: { slot: Slot; tasks: Task[]; rows: number };
  private readonly running: { slot: Slot; outcome: Promise<Outcome | Error> }[] = [];
  private readonly free: Slot[] = [];
  private readonly updates: Packet['sourceUpdates'] = [];
  private lastUpdate = { id: 0, state: '' };

  constructor(
    private readonly context: Context,
    private readonly references: References,
    private readonly options: PoolOptions,
  ) {
    if (options.jobs !== undefined || (options.bytes ?? 0) >= WORTHWHILE_BYTES) this.start();
  }

  private start(): void {
    const { jobs, scratch, writes, keptPerRule } = this.options;
    const cores = (): number => (require('node:os') as typeof import('node:os')).availableParallelism();
    const length = jobs === undefined ? Math.min(cores() - 1, writes ? MOST_USEFUL_WORKERS : 1) : jobs - 1;
    const setup = { settings: this.context.settings.portable, scratch, writes, keptPerRule };
    this.threads = this.options.crew.prepare(length, setup);
  }

  /** Takes the employer, or returns false if the caller must `drain` the pool and do the work itself. */
  async offer({ employer, weight, input, payroll }: GatheredRows): Promise<boolean> {
    const { enrollment, history } = this.references;
    const rows = weight + (enrollment?.lengthOf([employer]) ?? 0) + (history?.lengthOf([employer]) ?? 0);
    if (rows > MOST_TASK_ROWS) return false;
    this.rowsOffered += rows + TASK_OVERHEAD_ROWS;
    if (!this.threads && this.rowsOffered > (this.options.bytes === undefined ? PROMISING_ROWS : WORTHWHILE_ROWS))
      this.start();
    if (!this.threads?.length) return false;

    if (this.filling && this.filling.rows + rows > this.filling.slot.rows) this.dispatch();
    if (!this.filling && this.running.length >= this.threads.length * PACKETS_PER_THREAD) await this.settleFirst();
    this.filling ??= { slot: this.slotFor(rows), tasks: [], rows: 0 };
    // Reading the rows may fill caches, which must not lie in the arena.
    const sets = [input, payroll, enrollment?.rowsOf([employer]), history?.rowsOf([employer])].map((blocks) => [
      ...(blocks ?? []),
    ]);
    const packed = this.filling.slot.cells.during(() => sets.map(pack));
    this.filling.tasks.push({
      employer,
      failure: this.context.firstError,
      updateCount: this.noteSources(),
      input: packed[0],
      payroll: packed[1],
      enrollment: packed[2],
      history: packed[3],
    });
    this.filling.rows += rows + TASK_OVERHEAD_ROWS;
    if (this.filling.rows >= PACKET_ROWS) this.dispatch();
    return true;
  }

  private slotFor(wanted: number): Slot {
    const used = this.free.pop();
    if (used && used.rows >= wanted) return used;
    const rows = wanted > PACKET_ROWS ? MOST_TASK_ROWS : PACKET_ROWS;
    return {
      rows,
      cells: new Arena(new SharedArrayBuffer(rows * ROW_BYTES)),
      output: new SharedArrayBuffer(rows * ROW_BYTES),
    };
  }

  /** A worker must see the sources as they are now, and only the one being read can still change. */
  private noteSources(): number {
    const { list } = this.context.sources;
    for (let id = this.lastUpdate.id; id < list.length; id++) {
      const state = `${id} ${list[id].isCutShort} ${list[id].fields.size} ${list[id].hints.size}`;
      if (state !== this.lastUpdate.state) this.updates.push([id, { ...list[id] }]);
      this.lastUpdate = { id, state };
    }
    return this.updates.length;
  }

  private dispatch(): void {
    const { filling, threads = [], updates } = this;
    if (!filling) return;
    const thread = threads.reduce((idlest, other) => (other.load < idlest.load ? other : idlest));
    const codes = knownLongCodes();
    const packet = {
      tasks: filling.tasks,
      hasEnrollment: this.references.enrollment !== undefined,
      output: filling.slot.output,
      sourceUpdates: updates.slice(thread.sent.updates),
      longCodes: codes.slice(thread.sent.codes),
    };
    thread.sent = { updates: updates.length, codes: codes.length };
    this.running.push({ slot: filling.slot, outcome: thread.run(packet) });
    this.filling = undefined;
  }

  private async settleFirst(): Promise<void> {
    const [{ slot, outcome: pending }] = this.running.splice(0, 1);
    const outcome = await pending;
    if (outcome instanceof Error) throw outcome;
    for (const finding of outcome.findings) this.context.emit(finding);
    for (const severity of ['error', 'warning'] as const) {
      for (const [rule, count] of outcome.unsent[severity]) this.options.log.count(rule, severity, count);
    }
    this.context.firstError ??= outcome.firstError;
    await this.options.onOutcome(outcome);
    slot.cells.reset();
    this.free.push(slot);
  }

  async drain(): Promise<void> {
    this.dispatch();
    while (this.running.length > 0) await this.settleFirst();
  }
}
