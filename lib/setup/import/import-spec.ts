import { refusal } from '../../learning/passes.js';
import { SpecDraft } from '../../learning/spec-draft.js';
import { specLoader } from '../../pipeline/spec-loader.js';
import { knownField } from '../../records/fields.js';
import { textsOf } from '../../records/lines.js';
import { formatColumns } from '../../settings/documents/scalars.js';
import { BUILT_IN } from '../../settings/spec/built-in.js';
import { unstatedKindOf } from '../../settings/spec/layout.js';
import { isRemovable, type PlacedField, RECORD_NAMES } from '../../settings/spec/merge.js';
import type { FieldData } from '../../settings/spec/schema.js';
import type { InputSource } from '../../storage/inputs.js';
import { hideSsns } from '../../values/identity.js';
import { LIMITS } from '../../values/limits.js';
import { plural } from '../../values/words.js';
import { type Draft, Drafting, type DraftOptions, type Source } from '../drafting.js';
import { finishSpec } from '../finish-spec.js';
import { type NamedRow, nameRows } from './match-titles.js';
import { readRemarks, remarksOf } from './remarks.js';
import { type Section, sectionsOf } from './sections.js';
import { readTableRows } from './table-rows.js';

const MOST_ROWS = 500;
const TOO_LARGE = `limit-exceeded: the table is larger than ${LIMITS.documentBytes / 2 ** 20} MiB. Is it the right file?`;
const IMPLIED_DECIMALS = /implied decimal|decimals? (point |places )?(is |are )?(implied|assumed)/i;

const titleOf = ({ title }: NamedRow): string => hideSsns(title).slice(0, 80);

async function linesOf(source: Source): Promise<string[]> {
  const blocks: string[][] = [];
  let size = 0;
  for await (const lines of source.lines()) {
    size += lines.text.length;
    if (size > LIMITS.documentBytes) throw refusal(source, 0, TOO_LARGE);
    blocks.push(textsOf(lines));
  }
  return blocks.flat();
}

function fieldOf(row: NamedRow, earlier: FieldData | undefined): PlacedField {
  const { name, type } = row;
  const columns = formatColumns(row);
  const isAmount = (type ?? knownField(name)?.type) === 'amount';
  const isRequired = row.isRequired && name !== 'ssn' && name !== 'pid' && type !== 'filler';
  const isConfirmed = earlier?.mark === 'confirmed' && earlier.columns === columns;
  const { mark: _mark, columns: _columns, ...kept } = earlier ?? {};
  const added = type && {
    type,
    title: type === 'filler' ? undefined : titleOf(row),
    default: isAmount && unstatedKindOf(name) === 'withheld' ? 0 : undefined,
  };
  return {
    columns,
    ...added,
    ...kept,
    // The rules rely on the fields that are required already, so a table can only add to them.
    required: isRequired || earlier?.required === true,
    ...(isAmount && IMPLIED_DECIMALS.test(remarksOf(row)) && { decimals: 'implied' }),
    mark: row.isGuess || row.disagrees ? 'assumed' : isConfirmed ? 'confirmed' : 'user',
  };
}

function checkRows({ kind, record }: Section, rows: readonly NamedRow[], source: Source): void {
  const missing = Object.keys(BUILT_IN[kind][record]).filter(
    (name) => name !== 'recordType' && !isRemovable(record, name) && !rows.some((row) => row.name === name),
  );
  if (missing.length > 0) {
    const titles = missing.map((name) => `${name} ("${knownField(name)?.titles[0]}")`).join(', ');
    const problem = `The ${kind} ${record} has no row for ${titles}. Add each, or give its row that title.`;
    throw refusal(source, rows[0].line, problem);
  }
  for (const [index, row] of rows.entries()) {
    const before = rows[index - 1];
    const end = before?.end ?? Math.min(1, row.start);
    const place = `${row.name} (columns ${formatColumns(row)})`;
    const fail = (problem: string): Error => refusal(source, row.line, problem);
    const gap = formatColumns({ start: end, end: row.start });
    if (row.start < end) throw fail(`${place} overlaps ${before.name} (${formatColumns(before)}).`);
    if (row.start > end)
      throw fail(`No row has columns ${gap}, before ${place}. Add it, titled Filler if it is unused.`);
  }
}

function importSection(section: Section, source: Source, draft: SpecDraft): void {
  const { kind, record } = section;
  const builtIn: Record<string, FieldData> = BUILT_IN[kind][record];
  const earlier = draft.whole[kind][record];
  const rows = nameRows(section.rows, Object.keys(builtIn));
  checkRows(section, rows, source);
  const fields = rows.map((row) => [row.name, fieldOf(row, earlier[row.name] ?? builtIn[row.name])]);
  draft.whole[kind][record] = { recordType: earlier.recordType, ...Object.fromEntries(fields) };
  for (const row of rows) {
    const width = row.end - row.start;
    if (Object.values(draft.whole.codes[row.name] ?? {}).some(({ code }) => code.length > width))
      draft.resizeCodes(row.name, width);
    readRemarks(row, kind, draft);
    if (row.isGuess) draft.notes.push(`Line ${row.line}, "${titleOf(row)}", is taken for ${row.name}, as a guess.`);
    if (row.disagrees)
      draft.notes.push(
        `Line ${row.line} gives ${row.name} a length that its columns do not have. The columns are used.`,
      );
  }
  const added = rows.filter(({ type }) => type && type !== 'filler').map(({ name, type }) => `${name} (${type})`);
  if (added.length > 0)
    draft.notes.push(
      `New fields of the ${kind} ${record}, whose types are guesses: ${added.join(', ')}. An input column with the name or title fills each.`,
    );
  const lacking = Object.keys(earlier).filter((name) => !(name in draft.whole[kind][record]));
  if (lacking.length > 0)
    draft.notes.push(
      `The table has no row for ${lacking.join(', ')}, so the ${kind} ${record} has no such field. Did you paste the whole table?`,
    );
}

/**
 * Makes a spec from a layout table of RSA's "Employer File Format", for either file or both. If rows are missing or
 * overlap, it fails with the code `RSA_ESS_DATA` and writes nothing.
 */
export function importSpec(table: InputSource, options: DraftOptions = {}): Promise<Draft> {
  return Drafting.run(options, async (drafting) => {
    const source = drafting.openOne(table);
    const draft = new SpecDraft(source, specLoader(options)(options.spec));
    const rows = readTableRows(await linesOf(source));
    if (rows.length === 0)
      throw refusal(source, 0, 'No row has a title with its columns, such as "SSN  Conditional  11  19  9".');
    if (rows.length > MOST_ROWS) throw refusal(source, 0, `limit-exceeded: the table has more than ${MOST_ROWS} rows.`);
    const sections = sectionsOf(rows, source);
    for (const section of sections) importSection(section, source, draft);
    for (const kind of new Set(sections.map((section) => section.kind))) {
      const absent = RECORD_NAMES.filter(
        (record) => !sections.some((section) => section.kind === kind && section.record === record),
      );
      if (absent.length > 0)
        draft.notes.push(`The table has no ${kind} ${absent.join(' or ')}, so those columns stay as they were.`);
    }
    draft.notes.push(
      "The table's columns do not show padding, decimals or line ends. Compare the values under format with RSA's document, or run rsa-ess spec learn.",
    );
    const read = sections.map(({ kind, record, rows }) => `${kind} ${record} (${plural(rows.length, 'row')})`);
    draft.noteChangesBeyond(sections.map(({ kind }) => kind));
    return finishSpec(draft, `Imported from ${source.name}: ${read.join(', ')}.`);
  });
}
