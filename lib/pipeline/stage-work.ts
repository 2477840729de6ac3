import type { Finding } from '../findings/finding.js';
import { Block } from '../records/block.js';
import type { Tally } from '../report/tally.js';
import { addFaults, addsToFaults, type Context, type Faults, noFaults } from '../stages/context.js';
import { EmployerEnd } from '../stages/employer-end.js';
import { Pause } from '../stages/step.js';
import { UsageError } from '../values/errors.js';
import { Envelope, type LineItem, type RecordItem } from './envelope.js';
import { Arrivals } from './misuse.js';
import type { Run } from './run.js';
import type { StageStream } from './stage.js';
import type { StageOptions, Wiring } from './stage-options.js';
import { WorkerResult } from './threads/messages.js';

/** Small blocks share an envelope, since each envelope costs as much as some hundred rows. */
const ROWS_PER_ENVELOPE = 4096;
const SILENCE_MS = 100;

function rowsIn(item: LineItem | RecordItem): number {
  if (item instanceof Block) return item.length;
  if (item instanceof WorkerResult) return ROWS_PER_ENVELOPE;
  // Long lines count as several, which keeps an envelope small.
  return 'text' in item ? Math.max(item.starts.length, item.text.length >>> 7) : 1;
}

function settlesSoon(promise: Promise<unknown>): Promise<boolean> {
  return new Promise((answer) => {
    const timer = setTimeout(answer, SILENCE_MS, false);
    const settled = (): void => {
      clearTimeout(timer);
      answer(true);
    };
    promise.then(settled, settled);
  });
}

/** Chances for a stage to finish what it has put off. */
interface ReceiveHooks {
  /** Awaited when nothing has arrived for a while. */
  onSilence(): Promise<void>;
  /** Awaited before the stage learns of a fault, which says nothing about the rows that came before it. */
  beforeFault(): Promise<void>;
}

/** What the body of one stage works with: its options and context, what it receives, and a way to send. */
export class StageWork {
  /** Its own options, and those of the stage before that it was not given. */
  readonly options: StageOptions;
  readonly wiring: Wiring;
  readonly faults = noFaults();
  private made?: Context;
  private tally?: Tally;
  private sent = 0;
  private outbox: { items: (LineItem | RecordItem)[]; faults: Faults; rows: number } | undefined;

  constructor(
    readonly stream: StageStream,
    readonly run: Run,
    private readonly before?: StageWork,
  ) {
    const { given } = stream;
    if (given.keepGoing && before?.made && !before.options.keepGoing)
      throw new UsageError('Give keepGoing to the first stage, since the stages after it must all know.');
    if (given.keepColumns && before?.made && !before.options.keepColumns)
      throw new UsageError('Give keepColumns to the first stage, since the decoder must know.');
    this.options = { ...before?.options, ...given };
    this.wiring = this.options.wiring ?? {};
  }

  /** Made on first use, because the stages before the decoder need no settings. */
  get context(): Context {
    const { options, run, faults } = this;
    const known = this.stream.definition.settings ?? this.before?.made?.settings;
    this.made ??= run.contextFor(options, { known, faults, onFinding: (finding) => this.announce(finding) });
    return this.made;
  }

  private announce(finding: Finding): void {
    if (this.wiring.reportTo) {
      this.wiring.reportTo(finding);
      return;
    }
    this.run.log.add(finding);
    this.options.onFinding?.(finding);
    this.stream.emit('finding', finding);
  }

  /** Has the totals counted from what this stage sends, unless a stage that follows it will count them. */
  countTotalsIfLast(): void {
    if (!this.stream.next) this.tally = this.newTally();
  }

  /** For a stage that ends a pipeline. If the pipeline has branches, each end reports its own totals. */
  newTally(): Tally {
    const tally = this.run.newTally(this.context.settings);
    if (!this.stream.givesEnvelopes) this.stream.ownTally = tally;
    return tally;
  }

  receiveLines(): AsyncGenerator<readonly LineItem[]> {
    return this.receive() as AsyncGenerator<readonly LineItem[]>;
  }

  receiveRecords(hooks?: ReceiveHooks): AsyncGenerator<readonly RecordItem[]> {
    return this.receive(hooks) as AsyncGenerator<readonly RecordItem[]>;
  }

  private async *receive({ onSilence, beforeFault }: Partial<ReceiveHooks> = {}): AsyncGenerator<Envelope['items']> {
    const [chunks, arrivals] = [this.stream.chunks(), new Arrivals(this.stream.definition)];
    for (;;) {
      await this.flush();
      const next = chunks.next();
      if (onSilence && !(await settlesSoon(next))) {
        await onSilence();
        await this.flush();
      }
      const { done, value } = await next;
      if (done) return arrivals.end(this.stream.followsPassThrough);
      const envelope = arrivals.accept(value);
      if (beforeFault && addsToFaults(this.faults, envelope.faults)) await beforeFault();
      addFaults(this.faults, envelope.faults);
      const { run } = envelope.sender;
      yield run === this.run ? envelope.items : this.run.adopt(run, envelope.items);
    }
  }

  async send(items: Iterable<LineItem | RecordItem | Pause>): Promise<void> {
    const { faults } = this;
    for (const item of items) {
      if (item instanceof Pause) {
        await this.pause();
        continue;
      }
      if (item instanceof Block || item instanceof EmployerEnd) this.tally?.add(item);
      const earlier = this.outbox?.faults ?? faults;
      if (earlier.firstError !== faults.firstError || earlier.hasLostInput !== faults.hasLostInput) await this.flush();
      this.outbox ??= { items: [], faults: { ...faults }, rows: 0 };
      this.outbox.items.push(item);
      this.outbox.rows += rowsIn(item);
      if (this.outbox.rows >= ROWS_PER_ENVELOPE) await this.flush();
    }
  }

  /** Sends what waits for its envelope to fill. */
  async flush(): Promise<void> {
    const { outbox } = this;
    this.outbox = undefined;
    if (outbox)
      await this.stream.output(new Envelope(this, outbox.items, outbox.faults, Math.max(1, outbox.rows), this.sent++));
    await this.pause();
  }

  /** Lets other work in during a long step, and ends the step if the stream has been destroyed. */
  pause(): Promise<void> | undefined {
    this.stream.throwIfDestroyed();
    return this.run.pacer.pause()?.then(() => this.stream.throwIfDestroyed());
  }

  /** A last envelope always goes, even without items, because it carries the faults. */
  async finish(): Promise<void> {
    await this.flush();
    if (this.stream.givesEnvelopes)
      await this.stream.output(new Envelope(this, [], { ...this.faults }, 1, this.sent++, true));
  }
}
