import type { Transform } from 'node:stream';
import type { Finding } from '../findings/finding.js';
import { Block } from '../records/block.js';
import type { Lines } from '../records/lines.js';
import { UsageError } from '../values/errors.js';
import { GeneratorTransform } from './generator-transform.js';
import { givenOptions, type StageOptions } from './stage-options.js';
import { StageWork } from './stage-work.js';

export type { StageOptions };

/** A stream that emits a `finding` event for each fault that it finds. */
export type Stage<Stream = Transform> = {
  on(event: 'finding', listener: (finding: Finding) => void): Stage<Stream>;
  once(event: 'finding', listener: (finding: Finding) => void): Stage<Stream>;
} & Stream;

type Side = 'bytes' | 'blocks' | 'records';

/** Blocks are large, so few wait between two stages. */
const BLOCKS_WAITING = 2;
/** A stream that fails drops what waits in it, so records are handed over one by one. */
const OUTPUTS_WAITING = { bytes: undefined, blocks: BLOCKS_WAITING, records: 1 };

/** The options of the stages that a block of lines has passed. */
export const optionsOfLines = new WeakMap<Lines, StageOptions>();

export function withOptions(lines: Lines, options: StageOptions): Lines {
  optionsOfLines.set(lines, options);
  return lines;
}

export function transformOf<In, Out>(
  options: StageOptions,
  [writes, reads]: [Side, Side],
  body: (inputs: AsyncIterable<In>) => AsyncIterable<Out>,
): Stage {
  return new GeneratorTransform(body, {
    signal: options.signal,
    writableObjectMode: writes !== 'bytes',
    readableObjectMode: reads !== 'bytes',
    writableHighWaterMark: writes === 'blocks' ? BLOCKS_WAITING : undefined,
    readableHighWaterMark: OUTPUTS_WAITING[reads],
  }) as unknown as Stage;
}

export function asLines(input: unknown): Lines {
  if ((input as Partial<Lines> | undefined)?.starts instanceof Int32Array) return input as Lines;
  throw new UsageError('This stage takes blocks of lines. Put splitLines() before it.');
}

function asBlock(input: unknown): Block {
  if (input instanceof Block) return input;
  throw new UsageError('This stage takes blocks of records. Put decodeRecords() or fromRecords() before it.');
}

/** A stage that takes blocks. Its work begins with the first, which brings the options of the stages before. */
export function blockStage<Out>(
  options: StageOptions,
  reads: Side,
  body: (blocks: AsyncIterable<Block>, work: StageWork) => AsyncIterable<Out>,
): Stage {
  const given = givenOptions(options);
  const stream: Stage = transformOf(given, ['blocks', reads], async function* (inputs: AsyncIterable<unknown>) {
    const iterator = inputs[Symbol.asyncIterator]();
    let next = await iterator.next();
    const work = StageWork.after(next.done ? undefined : asBlock(next.value), stream, given);
    async function* blocks(): AsyncGenerator<Block> {
      for (; !next.done; next = await iterator.next()) yield work.receive(asBlock(next.value));
    }
    yield* body(blocks(), work);
  });
  return stream;
}
