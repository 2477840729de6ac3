// A sheet becomes CSV with a line for each row, so that the table reader serves both and a line number is a row number.

import type { Coverage } from '../../records/coverage.js';
import { FileError, messageOf, RsaEssError, UsageError } from '../../values/errors.js';
import { LIMITS } from '../../values/limits.js';
import { csvLine } from '../../values/words.js';
import type { Context } from '../context.js';
import { tooLarge, WorkbookArchive, WorkbookProblem } from './workbook-archive.js';
import { type CellTables, cellValue, readStrings, readStyles, valueText } from './workbook-cells.js';

export { WorkbookProblem };

const DAYS_TO_1904 = 1462;
const unusable = (message: string, fix: string): Error => new WorkbookProblem('format-unknown', message, fix);

interface Sheet {
  name: string;
  path: string;
  hidden: boolean;
}

interface Book extends CellTables {
  sheets: Sheet[];
}

async function readBook(archive: WorkbookArchive): Promise<Book> {
  if (!archive.has('xl/workbook.xml'))
    throw unusable('The file is a zip archive, but not an xlsx workbook.', 'Unpack it, or save it as .xlsx or CSV.');
  const book: Book = { sheets: [], dateShift: 0, strings: [], styles: [] };
  const targets = new Map<string, string>();
  await archive.parse('xl/_rels/workbook.xml.rels', {
    open: (tag, { Id, Target = '' }) =>
      tag === 'Relationship' && targets.set(Id, Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`),
  });
  await archive.parse('xl/workbook.xml', {
    open(tag, attributes) {
      if (tag === 'workbookPr' && /^(1|true)$/.test(attributes.date1904)) book.dateShift = DAYS_TO_1904;
      const id = Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1] ?? '';
      const { name = '', state } = attributes;
      if (tag === 'sheet') book.sheets.push({ name, path: targets.get(id) ?? '', hidden: /hidden/i.test(state) });
    },
  });
  const pathOf = (name: string): string =>
    [...targets.values()].find((path) => path.toLowerCase().includes(name)) ?? `xl/${name}.xml`;
  book.styles = await readStyles(archive, pathOf('styles'));
  book.strings = await readStrings(archive, pathOf('sharedstrings'));
  return book;
}

function columnIndex(reference: string): number {
  return [...reference.replace(/\d+$/, '')].reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

async function* sheetAsCsv(
  archive: WorkbookArchive,
  book: Book,
  sheet: Sheet,
  coverage: Coverage,
): AsyncGenerator<Buffer> {
  const ready: { number: number; cells: string[] }[] = [];
  let row = { number: 0, cells: [] as string[], length: 0 };
  let isHidden = false;
  let cell = { attributes: {} as Record<string, string>, column: -1, value: '', hasFormula: false };
  const value = valueText((text) => {
    cell.value += text;
    if (cell.value.length > LIMITS.cellLength) throw tooLarge(`A cell of row ${row.number} is too long.`);
  });
  const closeCell = (): void => {
    // A formula that was never worked out must not pass for an empty cell.
    const isUnworked = cell.hasFormula && cell.value === '' && cell.attributes.t !== 'str';
    const text = isUnworked ? '#FORMULA!' : cellValue(book, cell.attributes, cell.value);
    if (text === '') return;
    if (!(cell.column >= 0 && cell.column < LIMITS.columns)) throw tooLarge('The sheet has too many columns.');
    if (row.cells[cell.column] !== undefined) throw new Error(`row ${row.number} has a cell twice`);
    row.length += text.length;
    if (row.length > LIMITS.lineLength) throw tooLarge(`Row ${row.number} of the sheet is too long.`);
    row.cells[cell.column] = text;
  };
  const chunks = archive.stream(sheet.path, LIMITS.workbookBytes, {
    text: value.text,
    open(tag, attributes) {
      value.open(tag, attributes);
      if (tag === 'row') {
        row = { number: Math.max(row.number + 1, Math.floor(Number(attributes.r)) || 0), cells: [], length: 0 };
        cell.column = -1;
        isHidden = /^(1|true)$/.test(attributes.hidden);
        if (row.number > LIMITS.workbookRows) throw tooLarge('The sheet has too many rows.');
      }
      if (tag === 'c') {
        const column = attributes.r ? columnIndex(attributes.r) : cell.column + 1;
        cell = { attributes, column, value: '', hasFormula: false };
      }
      cell.hasFormula ||= tag === 'f';
    },
    close(tag) {
      value.close(tag);
      if (tag === 'c') closeCell();
      if (tag !== 'row' || row.cells.length === 0) return;
      ready.push(row);
      if (isHidden) coverage.hiddenRows++;
    },
  });
  let written = 0;
  for await (const _ of chunks) {
    for (const { number, cells } of ready.splice(0)) {
      const line = csvLine(Array.from(cells, (text = '') => text.replace(/[\r\n]+/g, ' ')));
      yield Buffer.from('\n'.repeat(Math.max(0, number - written - 1)) + line);
      written = number;
    }
  }
}

async function hasCells(archive: WorkbookArchive, sheet: Sheet): Promise<boolean> {
  let found = false;
  const value = valueText((text) => {
    found ||= text.trim() !== '';
  });
  for await (const _ of archive.stream(sheet.path, LIMITS.workbookBytes, value)) if (found) break;
  return found;
}

async function chooseSheet(
  archive: WorkbookArchive,
  { sheets }: Book,
  name: string,
  wanted?: string,
): Promise<Sheet | undefined> {
  const names = (some: Sheet[]): string => some.map((sheet) => `"${sheet.name}"`).join(', ');
  if (wanted !== undefined) {
    const sheet = sheets.find((each) => each.name.toLowerCase() === wanted.toLowerCase()) ?? sheets[Number(wanted) - 1];
    if (!sheet) throw new UsageError(`${name} has no sheet "${wanted}". Its sheets are ${names(sheets)}.`);
    return sheet;
  }
  const filled: Sheet[] = [];
  for (const sheet of sheets) if (!sheet.hidden && (await hasCells(archive, sheet))) filled.push(sheet);
  // Taking the first would leave out the people on the others in silence.
  if (filled.length > 1)
    throw unusable(`The workbook has data on several sheets: ${names(filled)}.`, 'Choose one with --sheet NAME.');
  return filled[0];
}

/** A zip archive is read from its end, so the bytes go to a temporary file first. */
export async function* workbookAsCsv(
  bytes: AsyncIterable<Buffer>,
  name: string,
  wanted: string | undefined,
  { scratch, coverage }: Pick<Context, 'scratch' | 'coverage'>,
): AsyncGenerator<Buffer> {
  const file = scratch.file();
  try {
    for await (const chunk of bytes) {
      if (file.append(chunk) > LIMITS.workbookBytes) throw tooLarge('The workbook is too large.');
    }
    const archive = await WorkbookArchive.open(file);
    const book = await readBook(archive);
    const sheet = await chooseSheet(archive, book, name, wanted);
    if (!sheet) return;
    let gathered: Buffer[] = [];
    for await (const row of sheetAsCsv(archive, book, sheet, coverage)) {
      gathered.push(row);
      if (gathered.length < 256 && row.length < 4096) continue;
      yield Buffer.concat(gathered);
      gathered = [];
    }
    yield Buffer.concat(gathered);
  } catch (error) {
    const isAbort = error instanceof Error && error.name === 'AbortError';
    if (isAbort || error instanceof WorkbookProblem || error instanceof RsaEssError) throw error;
    throw new FileError(`Cannot read ${name}: the workbook is cut off or damaged (${messageOf(error)}).`, error);
  } finally {
    file.close();
  }
}
