import type { Finding } from '../findings/finding.js';
import type { Envelope } from '../pipeline/envelope.js';
import type { Inputs, MapOptions, ReportOptions, ThreadOptions } from '../pipeline/options.js';
import { Pacer } from '../pipeline/pacer.js';
import { runFiles } from '../pipeline/read-files.js';
import { Run } from '../pipeline/run.js';
import { listSideFiles, SIDE_FILE_OPTIONS, type SideFiles } from '../pipeline/side-file-lists.js';
import type { Stage } from '../pipeline/stage.js';
import type { StageOptions } from '../pipeline/stage-options.js';
import { formatOfPath, formatReport } from '../report/formats.js';
import type { Report } from '../report/report.js';
import type { Settings } from '../settings/config/settings.js';
import type { Context } from '../stages/context.js';
import { type InputFile, identityOf, listInputs } from '../storage/inputs.js';
import { Claims, type OutputTarget, openSink, type Sink } from '../storage/sinks.js';
import { messageOf, UsageError } from '../values/errors.js';

export type JobOptions = MapOptions & ReportOptions & ThreadOptions & { changesSince?: Inputs };

/** Ends a job that is to start again. It leaves no report. */
export class Restart extends Error {}

/** One call of a command's function. It owns the run, the files that are read and written, and the report file. */
export class Job {
  readonly run = new Run().join();
  readonly context: Context;
  readonly pacer: Pacer;
  readonly claims = new Claims();
  /** The options as the stages take them. */
  readonly options: StageOptions;
  readonly sideFiles: SideFiles = { payroll: [], staff: [], enrollment: [], history: [], changesSince: [] };
  private readonly leftovers: { discard(): void }[] = [];
  private reportSink?: Sink;

  constructor(
    private readonly command: 'convert' | 'enroll' | 'check' | 'show' | 'diff' | 'mask',
    private readonly given: JobOptions,
    /** The settings of an earlier attempt, whose configuration may have come from a pipe. */
    known?: Settings,
  ) {
    const mode = command === 'enroll' ? command : command === 'check' || command === 'show' ? 'check' : 'convert';
    // The stages get these files as `sideFiles`, listed once.
    const listed = { payroll: undefined, staff: undefined, enrollment: undefined, history: undefined };
    this.options = { ...given, ...listed, fileName: undefined, mode };
    this.pacer = new Pacer(given.signal);
    const onFinding = (finding: Finding): void => {
      this.run.log.add(finding);
      given.onFinding?.(finding);
    };
    this.context = this.run.contextFor(this.options, { known, onFinding });
  }

  /** Lists all that the job reads, one list for each argument. Call it once, before opening any output. */
  open(...inputs: Inputs[]): InputFile[][] {
    const inputPaths = inputs.flat().filter((input) => typeof input === 'string');
    const listing = { options: this.given, settings: this.context.settings, command: this.command, inputPaths };
    for (const name of SIDE_FILE_OPTIONS) this.sideFiles[name] = listSideFiles(name, listing);
    const side = Object.values(this.sideFiles).flat();
    // The folder of the inputs may hold the configuration and the payroll too.
    const known = new Set([...this.context.settings.files.map(identityOf), ...side.map(({ identity }) => identity)]);
    const lists = inputs.map((each) => listInputs(each, known));
    if (lists.some(({ length }) => length === 0)) throw new UsageError('There is no input.');
    const files = [...side, ...lists.flat()];
    for (const identity of [...known, ...files.map((file) => file.identity)]) this.claims.reads(identity);
    if (files.every(({ size }) => size !== undefined))
      this.run.bytesRead.total = files.reduce((sum, { size = 0 }) => sum + size, 0);
    this.openReport();
    return lists;
  }

  /** Sends files through the splitter and then through `stages`. */
  runStages(files: readonly InputFile[], stages: Stage[], given: StageOptions = {}): AsyncGenerator<Envelope> {
    const { run, sideFiles } = this;
    return runFiles(files, { ...this.options, ...given, wiring: { run, sideFiles, ...given.wiring } }, ...stages);
  }

  private openReport(): void {
    if (this.given.report !== undefined) this.reportSink ??= this.sink(this.given.report);
  }

  /** Whatever is not committed by the end of the job is discarded. */
  own<T extends { discard(): void }>(resource: T): T {
    this.leftovers.push(resource);
    return resource;
  }

  sink(target: OutputTarget | undefined): Sink {
    if (typeof target === 'string') this.claims.writes(target);
    return this.own(openSink(target));
  }

  /** Does the work, writes the report, and cleans up however it ends. */
  async perform(work: () => Promise<void>): Promise<Report> {
    if (this.given.report !== undefined) formatOfPath(this.given.report);
    try {
      await this.pacer.race(work);
      return this.save(this.run.report(this.command));
    } catch (error) {
      if (!(error instanceof Restart || error instanceof UsageError)) this.saveFailure(messageOf(error));
      throw error;
    } finally {
      this.run.leave();
      for (const resource of this.leftovers) resource.discard();
    }
  }

  private save(report: Report): Report {
    const { reportSink } = this;
    if (!reportSink || this.given.report === undefined) return report;
    reportSink.write(Buffer.from(formatReport(report, formatOfPath(this.given.report))));
    reportSink.commit();
    return report;
  }

  /** An earlier report must not stay behind to say that all is well. */
  private saveFailure(failure: string): void {
    try {
      // The outputs go first, which frees a full disk.
      for (const resource of this.leftovers) if (resource !== this.reportSink) resource.discard();
      this.openReport();
      this.save({ ...this.run.report(this.command), ok: false, moneyIn: undefined, failure });
    } catch {
      // The first failure is the one to report.
    }
  }
}
