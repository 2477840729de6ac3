// What becomes of the record's columns that the table does not explain, and of the table's that the record lacks.

import type { SpecDraft } from '../../learning/spec-draft.js';
import { NAME_FIELDS } from '../../records/fields.js';
import { refusesDefault } from '../../settings/spec/layout.js';
import { formatCents } from '../../values/cents.js';
import { type DetailField, placeOf } from './detail-fields.js';
import type { Grid } from './grid.js';
import { codedColumn } from './record-codes.js';
import type { Person, StaffColumn } from './staff-columns.js';

/** A text that fewer people share may be one person's own. */
const LEAST_SHARING = 3;
const SHORT_TEXT = 3;

interface Evidence {
  grid: Grid;
  paired: readonly (Person | undefined)[];
  columns: readonly StaffColumn[];
  /** The fields that a column of the table gives. */
  given: ReadonlySet<string>;
}

const isZeros = (text: string): boolean => /^[0.]+$/.test(text);

/** Whether a text that everyone has may go into the spec, and into the record of every later hire. */
function mayBeDefault({ name, type, slot }: DetailField, text: string, members: number): boolean {
  if (type === 'date' || (slot?.field && refusesDefault(slot.field)) || NAME_FIELDS.some((each) => each === name))
    return false;
  if (isZeros(text) || type === 'code' || type === 'label' || type === 'amount') return true;
  return !/(\d\W*){7}/.test(text.replace(/^0+/, '')) && (members >= LEAST_SHARING || text.length <= SHORT_TEXT);
}

function defaultOf({ type, style }: DetailField, text: string): string {
  return type === 'amount' ? formatCents(Number(style.decimals === 'implied' ? text : text.replace('.', ''))) : text;
}

/** Some programs write zeros for those whom the table gives no value. */
function learnZeros(field: DetailField, { grid, paired }: Evidence): string | undefined {
  const { from, slot } = field;
  const index = (from ?? slot)?.index ?? -1;
  const [text, ...others] = new Set(grid.valuesIn(field).filter((_, row) => paired[row]?.values[index] === ''));
  const isPlain = field.type === 'text' || field.type === 'code' || field.type === 'amount';
  return text && others.length === 0 && isZeros(text) && isPlain ? defaultOf(field, text) : undefined;
}

export function settleUnexplained(fields: readonly DetailField[], evidence: Evidence, draft: SpecDraft): void {
  const { grid, paired, columns, given } = evidence;
  const hasCells = ({ index }: StaffColumn): boolean => paired.some((person) => person?.values[index]);
  const unused = new Set(
    columns.filter((column) => given.has(column.name) && !fields.some(({ from }) => from === column)),
  );
  const identities = fields.filter(({ type }) => type === 'ssn' || type === 'pid').map((field) => grid.valuesIn(field));
  const members = new Set(grid.rows.map((_, row) => identities.map((values) => values[row]).join())).size;
  const [constant, varying]: string[][] = [[], []];
  for (const field of fields) {
    const { name, data, slot, from } = field;
    const values = grid.valuesIn(field);
    const place = `${name} (${placeOf(field, grid)})`;
    if (!values.some(Boolean)) continue;
    if (from || (slot && hasCells(slot))) {
      const zeros = learnZeros(field, evidence);
      data.default = zeros ?? data.default;
      if (zeros) draft.notes.push(`${name} is written as zeros where the table has no value, as in the accepted file.`);
      if (slot && (slot.type === 'code' || slot.type === 'label')) unused.delete(slot);
      continue;
    }
    const isConstant = values.every((value) => value === values[0]);
    // Someone who has never been on leave gets this status without a default.
    if (name === 'loaStatus' && isConstant && draft.nameOfCode(name, values[0]) === 'none') continue;
    const isRight = grid.rows.every((row, index) => row.slice(field.start, field.end).endsWith(values[index]));
    if (!slot && isRight && values.some(({ length }) => length < field.end - field.start && length > 0))
      data.align = 'right';
    const coded = slot
      ? undefined
      : codedColumn(
          [...unused].filter(({ title }) => title),
          values,
          paired,
        );
    if (coded) {
      const { column, table } = coded;
      unused.delete(column);
      Object.assign(data, { type: 'code', title: column.title });
      for (const [word, code] of table) draft.setCode(name, word, code, 'assumed');
      draft.notes.push(`${place} seems to hold a code for each word in "${column.title}". Confirm codes.${name}.`);
    } else if (
      isConstant &&
      mayBeDefault(field, values[0], members) &&
      !(name === 'group' && given.has('classification'))
    ) {
      data.default = defaultOf(field, values[0]);
      constant.push(place);
    } else {
      data.required = values.every(Boolean);
      varying.push(place);
    }
  }
  if (constant.length > 0)
    draft.notes.push(
      `Nothing in the table explains ${constant.join(', ')}. Everyone has the same value there, so it is now the default, and later hires get it too. Confirm it, or give the table a column of that name.`,
    );
  if (varying.length > 0)
    draft.notes.push(
      `Nothing in the table explains ${varying.join(', ')}. Supply each in a column of that name, or under defaults in the configuration. Until then, enroll reports an error for each of them that every accepted record fills, and leaves the others blank.`,
    );
  noteUnused([...unused], hasCells, draft);
}

function noteUnused(
  unused: readonly StaffColumn[],
  hasCells: (column: StaffColumn) => boolean,
  { notes }: SpecDraft,
): void {
  const titled = ({ title, name }: StaffColumn): string => (title === undefined ? name : `"${title}"`);
  const absent = unused.filter(hasCells);
  const empty = unused.filter((column) => column.title !== undefined && !hasCells(column));
  if (absent.length > 0)
    notes.push(`Columns of the table that were not found in the record: ${absent.map(titled).join(', ')}.`);
  if (empty.length > 0)
    notes.push(
      `Columns of the table that are blank for everyone in the file, so that their place cannot be found, and enroll will not write them: ${empty.map(titled).join(', ')}.`,
    );
}
