// What a workbook says about itself and its sheets.

import { isTrue, unusable, type WorkbookArchive } from './archive.js';
import { type CellTables, readStrings, readStyles } from './cells.js';
import { partOfType, relationshipsOf } from './relationships.js';

const DAYS_TO_1904 = 1462;

export interface Sheet {
  /** Its place among all the sheets, hidden ones too, counted from 1. */
  number: number;
  name: string;
  path: string;
  isHidden: boolean;
}

export interface Book extends CellTables {
  sheets: Sheet[];
  /** Whether it was saved without calculating its formulas. A result of zero is then only a placeholder. */
  awaitsCalculation: boolean;
}

function notWorkbook(archive: WorkbookArchive, mainPart = ''): Error {
  const fix = 'Open it in a spreadsheet, and save it as .xlsx or CSV.';
  if (archive.has('mimetype') && archive.has('content.xml'))
    return unusable('The file is an OpenDocument file (such as .ods), not an xlsx workbook.', fix);
  if (mainPart.endsWith('.bin'))
    return unusable('The file is a binary Excel workbook (.xlsb), not an xlsx workbook.', fix);
  return unusable('The file is a zip archive, but not an xlsx workbook.', 'Unpack it, or save it as .xlsx or CSV.');
}

export async function readBook(archive: WorkbookArchive): Promise<Book> {
  const main = partOfType(archive, await relationshipsOf(archive, ''), 'officeDocument', 'xl/workbook.xml');
  if (main === undefined || main.endsWith('.bin')) throw notWorkbook(archive, main);
  const relationships = await relationshipsOf(archive, main);
  const book: Book = { sheets: [], dateShift: 0, strings: [], styles: [], awaitsCalculation: false };
  let rootTag: string | undefined;
  await archive.parse(main, {
    open(tag, attributes) {
      rootTag ??= tag;
      if (rootTag !== 'workbook') throw notWorkbook(archive);
      if (tag === 'workbookPr' && isTrue(attributes.date1904)) book.dateShift = DAYS_TO_1904;
      if (tag === 'calcPr') {
        const { fullCalcOnLoad, calcCompleted = '1', calcMode, calcOnSave = '1' } = attributes;
        book.awaitsCalculation =
          isTrue(fullCalcOnLoad) || !isTrue(calcCompleted) || (calcMode === 'manual' && !isTrue(calcOnSave));
      }
      if (tag !== 'sheet') return;
      const id = Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1];
      const path = relationships.find((each) => each.id === id)?.path ?? '';
      const { name = '', state } = attributes;
      book.sheets.push({ number: book.sheets.length + 1, name, path, isHidden: /hidden/i.test(state) });
    },
  });
  const styles = partOfType(archive, relationships, 'styles', 'xl/styles.xml');
  const strings = partOfType(archive, relationships, 'sharedStrings', 'xl/sharedStrings.xml');
  if (styles !== undefined) book.styles = await readStyles(archive, styles);
  if (strings !== undefined) book.strings = await readStrings(archive, strings);
  return book;
}
