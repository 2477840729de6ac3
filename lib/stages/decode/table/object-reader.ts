import { Block, RAW } from '../../../records/block.js';
import type { Field } from '../../../records/fields.js';
import { type Lines, lineAt } from '../../../records/lines.js';
import type { EmployerSettings } from '../../../settings/config/employer-settings.js';
import type { BadCell } from '../cells/field-reader.js';
import { blankOut, type FormatReader, type Input } from '../input.js';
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
      shape = new Map(
        matches.map(([field, column]) => {
          const columnOf = varying.get(field);
          return [field, (settings) => keys[columnOf ? columnOf(settings) : column]];
        }),
      );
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
    input.place(
      block,
      rows.map(({ line }) => line),
      0,
    );
    const given = fields.layout.inputs.filter((field) => shapes.some((shape) => shape.has(field)));
    for (const field of given.sort((a, b) => Number(b.name === 'employer') - Number(a.name === 'employer'))) {
      fields.readSlowly(
        block,
        field,
        (row, settings) => {
          const key = shapes[row].get(field)?.(settings);
          return key === undefined ? '' : textOf(rows[row].values?.[key]);
        },
        bad,
      );
    }
    // Unlike a blank cell, a key that is left out says nothing, whatever the rows nearby have.
    if (given.every(({ name }) => name !== 'employer')) block.set('employer', input.employer);
    else {
      const [employer] = given;
      for (const [row, shape] of shapes.entries()) if (!shape.has(employer)) block.put('employer', row, input.employer);
    }
    const unread = input.abandoned ? [] : rows.flatMap(({ values }, row) => (values ? [] : [row]));
    blankOut(
      block,
      unread,
      fields.layout.values.filter(({ type }) => type !== 'text').map(({ name }) => name),
    );
    input.reportCells(block, bad);
    input.applySigns(
      block,
      given.filter(({ type }) => type === 'sign'),
    );
    return block;
  }

  end(): void {
    this.fields.end();
  }
}

/** Also refuses a repeated key, of which JSON.parse would drop the first. */
function parseLine(line: string): Record<string, unknown> | string {
  let parsed: unknown;
  try {
    parsed = JSON.parse(line);
  } catch {
    return 'The line is not valid JSON.';
  }
  if (typeof parsed !== 'object' || parsed === null || Array.isArray(parsed)) return 'The line is not a JSON object.';
  const values = parsed as Record<string, unknown>;
  let [depth, keyCount] = [0, 0];
  for (const mark of line.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|[^"{}:]+/g, '')) {
    if (mark === ':') keyCount += Number(depth === 1);
    else depth += mark === '{' ? 1 : -1;
  }
  return keyCount > Object.keys(values).length ? 'The line has the same key twice.' : values;
}

export class JsonLinesReader implements FormatReader {
  private readonly objects: ObjectReader;

  constructor(private readonly input: Input) {
    this.objects = new ObjectReader(input);
  }

  push(lines: Lines): Block[] {
    const rows: NumberedRow[] = [];
    for (let index = 0; index < lines.starts.length; index++) {
      // biome-ignore lint/suspicious/noControlCharactersInRegex: joined files keep their Ctrl-Z
      const text = lineAt(lines, index).replace(/^\x1a/, '').trim();
      if (text === '') continue;
      const [parsed, line] = [parseLine(text), lines.firstLine + index];
      if (typeof parsed === 'string') {
        this.input.report(line, {
          rule: 'field-invalid',
          message: parsed,
          fix: 'Write one whole object on each line.',
        });
        this.input.markCutShort();
      }
      rows.push({ values: typeof parsed === 'string' ? undefined : parsed, line });
    }
    const block = this.objects.read(rows);
    if (this.input.purpose.keepsLines)
      block.texts.set(
        RAW,
        rows.map(({ line }) => lineAt(lines, line - lines.firstLine)),
      );
    return [block];
  }

  end(): Block[] {
    this.objects.end();
    return [];
  }
}
