import type { Block } from '../records/block.js';
import type { FileKind } from '../records/fields.js';
import { linesOf, plainFacts } from '../records/lines.js';
import { Checker } from '../stages/check/checker.js';
import { Decoder } from '../stages/decode/decoder.js';
import { Encoder, Framer } from '../stages/encode/encoder.js';
import { Gatherer } from '../stages/map/gatherer.js';
import { splitBytes } from '../stages/split/unpack.js';
import { chain, type Step } from '../stages/step.js';
import { Scratch } from '../storage/temp-file.js';
import { listSideFiles } from './reading.js';
import { asLines, blockStage, optionsOfLines, type Stage, transformOf, withOptions } from './stage.js';
import { givenOptions, purposeOf, refuseCheckMode, type StageOptions, settingsOf } from './stage-options.js';
import { StageWork } from './stage-work.js';
import { MAPPERS } from './threads/employer-line.js';

/** Bytes to blocks of lines. It unpacks gzip and workbooks, and settles the encoding and the line ends. */
export function splitLines(options: StageOptions = {}): Stage {
  const given = givenOptions(options);
  const scratch = new Scratch(given);
  const stream = transformOf(given, ['bytes', 'blocks'], async function* (chunks: AsyncIterable<Buffer>) {
    let isEmpty = true;
    for await (const lines of splitBytes(chunks, given.fileName ?? 'the input', given, scratch)) {
      isEmpty = false;
      yield withOptions(lines, given);
    }
    if (isEmpty) yield withOptions(linesOf('', 1, plainFacts()), given);
  });
  stream.once('close', () => scratch.close());
  return stream;
}

/** Blocks of lines to blocks of records, from CRA, a table, JSON Lines or an ESS file. */
export function decodeRecords(options: StageOptions = {}): Stage {
  const given = givenOptions(options);
  const settings = given.config === undefined ? undefined : settingsOf(given);
  const stream: Stage = transformOf(given, ['blocks', 'blocks'], async function* (inputs: AsyncIterable<unknown>) {
    const iterator = inputs[Symbol.asyncIterator]();
    let next = await iterator.next();
    const work = new StageWork(stream, { ...optionsOfLines.get(next.value), ...given }, settings);
    const decoder = new Decoder(work.context, work.options.fileName, purposeOf(work.options));
    for (; !next.done; next = await iterator.next()) yield* work.send(decoder.push(asLines(next.value)));
    yield* work.send(decoder.end());
  });
  return stream;
}

async function mappingOf(work: StageWork, kind: FileKind): Promise<Step<Block, Block>> {
  const { context, scratch, reader, options } = work;
  const references = await work.references();
  const payroll = await reader.payroll(listSideFiles({ payroll: options.payroll }), false, [options.fileName]);
  const gatherer = new Gatherer(context, scratch, {
    regroup: options.regroup ?? false,
    payroll,
    enrollment: references.enrollment,
  });
  return chain(gatherer, new MAPPERS[kind](context, scratch, references));
}

/** Records to ESS details in output order: defaults, the payroll join, combining and the IRS limit. It maps rosters too. */
export function mapCra(options: StageOptions = {}): Stage {
  return blockStage(options, 'blocks', async function* (blocks, work) {
    refuseCheckMode(work.options, 'mapCra');
    const mapping = await mappingOf(work, work.options.mode === 'enroll' ? 'enrollment' : 'contribution');
    for await (const block of blocks) yield* work.send(mapping.push(block));
    yield* work.send(mapping.end());
  });
}

/** Passes records on unchanged, and reports each rule that they break. */
export function checkRules(options: StageOptions = {}): Stage {
  return blockStage(options, 'blocks', async function* (blocks, work) {
    const checker = new Checker(work.context, work.scratch, {
      references: await work.references(),
      rules: work.options.rules,
    });
    for await (const block of blocks) yield* work.send(checker.push(block));
    yield* work.send(checker.end());
  });
}

/** Records to the bytes of an ESS file. After an error in any stage it stops short of the last footer, and fails. */
export function encodeEss(options: StageOptions = {}): Stage {
  return blockStage(options, 'bytes', async function* (blocks, work) {
    refuseCheckMode(work.options, 'encodeEss');
    const [encoder, framer] = [new Encoder(work.context), new Framer()];
    for await (const block of blocks) {
      for (const { frame, bytes } of encoder.push(block)) {
        if (frame) yield framer.opening(frame);
        yield bytes;
      }
    }
    if (!work.firstError() && framer.closing() === '')
      work.context.reportLine('input-empty', undefined, 0, 'No record has reached the encoder.');
    work.failIfFaulty();
    yield Buffer.from(framer.closing(), 'latin1');
  });
}
