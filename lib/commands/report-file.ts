import { formatOfPath, formatReport } from '../report/formats.js';
import type { Report } from '../report/report.js';
import type { Outputs } from '../storage/outputs/outputs.js';
import type { Sink } from '../storage/outputs/sink.js';
import { FileError, messageOf } from '../values/errors.js';

/** The file of the option `report`. It must say truly what a job wrote, however the job ends. */
export class ReportFile {
  private sink?: Sink;
  private hasBegun = false;

  constructor(
    private readonly path: string | undefined,
    private readonly outputs: Outputs,
  ) {}

  get isOpen(): boolean {
    return this.sink !== undefined;
  }

  open(): void {
    this.sink = this.outputs.open(this.path);
  }

  private textOf(report: Report): string {
    return this.path === undefined ? '' : formatReport(report, formatOfPath(this.path));
  }

  /** A file appears with the other outputs or not at all. A pipe cannot take a report back, so it gets it afterwards. */
  async commitWithOutputs(report: Report): Promise<void> {
    const { outputs, sink } = this;
    const bytes = Buffer.from(this.textOf(report));
    if (sink?.isStaged) {
      await sink.write(bytes);
      outputs.keep(sink);
    }
    await outputs.commit();
    this.hasBegun = true;
    try {
      if (!sink?.isStaged) await sink?.write(bytes);
    } catch (error) {
      const message = `The run has ended and its outputs are in place, but its report is cut off. ${messageOf(error)}`;
      throw new FileError(message, error);
    }
  }

  /** An earlier report must not stay behind to say that all is well. The new one is written through `fresh`. */
  async saveFailure(report: Report, fresh: Outputs): Promise<void> {
    if (this.sink?.isStaged === false) {
      if (!this.hasBegun) await this.sink.write(Buffer.from(this.textOf(report)));
      return;
    }
    // The outputs go first, which frees a full disk.
    this.outputs.close();
    await fresh.writeWhole(this.path, this.textOf(report));
  }
}
