// The titles and first rows of a table, found without knowing what any title means.

import { ROW_FORMATS } from '../stages/decode/row-formats/formats.js';
import { DELIMITERS } from '../stages/decode/table/titles.js';
import { splitRow } from '../stages/decode/table/tokenizer.js';
import { LIMITS } from '../values/limits.js';

export interface Table {
  titles: string[];
  rows: string[][];
}

const SSN_CELL = /^\W*(\d{3}[- ]?\d\d[- ]?\d{4}|\d{7,8})\W*$/;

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
  const above =
    firstPerson < 0
      ? head.slice(
          0,
          Math.max(
            1,
            head.findLastIndex((cells) => /\d/.test(cells.join(''))),
          ),
        )
      : head.slice(0, firstPerson);
  // A row with numbers is data, whose names must not be taken for titles.
  const wordCount = (cells: string[]): number =>
    cells.some((cell) => /\d{5}|\d\d-\d{4}|^\W*\d[\d.,]*\W*$/.test(cell) && !/^\W*457\W*$/.test(cell))
      ? 0
      : cells.filter((cell) => /[a-z]/i.test(cell)).length;
  const at = above.reduce(
    (best, cells, index) => (wordCount(cells) >= wordCount(above[best]) + Number(firstPerson < 0) ? index : best),
    0,
  );
  if (above.length === 0 || wordCount(above[at]) < 2) return undefined;
  const titles = above[at].map((title) => title.trim());
  const rows = lines
    .slice(at + 1)
    .map((line) => splitRow(line, delimiter))
    .filter((cells) => cells.length > 1 && cells.some((cell) => cell.trim()));
  return { titles, rows };
}

/** Joins the lines of a title that a spreadsheet has wrapped. A stray quote must not take in a member's row. */
function withWholeCells(lines: readonly string[]): string[] {
  const rows: string[] = [];
  for (const line of lines) {
    const isOpen = rows.length <= LIMITS.rowsAboveTitles && (rows.at(-1)?.split('"').length ?? 1) % 2 === 0;
    rows.push(isOpen && !/\d{4}/.test(line) ? `${rows.pop()} ${line}` : line);
  }
  return rows;
}

/** The titles and first rows of delimited text or a row format, or undefined if it has no titles. */
export function tableOf(lines: readonly string[]): Table | undefined {
  const rows = withWholeCells(lines);
  const tables = DELIMITERS.flatMap((delimiter) => delimitedTable(rows, delimiter) ?? []);
  return rowFormatTable(lines) ?? tables.sort((a, b) => b.titles.length - a.titles.length)[0];
}

/** Whether lines without titles are cells all the same, and so no CRA records. */
export function isDelimited(lines: readonly string[]): boolean {
  const hasSsnCell = (line: string, delimiter: string): boolean =>
    line.includes(delimiter) && splitRow(line, delimiter).some((cell) => SSN_CELL.test(cell));
  return DELIMITERS.some((delimiter) => lines.slice(0, 20).every((line) => hasSsnCell(line, delimiter)));
}
