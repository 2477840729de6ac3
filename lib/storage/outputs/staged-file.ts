import { closeSync, openSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { attempt } from '../../values/errors.js';
import { removeQuietly, uniqueSuffix, writeFully } from '../temp-file.js';
import type { OpenSink } from './sink.js';
import { syncFile } from './sync.js';

/** A large file is synced as it grows, so that little is left to wait for at its end. */
const SYNC_EVERY_BYTES = 16 * 2 ** 20;

/** Written under a hidden name beside its place. `replaceAll` puts it there. */
export class StagedFile implements OpenSink {
  readonly keepsBytes = false;
  readonly isStaged = true;
  /** Whether its place holds the new bytes. */
  isInPlace = false;
  /** The start of the hidden names that go with it. */
  readonly hiddenStem: string;
  private descriptor?: number;
  private isDiscarded = false;
  private unsyncedBytes = 0;
  private syncing?: Promise<void>;
  private syncFailure?: unknown;

  constructor(
    /** The path as the user gave it. */
    readonly name: string,
    readonly target: string,
    replacesFile: boolean,
  ) {
    this.hiddenStem = join(dirname(target), `.${basename(target).slice(0, 60)}.${uniqueSuffix()}`);
    // The earlier file may be private, so this one is too until it gets that file's owner and mode.
    this.descriptor = this.attempt(() => openSync(this.partial, 'wx', replacesFile ? 0o600 : 0o666));
  }

  get partial(): string {
    return `${this.hiddenStem}.partial`;
  }

  private attempt<T>(work: () => T): T {
    return attempt(`write ${this.name}`, work);
  }

  write(bytes: Uint8Array): void {
    this.attempt(() => {
      if (this.isDiscarded) throw new Error('the run has ended');
      this.descriptor ??= openSync(this.partial, 'a');
      writeFully(this.descriptor, bytes);
    });
    this.unsyncedBytes += bytes.length;
    if (this.unsyncedBytes >= SYNC_EVERY_BYTES) this.syncing ??= this.syncSoFar();
  }

  private async syncSoFar(): Promise<void> {
    this.unsyncedBytes = 0;
    // The system reports a failure only once, so it is kept for the end.
    await syncFile(this.partial).catch((error) => {
      this.syncFailure ??= error;
    });
    this.syncing = undefined;
  }

  /** Frees the descriptor; a later write opens the file again. */
  close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) this.attempt(() => closeSync(descriptor));
  }

  /** Lets `change` work on the finished file, and waits until the disk has all of it. */
  async seal(change: (descriptor: number) => void): Promise<void> {
    this.close();
    await this.syncing;
    if (this.syncFailure) throw this.syncFailure;
    await syncFile(this.partial, change);
  }

  discard(): void {
    this.isDiscarded = true;
    try {
      this.close();
    } catch {
      // The failure that led here is the one to report.
    }
    removeQuietly(this.partial);
  }
}
