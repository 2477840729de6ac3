import { closeSync, fchmodSync, openSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { Writable } from 'node:stream';
import { attempt, FileError, fileError, UsageError } from '../values/errors.js';
import { identityOf } from './inputs.js';
import { uniqueSuffix, writeFully } from './temp-file.js';

/** The path of a file, which appears whole or not at all, or a stream, which is left open. */
export type OutputTarget = string | Writable;

export interface Sink {
  /** False if the bytes of a finished write may be overwritten. */
  readonly keepsBytes: boolean;
  /** Whether nothing is seen before `commit`. */
  readonly isStaged: boolean;
  write(bytes: Uint8Array): Promise<void> | void;
  /** Makes what was written appear. */
  commit(): void;
  /** Removes what has not been committed. */
  discard(): void;
}

/** Written under a hidden name beside its place, then renamed. */
export class StagedFile implements Sink {
  readonly keepsBytes = false;
  private descriptor?: number;
  private readonly target: string;
  /** Undefined for a device or a named pipe, which cannot be replaced. */
  private readonly staged?: string;
  private isOver = false;

  constructor(readonly path: string) {
    const earlier = this.attempt(() => statSync(path, { throwIfNoEntry: false }));
    if (earlier?.isDirectory()) throw new FileError(`Cannot write ${path}: it is a folder.`);
    this.target = earlier?.isFile() ? this.attempt(() => realpathSync(path)) : path;
    const staged =
      earlier && !earlier.isFile()
        ? undefined
        : join(dirname(this.target), `.${basename(this.target).slice(0, 60)}.${uniqueSuffix()}.partial`);
    this.descriptor = this.attempt(() => openSync(staged ?? path, staged ? 'wx' : 'w'));
    this.staged = staged;
    try {
      if (earlier?.isFile()) fchmodSync(this.descriptor, earlier.mode & 0o777);
    } catch {
      // Some drives have no permissions to keep.
    }
  }

  get isStaged(): boolean {
    return this.staged !== undefined;
  }

  private attempt<T>(work: () => T): T {
    return attempt(`write ${this.path}`, work);
  }

  write(bytes: Uint8Array): void {
    this.attempt(() => {
      if (this.isOver) throw new Error('the run has ended');
      this.descriptor ??= openSync(this.staged ?? this.path, 'a');
      writeFully(this.descriptor, bytes);
    });
  }

  /** Frees the descriptor; a later write opens the file again. */
  close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) this.attempt(() => closeSync(descriptor));
  }

  commit(): void {
    this.close();
    this.attempt(() => this.staged && renameSync(this.staged, this.target));
    this.isOver = true;
  }

  discard(): void {
    try {
      this.close();
    } catch {
      // The failure that led here is the one to report.
    }
    if (this.staged && !this.isOver) rmSync(this.staged, { force: true });
    this.isOver = true;
  }
}

class StreamSink implements Sink {
  readonly keepsBytes: boolean;
  readonly isStaged = false;
  private failure?: Error;
  private readonly onError = (error: Error): void => {
    this.failure ??= error;
  };

  constructor(private readonly stream: Writable) {
    this.keepsBytes = !('fd' in stream && typeof stream.fd === 'number');
    stream.on('error', this.onError);
  }

  write(bytes: Uint8Array): Promise<void> {
    return new Promise((done, fail) => {
      const finish = (error?: Error | null): void => {
        this.stream.off('close', closed);
        if (error) this.onError(error);
        if (error) fail(fileError('write the output', this.failure));
        else done();
      };
      const closed = (): void => finish(new Error('the stream was closed'));
      this.stream.on('close', closed).write(bytes, finish);
    });
  }

  commit(): void {
    this.discard();
  }

  discard(): void {
    // A stream that has failed emits its error only after the write has heard of it.
    if (!this.failure) this.stream.off('error', this.onError);
  }
}

/** A stream around a function that writes synchronously. */
export function writableOf(write: (bytes: Buffer) => void): Writable {
  return new Writable({
    write(bytes: Buffer, _encoding, done) {
      try {
        write(bytes);
      } catch (error) {
        return done(error as Error);
      }
      done();
    },
  });
}

const NOWHERE: Sink = { keepsBytes: false, isStaged: true, write() {}, commit() {}, discard() {} };

export function openSink(target: OutputTarget | undefined): Sink {
  if (target === undefined) return NOWHERE;
  return typeof target === 'string' ? new StagedFile(target) : new StreamSink(target);
}

export async function writeWhole(target: OutputTarget | undefined, text: string): Promise<void> {
  const sink = openSink(target);
  try {
    await sink.write(Buffer.from(text));
    sink.commit();
  } finally {
    sink.discard();
  }
}

/** Keeps a run from writing over one of its inputs, and from writing two outputs to one file. */
export class Claims {
  private readonly read = new Set<string>();
  private readonly written = new Set<string>();

  reads(identity: string | undefined): void {
    if (identity !== undefined) this.read.add(identity);
  }

  writes(path: string): void {
    const identity = identityOf(path);
    if (identity !== undefined && this.read.has(identity))
      throw new UsageError(`${path} is both an input and an output. Write to another file.`);
    const key = identity ?? resolve(path);
    if (this.written.has(key) && !key.startsWith('/dev/'))
      throw new UsageError(`${path} is named for two outputs. Give each its own file.`);
    this.written.add(key);
  }
}
