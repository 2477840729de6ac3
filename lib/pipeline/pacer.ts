import { abortError } from '../values/errors.js';

const LONGEST_BUSY_MS = 8;

/** Files are read and written synchronously, for speed. This lets signals, timers and other work in between. */
export class Pacer {
  private busySince = Date.now();

  constructor(private readonly signal?: AbortSignal) {}

  pause(): Promise<void> | undefined {
    this.throwIfAborted();
    return Date.now() - this.busySince < LONGEST_BUSY_MS ? undefined : this.yieldNow();
  }

  async yieldNow(): Promise<void> {
    await new Promise((resume) => setImmediate(resume));
    this.busySince = Date.now();
    this.throwIfAborted();
  }

  private throwIfAborted(): void {
    if (this.signal?.aborted) throw abortError(this.signal);
  }

  /** Fails as soon as the signal does, even if the work is waiting for a pipe. */
  async race<T>(work: () => Promise<T>): Promise<T> {
    const { signal } = this;
    this.throwIfAborted();
    let onAbort = (): void => {};
    try {
      return await new Promise<T>((resolve, reject) => {
        onAbort = () => signal && reject(abortError(signal));
        signal?.addEventListener('abort', onAbort);
        work().then(resolve, reject);
      });
    } finally {
      signal?.removeEventListener('abort', onAbort);
    }
  }
}
