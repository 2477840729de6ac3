import { Block } from '../../../records/block.js';
import type { FieldName } from '../../../records/fields.js';
import { isValue } from '../../../values/cell.js';
import { textOf, wholeTextOf } from '../../../values/row-values.js';
import { type Cells, cellsOfTexts } from '../cells/cells.js';
import type { BadCell } from '../cells/field-reader.js';
import { blankOut, type Input } from '../input.js';
import { acceptTitles } from './accept-titles.js';
import type { Grid } from './fields.js';
import { employerFirst, type GivenField, InputTitles } from './input-titles.js';
import { separateMasks } from './parsers.js';
import { isTotalLabel, type RowKind } from './row-kinds.js';
import { Table } from './table.js';

export interface NumberedRow {
  /** Undefined for a row that is no object; a finding has said so. */
  values?: Readonly<Record<string, unknown>>;
  line: number;
}

/** What one set of keys gives. */
interface ObjectShape {
  keys: string[];
  given: Map<FieldName, GivenField>;
  otherKeys: string[];
}

const NO_COLUMNS: readonly number[] = [];

const MOST_SHAPES = 256;
/** For one block, whose rows may each have keys of their own. */
const MOST_UNREAD_KEYS = 1000;

function* otherCells(
  rows: readonly NumberedRow[],
  shapes: readonly ObjectShape[],
): Generator<[title: string, cells: Cells]> {
  const keys = new Set([...new Set(shapes)].flatMap(({ otherKeys }) => otherKeys));
  for (const key of [...keys].slice(0, MOST_UNREAD_KEYS))
    yield [key, cellsOfTexts(rows.map(({ values }) => wholeTextOf(values?.[key])))];
}

/** A totals row has a label such as Total, and no SSN or PID. */
function isTotalsRow(values: NonNullable<NumberedRow['values']>, { keys, given }: ObjectShape): boolean {
  const identities = (['ssn', 'pid'] as const).flatMap((name) => given.get(name)?.columns ?? []);
  return (
    !identities.some((column) => /\d{5}|\d[- ]\d\d[- ]\d/.test(textOf(values[keys[column]]))) &&
    Object.values(values).some((value) => typeof value === 'string' && isTotalLabel(value))
  );
}

/** Reads rows that are objects, whose keys are titles. */
export class ObjectReader {
  private readonly table: Table;
  private readonly shapes = new Map<string, ObjectShape>();

  constructor(private readonly input: Input) {
    this.table = new Table(input, new InputTitles(input));
  }

  private shapeOf({ values, line }: NumberedRow): ObjectShape {
    const keys = Object.keys(values ?? {});
    const known = this.shapes.get(keys.join('\n'));
    if (known) return known;
    const { matches, given, others } = this.table.shapeOf(keys);
    if (values && !this.input.abandoned) acceptTitles(this.input, keys, matches, line);
    const shape = {
      keys,
      given: new Map(given.map((each) => [each.field.name, each])),
      otherKeys: others.map((column) => keys[column]),
    };
    if (this.shapes.size >= MOST_SHAPES) this.shapes.clear();
    this.shapes.set(keys.join('\n'), shape);
    return shape;
  }

  /** `lineAt` gives a row's text, for a rejects file. */
  read(rows: readonly NumberedRow[], lineAt?: (row: number) => string): Block {
    const { input } = this;
    const { fields } = this.table;
    const shapes = rows.map((row) => this.shapeOf(row));
    const block = new Block(fields.layout.kind, input.abandoned ? 0 : rows.length);
    if (block.length === 0) return block;
    const bad: BadCell[] = [];
    input.place(
      block,
      0,
      0,
      rows.map(({ line }) => line),
    );
    if (lineAt) input.keepLines(block, lineAt);
    const given = new Map([...new Set(shapes)].flatMap((shape) => [...shape.given]));
    for (const { field } of [...given.values()].sort(employerFirst)) {
      const grid: Grid = {
        columnsOf(row, settings) {
          const own = shapes[row].given.get(field.name);
          return own?.findColumns?.(settings) ?? own?.columns ?? NO_COLUMNS;
        },
        textAt: (row, column) => textOf(rows[row].values?.[shapes[row].keys[column]]),
        titleAt: (row, column) => shapes[row].keys[column],
      };
      fields.readSlowly(block, field, grid, bad);
    }
    // A row without the employer key gets the input's employer, even if other rows have the key. A blank value does not.
    if (!given.has('employer')) block.set('employer', input.employer);
    else
      for (const [row, shape] of shapes.entries())
        if (!shape.given.has('employer')) block.put('employer', row, input.employer);
    if (input.usesStaffList) separateMasks(block);
    const kinds = new Map<number, RowKind>();
    for (const [row, { values }] of rows.entries()) {
      const mayBeTotal = values && block.kind === 'contribution' && !isValue(block.at('ssn', row));
      if (mayBeTotal && isTotalsRow(values, shapes[row])) kinds.set(row, 'total');
    }
    const broken = rows.flatMap(({ values }, row) => (values ? [] : [row]));
    blankOut(
      block,
      broken,
      fields.layout.values.filter(({ type }) => type !== 'text'),
    );
    const evidence = this.table.others.scan(block, otherCells(rows, shapes));
    return this.table.recordsOf({ block, bad, kinds, evidence });
  }

  end(): void {
    this.table.end();
  }
}
