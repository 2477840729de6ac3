import { PassThrough, type Transform } from 'node:stream';
import type { Finding } from '../findings/finding.js';
import { Block } from '../records/block.js';
import { addFaults, type Context } from '../stages/context.js';
import type { Purpose } from '../stages/decode/input.js';
import type { InputFile } from '../storage/inputs.js';
import type { Envelope } from './envelope.js';
import { joinStages } from './join-stages.js';
import type { Run } from './run.js';
import type { StageOptions } from './stage-options.js';
import { decodeRecords } from './transforms/decode-records.js';
import { splitLines } from './transforms/split-lines.js';

/** Sends files through the splitter and the stages given, and yields what the last one sends. */
export async function* runFiles(
  files: readonly InputFile[],
  options: StageOptions,
  ...stages: Transform[]
): AsyncGenerator<Envelope> {
  const splitter = splitLines({ ...options, signal: undefined, wiring: { ...options.wiring, takesFiles: true } });
  // pumpify joins two streams or more.
  yield* joinStages(
    [splitter, ...(stages.length > 0 ? stages : [new PassThrough({ objectMode: true, highWaterMark: 1 })])],
    options.signal,
  ).end(files);
}

/** Whoever reads files besides the main pipeline: a stage or a command. The findings and faults become theirs. */
export interface Reader {
  run: Run;
  context: Context;
  options: StageOptions;
}

export async function* readRows(
  { run, context, options }: Reader,
  files: readonly InputFile[],
  purpose: Purpose,
): AsyncGenerator<Block> {
  const wiring = { run, purpose, reportTo: (finding: Finding) => context.findings.emit(finding) };
  for await (const { items, faults } of runFiles(files, { ...options, fileName: undefined, wiring }, decodeRecords())) {
    addFaults(context.faults, faults);
    for (const item of items) if (item instanceof Block) yield item;
  }
}
