import { Transform, type TransformCallback } from 'node:stream';

/**
 * A native Transform whose work is one async function. The function pulls its input from `chunks` and awaits
 * `output`, so it honours backpressure however many outputs one input gives.
 */
export abstract class AsyncTransform extends Transform {
  private hasStarted = false;
  private offered?: { chunk: unknown; taken: TransformCallback };
  private flushed?: TransformCallback;
  private wakeInput?: () => void;
  private wakeOutput?: () => void;
  /** The reader has asked for more, perhaps in the midst of a push. */
  private isWanted = false;

  /** Called with the first chunk, or without one if the input is empty. It must read `chunks` to the end. */
  protected abstract work(first: unknown): Promise<void>;

  throwIfDestroyed(): void {
    if (this.destroyed) throw new Error('The stream was destroyed.');
  }

  async *chunks(): AsyncGenerator<unknown> {
    for (;;) {
      this.throwIfDestroyed();
      const { offered } = this;
      if (offered) {
        yield offered.chunk;
        this.offered = undefined;
        offered.taken();
      } else if (this.flushed) {
        return;
      } else {
        await new Promise<void>((resume) => {
          this.wakeInput = resume;
        });
      }
    }
  }

  /** Pushes a chunk. If the reader has no room for the next one, it returns a promise to wait for. */
  output(chunk: unknown): Promise<void> | undefined {
    this.throwIfDestroyed();
    this.isWanted = false;
    if (this.push(chunk) || this.isWanted || this.destroyed) return undefined;
    return new Promise<void>((resume) => {
      this.wakeOutput = resume;
    });
  }

  private async start(): Promise<void> {
    this.hasStarted = true;
    try {
      await this.work(this.offered?.chunk);
    } catch (error) {
      this.destroy(error as Error);
      return;
    }
    this.flushed?.();
  }

  private advance(): void {
    if (this.hasStarted) this.wakeInput?.();
    else void this.start();
  }

  override _transform(chunk: unknown, _encoding: BufferEncoding, taken: TransformCallback): void {
    this.offered = { chunk, taken };
    this.advance();
  }

  override _flush(flushed: TransformCallback): void {
    this.flushed = flushed;
    this.advance();
  }

  override _read(size: number): void {
    this.isWanted = true;
    this.wakeOutput?.();
    super._read(size);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.wakeInput?.();
    this.wakeOutput?.();
    done(error);
  }
}
