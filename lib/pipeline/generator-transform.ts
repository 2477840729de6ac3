import { Transform, type TransformCallback, type TransformOptions } from 'node:stream';

type Body<In, Out> = (inputs: AsyncIterable<In>) => AsyncIterable<Out>;

/** A native Transform around an async generator. It waits for its reader between outputs, however many one input gives. */
export class GeneratorTransform<In, Out> extends Transform {
  private offered?: { input: In; taken: TransformCallback };
  private flushed?: TransformCallback;
  private wakeInput?: () => void;
  private wakeOutput?: () => void;
  /** The reader has asked for more, perhaps in the midst of a push. */
  private isWanted = false;
  private state: 'new' | 'running' | 'done' = 'new';

  constructor(
    private readonly body: Body<In, Out>,
    options: TransformOptions,
  ) {
    super(options);
  }

  private async *inputs(): AsyncGenerator<In> {
    for (;;) {
      if (this.destroyed) throw new Error('The stream was destroyed.');
      const { offered } = this;
      if (offered) {
        yield offered.input;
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

  private async pump(): Promise<void> {
    for await (const output of this.body(this.inputs())) {
      if (this.destroyed) return;
      this.isWanted = false;
      if (this.push(output) || this.isWanted || this.destroyed) continue;
      await new Promise<void>((resume) => {
        this.wakeOutput = resume;
      });
    }
    this.state = 'done';
    this.advance();
  }

  private advance(): void {
    if (this.state === 'new') {
      this.state = 'running';
      this.pump().catch((error: Error) => this.destroy(error));
    } else if (this.state === 'running') {
      this.wakeInput?.();
    } else {
      // The body has stopped reading, so what is left of the input is let go.
      const finish = this.offered?.taken ?? this.flushed;
      this.offered = this.flushed = undefined;
      finish?.();
    }
  }

  override _transform(input: In, _encoding: BufferEncoding, taken: TransformCallback): void {
    this.offered = { input, taken };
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
