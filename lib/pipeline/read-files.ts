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
import type { Threads } from './threads/thread.js';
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
  const later = stages.length > 0 ? stages : [new PassThrough({ objectMode: true, highWaterMark: 1 })];
  yield* joinStages([splitter, ...later], options.signal).end(files);
}

/** A stage or a command that reads further files. Their findings and faults are added to its own. */
export interface Reader {
  run: Run;
  context: Context;
  options: StageOptions;
}

export async function* readRows(
  reader: Reader,
  files: readonly InputFile[],
  purpose: Purpose,
  threads?: Threads,
): AsyncGenerator<Block> {
  const { run, context, options } = reader;
  const wiring = {
    run,
    purpose,
    scanThreads: threads,
    sideFiles: options.wiring?.sideFiles,
    reportTo: (finding: Finding) => context.findings.emit(finding),
  };
  for await (const { items, faults } of runFiles(files, { ...options, fileName: undefined, wiring }, decodeRecords())) {
    addFaults(context.faults, faults);
    for (const item of items) if (item instanceof Block) yield item;
  }
}
