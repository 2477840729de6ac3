// Ways in and out of the stages for plain objects and lines.
import * as z from 'zod/mini';
import { type NumberedRow, ObjectReader } from '../decode/object-reader.js';
import { Input } from '../decode/reader.js';
import type { Block } from '../records/block.js';
import { type Lines, rewriteLines } from '../records/lines.js';
import { type EssRecord, plainRecords } from '../records/plain.js';
import { newSource } from '../records/sources.js';
import { UsageError } from '../values/errors.js';
import { applyChanges, type Change } from './record-changes.js';
import { blockStage, type Stage, type StageOptions, StageWork, transformOf } from './stage.js';
import { PURPOSES } from './stages.js';

/** A record to put in its place, several, null to drop it, or nothing to keep it with any changes made to it. */
// biome-ignore lint/suspicious/noConfusingVoidType: a function without a return statement keeps its record
export type MappedRecord = EssRecord | readonly EssRecord[] | null | undefined | void;

const ROWS_PER_BLOCK = 1024;
const rowSchema = z.record(z.string(), z.unknown());

/** A stage of your own that sees each record as a plain object. It may stand anywhere after the decoder. */
export function mapRecords(
  change: (record: EssRecord) => MappedRecord | Promise<MappedRecord>,
  options: StageOptions = {},
): Stage {
  return blockStage(options, 'blocks', async function* (blocks, work) {
    for await (const block of blocks) {
      const changes: Change[] = [];
      for (const [row, before] of plainRecords(block).entries()) {
        const copy = { ...before };
        const returned = change(copy);
        const result = returned instanceof Promise ? await returned : returned;
        if (result !== null)
          for (const after of [result === undefined ? copy : result].flat()) changes.push({ row, before, after });
      }
      yield* work.send([block.length > 0 ? applyChanges(work.context, block, changes) : block]);
    }
  });
}

/** Keeps the records for which `keep` is true. The others are left out without a finding. */
export function filterRecords(keep: (record: Readonly<EssRecord>) => boolean, options: StageOptions = {}): Stage {
  return blockStage(options, 'blocks', async function* (blocks, work) {
    for await (const block of blocks) {
      const records = plainRecords(block);
      yield* work.send([block.filter((row) => keep(records[row]))]);
    }
  });
}

/** A stage between the splitter and the decoder. To drop a line, return an empty one, which keeps the line numbers. */
export function mapLines(change: (line: string, number: number) => string, options: StageOptions = {}): Stage {
  return transformOf(options, ['blocks', 'blocks'], async function* (inputs: AsyncIterable<Lines>) {
    for await (const lines of inputs) {
      yield rewriteLines(lines, (line, index) => {
        const changed = change(line, lines.firstLine + index);
        if (typeof changed === 'string' && !/[\r\n]/.test(changed)) return changed;
        throw new UsageError('The function of mapLines() must return one line, without a line end.');
      });
    }
  });
}

/** Blocks to one `EssRecord` at a time. It fails at the end if any stage found an error. */
export function toRecords(options: StageOptions = {}): Stage {
  return blockStage(options, 'records', async function* (blocks, work) {
    for await (const block of blocks) for (const record of plainRecords(block)) yield record;
    work.failIfFaulty();
  });
}

/** Objects, or arrays of them, to blocks: the decoder for a database cursor. Keys are matched as a table's titles are. */
export function fromRecords(options: StageOptions = {}): Stage {
  const stream: Stage = transformOf(options, ['records', 'blocks'], async function* (objects: AsyncIterable<unknown>) {
    const { context } = work;
    const input = new Input(
      context,
      newSource(options.fileName, 'table'),
      PURPOSES[options.mode ?? 'convert'],
      context.settings.employer,
    );
    const reader = new ObjectReader(input);
    const rows: NumberedRow[] = [];
    const read = (): Block[] => (rows.length > 0 ? [reader.read(rows.splice(0))] : []);
    for await (const page of objects) {
      for (const object of Array.isArray(page) ? page : [page]) {
        // Drivers hand out rows of their own classes, which zod takes only as plain objects.
        const { data: values } = rowSchema.safeParse(
          typeof object === 'object' && object !== null && !Array.isArray(object) ? { ...object } : object,
        );
        rows.push({ values, line: ++input.rowCount });
        if (!values)
          input.report(
            'field-invalid',
            input.rowCount,
            'The row is not an object.',
            undefined,
            'Pass objects whose keys are field names.',
          );
        if (rows.length === ROWS_PER_BLOCK) yield* work.send(read());
      }
    }
    const last = read();
    reader.end();
    if (input.rowCount === 0) input.report('input-empty', 0, 'The input holds no records.');
    yield* work.send(last);
  });
  const work = new StageWork(stream, options);
  return stream;
}
