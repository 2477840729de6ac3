import * as z from 'zod/mini';
import { textOf } from '../decode/object-reader.js';
import { describeBadCell } from '../decode/reader.js';
import type { Block } from '../records/block.js';
import type { Context } from '../records/context.js';
import type { EssRecord } from '../records/plain.js';
import type { Field } from '../spec/fields.js';
import { inputParser } from '../spec/parse-value.js';
import { INVALID } from '../values/cell.js';
import { UsageError } from '../values/errors.js';
import { nearest } from '../values/words.js';

/** What a user's function made of one row. */
export interface Change {
  row: number;
  before: EssRecord;
  after: unknown;
}

const recordSchema = z.record(z.string(), z.unknown());
const valueSchema = z.nullish(z.union([z.string(), z.number(), z.bigint(), z.boolean(), z.date()]));

function setField(context: Context, block: Block, row: number, field: Field, value: unknown): void {
  if (!valueSchema.safeParse(value).success)
    throw new UsageError(
      `The function of mapRecords() gave ${field.name} something other than text, a number, a date or a boolean.`,
    );
  const text = textOf(value);
  if (field.type === 'text') {
    const texts = block.texts.get(field.name) ?? new Array<string>(block.length).fill('');
    texts[row] = text;
    block.texts.set(field.name, texts);
    return;
  }
  const { spec, settings } = context;
  const cell = inputParser(field, { form: 'table', spec, layout: spec.layouts[block.kind], planOf: settings.planOf })(
    text,
  );
  block.put(field.name, row, typeof cell === 'number' ? cell : INVALID);
  if (typeof cell !== 'number')
    context.report(
      'field-invalid',
      block,
      row,
      describeBadCell(field, text, cell.reason),
      field.name,
      'Correct the stage that gave this value.',
    );
}

/** The rows that are left, with what the user changed in them. They keep their origin and any fault. */
export function applyChanges(context: Context, block: Block, changes: readonly Change[]): Block {
  const fields = new Map(
    context.spec.layouts[block.kind].inputs.filter(({ type }) => type !== 'sign').map((field) => [field.name, field]),
  );
  const changed = block.take(Int32Array.from(changes, ({ row }) => row));
  for (const [row, { before, after }] of changes.entries()) {
    const { data: record } = recordSchema.safeParse(after);
    if (!record)
      throw new UsageError('The function of mapRecords() must return a record, an array of them, null or nothing.');
    for (const name of Object.keys({ ...before, ...record })) {
      if (name === 'source' || record[name] === before[name]) continue;
      const field = fields.get(name);
      if (!field)
        throw new UsageError(
          `The function of mapRecords() set ${name}, which is not a field. Did you mean ${nearest(name, [...fields.keys()])}?`,
        );
      setField(context, changed, row, field, record[name]);
    }
  }
  return changed;
}
