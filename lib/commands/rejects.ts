import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, format, parse } from 'node:path';
import type { Run } from '../pipeline/run.js';
import { Block, HEADER, ORIGIN, PAYROLL_ORIGIN, RAW } from '../records/block.js';
import { lineOf, type Source } from '../records/sources.js';
import { StagedFolder } from '../storage/ess-output.js';
import type { Sink } from '../storage/sinks.js';
import { Groups } from '../storage/sorting/groups.js';
import { Sorter } from '../storage/sorting/sorter.js';
import { BLANK } from '../values/cell.js';
import { attempt, UsageError } from '../values/errors.js';

/** Lines of one or more inputs, with the titles, headers and footers that they need to be read again. */
class RejectsFile {
  private frame?: { before?: string; after?: string };
  private lines: string[] = [];

  constructor(readonly sink: Sink) {}

  add(line: string, frame: RejectsFile['frame']): void {
    const sameTitles = frame?.after === undefined && frame?.before === this.frame?.before;
    if (frame !== this.frame && !sameTitles)
      this.lines.push(...[this.frame?.after, frame?.before].filter((text) => text !== undefined));
    this.frame = frame;
    if (this.lines.push(line) > 1000) this.flush();
  }

  private flush(): void {
    this.sink.write(Buffer.from(this.lines.map((line) => `${line}\r\n`).join('')));
    this.lines = [];
  }

  finish(): void {
    if (this.frame?.after !== undefined) this.lines.push(this.frame.after);
    this.frame = undefined;
    if (this.lines.length > 0) this.flush();
  }
}

/** Converting the folder would send an earlier run's rejects a second time, and they may hold someone's corrections. */
function refuseUsedFolder(path: string): void {
  if (attempt(`read ${path}`, () => readdirSync(path)).some((name) => !name.startsWith('.')))
    throw new UsageError(`The rejects folder ${path} already holds files. Empty it, or name another.`);
}

/** Saves the input lines of the batches that fail. */
export class Rejects {
  /** This employer's lines, and the batch that each went to. */
  private readonly lines: Sorter;
  private readonly places: Groups;
  /** By origin: a row without a header for each line that is wanted, then the lines of its employer. */
  private readonly kept: Sorter;
  private readonly folder?: StagedFolder;
  private readonly shared: { input?: RejectsFile; payroll?: RejectsFile } = {};
  /** Where payroll lines go, if not among the others. */
  private readonly payrollPath?: string;

  constructor(
    private readonly run: Run,
    path: string,
    private readonly names: readonly string[],
  ) {
    this.lines = new Sorter(ORIGIN, run.scratch);
    this.kept = new Sorter(ORIGIN, run.scratch);
    this.places = new Groups(names, run.scratch);
    const earlier = attempt(`write ${path}`, () => statSync(path, { throwIfNoEntry: false }));
    if (/[\\/]$/.test(path) || earlier?.isDirectory()) {
      if (earlier?.isDirectory()) refuseUsedFolder(path);
      this.folder = run.own(new StagedFolder(path, run.claims));
      return;
    }
    this.shared.input = new RejectsFile(run.sink(path));
    // Nothing can be put beside a device or a pipe.
    if (run.side.payroll.length === 0 || (earlier && !earlier.isFile())) return;
    const { dir, name } = parse(path);
    this.payrollPath = format({ dir, name, ext: '.payroll.csv' });
    // The lines of an earlier run must not pass for those of this one.
    if (existsSync(this.payrollPath)) this.shared.payroll = new RejectsFile(run.sink(this.payrollPath));
  }

  read(block: Block): void {
    const lines = block.only([ORIGIN, HEADER]);
    lines.texts.set(RAW, block.texts.get(RAW) ?? []);
    this.lines.add(lines);
  }

  placed(block: Block): void {
    this.places.add(block.only([ORIGIN, PAYROLL_ORIGIN, ...this.names]));
  }

  closeEmployer(failed: ReadonlySet<string>): void {
    for (const { values } of this.places.list().filter((batch) => failed.has(batch.values.join()))) {
      for (const block of this.places.rowsOf(values)) {
        for (const name of [ORIGIN, PAYROLL_ORIGIN]) {
          const wanted = new Block(block.kind, block.length, block.sources);
          wanted.set(ORIGIN, block.column(name));
          this.kept.add(wanted.filter((row) => wanted.at(ORIGIN, row) !== BLANK));
        }
      }
    }
    if (failed.size > 0) for (const block of this.lines.all()) this.kept.add(block);
    this.lines.clear();
    this.places.clear();
  }

  private fileFor(source: Source, taken: Set<string>): RejectsFile {
    const { folder, shared } = this;
    if (!folder) {
      if (!source.isPayroll || this.payrollPath === undefined) return shared.input as RejectsFile;
      shared.payroll ??= new RejectsFile(this.run.sink(this.payrollPath));
      return shared.payroll;
    }
    // The name says a CRA file's employer and month, so a second file of that name differs only after it.
    const own = basename(source.name ?? 'input.txt')
      .replace(/\.gz$/i, '')
      .replace(/\.xlsx$/i, '.csv');
    let name = own;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = own.replace(/(\.[^.]*)?$/, `.${copy}$1`);
    taken.add(name.toLowerCase());
    return new RejectsFile(folder.add(name));
  }

  /** Writes the lines in their input order. */
  write(): void {
    const taken = new Set<string>();
    let wanted = BLANK;
    let current: { source: Source; file: RejectsFile } | undefined;
    for (const block of this.kept.all()) {
      for (let row = 0; row < block.length; row++) {
        const [origin, header] = [block.at(ORIGIN, row), block.at(HEADER, row)];
        if (header === BLANK) wanted = origin;
        if (header === BLANK || origin !== wanted) continue;
        const source = block.sources.at(origin) as Source;
        if (source !== current?.source) {
          if (this.folder) current?.file.finish();
          current = { source, file: this.fileFor(source, taken) };
        }
        current.file.add(block.textAt(RAW, row), source.frames?.get(lineOf(header)));
      }
    }
    for (const file of [current?.file, ...Object.values(this.shared)]) file?.finish();
  }

  commit(): void {
    this.folder?.commit();
    for (const { sink } of Object.values(this.shared)) sink.commit();
  }
}
