import type { Finding } from '../findings/finding.js';
import type { Envelope } from '../pipeline/envelope.js';
import type { Inputs, MapOptions, ReportOptions, ThreadOptions } from '../pipeline/options.js';
import { Pacer } from '../pipeline/pacer.js';
import { runFiles } from '../pipeline/read-files.js';
import { Run } from '../pipeline/run.js';
import { listSideFiles, SIDE_FILE_OPTIONS, type SideFiles } from '../pipeline/side-file-lists.js';
import type { Stage } from '../pipeline/stage.js';
import type { StageOptions } from '../pipeline/stage-options.js';
import { formatOfPath } from '../report/formats.js';
import type { Report } from '../report/report.js';
import type { Settings } from '../settings/config/settings.js';
import type { Context } from '../stages/context.js';
import { identityOf } from '../storage/identity.js';
import { type AnyInputs, type InputFile, listInputs } from '../storage/inputs.js';
import { type Output, Outputs } from '../storage/outputs/outputs.js';
import { messageOf, succeeds, UsageError } from '../values/errors.js';
import { ReportFile } from './report-file.js';

export type JobOptions = MapOptions & ReportOptions & ThreadOptions & { changesSince?: Inputs };

/** Ends a job that is to start again. It leaves no report. */
export class Restart extends Error {}

/** One call of a command's function. It owns the run, the files that are read and written, and the report file. */
export class Job {
  readonly run = new Run().join();
  readonly context: Context;
  readonly pacer: Pacer;
  readonly outputs: Outputs;
  /** The options as the stages take them. */
  readonly options: StageOptions;
  readonly sideFiles: SideFiles = { payroll: [], staff: [], enrollment: [], history: [], changesSince: [] };
  /** The identities of the files that it reads. */
  private readonly read = new Set<string | undefined>();
  private readonly reportFile: ReportFile;
  private result?: Output;
  private inputPaths: string[] = [];
  private inputs: InputFile[] = [];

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
    this.outputs = new Outputs(this.read, given.signal);
    this.reportFile = new ReportFile(given.report, this.outputs);
    const onFinding = (finding: Finding): void => {
      this.run.log.add(finding);
      given.onFinding?.(finding);
    };
    this.context = this.run.contextFor(this.options, { known, onFinding });
  }

  /** Lists all that the job reads, one list for each argument. Call it once, before opening any output. */
  open(...inputs: AnyInputs[]): InputFile[][] {
    const inputPaths = inputs.flat().filter((input) => typeof input === 'string');
    this.inputPaths = inputPaths;
    const listing = { options: this.given, settings: this.context.settings, command: this.command, inputPaths };
    for (const name of SIDE_FILE_OPTIONS) this.sideFiles[name] = listSideFiles(name, listing);
    const side = Object.values(this.sideFiles).flat();
    // The folder of the inputs may hold the configuration and the payroll too.
    const known = new Set([...this.context.settings.files.map(identityOf), ...side.map(({ identity }) => identity)]);
    const lists = inputs.map((each) => listInputs(each, known));
    if (lists.some(({ length }) => length === 0)) throw new UsageError('There is no input.');
    const files = [...side, ...lists.flat()];
    this.inputs = files;
    for (const identity of [...known, ...files.map((file) => file.identity)]) this.read.add(identity);
    if (files.every(({ size }) => size !== undefined))
      this.run.bytesRead.total = files.reduce((sum, { size = 0 }) => sum + size, 0);
    this.reportFile.open();
    return lists;
  }

  /** Sends files through the splitter and then through `stages`. */
  runStages(files: readonly InputFile[], stages: Stage[], given: StageOptions = {}): AsyncGenerator<Envelope> {
    const { run, sideFiles } = this;
    return runFiles(files, { ...this.options, ...given, wiring: { run, sideFiles, ...given.wiring } }, ...stages);
  }

  /** Marks the command's result as whole. It appears, with the other outputs, when the work has ended. */
  keepResult(output: Output): void {
    this.outputs.keep(output);
    this.result = output;
    this.run.written = true;
  }

  /** Does the work, writes the report, and cleans up however it ends. */
  async perform(work: () => Promise<void>): Promise<Report> {
    if (this.given.report !== undefined) formatOfPath(this.given.report);
    try {
      await this.pacer.race(work);
      const report = this.run.report(this.command);
      await this.reportFile.commitWithOutputs(report);
      return report;
    } catch (error) {
      // The first failure is the one to tell of.
      if (!(error instanceof Restart)) await this.outputs.waitForReaders().catch(() => {});
      if (!(error instanceof Restart || error instanceof UsageError))
        await this.saveFailure(messageOf(error)).catch(() => {});
      throw error;
    } finally {
      this.run.leave();
      this.outputs.close();
      // A cursor may have been looked into, and then never read. It may also be waiting, so this does not.
      for (const { streamed } of this.inputs) streamed?.close().catch(() => {});
    }
  }

  /** After a listing that has failed, the report must still not overwrite an input. */
  private noteWhatCanBeListed(): void {
    const paths = [
      ...this.inputPaths,
      ...this.context.settings.files,
      ...SIDE_FILE_OPTIONS.flatMap((name) => this.given[name]),
    ];
    for (const path of paths.filter((each) => typeof each === 'string'))
      succeeds(() => listInputs(path).map(({ identity }) => this.read.add(identity)));
  }

  private async saveFailure(failure: string): Promise<void> {
    const { reportFile, result, given } = this;
    if (given.report === undefined) return;
    if (!reportFile.isOpen) this.noteWhatCanBeListed();
    const written = result !== undefined && this.outputs.hasWritten(result);
    const report = { ...this.run.report(this.command), ok: false, written, moneyIn: undefined, failure };
    // The report of an abort must not be stopped by that abort.
    return reportFile.saveFailure(report, new Outputs(this.read, given.signal?.aborted ? undefined : given.signal));
  }
}
