import { existsSync, mkdirSync, rmdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { attempt, FileError, succeeds, UsageError } from '../../values/errors.js';
import { identityOf, nameKey } from '../identity.js';
import { DirectFile } from './direct-file.js';
import { destinationOf } from './links.js';
import { replaceAll } from './replace-all.js';
import { type OpenSink, type OutputTarget, type Sink, StreamSink } from './sink.js';
import { StagedFile } from './staged-file.js';
import { syncFolder } from './sync.js';

const NOWHERE: Sink = { keepsBytes: false, isStaged: true, write() {} };

/** Files that appear together in one folder. */
export class StagedFolder {
  readonly files: StagedFile[] = [];

  constructor(
    readonly path: string,
    private readonly outputs: Outputs,
  ) {}

  /** Closes the file before, so that thousands need no more descriptors than one. */
  add(name: string): StagedFile {
    this.files.at(-1)?.close();
    const path = join(this.path, name);
    const file = this.outputs.open(path);
    if (!(file instanceof StagedFile)) throw new FileError(`Cannot write ${path}: it is not an ordinary file.`);
    this.files.push(file);
    return file;
  }
}

export type Output = Sink | StagedFolder;

function stagedFilesOf(output: Output): StagedFile[] {
  if (output instanceof StagedFolder) return output.files;
  return output instanceof StagedFile ? [output] : [];
}

/** All that one run writes. The files that it keeps appear together at `commit`, and the others never do. */
export class Outputs {
  private readonly claimed = new Set<string>();
  private readonly sinks: OpenSink[] = [];
  private readonly kept = new Set<Output>();
  /** The folders that did not exist, inner ones first. */
  private readonly madeFolders: string[] = [];
  private isClosed = false;

  constructor(
    /** The identities of the files that the run reads, which no output may overwrite. */
    private readonly read: ReadonlySet<string | undefined> = new Set(),
    private readonly signal?: AbortSignal,
  ) {}

  open(target: OutputTarget | undefined): Sink {
    if (target === undefined) return NOWHERE;
    if (this.isClosed) throw new FileError('Cannot write an output: the run has ended.');
    const sink =
      typeof target === 'string' ? attempt(`write ${target}`, () => this.openPath(target)) : new StreamSink(target);
    this.sinks.push(sink);
    return sink;
  }

  private openPath(name: string): OpenSink {
    const identity = identityOf(name);
    if (identity !== undefined && this.read.has(identity))
      throw new UsageError(`${name} is both an input and an output. Write to another file.`);
    const destination = destinationOf(name);
    const earlier = destination.isDevice ? undefined : statSync(destination.path, { throwIfNoEntry: false });
    if (earlier?.isDirectory() || /[/\\]$/.test(name)) throw new FileError(`Cannot write ${name}: it is a folder.`);
    if (destination.isDevice || destination.descriptor || (earlier && !earlier.isFile()))
      return new DirectFile(name, destination, earlier?.isFIFO() ?? false, this.signal);
    const key = identity ?? nameKey(destination.path);
    if (this.claimed.has(key)) throw new UsageError(`${name} is named for two outputs. Give each its own file.`);
    this.claimed.add(key);
    return new StagedFile(name, destination.path, earlier !== undefined);
  }

  /** The folder is made if need be, and removed again if no file appears in it. */
  openFolder(path: string): StagedFolder {
    const missing: string[] = [];
    for (let folder = resolve(path); !existsSync(folder) && !missing.includes(folder); folder = dirname(folder))
      missing.push(folder);
    this.madeFolders.unshift(...missing);
    attempt(`write to ${path}`, () => mkdirSync(resolve(path), { recursive: true }));
    return new StagedFolder(path, this);
  }

  /** Marks an output as whole. Files are put in place in the order of these calls. */
  keep(output: Output): void {
    this.kept.add(output);
  }

  hasWritten(output: Output): boolean {
    return this.kept.has(output) && stagedFilesOf(output).every(({ isInPlace }) => isInPlace);
  }

  async commit(): Promise<void> {
    // The reader of a named pipe would wait for ever if the pipe were never opened.
    for (const sink of this.sinks) if (sink instanceof DirectFile) await sink.write();
    await replaceAll([...this.kept].flatMap(stagedFilesOf), this.signal);
    const isUsed = (folder: string): boolean =>
      [...this.kept].some((output) => output instanceof StagedFolder && resolve(output.path).startsWith(folder));
    for (const folder of this.madeFolders.filter(isUsed)) {
      this.madeFolders.splice(this.madeFolders.indexOf(folder), 1);
      await syncFolder(dirname(folder));
    }
  }

  /** Removes whatever has not been committed. */
  close(): void {
    this.isClosed = true;
    for (const sink of this.sinks.splice(0)) {
      if (sink instanceof StagedFile) sink.discard();
      else sink.close();
    }
    // This fails, as it should, if someone else has put a file there since.
    for (const folder of this.madeFolders.splice(0)) succeeds(() => rmdirSync(folder));
  }

  /** Writes one text as the only output. */
  async writeWhole(target: OutputTarget | undefined, text: string): Promise<void> {
    try {
      const sink = this.open(target);
      await sink.write(Buffer.from(text));
      this.keep(sink);
      await this.commit();
    } finally {
      this.close();
    }
  }
}
