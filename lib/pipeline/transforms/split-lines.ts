import { splitBytes } from '../../stages/split/unpack.js';
import type { InputFile } from '../../storage/inputs.js';
import { InputStart } from '../envelope.js';
import { createStage, type ReportingStage } from '../stage.js';
import type { StageOptions } from '../stage-options.js';
import type { StageWork } from '../stage-work.js';

async function splitInput(work: StageWork, { name, size, chunks }: InputFile, closed?: AbortSignal): Promise<void> {
  const { options, run } = work;
  async function* counted(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks(closed)) {
      run.bytesRead.done += chunk.length;
      options.onProgress?.({ phase: 'reading', ...run.bytesRead });
      await work.pause();
      yield chunk;
      // The next bytes of a pipe may be long in coming.
      if (size === undefined) await work.flush();
    }
  }
  const start = new InputStart(name);
  await work.send([start]);
  for await (const lines of splitBytes(counted(), name ?? 'the input', options, {
    scratch: run.scratchFor(options),
    coverage: run.coverage,
  })) {
    await work.send([lines]);
    if (lines.problem || start.isAbandoned) break;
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
      const chunks = work.stream.chunks();
      if (takesFiles) {
        const closing = new AbortController();
        work.stream.once('close', () => closing.abort());
        for await (const files of chunks)
          for (const file of files as InputFile[]) await splitInput(work, file, closing.signal);
        return;
      }
      // Closing the generator would stop the stream from taking the rest of an input that cannot be read.
      const unclosable = { [Symbol.asyncIterator]: () => ({ next: () => chunks.next() }) } as AsyncIterable<Buffer>;
      await splitInput(work, { name: options.fileName, chunks: () => unclosable });
      for await (const _ of chunks);
    },
  });
}
