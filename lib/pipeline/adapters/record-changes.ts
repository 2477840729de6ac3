import * as z from 'zod/mini';
import type { Block } from '../../records/block.js';
import { inputParser } from '../../settings/spec/parse-value.js';
import type { Context } from '../../stages/context.js';
import { describeBadCell } from '../../stages/decode/input.js';
import type { EssRecord } from '../../stages/shared/plain-records.js';
import { INVALID } from '../../values/cell.js';
import { UsageError } from '../../values/errors.js';
import { textOf } from '../../values/row-values.js';
import { nearest } from '../../values/words.js';

/** What a user's function made of one row. */
export interface Change {
  row: number;
  before: EssRecord;
  after: unknown;
}

const FIX = 'Change your mapRecords() function so that it gives this field in the form that the message names.';
const recordSchema = z.record(z.string(), z.unknown());
const valueSchema = z.nullish(z.union([z.string(), z.number(), z.bigint(), z.boolean(), z.date()]));

type Setter = (row: number, value: unknown) => void;

function setterOf(context: Context, block: Block, name: string): Setter {
  const { spec, settings } = context;
  const layout = spec.layouts[block.kind];
  const fields = layout.inputs.filter(({ type }) => type !== 'sign');
  const field = fields.find((each) => each.name === name);
  if (!field) {
    const names = fields.map((each) => each.name);
    throw new UsageError(
      `The function of mapRecords() set ${name}, which is not a field. Did you mean ${nearest(name, names)}?`,
    );
  }
  if (field.type === 'text') {
    const texts = block.texts.get(field.name) ?? new Array<string>(block.length).fill('');
    block.texts.set(field.name, texts);
    return (row, value) => {
      texts[row] = textOf(value).trim();
    };
  }
  const parse = inputParser(field, { form: 'table', spec, layout, planOf: settings.planOf });
  return (row, value) => {
    const text = textOf(value);
    const cell = parse(text);
    block.put(field.name, row, typeof cell === 'number' ? cell : INVALID);
    if (typeof cell !== 'number') {
      const message = describeBadCell(field, text, cell.reason);
      context.findings.atRow(block, row, { rule: 'field-invalid', message, field: field.name, fix: FIX });
    }
  };
}

/** The rows that are left, with what the user changed in them. They keep their origin and any fault. */
export function applyChanges(context: Context, block: Block, changes: readonly Change[]): Block {
  const setters = new Map<string, Setter>();
  const changed = block.take(Int32Array.from(changes, ({ row }) => row));
  for (const [row, { before, after }] of changes.entries()) {
    const { data: record } = recordSchema.safeParse(after);
    if (!record)
      throw new UsageError('The function of mapRecords() must return a record, an array of them, null or nothing.');
    for (const name of Object.keys({ ...before, ...record })) {
      if (name === 'source' || record[name] === before[name]) continue;
      if (!valueSchema.safeParse(record[name]).success)
        throw new UsageError(
          `The function of mapRecords() gave ${name} something other than text, a number, a date or a boolean.`,
        );
      const set = setters.get(name) ?? setterOf(context, changed, name);
      setters.set(name, set);
      set(row, record[name]);
    }
  }
  changed.passed = setters.size === 0 ? { ...block.passed } : { mapper: block.passed.mapper };
  return changed;
}
