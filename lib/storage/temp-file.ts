import { closeSync, openSync, readSync, rmSync, unlinkSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, FileError, succeeds } from '../values/errors.js';
import { CHUNK_BYTES } from '../values/limits.js';

export interface ScratchOptions {
  /** The folder for temporary files; by default the system's. */
  tempDir?: string;
  /** How many bytes of rows each sort holds in memory before it goes to disk. */
  sortMemory?: number;
}

const DEFAULT_SORT_MEMORY = 4 * 2 ** 20;

export function uniqueSuffix(): string {
  return Math.random().toString(36).slice(2, 12);
}

export function writeFully(descriptor: number, bytes: Uint8Array, position: number | null = null): void {
  for (let done = 0; done < bytes.length; ) {
    done += writeSync(descriptor, bytes, done, bytes.length - done, position === null ? null : position + done);
  }
}

/** A worker reads the main thread's files by their descriptors. */
export function readTempFile(descriptor: number, target: Uint8Array, position: number): void {
  const count = attempt('read a temporary file', () => readSync(descriptor, target, 0, target.length, position));
  if (count < target.length) throw new FileError('Cannot read a temporary file: it has been cut short.');
}

/** A failure to clean up must not hide how the run ended. */
export function removeQuietly(path: string): void {
  succeeds(() => rmSync(path, { force: true }));
}

/** A file that only this user can read. It loses its name at once, so that not even SIGKILL leaves SSNs behind. */
export class TempFile {
  size = 0;
  /** -1 once closed, so that work which outlives an abort cannot reach another file by the same number. */
  descriptor: number;
  private leftover?: string;

  constructor(
    private readonly folder: string,
    private readonly open: Set<TempFile>,
  ) {
    const path = join(folder, `rsa-ess-${uniqueSuffix()}.tmp`);
    this.descriptor = attempt(`write a temporary file in ${folder}`, () => openSync(path, 'wx+', 0o600));
    open.add(this);
    try {
      unlinkSync(path);
    } catch {
      this.leftover = path; // Some network drives cannot remove an open file.
    }
  }

  /** Returns where the bytes went. */
  append(bytes: Uint8Array): number {
    attempt(`write a temporary file in ${this.folder}`, () => writeFully(this.descriptor, bytes, this.size));
    this.size += bytes.length;
    return this.size - bytes.length;
  }

  read(target: Uint8Array, position: number): void {
    readTempFile(this.descriptor, target, position);
  }

  /** Each chunk is a buffer of its own. */
  *chunks(start = 0, end = this.size): Generator<Buffer> {
    for (let at = start; at < end; at += CHUNK_BYTES) {
      const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - at));
      this.read(chunk, at);
      yield chunk;
    }
  }

  close(): void {
    if (!this.open.delete(this)) return;
    closeSync(this.descriptor);
    this.descriptor = -1;
    if (this.leftover) removeQuietly(this.leftover);
  }
}

/** The temporary files of one run. */
export class Scratch {
  readonly sortMemory: number;
  private readonly open = new Set<TempFile>();
  private isClosed = false;

  constructor(private readonly options: ScratchOptions = {}) {
    this.sortMemory = options.sortMemory ?? DEFAULT_SORT_MEMORY;
  }

  file(): TempFile {
    if (this.isClosed) throw new FileError('Cannot write a temporary file: the run has ended.');
    return new TempFile(this.options.tempDir ?? (require('node:os') as typeof import('node:os')).tmpdir(), this.open);
  }

  close(): void {
    this.isClosed = true;
    for (const file of this.open) file.close();
  }
}
