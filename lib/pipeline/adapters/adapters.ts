// Ways in and out of the stages for plain objects and lines.

import type { Transform } from 'node:stream';
import * as z from 'zod/mini';
import { DataError } from '../../findings/finding.js';
import { Block } from '../../records/block.js';
import { type Coverage, noteLeftOut } from '../../records/coverage.js';
import { type Lines, rewriteLines, withLongLineRefused } from '../../records/lines.js';
import { addMoney, type Money, moneyOfBlock } from '../../records/money.js';
import { newSource } from '../../records/sources.js';
import type { Context } from '../../stages/context.js';
import { INPUT_EMPTY, Input } from '../../stages/decode/input.js';
import { type NumberedRow, ObjectReader } from '../../stages/decode/table/object-reader.js';
import { EmployerEnd } from '../../stages/employer-end.js';
import { type EssRecord, plainRecords } from '../../stages/shared/plain-records.js';
import { UsageError } from '../../values/errors.js';
import { Envelope, InputStart } from '../envelope.js';
import { wrongChunk } from '../misuse.js';
import { createStage, type ReportingStage } from '../stage.js';
import { purposeOf, refuseCheckMode, type StageOptions, settingsOf } from '../stage-options.js';
import type { StageWork } from '../stage-work.js';
import { WorkerResult } from '../threads/messages.js';
import { applyChanges, type Change } from './record-changes.js';
import type { MappedRecord, RecordChanger } from './record-types.js';

const ROWS_PER_BLOCK = 1024;
const rowSchema = z.record(z.string(), z.unknown());

/** Awaiting every result would slow down the functions that need no waiting. */
function isPromise<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as Partial<PromiseLike<T>> | null | undefined)?.then === 'function';
}

function requireFunction(value: unknown, adapter: string): void {
  if (typeof value !== 'function') throw new UsageError(`${adapter}() takes a function first, and then its options.`);
}

/** A stage that turns each block into another. The encoder is told what that does to the money. */
function changingStage(
  name: string,
  options: StageOptions,
  change: (context: Context, block: Block) => Promise<Block>,
): ReportingStage {
  return createStage(options, {
    name,
    takes: 'records',
    gives: 'records',
    async body(work) {
      const { context } = work;
      work.countTotalsIfLast();
      let difference: Money = {};
      for await (const items of work.receiveRecords()) {
        for (const item of items) {
          if (item instanceof EmployerEnd) {
            addMoney(difference, item.moneyDue);
            await work.send([new EmployerEnd({ ...item, moneyDue: difference })]);
            difference = {};
          } else if (item instanceof Block) {
            const changed = await change(context, item);
            const { money } = context.spec.layouts[item.kind];
            if (item.passed.mapper) {
              addMoney(difference, moneyOfBlock(changed, money));
              addMoney(difference, moneyOfBlock(item, money), -1);
            }
            if (changed.length > 0) await work.send([changed]);
          }
        }
      }
    },
  });
}

function noteDropped(
  { spec, coverage }: Context,
  block: Block,
  adapter: string,
  isDropped: (row: number) => boolean,
): void {
  const dropped = block.filter(isDropped);
  noteLeftOut(coverage, `dropped by ${adapter}`, {
    rows: dropped.length,
    money: moneyOfBlock(dropped, spec.layouts[block.kind].money),
  });
}

/** A stage of your own that sees each record as a plain object. It may stand anywhere after the decoder. */
export function mapRecords(change: RecordChanger, options?: StageOptions): ReportingStage;
/** The narrower types come last, where `Parameters<typeof mapRecords>` finds them. */
export function mapRecords(
  change: (record: EssRecord) => MappedRecord | PromiseLike<MappedRecord>,
  options?: StageOptions,
): ReportingStage;
export function mapRecords(change: RecordChanger, options: StageOptions = {}): ReportingStage {
  requireFunction(change, 'mapRecords');
  return changingStage('mapRecords', options, async (context, block) => {
    const changes: Change[] = [];
    for (const [row, before] of plainRecords(context, block).entries()) {
      const copy = { ...before };
      const returned = change(copy);
      const result = isPromise(returned) ? await returned : returned;
      if (result !== null)
        for (const after of [result === undefined ? copy : result].flat()) changes.push({ row, before, after });
    }
    const keptRows = new Set(changes.map(({ row }) => row));
    noteDropped(context, block, 'mapRecords', (row) => !keptRows.has(row));
    return applyChanges(context, block, changes);
  });
}

/** Keeps the records for which `keep` is true. The report counts the others, with their money. */
export function filterRecords(
  keep: (record: Readonly<EssRecord>) => boolean | PromiseLike<boolean>,
  options: StageOptions = {},
): ReportingStage {
  requireFunction(keep, 'filterRecords');
  return changingStage('filterRecords', options, async (context, block) => {
    const verdicts: boolean[] = [];
    for (const record of plainRecords(context, block)) {
      const verdict = keep(record);
      verdicts.push(isPromise(verdict) ? await verdict : verdict);
    }
    noteDropped(context, block, 'filterRecords', (row) => !verdicts[row]);
    const kept = block.filter((row) => verdicts[row]);
    kept.passed = { ...block.passed };
    return kept;
  });
}

/** A stage between the splitter and the decoder. To drop a line, return an empty one, which keeps the line numbers. */
export function mapLines(change: (line: string, number: number) => string, options: StageOptions = {}): ReportingStage {
  requireFunction(change, 'mapLines');
  const rewrite = (lines: Lines, coverage: Coverage): Lines => {
    if (lines.unbroken) throw new UsageError('mapLines() needs lines, and this long input has no line ends.');
    return rewriteLines(lines, (line, index) => {
      const changed = change(line, lines.firstLine + index);
      if (changed === '' && line.trim() !== '') noteLeftOut(coverage, 'dropped by mapLines', { rows: 1, money: {} });
      if (typeof changed === 'string' && !/[\r\n]/.test(changed)) return changed;
      throw new UsageError('The function of mapLines() must return one line, without a line end.');
    });
  };
  return createStage(options, {
    name: 'mapLines',
    takes: 'lines',
    gives: 'lines',
    async body(work) {
      for await (const items of work.receiveLines())
        await work.send(
          items.map((item) =>
            item instanceof InputStart ? item : rewrite(withLongLineRefused(item), work.run.coverage),
          ),
        );
    },
  });
}

/** Blocks to one `EssRecord` at a time. It fails at the end if any stage found an error. */
export function toRecords(options: StageOptions = {}): ReportingStage<AsyncIterable<EssRecord> & Transform> {
  return createStage(options, {
    name: 'toRecords',
    takes: 'records',
    gives: 'objects',
    async body(work) {
      const { context, stream, faults } = work;
      const tally = work.newTally();
      let hasOnlyCleanBatches: boolean | undefined;
      for await (const items of work.receiveRecords()) {
        for (const item of items) {
          if (!(item instanceof WorkerResult)) tally.add(item);
          if (!(item instanceof Block)) continue;
          hasOnlyCleanBatches = hasOnlyCleanBatches !== false && item.passed.cleanBatchFilter === true;
          for (const record of plainRecords(context, item)) await stream.output(record);
        }
      }
      if (faults.firstError && !hasOnlyCleanBatches) throw new DataError(faults.firstError);
    },
  });
}

async function decodeObjects(work: StageWork): Promise<void> {
  const { context, options } = work;
  const input = new Input(context, newSource(options.fileName, 'table'), purposeOf(options), context.settings.employer);
  const reader = new ObjectReader(input);
  const rows: NumberedRow[] = [];
  const sendRows = (): Promise<void> => work.send([reader.read(rows.splice(0))].filter(({ length }) => length > 0));
  for await (const page of work.stream.chunks()) {
    if (page instanceof Envelope || ArrayBuffer.isView(page)) throw wrongChunk(work.stream.definition, page);
    for (const object of Array.isArray(page) ? page : [page]) {
      // Drivers hand out rows of their own classes, which zod takes only as plain objects.
      const isObject = typeof object === 'object' && object !== null && !Array.isArray(object);
      const { data: values } = rowSchema.safeParse(isObject ? { ...object } : object);
      rows.push({ values, line: ++input.rowCount });
      if (!values) {
        const fix = 'Pass objects whose keys are field names.';
        input.report(input.rowCount, { rule: 'field-invalid', message: 'The row is not an object.', fix });
      }
      if (rows.length < ROWS_PER_BLOCK) continue;
      await sendRows();
      await work.flush();
    }
  }
  await sendRows();
  reader.end();
  if (input.rowCount === 0) input.report(0, INPUT_EMPTY);
}

/**
 * Objects, or arrays of them, to blocks: the decoder for a database cursor. Keys are matched as a table's titles are.
 */
export function fromRecords(options: StageOptions = {}): ReportingStage {
  refuseCheckMode(options, 'fromRecords');
  const settings = settingsOf(options);
  return createStage(options, {
    name: 'fromRecords',
    takes: 'objects',
    gives: 'records',
    settings,
    body: decodeObjects,
  });
}
