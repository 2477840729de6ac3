// Turns the chosen placements into the fields of the Enrollment detail, and says which of them are not settled.

import type { SpecDraft } from '../../learning/spec-draft.js';
import { formatColumns, type Span } from '../../settings/documents/scalars.js';
import { formatOf, type PlacedField, type WholeFormat } from '../../settings/spec/merge.js';
import type { FieldData } from '../../settings/spec/schema.js';
import { TEXT_FORM_KEYS } from '../../settings/spec/text-form.js';
import type { Grid } from './grid.js';
import type { Placement } from './placements.js';
import type { Style } from './spellings.js';

/** Less evidence than this may be chance, unless the field is where the base layout's order puts it. */
const FIRM_EVIDENCE = 8;
/** For a new field of a delimited file, which does not show how long a value may be. */
const DELIMITED_WIDTH: Partial<Record<Placement['type'], number>> = { text: 50, amount: 10 };

export interface DetailField extends Placement {
  name: string;
  /** Its entry in the draft. */
  data: PlacedField;
}

/** Unexplained columns are one field up to each column that is blank for everyone. */
function pieces(placement: Placement, grid: Grid): Placement[] {
  const { start, end, type, slot, from } = placement;
  if (type !== 'text' || slot || from || grid.cellEnds) return [placement];
  const starts = [start];
  for (let column = start + 2; column < end; column++)
    if (grid.isBlank(column - 2, column) && !grid.isBlank(column)) starts.push(column);
  return starts.map((first, index) => ({ ...placement, start: first, end: starts[index + 1] ?? end }));
}

function namesOf(placements: readonly Placement[], taken: readonly string[]): string[] {
  const used = new Set(taken);
  return placements.map(({ slot, from, isCopy, type }) => {
    const own = slot ?? (isCopy ? undefined : from);
    if (own) return own.name;
    const stem = from ? `${from.name}Copy` : type === 'filler' ? 'filler' : 'unexplained';
    let number = 1;
    while (used.has(stem + number)) number++;
    used.add(stem + number);
    return stem + number;
  });
}

/** The amounts that the record must have give the format of all its amounts. */
function learnAmountFormat(placements: readonly Placement[], grid: Grid, { whole }: SpecDraft): void {
  const first = placements.find(({ type, start, end }) => type === 'amount' && !grid.isBlank(start, end));
  const { decimals, pad } = first?.style ?? {};
  if (!first || !decimals || !pad) return;
  const showsPad = grid.valuesIn(first).some((value) => value[0] === '0' || value.length < first.end - first.start);
  whole.enrollment.format.decimals = { value: decimals, mark: first.match ? 'user' : 'assumed' };
  whole.enrollment.format.pad = {
    value: grid.cellEnds && !showsPad ? 'space' : pad,
    mark: showsPad ? 'user' : 'assumed',
  };
}

/** The keys of a style that differ from the file's format. */
function styleOf(placement: Placement, format: WholeFormat, grid: Grid): Style {
  const { type, style, start, end } = placement;
  if (grid.isBlank(start, end)) return {};
  const isNumber = type === 'amount' || type === 'pid';
  const pad =
    grid.cellEnds && isNumber && !grid.valuesIn(placement).some((value) => /^0\d/.test(value)) ? 'space' : style.pad;
  return {
    ...style,
    decimals: style.decimals === format.decimals.value ? undefined : style.decimals,
    pad: pad === (type === 'pid' ? 'zero' : format.pad.value) ? undefined : pad,
    align: grid.cellEnds || style.align === (isNumber ? 'right' : format.align.value) ? undefined : style.align,
  };
}

/** Whether the values fill the field, so that a delimited file shows its width too. */
function isFull(placement: Placement, grid: Grid): boolean {
  const { type, style, start, end } = placement;
  if (grid.isBlank(start, end)) return false;
  const hasZeros = style.pad === 'zero' && grid.valuesIn(placement).some((value) => /^0\d/.test(value));
  return hasZeros || style.cut === true || ['date', 'ssn', 'code', 'flag'].includes(type);
}

function widthOf(placement: Placement, grid: Grid): number {
  const { start, end, type, slot, from } = placement;
  if (!grid.cellEnds || isFull(placement, grid)) return end - start;
  const usual = (slot ?? from)?.field?.width ?? DELIMITED_WIDTH[type] ?? 1;
  return grid.isBlank(start, end) ? usual : Math.max(usual, end - start);
}

const mayBeChance = ({ match, slot, from }: Placement): boolean =>
  match !== undefined && slot !== from && (match.values === 1 || match.evidence < FIRM_EVIDENCE);

/** Whether a value of the record touches both ends of the field, from inside or outside. */
function hasSeenEnds(placement: Placement, grid: Grid): boolean {
  if (grid.cellEnds) return isFull(placement, grid);
  const isSeen = (edge: number): boolean => edge === grid.length || !grid.isBlank(edge - 1, edge + 1);
  return isSeen(placement.start) && isSeen(placement.end);
}

export const placeOf = (span: Span, { cellEnds }: Grid): string =>
  cellEnds
    ? `field ${[...cellEnds.keys()].indexOf(span.start) + 1}`
    : `${span.end - span.start > 1 ? 'columns' : 'column'} ${formatColumns(span)}`;

function noteFields(fields: readonly DetailField[], grid: Grid, { base, notes }: SpecDraft): void {
  const list = (lead: string, words: (field: DetailField) => string | false | undefined, end = ''): void => {
    const items = fields.map(words).filter(Boolean);
    if (items.length > 0) notes.push(`${lead}: ${items.join(', ')}.${end}`);
  };
  list(
    'Found in the record, and now read from the table',
    ({ name, from, isCopy, ...span }) =>
      from?.title !== undefined && !isCopy && `"${from.title}" as ${name} (${placeOf(span, grid)})`,
  );
  list(
    'Equal to another field, whose value each takes where the table gives none',
    ({ name, data }) => data.sameAs && `${name} (${data.sameAs})`,
  );
  list('Cut to the width of the field, as in the accepted file', ({ name, data }) => data.cut && name);
  list(
    'Found in so few different values that it may be chance, and so marked assumed',
    (field) => mayBeChance(field) && field.name,
  );
  list(
    grid.cellEnds
      ? 'Not settled, as a delimited file does not show how long a value may be'
      : 'Not settled, as no value shows where they start or end',
    (field) =>
      field.type !== 'filler' &&
      (!hasSeenEnds(field, grid) || grid.isBlank(field.start, field.end)) &&
      `${field.name} ${field.data.columns}`,
    ' A file with more people settles more.',
  );
  const lacking = Object.entries(base.whole.enrollment.detail).filter(
    ([name, { type }]) => name !== 'recordType' && type !== 'filler' && !fields.some((field) => field.name === name),
  );
  if (lacking.length > 0) notes.push(`The file's details have no ${lacking.map(([name]) => name).join(' or ')}.`);
}

/** Replaces the draft's Enrollment detail. `taken` are the names that a new field may not have. */
export function placeDetail(
  chosen: readonly Placement[],
  taken: readonly string[],
  grid: Grid,
  draft: SpecDraft,
): DetailField[] {
  const placements = chosen.flatMap((placement) => pieces(placement, grid));
  const names = namesOf(placements, taken);
  learnAmountFormat(placements, grid, draft);
  const format = formatOf(draft.whole, 'enrollment');
  const earlier = draft.whole.enrollment.detail;
  // A field that nobody fills yet gets the capitals of the others.
  const isUpper = placements.some(({ style }) => style.case) && !grid.rows.some((row) => /[a-z]/.test(row));
  let next = 1;
  const fields = placements.map((placement, index): DetailField => {
    const { slot, from, isCopy, match, type } = placement;
    const name = names[index];
    const was: FieldData = (slot ?? (isCopy ? undefined : from))?.field
      ? earlier[name]
      : { type: type as FieldData['type'] };
    const columns = formatColumns({ start: next, end: next + widthOf(placement, grid) });
    next += widthOf(placement, grid);
    const original = isCopy ? names[placements.findIndex((other) => other.from === from && !other.isCopy)] : undefined;
    const isProved = match !== undefined && !mayBeChance(placement) && hasSeenEnds(placement, grid);
    const isBlank = grid.isBlank(placement.start, placement.end);
    const data: PlacedField = {
      columns,
      type: was.type,
      kind: was.kind ?? (was.type === 'amount' && !slot ? 'rate' : undefined),
      title: (isCopy ? undefined : from?.title) ?? was.title,
      required: was.required === true && grid.valuesIn(placement).every(Boolean),
      default: was.default,
      ...(isBlank && Object.fromEntries(TEXT_FORM_KEYS.map((key) => [key, was[key]]))),
      ...styleOf(placement, format, grid),
      ...(isUpper && type === 'text' && (slot ?? from) && { case: 'upper' }),
      // The LOA date is the begin date already, for someone who has never been on leave.
      sameAs: name === 'loaDate' && original === 'enrollmentBegin' ? undefined : original,
      mark:
        was.mark === 'confirmed' && was.columns === columns && !grid.cellEnds
          ? 'confirmed'
          : isProved
            ? 'user'
            : 'assumed',
    };
    return { ...placement, name, data };
  });
  draft.whole.enrollment.detail = {
    recordType: earlier.recordType,
    ...Object.fromEntries(fields.map(({ name, data }) => [name, data])),
  };
  for (const name of Object.keys(earlier))
    if (!names.includes(name) && !(name in draft.whole.contribution.detail)) delete draft.whole.codes[name];
  noteFields(fields, grid, draft);
  return fields;
}
