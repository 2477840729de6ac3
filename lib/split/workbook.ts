// A sheet becomes CSV with a line for each row, so that the table reader serves both and a line number is a row number.
import type { Scratch } from '../group/temp-file.js';
import { formatDate, spreadsheetDate } from '../values/dates.js';
import { FileError, messageOf, RsaEssError, UsageError } from '../values/errors.js';
import { LIMITS } from '../values/limits.js';
import { csvLine } from '../values/words.js';
import { WorkbookArchive, WorkbookProblem } from './workbook-archive.js';

export { WorkbookProblem };

const MOST_ROWS = 2 ** 24;
const DAYS_TO_1904 = 1462;
const BUILT_IN_DATE_FORMATS = ['14', '15', '16', '17', '22'];

interface Sheet {
  name: string;
  path: string;
  hidden: boolean;
}

interface Book {
  sheets: Sheet[];
  dateShift: number;
  strings: string[];
  dateStyles: boolean[];
}

async function readBook(archive: WorkbookArchive): Promise<Book> {
  if (!archive.has('xl/workbook.xml'))
    throw new WorkbookProblem(
      'format-unknown',
      'The file is a zip archive, but not an xlsx workbook.',
      'Unpack it, or save it as .xlsx or CSV.',
    );
  const book: Book = { sheets: [], dateShift: 0, strings: [], dateStyles: [] };
  const targets = new Map<string, string>();
  await archive.parse('xl/_rels/workbook.xml.rels', {
    open: (tag, { Id, Target }) =>
      tag === 'Relationship' && targets.set(Id, Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`),
  });
  await archive.parse('xl/workbook.xml', {
    open(tag, attributes) {
      if (tag === 'workbookPr' && /^(1|true)$/.test(attributes.date1904)) book.dateShift = DAYS_TO_1904;
      const id = Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1] ?? '';
      if (tag === 'sheet')
        book.sheets.push({
          name: attributes.name,
          path: targets.get(id) ?? '',
          hidden: /hidden/i.test(attributes.state),
        });
    },
  });
  await readDateStyles(archive, book.dateStyles);
  let [inText, inPhonetic] = [false, false];
  await archive.parse('xl/sharedStrings.xml', {
    open(tag) {
      if (tag === 'si') book.strings.push('');
      inPhonetic ||= tag === 'rPh';
      inText = tag === 't' && !inPhonetic;
    },
    text(text) {
      // The copy frees the chunk that the text was cut from.
      if (inText) book.strings[book.strings.length - 1] += Buffer.from(text).toString();
    },
    close(tag) {
      inText = false;
      inPhonetic &&= tag !== 'rPh';
    },
  });
  return book;
}

async function readDateStyles(archive: WorkbookArchive, dateStyles: boolean[]): Promise<void> {
  const dateFormats = new Set(BUILT_IN_DATE_FORMATS);
  let inCellStyles = false;
  await archive.parse('xl/styles.xml', {
    open(tag, { numFmtId, formatCode }) {
      if (tag === 'numFmt' && /[dy]/i.test(formatCode.replace(/"[^"]*"|\[[^\]]*\]|\\./g, '')))
        dateFormats.add(numFmtId);
      if (tag === 'xf' && inCellStyles) dateStyles.push(dateFormats.has(numFmtId));
      inCellStyles ||= tag === 'cellXfs';
    },
    close(tag) {
      inCellStyles &&= tag !== 'cellXfs';
    },
  });
}

/** Drops the noise that binary arithmetic leaves, such as 300.00000000000006, and no real fraction of a cent. */
function numberText(value: number): string {
  const cents = Math.round(value * 100);
  if (Math.abs(value * 100 - cents) > 1e-5 + Math.abs(cents) * 1e-15) return value.toFixed(10);
  return cents % 100 === 0 ? String(cents / 100) : (cents / 100).toFixed(2);
}

function cellValue(book: Book, { t: type, s: style }: Record<string, string>, value: string): string {
  if (type === 's') return book.strings[Number(value)] ?? '#REF!';
  if ((type && type !== 'n') || value === '' || !Number.isFinite(Number(value))) return value;
  const isDate = book.dateStyles[Number(style)] && Number(value) > 0 && Number(value) < 100_000;
  return isDate ? formatDate(spreadsheetDate(Number(value) + book.dateShift)) : numberText(Number(value));
}

function columnIndex(reference: string): number {
  return [...reference.replace(/\d+$/, '')].reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

async function* sheetAsCsv(archive: WorkbookArchive, book: Book, sheet: Sheet): AsyncGenerator<Buffer> {
  const ready: (string[] | number)[] = [];
  let [cells, rowNumber, value, inValue]: [string[], number, string, boolean] = [[], 0, '', false];
  let [cell, hasFormula, hasValue]: [Record<string, string>, boolean, boolean] = [{}, false, false];
  const chunks = archive.stream(sheet.path, LIMITS.workbookBytes, {
    open(tag, attributes) {
      if (tag === 'row') {
        const skipped = Math.max(0, Number(attributes.r) - rowNumber - 1 || 0);
        rowNumber += skipped + 1;
        if (rowNumber > MOST_ROWS) throw new WorkbookProblem('limit-exceeded', 'The sheet has too many rows.');
        if (skipped > 0) ready.push(skipped);
      }
      if (tag === 'c') [cell, value, hasFormula, hasValue] = [attributes, '', false, false];
      inValue = tag === 'v' || tag === 't';
      hasFormula ||= tag === 'f';
      hasValue ||= inValue;
    },
    text(text) {
      if (inValue) value += text;
      if (value.length > LIMITS.cellLength)
        throw new WorkbookProblem('limit-exceeded', `A cell of row ${rowNumber} is too long.`);
    },
    close(tag) {
      inValue = false;
      if (tag === 'c') {
        const column = cell.r ? columnIndex(cell.r) : cells.length;
        if (!(column >= 0 && column < LIMITS.columns))
          throw new WorkbookProblem('limit-exceeded', 'The sheet has too many columns.');
        // A formula that was never worked out must not pass for an empty cell.
        cells[column] =
          hasFormula && (!hasValue || (value === '' && cell.t !== 'str')) ? '#FORMULA!' : cellValue(book, cell, value);
      }
      if (tag === 'row') {
        ready.push(cells);
        cells = [];
      }
    },
  });
  for await (const _ of chunks) {
    for (const row of ready.splice(0)) {
      if (typeof row === 'number') {
        yield Buffer.alloc(row, '\n');
        continue;
      }
      if (row.reduce((length, text) => length + text.length, 0) > LIMITS.lineLength)
        throw new WorkbookProblem('limit-exceeded', 'A row of the sheet is too long.');
      yield Buffer.from(csvLine(Array.from(row, (text = '') => text.replace(/[\r\n]+/g, ' '))));
    }
  }
}

async function hasCells(archive: WorkbookArchive, sheet: Sheet): Promise<boolean> {
  let found = false;
  const open = (tag: string): void => {
    found ||= tag === 'v' || tag === 't';
  };
  for await (const _ of archive.stream(sheet.path, LIMITS.workbookBytes, { open })) if (found) break;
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
    throw new WorkbookProblem(
      'format-unknown',
      `The workbook has data on several sheets: ${names(filled)}.`,
      'Choose one with --sheet NAME.',
    );
  return filled[0];
}

/** A zip archive is read from its end, so the bytes go to a temporary file first. */
export async function* workbookAsCsv(
  bytes: AsyncIterable<Buffer>,
  name: string,
  wanted: string | undefined,
  scratch: Scratch,
): AsyncGenerator<Buffer> {
  const file = scratch.file();
  try {
    for await (const chunk of bytes) {
      if (file.append(chunk) > LIMITS.workbookBytes)
        throw new WorkbookProblem('limit-exceeded', 'The workbook is too large.');
    }
    const archive = await WorkbookArchive.open(file);
    const book = await readBook(archive);
    const sheet = await chooseSheet(archive, book, name, wanted);
    if (!sheet) return;
    let gathered: Buffer[] = [];
    for await (const row of sheetAsCsv(archive, book, sheet)) {
      gathered.push(row);
      if (gathered.length < 256 && row.length < 4096) continue;
      yield Buffer.concat(gathered);
      gathered = [];
    }
    yield Buffer.concat(gathered);
  } catch (error) {
    if (
      error instanceof WorkbookProblem ||
      error instanceof RsaEssError ||
      (error instanceof Error && error.name === 'AbortError')
    )
      throw error;
    throw new FileError(`Cannot read ${name}: the workbook is cut off or damaged (${messageOf(error)}).`, error);
  } finally {
    file.close();
  }
}
