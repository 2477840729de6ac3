import { type Duplex, finished, PassThrough, type Readable, Transform } from 'node:stream';
import { DataError, type Finding } from '../findings/finding.js';
import type { Report } from '../report/report.js';
import type { Tally } from '../report/tally.js';
import type { Settings } from '../settings/config/settings.js';
import { destroyOnAbort } from './abort.js';
import { AsyncTransform } from './async-transform.js';
import { Envelope } from './envelope.js';
import { pipedIntoBytes, refuseObjects, wrongContent } from './misuse.js';
import { Run } from './run.js';
import { givenOptions, type StageOptions } from './stage-options.js';
import { StageWork } from './stage-work.js';

/** A stream that emits a `finding` event for each fault that it finds. */
export type Stage<Stream = Transform> = {
  on(event: 'finding', listener: (finding: Finding) => void): Stage<Stream>;
  once(event: 'finding', listener: (finding: Finding) => void): Stage<Stream>;
} & Stream;

/** `report` covers the whole pipeline, and settles once all its stages have ended. Errors in the data do not reject it. */
export type ReportingStage<Stream = Transform> = Stage<Stream & { readonly report: Promise<Report> }>;

/** `lines` and `records` travel in envelopes. `objects` are the caller's own. */
export type Content = 'bytes' | 'objects' | 'lines' | 'records';

export interface StageDefinition {
  /** That of the function that makes it. */
  name: string;
  takes: Content;
  gives: Content;
  /** The settings, if the stage has compiled them already. */
  settings?: Settings;
  body(work: StageWork): Promise<void>;
}

/** Envelopes are large, so few wait between two stages. Objects go one by one, since a stream that fails drops what waits. */
const CHUNKS_WAITING = { bytes: undefined, objects: 1, lines: 1, records: 2 };

/** The Transform around the body of a stage. */
export class StageStream extends AsyncTransform {
  readonly given: StageOptions;
  readonly givesEnvelopes: boolean;
  /** How many streams have been piped into this one, now or earlier. */
  sourceCount = 0;
  /** Whether one of those is a PassThrough, which drops nothing, and may merge any number of stages or none. */
  followsPassThrough = false;
  ownTally?: Tally;
  private pipedTo?: NodeJS.WritableStream;
  private run?: Run;
  private readonly abortIfFired: () => void;
  private isDone = false;
  private hasLeft = false;
  private readonly joined: Promise<Run>;
  private markJoined?: (run: Run) => void;

  constructor(
    readonly definition: StageDefinition,
    options: StageOptions,
  ) {
    const given = givenOptions(options);
    const { takes, gives } = definition;
    super({
      writableObjectMode: takes !== 'bytes',
      readableObjectMode: gives !== 'bytes',
      writableHighWaterMark: takes === 'objects' ? undefined : CHUNKS_WAITING[takes],
      readableHighWaterMark: CHUNKS_WAITING[gives],
    });
    this.given = given;
    this.givesEnvelopes = gives === 'lines' || gives === 'records';
    this.joined = new Promise((resolve) => {
      this.markJoined = resolve;
    });
    this.on('pipe', (source: Readable) => this.noteSource(source));
    if (takes === 'bytes') refuseObjects(this, definition.name);
    this.abortIfFired = destroyOnAbort(this, options.signal);
  }

  private noteSource(source: Readable): void {
    const { definition } = this;
    this.sourceCount++;
    this.followsPassThrough ||= source instanceof PassThrough;
    if (source.readableObjectMode !== false || definition.takes === 'bytes') return;
    this.destroy(wrongContent(definition, 'bytes', source instanceof StageStream ? source.definition.name : undefined));
  }

  get report(): Promise<Report> {
    return reportOf(this, async () => (await this.joined).finalReport(this));
  }

  override pipe<T extends NodeJS.WritableStream>(destination: T, options?: { end?: boolean }): T {
    const { definition } = this;
    if (definition.gives !== 'bytes' && 'writableObjectMode' in destination && !destination.writableObjectMode) {
      const taker = destination instanceof StageStream ? destination.definition : undefined;
      this.destroy(taker ? wrongContent(taker, definition.gives, definition.name) : pipedIntoBytes(definition));
    }
    this.pipedTo = destination;
    return super.pipe(destination, options);
  }

  /** The stage that this one is piped into, unless anything else reads this one too. */
  get next(): StageStream | undefined {
    return this.pipedTo instanceof StageStream && this.listenerCount('data') === 1 ? this.pipedTo : undefined;
  }

  protected override async work(first: unknown): Promise<void> {
    this.abortIfFired();
    this.throwIfDestroyed();
    const before = first instanceof Envelope ? first.sender : undefined;
    const work = new StageWork(this, this.joinRun(before?.run ?? this.given.wiring?.run), before);
    await this.definition.body(work);
    await work.finish();
    this.isDone = true;
    // Nobody reads the output yet, and whoever awaits the report first must not wait for ever.
    if (this.readableFlowing === null) this.leaveRun();
  }

  private joinRun(run = new Run()): Run {
    this.run = run.join();
    this.markJoined?.(run);
    return run;
  }

  private leaveRun(error?: Error | null): void {
    if (this.hasLeft) return;
    this.hasLeft = true;
    const run = this.run ?? this.joinRun();
    // A DataError may also come from another pipeline that feeds this one.
    if (error instanceof DataError && run.log.errors > 0) run.leave();
    else run.leave(error ?? (this.isDone ? undefined : new Error('The stream was destroyed before its end.')));
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    const { pipedTo } = this;
    // A user's own Transform may still hold blocks that a later stage has yet to see.
    const isHeld =
      !error && this.isDone && this.givesEnvelopes && pipedTo instanceof Transform && pipedTo.writableEnded;
    if (isHeld && !(pipedTo instanceof StageStream)) finished(pipedTo, (failure) => this.leaveRun(failure));
    else this.leaveRun(error);
    super._destroy(error, done);
  }
}

/** Rejects if the stream has failed for any other reason than its data, even after the stages were done. */
export function reportOf(stream: Duplex, finalReport: () => Promise<Report>): Promise<Report> {
  const report = finalReport().then((made) => {
    if (stream.errored && !(stream.errored instanceof DataError)) throw stream.errored;
    return made;
  });
  // The stream's error event tells of the same failure, so nobody has to await this.
  report.catch(() => {});
  return report;
}

export function createStage(options: StageOptions, definition: StageDefinition): ReportingStage {
  return new StageStream(definition, options) as unknown as ReportingStage;
}
