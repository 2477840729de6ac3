// Every place that a field could have in the Enrollment detail, each with a score: its evidence less its costs.

import { type FieldType, isCoreField } from '../../records/fields.js';
import type { Span } from '../../settings/documents/scalars.js';
import { type LayoutField, LEAST_WIDTH } from '../../settings/spec/layout.js';
import { isRemovable } from '../../settings/spec/merge.js';
import type { Spec } from '../../settings/spec/spec.js';
import type { Grid, Pair } from './grid.js';
import { type Match, matchesOf, WIDEST_FIELD } from './matches.js';
import { hasShape, readAs, type Style, spellingsOf, stylesOf } from './spellings.js';
import type { StaffColumn } from './staff-columns.js';

/** In characters of evidence. Only their order matters much. */
export const COST = {
  /** A field of the base layout that the record lacks. */
  absent: 1.5,
  /** A new field that comes before the base layout's last. */
  early: 2,
  filler: 2,
  /** A field of the base layout with codes, dates or amounts that the table does not bear out. */
  unproved: 2.5,
  /** A column of the table that no field read before. */
  newColumn: 3,
  /** A required field that is blank for everyone. */
  blank: 4,
  unexplained: 5,
  outOfOrder: 6,
  /** A column that is in the record a second time. */
  copy: 7,
};

const WIDEST_CODE = 6;
const WIDEST_VALUE = 20;

interface Shape extends Span {
  type: FieldType;
  style: Style;
}

export interface Placement extends Shape {
  score: number;
  /** The field of the base layout that it is, in that layout's order. */
  slot?: StaffColumn;
  /** The column whose cells are found in it. */
  from?: StaffColumn;
  match?: Match;
  /** Another field takes the column itself. */
  isCopy?: boolean;
}

export interface Search {
  grid: Grid;
  sample: readonly Pair[];
  columns: readonly StaffColumn[];
  /** The fields that a column of the table gives. */
  given: ReadonlySet<string>;
  /** What the table was read under. */
  spec: Spec;
}

export const mayBeAbsent = ({ name }: StaffColumn): boolean => isRemovable('detail', name) || !isCoreField(name);

const cellsOf = ({ index }: StaffColumn, { sample }: Search): string[] =>
  sample.map(({ person }) => person?.values[index] ?? '');

/** Decides between places that the evidence allows alike. */
function costOfShape({ start, end, type, style }: Shape, usual: number | undefined, grid: Grid): number {
  if (grid.cellEnds) return 0;
  const width = end - start;
  const isNumber = type === 'amount' || type === 'pid';
  const side = (style.align === 'right') === isNumber ? 0 : 1;
  const size =
    type === 'text' || type === 'label' || type === 'code' || isNumber ? 0 : Number(width > (LEAST_WIDTH[type] ?? 1));
  if (usual === undefined) return side + 3 * size + (isNumber ? Math.abs(width - 10) / 100 : 0);
  return side + size + (width === usual ? 0 : 0.15 + Math.min(2.5, 2 * Math.log(width / usual) ** 2));
}

/** The best match for each span of columns. Of equal ones, that is the plainest. */
function bestMatches(readings: [FieldType, string[] | undefined][], cells: string[], search: Search): Match[] {
  const best = new Map<string, Match>();
  for (const [type, values] of readings) {
    for (const spelling of values?.some(Boolean) ? spellingsOf(type, values) : []) {
      for (const match of matchesOf(spelling, cells, search.sample, search.grid)) {
        const key = `${match.start} ${match.end}`;
        if (match.evidence > (best.get(key)?.evidence ?? Number.NEGATIVE_INFINITY)) best.set(key, match);
      }
    }
  }
  return [...best.values()];
}

function ownMatches(column: StaffColumn, search: Search): Match[] {
  const cells = cellsOf(column, search);
  if (column.field) return bestMatches([[column.type, cells]], cells, search);
  const looksLikeMoney = cells.some((cell) => /\$|\d\.\d/.test(cell));
  const types = looksLikeMoney ? (['date', 'amount', 'text'] as const) : (['date', 'text', 'amount', 'flag'] as const);
  return bestMatches(
    types.map((type) => [type, readAs(column.name, type, cells, search.spec)]),
    cells,
    search,
  );
}

/** A value that everyone has counts once. A short one is taken only for columns that nothing else explains. */
function scoreOfNew(match: Match, column: StaffColumn, search: Search): number {
  const { values, evidence, longest, hasExceptions } = match;
  if (values > 1) return evidence - COST.newColumn;
  if (hasExceptions && longest <= COST.newColumn) return Math.min(evidence, longest) - 2 * COST.newColumn;
  const isWord = longest > 1 && cellsOf(column, search).some((cell) => /[a-z]{2}/i.test(cell));
  return Math.max(longest - COST.newColumn, isWord ? 0.2 : -1) + Math.min(0, evidence - longest);
}

const mayCopy = (match: Match): boolean =>
  (match.type === 'date' || match.type === 'text') && match.values > 1 && match.evidence > 2 * COST.copy;

/** The columns whose cells all have the shape of a type. */
function shapesOf(type: FieldType, { grid, sample }: Search): Shape[] {
  const styles = type === 'text' ? stylesOf(type).slice(0, 1) : stylesOf(type);
  const widest = type === 'text' || grid.cellEnds ? WIDEST_FIELD : type === 'code' ? WIDEST_CODE : WIDEST_VALUE;
  const shapes: Shape[] = [];
  for (let start = 1; start < grid.length; start++) {
    for (let end = start + (LEAST_WIDTH[type] ?? 1); end <= start + widest; end++) {
      if (!grid.allows(start, end)) continue;
      const fits = (style: Style): boolean => sample.every(({ row }) => hasShape(row.slice(start, end), type, style));
      const onlyAddsSpace = type === 'text' && shapes.at(-1)?.start === start && grid.isBlank(end - 1);
      const style = onlyAddsSpace || grid.isBlank(start, end) ? styles[0] : styles.find(fits);
      if (style) shapes.push({ start, end, type, style });
      else if (type === 'text') break;
    }
  }
  return shapes;
}

/** The places where a field's cells could be, going by their shape alone. */
function byShape(slot: StaffColumn, field: LayoutField, shapes: readonly Shape[], search: Search): Placement[] {
  const { grid } = search;
  const ifBlank = field.required ? COST.blank : Number(cellsOf(slot, search).some(Boolean)) / 2;
  // Any columns have the shape of text, so text costs a little more than unexplained columns do.
  const ifFilled = field.type === 'text' ? COST.unexplained + 0.1 : COST.unproved;
  return shapes.map((shape) => {
    const { start, end, type, style } = shape;
    const cost = (grid.isBlank(start, end) ? ifBlank : ifFilled) + costOfShape(shape, field.width, grid);
    return { start, end, type, style, slot, score: -cost };
  });
}

/** A field that no column gives by its title may be found under another title. */
function* underOtherTitles(slot: StaffColumn, field: LayoutField, search: Search): Generator<Placement> {
  const { grid, columns, given, spec } = search;
  for (const from of columns) {
    if (!given.has(from.name) || (from.field && (from.type !== 'date' || field.type !== 'date'))) continue;
    const cells = cellsOf(from, search);
    const values = from.field ? cells : readAs(field.name, field.type, cells, spec);
    for (const match of bestMatches([[field.type, values]], cells, search)) {
      // An optional field would otherwise take whichever column comes next in the record.
      const hasItsWidth = match.end - match.start === field.width && !(grid.cellEnds && field.type === 'text');
      if (mayBeAbsent(slot) && !hasItsWidth) continue;
      if (match.values === 1 && field.type === 'code' && !cells.some((cell) => /[a-z]{3}/i.test(cell))) continue;
      const { start, end, type, style } = match;
      const place = { start, end, type, style, match, slot, from };
      const cost = 0.5 + costOfShape(match, field.width, grid);
      if (!from.field) yield { ...place, score: scoreOfNew(match, from, search) - cost };
      if (mayCopy(match)) yield { ...place, isCopy: true, score: match.evidence - COST.copy - cost };
    }
  }
}

export function* placementsOf(search: Search): Generator<Placement> {
  const { grid, given } = search;
  const shapes = new Map<FieldType, Shape[]>();
  for (const from of search.columns) {
    const { field } = from;
    for (const match of ownMatches(from, search)) {
      const { start, end, type, style, evidence } = match;
      const place = { start, end, type, style, match, from };
      const [cost, costAsNew] = [field?.width, undefined].map((usual) => costOfShape(match, usual, grid));
      if (field) yield { ...place, slot: from, score: evidence - cost };
      else yield { ...place, score: scoreOfNew(match, from, search) - cost };
      if (!given.has(from.name)) continue;
      if (field && match.values > 1) yield { ...place, score: evidence - COST.outOfOrder - cost };
      if (mayCopy(match)) yield { ...place, isCopy: true, score: evidence - COST.copy - costAsNew };
    }
    if (!field) continue;
    const fitting = shapes.get(field.type) ?? shapesOf(field.type, search);
    shapes.set(field.type, fitting);
    yield* byShape(from, field, fitting, search);
    if (!given.has(from.name) && field.type !== 'ssn') yield* underOtherTitles(from, field, search);
  }
}
