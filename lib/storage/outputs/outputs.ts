import { existsSync, mkdirSync, rmdirSync, statSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { attempt, FileError, succeeds, UsageError } from '../../values/errors.js';
import { identityOf, nameKey, numberedIdentity, statsOfDescriptor } from '../identity.js';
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
  /** The files that are written, and for each whether it is replaced or only written to. */
  private readonly claimed = new Map<string, { isReplaced: boolean }>();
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
    if (typeof target !== 'string' && 'fd' in target && typeof target.fd === 'number')
      this.claimOpenFile('The file that the output is sent to', target.fd);
    const sink =
      typeof target === 'string' ? attempt(`write ${target}`, () => this.openPath(target)) : new StreamSink(target);
    this.sinks.push(sink);
    return sink;
  }

  /** Several descriptors may share one file, as a log's do. A file that is replaced can be shared with nothing. */
  private claim(name: string, key: string, { isReplaced = false, mayBeInput = false }): void {
    if (this.read.has(key) && !mayBeInput)
      throw new UsageError(`${name} is both an input and an output. Write to another file.`);
    const earlier = this.claimed.get(key);
    if (earlier && (earlier.isReplaced || isReplaced))
      throw new UsageError(`${name} is named for two outputs. Give each its own file.`);
    this.claimed.set(key, { isReplaced });
  }

  private claimOpenFile(name: string, descriptor: number): void {
    const stats = statsOfDescriptor(descriptor);
    const identity = stats?.isFile() ? numberedIdentity(stats) : undefined;
    // The shell's > makes an empty file, which a folder of inputs may then hold.
    if (identity !== undefined) this.claim(name, identity, { mayBeInput: stats?.size === 0n });
  }

  private openPath(name: string): OpenSink {
    const destination = destinationOf(name);
    const { path, isDevice, descriptor } = destination;
    const earlier = isDevice ? undefined : statSync(path, { throwIfNoEntry: false });
    if (earlier?.isDirectory() || /[/\\]$/.test(name)) throw new FileError(`Cannot write ${name}: it is a folder.`);
    const isReplaced = !isDevice && !descriptor && (!earlier || earlier.isFile());
    if (isReplaced || earlier?.isFile()) this.claim(name, identityOf(path) ?? nameKey(path), { isReplaced });
    if (isReplaced) return new StagedFile(name, path, earlier !== undefined);
    return new DirectFile(name, destination, earlier?.isFIFO() ?? false, this.signal);
  }

  /** The folder is made if need be, and removed again unless it is kept. */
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

  /** The reader of a named pipe would wait for ever if the pipe were never opened. */
  async waitForReaders(): Promise<void> {
    for (const sink of this.sinks) if (sink instanceof DirectFile) await sink.write();
  }

  async commit(): Promise<void> {
    await this.waitForReaders();
    await replaceAll([...this.kept].flatMap(stagedFilesOf), this.signal);
    const keptFolders = [...this.kept].filter((output) => output instanceof StagedFolder);
    const isUsed = (folder: string): boolean =>
      keptFolders.some(({ path }) => (resolve(path) + sep).startsWith(folder + sep));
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
