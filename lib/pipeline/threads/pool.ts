import { Arena } from '../../records/arena.js';
import { addCoverage } from '../../records/coverage.js';
import type { FileKind } from '../../records/fields.js';
import type { GatheredRows } from '../../stages/map/gatherer.js';
import { hasEnrollmentFiles, type References } from '../../stages/shared/references.js';
import type { StageWork } from '../stage-work.js';
import { type Outcome, type Packet, pack, type Task, WorkerResult } from './messages.js';
import { startThreads, type Thread } from './thread.js';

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

/** Hands whole employers to worker threads, and their results back in the same order. */
export class WorkerPool {
  private threads?: Thread[];
  private rowsOffered = 0;
  private filling?: { slot: Slot; tasks: Task[]; rows: number };
  private readonly running: { slot: Slot; outcome: Promise<Outcome | Error> }[] = [];
  private readonly free: Slot[] = [];
  private readonly updates: Packet['sourceUpdates'] = [];
  /** The sources that are still being read, each with its state at its last update. */
  private readonly changing = new Map<number, string>();
  private sourcesSeen = 0;

  constructor(
    private readonly work: StageWork,
    /** The kind of file to write. Without one, the workers only check. */
    private readonly writes: FileKind | undefined,
    private readonly onResult: (result: WorkerResult) => Promise<void>,
  ) {
    if (work.options.jobs !== undefined || (work.run.bytesRead.total ?? 0) >= WORTHWHILE_BYTES) this.start();
  }

  private start(): void {
    const { context, options, run, stream, wiring } = this.work;
    const { jobs, tempDir, sortMemory } = options;
    const { writes } = this;
    const cores = (): number => (require('node:os') as typeof import('node:os')).availableParallelism();
    const wanted = jobs === undefined ? Math.min(cores() - 1, writes ? MOST_USEFUL_WORKERS : 1) : jobs - 1;
    // Only a command can be sure that nobody listens for the findings that its report leaves out.
    const keptPerRule = wiring.run && !options.onFinding ? run.log.keptPerRule : undefined;
    const setup = { settings: context.settings.portable, scratch: { tempDir, sortMemory }, writes, keptPerRule };
    const threads = startThreads(wanted, setup);
    stream.once('close', () => {
      for (const thread of threads) thread.stop();
    });
    this.threads = threads;
  }

  /** Takes the employer, or returns false if the caller must `drain` the pool and do the work itself. */
  async offer(gathered: GatheredRows, references: References): Promise<boolean> {
    const { enrollment, history } = references;
    const { employer, weight, input, payroll } = gathered;
    this.work.stream.throwIfDestroyed();
    const rows = weight + (enrollment?.lengthOf([employer]) ?? 0) + (history?.lengthOf([employer]) ?? 0);
    if (rows > MOST_TASK_ROWS) return false;
    this.rowsOffered += rows + TASK_OVERHEAD_ROWS;
    const enough = this.work.run.bytesRead.total === undefined ? PROMISING_ROWS : WORTHWHILE_ROWS;
    if (!this.threads && this.rowsOffered > enough) this.start();
    if (!this.threads?.length) return false;

    if (this.filling && this.filling.rows + rows > this.filling.slot.rows) this.dispatch();
    if (!this.filling && this.running.length >= this.threads.length * PACKETS_PER_THREAD) await this.settleFirst();
    this.filling ??= { slot: this.slotFor(rows), tasks: [], rows: 0 };
    // Reading the rows may fill caches, which must not lie in the arena.
    const sent = [enrollment, history].map((each) => each?.rowsOf([employer]) ?? []);
    const sets = [input, payroll, ...sent].map((blocks) => [...blocks]);
    const packed = this.filling.slot.cells.during(() => sets.map(pack));
    const task = { employer, faults: { ...this.work.faults }, updateCount: this.noteSources() };
    this.filling.tasks.push({
      ...task,
      hasEnrollment: hasEnrollmentFiles(references, employer),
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
    const bytes = rows * ROW_BYTES;
    return { rows, cells: new Arena(new SharedArrayBuffer(bytes)), output: new SharedArrayBuffer(bytes) };
  }

  /** A worker must see the sources as they are now. Returns how many updates there have been. */
  private noteSources(): number {
    const { list } = this.work.run.sources;
    while (this.sourcesSeen < list.length) this.changing.set(this.sourcesSeen++, '');
    for (const [id, before] of this.changing) {
      const { isCutShort, fields, hints, hasEnded } = list[id];
      const state = `${list[id].form} ${isCutShort} ${fields.size} ${hints.size} ${Object.keys(list[id].clues ?? {})}`;
      if (state !== before) this.updates.push([id, { ...list[id], faultyHeaders: undefined }]);
      if (hasEnded) this.changing.delete(id);
      else this.changing.set(id, state);
    }
    return this.updates.length;
  }

  private dispatch(): void {
    const { filling, threads = [], updates } = this;
    if (!filling) return;
    const thread = threads.reduce((idlest, other) => (other.load < idlest.load ? other : idlest));
    const codes = this.work.context.spec.codeBook.longCodes;
    const { tasks, slot } = filling;
    const news = { sourceUpdates: updates.slice(thread.sent.updates), longCodes: codes.slice(thread.sent.codes) };
    thread.sent = { updates: updates.length, codes: codes.length };
    this.running.push({ slot, outcome: thread.run({ tasks, output: slot.output, ...news }) });
    this.filling = undefined;
  }

  private async settleFirst(): Promise<void> {
    const [{ slot, outcome: pending }] = this.running.splice(0, 1);
    const outcome = await pending;
    if (outcome instanceof Error) throw outcome;
    const { context, run } = this.work;
    for (const finding of outcome.findings.map) context.findings.emit(finding);
    for (const severity of ['error', 'warning'] as const) {
      for (const [rule, count] of outcome.unsent[severity]) run.log.count(rule, severity, count);
    }
    context.faults.firstError ??= outcome.firstError;
    addCoverage(context.coverage, outcome.coverage);
    const release = (): void => {
      slot.cells.reset();
      this.free.push(slot);
    };
    await this.onResult(new WorkerResult(outcome, release));
  }

  async drain(): Promise<void> {
    this.dispatch();
    while (this.running.length > 0) await this.settleFirst();
  }
}
