import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { abortError, fileError, systemCode } from '../../values/errors.js';
import type { Destination } from './links.js';
import type { OpenSink } from './sink.js';

/** A busy reader makes room within this many turns of the event loop. After them, each try waits longer. */
const QUICK_TRIES = 200;
const LONGEST_WAIT_MS = 20;

/**
 * A device, a named pipe or an open descriptor, none of which can be replaced. It never blocks in the system, where
 * no signal and no abort would reach it, and tries again when a pipe has no reader or no room.
 */
export class DirectFile implements OpenSink {
  readonly keepsBytes = false;
  readonly isStaged = false;
  private descriptor?: number;
  private readonly isBorrowed: boolean;
  private isClosed = false;

  constructor(
    private readonly name: string,
    private readonly destination: Destination,
    private readonly isPipe: boolean,
    private readonly signal?: AbortSignal,
  ) {
    // Writing through the descriptor keeps its place in the file. A pipe is opened again, so as not to block.
    this.isBorrowed = destination.descriptor?.isOurs === true && !isPipe;
    if (this.isBorrowed) this.descriptor = destination.descriptor?.number;
    this.tryToWrite(Buffer.alloc(0));
  }

  /** How many bytes were taken, or undefined if it must be tried again. */
  private tryToWrite(bytes: Uint8Array): number | undefined {
    try {
      if (this.isClosed) throw new Error('the run has ended');
      const { O_WRONLY, O_APPEND, O_NONBLOCK = 0 } = constants;
      const flags = O_WRONLY | O_NONBLOCK | (this.destination.descriptor ? O_APPEND : 0);
      this.descriptor ??= openSync(this.destination.path, flags);
      return bytes.length === 0 ? 0 : writeSync(this.descriptor, bytes);
    } catch (error) {
      const code = systemCode(error);
      if (code === 'EAGAIN' || (code === 'ENXIO' && this.isPipe)) return undefined;
      throw fileError(`write ${this.name}`, error);
    }
  }

  /** Without bytes, it waits until a named pipe has a reader. */
  async write(bytes: Uint8Array = Buffer.alloc(0)): Promise<void> {
    for (let [done, tries] = [0, 0]; ; tries++) {
      const count = this.tryToWrite(bytes.subarray(done));
      done += count ?? 0;
      if (count !== undefined && done === bytes.length) return;
      if (count !== undefined) tries = 0;
      if (this.signal?.aborted) throw abortError(this.signal);
      const delay = Math.min(tries - QUICK_TRIES, LONGEST_WAIT_MS);
      await new Promise((resume) => (delay > 0 ? setTimeout(resume, delay) : setImmediate(resume)));
    }
  }

  close(): void {
    if (!this.isClosed && !this.isBorrowed && this.descriptor !== undefined) closeSync(this.descriptor);
    this.isClosed = true;
  }
}
