import { Block } from '../../../records/block.js';
import type { Field } from '../../../records/fields.js';
import type { EmployerSettings } from '../../../settings/config/employer-settings.js';
import type { Cells } from '../cells/cells.js';
import { cellsOfTexts } from '../cells/cells.js';
import type { BadCell } from '../cells/field-reader.js';
import { blankOut, type Input } from '../input.js';
import { NOT_SINGLE, TableFields } from './fields.js';
import { InputTitles } from './input-titles.js';
import { OtherColumns } from './other-columns.js';
import { acceptTitles } from './titles.js';

export interface NumberedRow {
  /** Undefined for a row that is no object; a finding has said so. */
  values?: Readonly<Record<string, unknown>>;
  line: number;
}

/** What one set of keys gives. */
interface Shape {
  /** The key of each field under an employer's settings. */
  keyOf: Map<Field, (settings: EmployerSettings) => string | undefined>;
  unread: string[];
}

const MOST_SHAPES = 256;
/** For one block, whose rows may each have keys of their own. */
const MOST_UNREAD_KEYS = 1000;

/** Drivers give a date column as midnight, in UTC or in the local zone. Any other time has no certain day. */
function dayOf(date: Date): string {
  const local = date.getTime() - date.getTimezoneOffset() * 60_000;
  const midnight = [date.getTime(), local].find((time) => time % 86_400_000 === 0);
  return midnight === undefined ? '[a time of day]' : new Date(midnight).toISOString().slice(0, 10);
}

export function textOf(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (value instanceof Date) return dayOf(value);
  return typeof value === 'object' ? NOT_SINGLE : String(value);
}

/** Unread values are only compared, so a time of day and a nested value count too. */
function wholeTextOf(value: unknown): string {
  if (typeof value !== 'object' || value === null) return textOf(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? '' : value.toISOString();
  try {
    return JSON.stringify(value);
  } catch {
    return NOT_SINGLE;
  }
}

function* unreadCells(
  rows: readonly NumberedRow[],
  shapes: readonly Shape[],
): Generator<[title: string, cells: Cells]> {
  const keys = new Set([...new Set(shapes)].flatMap(({ unread }) => unread));
  for (const key of [...keys].slice(0, MOST_UNREAD_KEYS))
    yield [key, cellsOfTexts(rows.map(({ values }) => wholeTextOf(values?.[key])))];
}

/** Reads rows that are objects, whose keys are titles. */
export class ObjectReader {
  private readonly fields: TableFields;
  private readonly index: InputTitles;
  private readonly others: OtherColumns;
  private readonly shapes = new Map<string, Shape>();

  constructor(private readonly input: Input) {
    this.fields = new TableFields(input);
    this.index = new InputTitles(input, this.fields.layout);
    this.others = new OtherColumns(input);
  }

  private shapeOf({ values, line }: NumberedRow): Shape {
    const keys = Object.keys(values ?? {});
    let shape = this.shapes.get(keys.join('\n'));
    if (!shape) {
      const matches = this.index.match(keys);
      if (values && !this.input.abandoned) acceptTitles(this.input, keys, matches, line);
      const varying = this.index.varying(keys);
      const unread = this.index.unread(keys);
      this.others.noteTitles(keys, matches, unread);
      shape = { keyOf: new Map(), unread: unread.map((column) => keys[column]) };
      for (const [field, column] of matches)
        shape.keyOf.set(field, (settings) => keys[varying.get(field)?.(settings) ?? column]);
      if (this.shapes.size >= MOST_SHAPES) this.shapes.clear();
      this.shapes.set(keys.join('\n'), shape);
    }
    return shape;
  }

  read(rows: readonly NumberedRow[]): Block {
    const { input, fields } = this;
    const shapes = rows.map((row) => this.shapeOf(row));
    const block = new Block(fields.layout.kind, input.abandoned ? 0 : rows.length);
    const bad: BadCell[] = [];
    const lineNumbers = rows.map(({ line }) => line);
    input.place(block, 0, 0, lineNumbers);
    const given = fields.layout.inputs.filter((field) => shapes.some(({ keyOf }) => keyOf.has(field)));
    for (const field of given.sort((a, b) => Number(b.name === 'employer') - Number(a.name === 'employer'))) {
      const textAt = (row: number, settings: EmployerSettings): string => {
        const key = shapes[row].keyOf.get(field)?.(settings);
        return key === undefined ? '' : textOf(rows[row].values?.[key]);
      };
      fields.readSlowly(block, field, textAt, bad);
    }
    // A row without the employer key gets the input's employer, even if other rows have the key. A blank value does not.
    if (given.every(({ name }) => name !== 'employer')) block.set('employer', input.employer);
    else {
      const [employer] = given;
      for (const [row, shape] of shapes.entries())
        if (!shape.keyOf.has(employer)) block.put('employer', row, input.employer);
    }
    if (block.length > 0) this.others.read(block, unreadCells(rows, shapes), () => true);
    const unread = input.abandoned ? [] : rows.flatMap(({ values }, row) => (values ? [] : [row]));
    const cellFields = fields.layout.values.filter(({ type }) => type !== 'text');
    blankOut(block, unread, cellFields);
    input.reportCells(block, bad);
    input.applySigns(block, given);
    return block;
  }

  end(): void {
    this.fields.end();
  }
}
