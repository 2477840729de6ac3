import { Writable } from 'node:stream';
import { fileError } from '../../values/errors.js';

/** The path of a file, which appears whole or not at all, or a stream, which is left open. */
export type OutputTarget = string | Writable;

export interface Sink {
  /** Whether the sink still uses the bytes after a write has finished. If not, their memory may be used again. */
  readonly keepsBytes: boolean;
  /** Whether nothing is seen before the run's outputs are committed. */
  readonly isStaged: boolean;
  write(bytes: Uint8Array): Promise<void> | void;
}

export interface OpenSink extends Sink {
  close(): void;
}

export class StreamSink implements OpenSink {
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

  close(): void {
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
