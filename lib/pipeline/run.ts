import { FindingLog } from '../findings/log.js';
import type { FileKind } from '../records/fields.js';
import { formatOfPath, formatReport } from '../report/formats.js';
import type { Report } from '../report/report.js';
import { amountsOf, Tally } from '../report/tally.js';
import { Settings } from '../settings/config/settings.js';
import { idsOfCustomRules } from '../stages/check/custom-rules.js';
import { Context } from '../stages/context.js';
import type { Money } from '../stages/shared/batch-keys.js';
import type { References } from '../stages/shared/references.js';
import { type InputFile, identityOf, listInputs } from '../storage/inputs.js';
import { Claims, type OutputTarget, openSink, type Sink } from '../storage/sinks.js';
import { Scratch } from '../storage/temp-file.js';
import { messageOf, UsageError } from '../values/errors.js';
import { plural } from '../values/words.js';
import type { Inputs, MapOptions, ReportOptions, ThreadOptions } from './options.js';
import { Pacer } from './pacer.js';
import { FileReader, listSideFiles, type SideFiles } from './reading.js';
import { type PoolOptions, WorkerPool } from './threads/pool.js';
import { Crew } from './threads/thread.js';

export type RunOptions = MapOptions & ReportOptions & ThreadOptions;

/** Ends a run that is to start again. */
export class Restart extends Error {}

/** Shorter phases would only make the progress line flicker. */
const LONG_PHASE_ROWS = 200_000;

/** What one call of a command's function holds: its settings, files, findings and totals. */
export class Run {
  readonly context: Context;
  readonly scratch: Scratch;
  readonly pacer: Pacer;
  readonly reader: FileReader;
  readonly tally: Tally;
  readonly claims = new Claims();
  side: SideFiles = { payroll: [], enrollment: [], history: [] };
  moneyIn?: Money;
  written = false;
  private readonly log: FindingLog;
  private readonly crew: Crew;
  private readonly leftovers: { discard(): void }[] = [];
  private readonly bytes: { done: number; total?: number } = { done: 0, total: 0 };
  private reportSink?: Sink;

  constructor(
    private readonly command: string,
    private readonly options: RunOptions,
    writing: boolean,
    /** The run that this one starts again. */
    private readonly earlier?: Run,
  ) {
    const settings = earlier?.context.settings ?? new Settings(options, idsOfCustomRules(options.rules));
    this.crew = earlier?.crew ?? new Crew();
    this.log = new FindingLog(options.maxFindings);
    this.context = new Context(
      settings,
      (finding) => {
        this.log.add(finding);
        options.onFinding?.(finding);
      },
      writing,
    );
    this.scratch = new Scratch(options);
    this.pacer = new Pacer(options.signal);
    this.tally = new Tally(settings.spec);
    this.reader = new FileReader(this.context, this.scratch, options, (count) => {
      this.bytes.done += count;
      options.onProgress?.({ phase: 'reading', ...this.bytes });
      return this.pacer.pause();
    });
  }

  /** Lists all that the run reads, one list for each argument. Call it once, before opening any output. */
  open(...inputs: Inputs[]): InputFile[][] {
    this.side = listSideFiles(this.options);
    const side = Object.values(this.side).flat();
    // The folder of the inputs may hold the configuration and the payroll too.
    const known = new Set([...this.context.settings.files.map(identityOf), ...side.map(({ identity }) => identity)]);
    const lists = inputs.map((each) => listInputs(each, known));
    if (lists.some(({ length }) => length === 0)) throw new UsageError('There is no input.');
    const files = [...side, ...lists.flat()];
    for (const identity of [...known, ...files.map((file) => file.identity)]) this.claims.reads(identity);
    this.bytes.total = files.some(({ size }) => size === undefined)
      ? undefined
      : files.reduce((sum, { size = 0 }) => sum + size, 0);
    this.openReport();
    return lists;
  }

  /** Whether the files can be read again, and none of the caller's functions would hear of anything twice. */
  get mayRestart(): boolean {
    return !this.earlier && this.bytes.total !== undefined && !this.options.onFinding && !this.options.rules?.length;
  }

  /** Undefined where custom rules, which cannot cross to another thread, keep the work on this one. */
  pool(
    references: References,
    writes: FileKind | undefined,
    onOutcome: PoolOptions['onOutcome'],
  ): WorkerPool | undefined {
    const { jobs, rules, tempDir, sortMemory } = this.options;
    if (jobs !== undefined && !(Number.isInteger(jobs) && jobs >= 1))
      throw new UsageError('jobs must be a whole number from 1 up.');
    if (jobs === 1 || rules?.length) return undefined;
    const { log, crew } = this;
    const keptPerRule = this.options.onFinding ? undefined : log.keptPerRule;
    return new WorkerPool(this.context, references, {
      jobs,
      writes,
      onOutcome,
      log,
      crew,
      keptPerRule,
      bytes: this.bytes.total,
      scratch: { tempDir, sortMemory },
    });
  }

  private openReport(): void {
    if (this.options.report !== undefined) this.reportSink ??= this.sink(this.options.report);
  }

  /** Whatever is not committed by the end of the run is discarded. */
  own<T extends { discard(): void }>(resource: T): T {
    this.leftovers.push(resource);
    return resource;
  }

  sink(target: OutputTarget | undefined): Sink {
    if (typeof target === 'string') this.claims.writes(target);
    return this.own(openSink(target));
  }

  /** Counts the records of a phase that follows the reading. */
  progress(done: number, total: number): Promise<void> | undefined {
    if (total >= LONG_PHASE_ROWS) this.options.onProgress?.({ phase: 'processing', done, total });
    return this.pacer.pause();
  }

  /** Does the work, writes the report, and cleans up however it ends. */
  async perform(work: () => Promise<void>): Promise<Report> {
    if (this.options.report !== undefined) formatOfPath(this.options.report);
    let isRestarting = false;
    try {
      await this.pacer.race(work);
      return this.save(this.report());
    } catch (error) {
      isRestarting = error instanceof Restart;
      if (!isRestarting && !(error instanceof UsageError)) this.saveFailure(messageOf(error));
      throw error;
    } finally {
      if (!isRestarting) this.crew.stop();
      this.scratch.close();
      for (const resource of this.leftovers) resource.discard();
    }
  }

  private save(report: Report): Report {
    const { reportSink } = this;
    if (!reportSink || this.options.report === undefined) return report;
    reportSink.write(Buffer.from(formatReport(report, formatOfPath(this.options.report))));
    reportSink.commit();
    return report;
  }

  /** An earlier report must not stay behind to say that all is well. */
  private saveFailure(failure: string): void {
    try {
      // The outputs go first, which frees a full disk.
      for (const resource of this.leftovers) if (resource !== this.reportSink) resource.discard();
      this.openReport();
      this.save({ ...this.report(), ok: false, failure });
    } catch {
      // The first failure is the one to report.
    }
  }

  private report(): Report {
    const { log, tally, command, written } = this;
    const { spec } = this.context;
    const assumedValues = spec.assumedValues([...tally.kinds]);
    const isShort = command === 'enroll' && spec.layouts.enrollment.detail.fields.at(-1)?.name === 'suffix';
    const notes = [
      isShort &&
        "The Enrollment layout in use stops at field 23, short of RSA's full record. Declare the further fields in a spec file.",
      assumedValues > 0 &&
        `The spec in use has ${plural(assumedValues, 'assumed value')} (widths, codes, limits) that RSA has not confirmed: see rsa-ess spec show.`,
    ];
    const { totals, batches, payDates } = tally.result();
    return {
      version: 1,
      command,
      ok: log.errors === 0,
      written,
      errors: log.errors,
      warnings: log.warnings,
      totals,
      moneyIn: this.moneyIn && amountsOf(spec, this.moneyIn),
      assumedValues,
      notes: notes.filter((note) => typeof note === 'string'),
      rules: log.counts(),
      findings: log.findings(),
      batches,
      payDates,
    };
  }
}
