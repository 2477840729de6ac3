import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, format, parse } from 'node:path';
import { Block } from '../records/block.js';
import { HEADER, ORIGIN, PAYROLL_ORIGIN, RAW } from '../records/column-names.js';
import { lineOf, type RejectsFrame, type Source } from '../records/sources.js';
import type { RejectedLines } from '../stages/shared/lineage.js';
import type { StagedFolder } from '../storage/outputs/outputs.js';
import type { Sink } from '../storage/outputs/sink.js';
import type { Groups } from '../storage/sorting/groups.js';
import { Sorter } from '../storage/sorting/sorter.js';
import { BLANK } from '../values/cell.js';
import { attempt, UsageError } from '../values/errors.js';
import type { Job } from './job.js';

/** Lines of one or more inputs, with the titles, headers and footers that they need to be read again. */
class RejectsFile {
  private frame?: RejectsFrame;
  private trailer?: ReturnType<NonNullable<RejectsFrame['newTrailer']>>;
  private lines: string[] = [];

  constructor(readonly sink: Sink) {}

  add(line: string, frame: RejectsFrame | undefined): void {
    const sameTitles = !frame?.after && !frame?.newTrailer && frame?.before === this.frame?.before;
    if (frame !== this.frame && !sameTitles) {
      this.closeFrame();
      if (frame?.before !== undefined) this.lines.push(frame.before);
      this.trailer = frame?.newTrailer?.();
    }
    this.frame = frame;
    this.trailer?.add(line);
    this.lines.push(line);
  }

  private closeFrame(): void {
    const after = this.trailer?.text() ?? this.frame?.after;
    if (after !== undefined) this.lines.push(after);
    this.frame = this.trailer = undefined;
  }

  async flush(): Promise<void> {
    const lines = this.lines.splice(0);
    if (lines.length > 0) await this.sink.write(Buffer.from(lines.map((line) => `${line}\r\n`).join('')));
  }

  finish(): Promise<void> {
    this.closeFrame();
    return this.flush();
  }
}

/** Converting the folder would send an earlier run's rejects a second time, and they may hold someone's corrections. */
function refuseUsedFolder(path: string): void {
  if (attempt(`read ${path}`, () => readdirSync(path)).some((name) => !name.startsWith('.')))
    throw new UsageError(`The rejects folder ${path} already holds files. Empty it, or name another.`);
}

/** Saves the input lines of the batches that fail. */
export class Rejects implements RejectedLines {
  /** Sorted by origin. A row without a header marks a rejected line, and the row that follows it has the line's text. */
  private readonly kept: Sorter;
  private readonly folder?: StagedFolder;
  private readonly shared: { input?: RejectsFile; payroll?: RejectsFile } = {};
  /** Where payroll lines go, if not among the others. */
  private readonly payrollPath?: string;

  constructor(
    private readonly job: Job,
    path: string,
  ) {
    this.kept = new Sorter(ORIGIN, job.context.scratch);
    const earlier = attempt(`write ${path}`, () => statSync(path, { throwIfNoEntry: false }));
    if (/[\\/]$/.test(path) || earlier?.isDirectory()) {
      if (earlier?.isDirectory()) refuseUsedFolder(path);
      this.folder = job.outputs.openFolder(path);
      return;
    }
    this.shared.input = new RejectsFile(job.outputs.open(path));
    // Nothing can be put beside a device or a pipe.
    if (job.sideFiles.payroll.length === 0 || !this.shared.input.sink.isStaged) return;
    const { dir, name } = parse(path);
    this.payrollPath = format({ dir, name, ext: '.payroll.csv' });
    // The lines of an earlier run must not pass for those of this one.
    if (existsSync(this.payrollPath)) this.shared.payroll = new RejectsFile(job.outputs.open(this.payrollPath));
  }

  keep(lines: Sorter, places: Groups, failed: ReadonlySet<string>): void {
    for (const { values } of places.list().filter((batch) => failed.has(batch.values.join()))) {
      for (const block of places.rowsOf(values)) {
        for (const name of [ORIGIN, PAYROLL_ORIGIN] as const) {
          const wanted = new Block(block.kind, block.length);
          wanted.set(ORIGIN, block.column(name));
          this.kept.add(wanted.filter((row) => wanted.at(ORIGIN, row) !== BLANK));
        }
      }
    }
    if (failed.size > 0) for (const block of lines.all()) this.kept.add(block);
  }

  private fileFor(source: Source, taken: Set<string>): RejectsFile {
    const { folder, shared } = this;
    if (!folder) {
      if (!source.isPayroll || this.payrollPath === undefined) return shared.input as RejectsFile;
      shared.payroll ??= new RejectsFile(this.job.outputs.open(this.payrollPath));
      return shared.payroll;
    }
    // A CRA file's name gives its employer and month, so a second file of that name gets its number at the end.
    const own = basename(source.name ?? 'input.txt')
      .replace(/\.gz$/i, '')
      .replace(/\.xlsx$/i, '.csv');
    let name = own;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = own.replace(/(\.[^.]*)?$/, `.${copy}$1`);
    taken.add(name.toLowerCase());
    return new RejectsFile(folder.add(name));
  }

  /** Writes the lines in their input order. */
  async write(): Promise<void> {
    const taken = new Set<string>();
    let wanted = BLANK;
    let current: { source: Source; file: RejectsFile } | undefined;
    for (const block of this.kept.all()) {
      for (let row = 0; row < block.length; row++) {
        const [origin, header] = [block.at(ORIGIN, row), block.at(HEADER, row)];
        if (header === BLANK) wanted = origin;
        if (header === BLANK || origin !== wanted) continue;
        // A line that gave several rows is written once.
        wanted = BLANK;
        const source = this.job.run.sources.at(origin) as Source;
        if (source !== current?.source) {
          await (this.folder ? current?.file.finish() : current?.file.flush());
          current = { source, file: this.fileFor(source, taken) };
        }
        current.file.add(block.textAt(RAW, row), source.frames?.get(lineOf(header)));
      }
      await current?.file.flush();
    }
    for (const file of [current?.file, ...Object.values(this.shared)]) await file?.finish();
    for (const output of this.folder ? [this.folder] : Object.values(this.shared).map(({ sink }) => sink))
      this.job.outputs.keep(output);
  }
}
