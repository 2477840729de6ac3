import { Block } from '../../../records/block.js';
import type { Field } from '../../../records/fields.js';
import type { EmployerSettings } from '../../../settings/config/employer-settings.js';
import type { BadCell } from '../cells/field-reader.js';
import { blankOut, type Input } from '../input.js';
import { NOT_SINGLE, TableFields } from './fields.js';
import { InputTitles } from './input-titles.js';
import { acceptTitles } from './titles.js';

export interface NumberedRow {
  /** Undefined for a row that is no object; a finding has said so. */
  values?: Readonly<Record<string, unknown>>;
  line: number;
}

/** For one set of keys, the key of each field under an employer's settings. */
type Shape = Map<Field, (settings: EmployerSettings) => string | undefined>;

const MOST_SHAPES = 256;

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

/** Reads rows that are objects, whose keys are titles. */
export class ObjectReader {
  private readonly fields: TableFields;
  private readonly index: InputTitles;
  private readonly shapes = new Map<string, Shape>();

  constructor(private readonly input: Input) {
    this.fields = new TableFields(input);
    this.index = new InputTitles(input, this.fields.layout);
  }

  private shapeOf({ values, line }: NumberedRow): Shape {
    const keys = Object.keys(values ?? {});
    let shape = this.shapes.get(keys.join('\n'));
    if (!shape) {
      const matches = this.index.match(keys);
      if (values && !this.input.abandoned) acceptTitles(this.input, keys, matches, line);
      const varying = this.index.varying(keys);
      shape = new Map();
      for (const [field, column] of matches)
        shape.set(field, (settings) => keys[varying.get(field)?.(settings) ?? column]);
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
    const given = fields.layout.inputs.filter((field) => shapes.some((shape) => shape.has(field)));
    for (const field of given.sort((a, b) => Number(b.name === 'employer') - Number(a.name === 'employer'))) {
      const textAt = (row: number, settings: EmployerSettings): string => {
        const key = shapes[row].get(field)?.(settings);
        return key === undefined ? '' : textOf(rows[row].values?.[key]);
      };
      fields.readSlowly(block, field, textAt, bad);
    }
    // A row without the employer key gets the input's employer, even if other rows have the key. A blank value does not.
    if (given.every(({ name }) => name !== 'employer')) block.set('employer', input.employer);
    else {
      const [employer] = given;
      for (const [row, shape] of shapes.entries()) if (!shape.has(employer)) block.put('employer', row, input.employer);
    }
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
