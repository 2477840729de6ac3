import { addCoverage } from '../../records/coverage.js';
import type { FileKind } from '../../records/fields.js';
import { batchesOf } from '../../report/batch-sums.js';
import type { GatheredRows } from '../../stages/shared/gatherer.js';
import type { References } from '../../stages/shared/references.js';
import type { StageWork } from '../stage-work.js';
import { WorkerResult } from './messages.js';
import { PacketMaker } from './packets.js';
import { type Result, ResultQueue } from './result-queue.js';
import { Threads } from './thread.js';

const PACKET_ROWS = 8_000;
/** A worker with this many rows to do gets no more, so that another may take them. */
const MOST_ROWS_WAITING = 32_000;
const MOST_ROWS_FOR_ONE = 400_000;
const MOST_PACKETS_WAITING = 4;
/** While a large employer has its turn, the other workers run ahead by at most this many packets. */
const MOST_PACKETS = 128;
/** A thread takes some 60 ms to start and longer to warm up, which less input does not repay. */
const WORTHWHILE_BYTES = 32 * 2 ** 20;
const WORTHWHILE_ROWS = 400_000;
/** A stream that has come this far is likely to be long. */
const PROMISING_ROWS = 30_000;
/** Reading and writing stay on the main thread, so more workers than this only use memory. */
const MOST_USEFUL_WORKERS = 2;

export interface PoolOptions {
  /** The kind of file to write. Without one, the workers only check. */
  writes?: FileKind;
  onResult(result: WorkerResult): Promise<void>;
  /** Hears how many more of the offered rows are done. */
  onRows(count: number): void;
}

const coreCount = (): number => (require('node:os') as typeof import('node:os')).availableParallelism();

/** Hands whole employers to worker threads, and their results back in the same order. */
export class WorkerPool {
  /** Undefined until the run is known to be long enough. */
  threads?: Threads;
  private readonly packets: PacketMaker;
  private readonly results: ResultQueue;
  private rowsOffered = 0;
  /** The rows of the packet that is being filled, without its enrollments and history. */
  private ownRows = 0;

  constructor(
    private readonly work: StageWork,
    private readonly options: PoolOptions,
  ) {
    this.packets = new PacketMaker(work);
    this.results = new ResultQueue(work.context.scratch);
    if (work.options.jobs !== undefined || (work.run.bytesRead.total ?? 0) >= WORTHWHILE_BYTES) this.start();
  }

  private start(): void {
    const { context, options, run, stream, wiring } = this.work;
    const { jobs, tempDir, sortMemory } = options;
    const threads = new Threads(jobs === undefined ? Math.min(coreCount() - 1, MOST_USEFUL_WORKERS) : jobs - 1, {
      settings: context.settings.portable,
      scratch: { tempDir, sortMemory },
      writes: this.options.writes,
      separatesBatches: wiring.output?.separatesBatches ?? false,
      // Only a command can be sure that nobody listens for the findings that its report leaves out.
      keptPerRule: wiring.run && !options.onFinding ? run.log.keptPerRule : undefined,
    });
    stream.once('close', () => threads.stop());
    this.threads = threads;
  }

  /** Takes the employers, or returns false if there is no worker and the caller must do the work itself. */
  async offer(gathered: GatheredRows, references: References): Promise<boolean> {
    this.work.stream.throwIfDestroyed();
    const { enrollment, history } = references;
    let rows = gathered.weight;
    for (const employer of enrollment || history ? gathered.employers : [])
      rows += (enrollment?.lengthOf([employer]) ?? 0) + (history?.lengthOf([employer]) ?? 0);
    this.rowsOffered += rows;
    const enough = this.work.run.bytesRead.total === undefined ? PROMISING_ROWS : WORTHWHILE_ROWS;
    if (!this.threads && this.rowsOffered > enough) this.start();
    if (!this.threads?.all.length) return false;
    await this.packets.add(gathered, references, rows);
    this.ownRows += gathered.weight;
    if (this.packets.rows >= PACKET_ROWS) await this.dispatch(this.threads);
    return true;
  }

  private async dispatch(threads: Threads): Promise<void> {
    if (this.packets.rows === 0) return;
    const { results, ownRows } = this;
    this.ownRows = 0;
    // Several workers share the packets as they come free. A single one may have more waiting, which keeps it busy.
    const mostRows = threads.all.length > 1 ? MOST_ROWS_WAITING : MOST_ROWS_FOR_ONE;
    const hasRoom = (): boolean =>
      threads.idlest.load < mostRows && threads.idlest.requests < MOST_PACKETS_WAITING && results.length < MOST_PACKETS;
    await this.passResultsUntil(threads, hasRoom);
    const thread = threads.idlest;
    const { packet, rows, release } = this.packets.takeFor(thread);
    const take = results.expect(thread, ownRows);
    thread.send(packet, rows, (outcome) => {
      if (outcome.isLast) release();
      take(outcome);
    });
  }

  private async passResultsUntil(threads: Threads, isEnough: () => boolean): Promise<void> {
    const { results, work } = this;
    for (;;) {
      for (let result = results.next(); result; result = results.next()) await this.passOn(result);
      if (isEnough()) return;
      await work.flush();
      if (results.rowsAhead > MOST_ROWS_WAITING) results.park();
      if (results.hasNext || isEnough()) continue;
      await threads.nextAnswer();
    }
  }

  private async passOn({ outcome, rowsDone, release }: Result): Promise<void> {
    const { context, run } = this.work;
    for (const finding of outcome.findings.map) context.findings.emit(finding);
    for (const severity of ['error', 'warning'] as const) {
      for (const [rule, count] of outcome.unsent[severity]) run.log.count(rule, severity, count);
    }
    context.faults.firstError ??= outcome.firstError;
    addCoverage(context.coverage, outcome.coverage);
    const batches = outcome.sums.flatMap((sums) => batchesOf(context.spec, sums));
    await this.options.onResult(new WorkerResult(outcome, batches, release));
    this.options.onRows(rowsDone);
  }

  async drain(): Promise<void> {
    const { threads } = this;
    if (!threads) return;
    await this.dispatch(threads);
    await this.passResultsUntil(threads, () => this.results.length === 0);
  }
}
