import { Splitter } from '../../stages/split/splitter.js';
import { isText, splitBytes } from '../../stages/split/unpack.js';
import { chunksNow, type InputFile } from '../../storage/inputs.js';
import { InputStart } from '../envelope.js';
import { createStage, type ReportingStage } from '../stage.js';
import type { StageOptions } from '../stage-options.js';
import type { StageWork } from '../stage-work.js';

/** Splits the inputs of one stage. */
class InputSplitter {
  /** That of the last file, if it can be used again. Making its stream costs more than reading a small file. */
  private spare?: Splitter;

  constructor(private readonly work: StageWork) {}

  private count(chunk: Buffer): Promise<void> | undefined {
    const { options, run } = this.work;
    run.bytesRead.done += chunk.length;
    options.onProgress?.({ phase: 'reading', ...run.bytesRead });
    return this.work.pause();
  }

  async split(file: InputFile, closed?: AbortSignal): Promise<void> {
    const start = new InputStart(file.name);
    await this.work.send([start]);
    if (!(await this.splitText(file, start))) await this.splitAny(file, start, closed);
  }

  /** The short way for a regular file of text, as a run may have many thousands. Returns false for any other input. */
  private async splitText(file: InputFile, start: InputStart): Promise<boolean> {
    const { work } = this;
    let splitter: Splitter | undefined;
    for (const chunk of chunksNow(file)) {
      if (!splitter && !isText(chunk, file.size)) return false;
      splitter ??= this.spare?.restart() ?? new Splitter(work.options.encoding);
      this.spare = undefined;
      await this.count(chunk);
      await work.send(splitter.push(chunk));
      if (splitter.hasStopped || start.isAbandoned) return true;
    }
    if (splitter) await work.send(splitter.end());
    this.spare = splitter;
    return splitter !== undefined;
  }

  private async *counted(file: InputFile, closed?: AbortSignal): AsyncGenerator<Buffer> {
    for await (const chunk of file.chunks(closed)) {
      await this.count(chunk);
      yield chunk;
      // The next bytes of a pipe may be long in coming.
      if (file.size === undefined) await this.work.flush();
    }
  }

  private async splitAny(file: InputFile, start: InputStart, closed?: AbortSignal): Promise<void> {
    const { options, run } = this.work;
    const context = { scratch: run.scratchFor(options), coverage: run.coverage };
    for await (const lines of splitBytes(this.counted(file, closed), file.name ?? 'the input', options, context)) {
      await this.work.send([lines]);
      if (lines.problem || start.isAbandoned) break;
    }
  }
}

/** Bytes to blocks of lines. It unpacks gzip and workbooks, and settles the encoding and the line ends. */
export function splitLines(options: StageOptions = {}): ReportingStage {
  const takesFiles = options.wiring?.takesFiles;
  return createStage(options, {
    name: 'splitLines',
    takes: takesFiles ? 'objects' : 'bytes',
    gives: 'lines',
    async body(work) {
      const [chunks, splitter] = [work.stream.chunks(), new InputSplitter(work)];
      if (takesFiles) {
        const closing = new AbortController();
        work.stream.once('close', () => closing.abort());
        for await (const files of chunks)
          for (const file of files as InputFile[]) await splitter.split(file, closing.signal);
        return;
      }
      // Closing the generator would stop the stream from taking the rest of an input that cannot be read.
      const unclosable = { [Symbol.asyncIterator]: () => ({ next: () => chunks.next() }) } as AsyncIterable<Buffer>;
      await splitter.split({ name: options.fileName, chunks: () => unclosable });
      for await (const _ of chunks);
    },
  });
}
