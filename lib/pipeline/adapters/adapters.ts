// Ways in and out of the stages for plain objects and lines.

import type { Transform } from 'node:stream';
import * as z from 'zod/mini';
import type { Block } from '../../records/block.js';
import { rewriteLines } from '../../records/lines.js';
import { newSource } from '../../records/sources.js';
import { Input } from '../../stages/decode/input.js';
import { type NumberedRow, ObjectReader } from '../../stages/decode/table/object-reader.js';
import { type EssRecord, plainRecords } from '../../stages/shared/plain-records.js';
import { UsageError } from '../../values/errors.js';
import { asLines, blockStage, optionsOfLines, type Stage, transformOf, withOptions } from '../stage.js';
import { givenOptions, purposeOf, refuseCheckMode, type StageOptions, settingsOf } from '../stage-options.js';
import { StageWork } from '../stage-work.js';
import { applyChanges, type Change } from './record-changes.js';

/** A record to put in its place, several, null to drop it, or nothing to keep it with any changes made to it. */
// biome-ignore lint/suspicious/noConfusingVoidType: a function without a return statement keeps its record
export type MappedRecord = EssRecord | readonly EssRecord[] | null | undefined | void;

const ROWS_PER_BLOCK = 1024;
const rowSchema = z.record(z.string(), z.unknown());

/** Awaiting every result would slow down the functions that need no waiting. */
function isPromise<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as Partial<PromiseLike<T>> | null | undefined)?.then === 'function';
}

function requireFunction(value: unknown, adapter: string): void {
  if (typeof value !== 'function') throw new UsageError(`${adapter}() takes a function first, and then its options.`);
}

/** A stage of your own that sees each record as a plain object. It may stand anywhere after the decoder. */
export function mapRecords(
  change: (record: EssRecord) => MappedRecord | PromiseLike<MappedRecord>,
  options: StageOptions = {},
): Stage {
  requireFunction(change, 'mapRecords');
  return blockStage(options, 'blocks', async function* (blocks, work) {
    for await (const block of blocks) {
      const changes: Change[] = [];
      for (const [row, before] of plainRecords(block).entries()) {
        const copy = { ...before };
        const returned = change(copy);
        const result = isPromise(returned) ? await returned : returned;
        if (result !== null)
          for (const after of [result === undefined ? copy : result].flat()) changes.push({ row, before, after });
      }
      yield* work.send([block.length > 0 ? applyChanges(work.context, block, changes) : block]);
    }
  });
}

/** Keeps the records for which `keep` is true. The others are left out without a finding. */
export function filterRecords(
  keep: (record: Readonly<EssRecord>) => boolean | PromiseLike<boolean>,
  options: StageOptions = {},
): Stage {
  requireFunction(keep, 'filterRecords');
  return blockStage(options, 'blocks', async function* (blocks, work) {
    for await (const block of blocks) {
      const verdicts: boolean[] = [];
      for (const record of plainRecords(block)) {
        const verdict = keep(record);
        verdicts.push(isPromise(verdict) ? await verdict : verdict);
      }
      const kept = block.filter((row) => verdicts[row]);
      kept.isChecked = block.isChecked;
      yield* work.send([kept]);
    }
  });
}

/** A stage between the splitter and the decoder. To drop a line, return an empty one, which keeps the line numbers. */
export function mapLines(change: (line: string, number: number) => string, options: StageOptions = {}): Stage {
  requireFunction(change, 'mapLines');
  const given = givenOptions(options);
  return transformOf(given, ['blocks', 'blocks'], async function* (inputs: AsyncIterable<unknown>) {
    for await (const input of inputs) {
      const lines = asLines(input);
      if (lines.unbroken) throw new UsageError('mapLines() needs lines, and this long input has no line ends.');
      const rewritten = rewriteLines(lines, (line, index) => {
        const changed = change(line, lines.firstLine + index);
        if (typeof changed === 'string' && !/[\r\n]/.test(changed)) return changed;
        throw new UsageError('The function of mapLines() must return one line, without a line end.');
      });
      yield withOptions(rewritten, { ...optionsOfLines.get(lines), ...given });
    }
  });
}

/** Blocks to one `EssRecord` at a time. It fails at the end if any stage found an error. */
export function toRecords(options: StageOptions = {}): Stage<AsyncIterable<EssRecord> & Transform> {
  return blockStage(options, 'records', async function* (blocks, work) {
    for await (const block of blocks) for (const record of plainRecords(block)) yield record;
    work.failIfFaulty();
  });
}

/** Objects, or arrays of them, to blocks: the decoder for a database cursor. Keys are matched as a table's titles are. */
export function fromRecords(options: StageOptions = {}): Stage {
  const given = givenOptions(options);
  refuseCheckMode(given, 'fromRecords');
  const settings = settingsOf(given);
  const stream: Stage = transformOf(given, ['records', 'blocks'], async function* (objects: AsyncIterable<unknown>) {
    const work = new StageWork(stream, given, settings);
    const input = new Input(work.context, newSource(given.fileName, 'table'), purposeOf(given), settings.employer);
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
  return stream;
}
