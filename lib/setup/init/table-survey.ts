// Guesses what the columns of a payroll export or a roster hold.

import type { FileKind } from '../../records/fields.js';
import type { Settings } from '../../settings/config/settings.js';
import { inputParser } from '../../settings/spec/parse-value.js';
import { ROW_FORMATS } from '../../stages/decode/row-formats/formats.js';
import { DELIMITERS, LOOKALIKES, TitleIndex } from '../../stages/decode/table/titles.js';
import { splitRow } from '../../stages/decode/table/tokenizer.js';
import { isValue } from '../../values/cell.js';
import { shareOf } from '../../values/counts.js';
import { LIMITS } from '../../values/limits.js';
import { simplify } from '../../values/words.js';

interface Table {
  titles: string[];
  rows: string[][];
}

export interface TableColumn {
  title: string;
  /** Whether the title needs a line under `headers`. */
  isGuess: boolean;
  cells: string[];
  /** NaN where a cell is blank or cannot be read. */
  values: number[];
}

export interface TableSurvey {
  kind: FileKind;
  columns: Map<string, TableColumn>;
  unread: string[];
}

/** For SSNs under a title that says nothing. */
const ROWS_SEARCHED = 100;
const SSN_CELL = /^\W*(\d{3}[- ]?\d\d[- ]?\d{4}|\d{7,8})\W*$/;

/** Looser than the readers' own, since the user confirms each guess. */
const MORE_LOOKALIKES: Record<string, RegExp[]> = {
  payDate: [/^(chk|ck|pmt|pymt|deposit)(date|dt)$|^paidon$/],
  periodBegin: [/^(pay)?(period|per|prd|pd|pp)(beg|bgn|strt|start|from)|^(beg|begin|start|from)(date|dt)$/],
  periodEnd: [/^(pay)?(period|per|prd|pd|pp)(end|thr|to$)|^(end|ending|thru|through)(date|dt)$/],
  classification: [/^(member|job|ret|retirement)?class/],
  group: [/^(contrib|ret|retirement|rsa)\w*group/],
  employer: [/^(employer|agency|unit)(id|no|cd|code)$/],
  rateType: [/ratetype|paybasis/],
  firstName: [/^(first|given|fname)/],
  middleName: [/^(middle|mi$|mname)/],
  lastName: [/^(last(name)?$|surname|family|lname)/],
  enrollmentEnd: [/^term(ination)?(date|dt)|separation/],
};

/** Narrow patterns go first, so that "Pay Rate" is taken before wages could claim it. */
const FIRST_GUESSED = [
  'ssn',
  'rsa1',
  'group',
  'rateType',
  'reason',
  'payDate',
  'fullTimeUnits',
  'actualUnits',
  'contribution',
];

function rowFormatTable(lines: readonly string[]): Table | undefined {
  const parse = ROW_FORMATS.find((format) => format.recognises(lines))?.newParser();
  const objects = lines.map((line) => parse?.(line.trim())).filter((parsed) => typeof parsed === 'object');
  const titles = [...new Set(objects.flatMap(Object.keys))].slice(0, 200);
  const cellOf = (value: unknown): string => (typeof value === 'object' || value === undefined ? '' : String(value));
  const rows = objects.map((object) => titles.map((title) => cellOf(object[title])));
  return titles.length > 0 ? { titles, rows } : undefined;
}

function delimitedTable(lines: readonly string[], delimiter: string): Table | undefined {
  const head = lines.slice(0, LIMITS.rowsAboveTitles).map((line) => splitRow(line, delimiter));
  const isPerson = (cells: string[]): boolean =>
    cells.some((cell) => SSN_CELL.test(cell)) &&
    cells.filter((cell) => cell.trim()).length >= Math.min(3, cells.length);
  const firstPerson = head.findIndex((cells, index) => index > 0 && cells.length > 1 && isPerson(cells));
  const above = firstPerson < 0 ? head.slice(0, 1) : head.slice(0, firstPerson);
  // A row with numbers is data, whose names must not be taken for titles.
  const wordCount = (cells: string[]): number =>
    cells.some((cell) => /\d{5}|\d\d-\d{4}|^\W*\d[\d.,]*\W*$/.test(cell) && !/^\W*457\W*$/.test(cell))
      ? 0
      : cells.filter((cell) => /[a-z]/i.test(cell)).length;
  const at = above.reduce((best, cells, index) => (wordCount(cells) >= wordCount(above[best]) ? index : best), 0);
  if (above.length === 0 || wordCount(above[at]) < 2) return undefined;
  const titles = above[at].map((title) => title.trim());
  const rows = lines
    .slice(at + 1)
    .map((line) => splitRow(line, delimiter))
    .filter((cells) => cells.length > 1 && cells.some((cell) => cell.trim()));
  return { titles, rows };
}

/** The titles and first rows of delimited text or a row format, or undefined if it has no titles. */
export function tableOf(lines: readonly string[]): Table | undefined {
  const tables = DELIMITERS.flatMap((delimiter) => delimitedTable(lines, delimiter) ?? []);
  return rowFormatTable(lines) ?? tables.sort((a, b) => b.titles.length - a.titles.length)[0];
}

/** Whether lines without titles are cells all the same, and so no CRA records. */
export function isDelimited(lines: readonly string[]): boolean {
  const hasSsnCell = (line: string, delimiter: string): boolean =>
    line.includes(delimiter) && splitRow(line, delimiter).some((cell) => SSN_CELL.test(cell));
  return DELIMITERS.some((delimiter) => lines.slice(0, 20).every((line) => hasSsnCell(line, delimiter)));
}

function surveyAs(kind: FileKind, { titles, rows }: Table, settings: Settings): TableSurvey {
  const { spec } = settings;
  const layout = spec.layouts[kind];
  const columns = new Map<string, TableColumn>();
  const spare = new Set(titles.keys());
  const offer = (name: string, index: number, isGuess: boolean): void => {
    const field = layout.inputs.find((input) => input.name === name);
    if (!field || columns.has(name) || !spare.has(index)) return;
    const parse = inputParser(field, { form: 'table', spec, layout, planOf: () => 'T' });
    const cells = rows.map((row) => row[index]?.trim() ?? '');
    const values = cells.map((cell) => {
      const value = field.type === 'text' ? undefined : parse(cell);
      return typeof value === 'number' && isValue(value) ? value : Number.NaN;
    });
    const filled = values.filter((_, row) => cells[row] !== '');
    const isReadable =
      /code|text/.test(field.type) ||
      (filled.length === 0 && name !== 'ssn') ||
      shareOf(filled, Number.isFinite) >= 0.6;
    if (isGuess && !isReadable) return;
    columns.set(name, { title: titles[index], isGuess, cells, values });
    spare.delete(index);
  };
  for (const [field, index] of new TitleIndex(layout, settings.common).match(titles)) offer(field.name, index, false);
  for (const name of new Set([...FIRST_GUESSED, ...Object.keys({ ...MORE_LOOKALIKES, ...LOOKALIKES })]))
    for (const pattern of [...(LOOKALIKES[name] ?? []), ...(MORE_LOOKALIKES[name] ?? [])])
      for (const index of spare) if (pattern.test(simplify(titles[index]))) offer(name, index, true);
  for (const index of spare)
    if (shareOf(rows.slice(0, ROWS_SEARCHED), (row) => /^\d{3}-?\d\d-?\d{4}$/.test(row[index]?.trim() ?? '')) >= 0.6)
      offer('ssn', index, true);
  return { kind, columns, unread: [...spare].map((index) => titles[index]).filter(Boolean) };
}

export function surveyTable(table: Table, settings: Settings): TableSurvey {
  const payroll = surveyAs('contribution', table, settings);
  if (payroll.columns.has('wages') || payroll.columns.has('contribution')) return payroll;
  const roster = surveyAs('enrollment', table, settings);
  return roster.columns.has('enrollmentBegin') ? roster : payroll;
}
