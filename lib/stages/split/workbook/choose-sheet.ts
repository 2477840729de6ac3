import type { Coverage } from '../../../records/coverage.js';
import { UsageError } from '../../../values/errors.js';
import { hideSsns } from '../../../values/identity.js';
import { LIMITS } from '../../../values/limits.js';
import { unusable, type WorkbookArchive } from './archive.js';
import type { Sheet } from './book.js';
import { valueText } from './cells.js';

const MOST_NOTED = 200;

const describe = ({ number, name, isHidden }: Sheet): string => `${number} "${name}"${isHidden ? ' (hidden)' : ''}`;
const listOf = (sheets: readonly Sheet[]): string => sheets.map(describe).join(', ');

async function hasCells(archive: WorkbookArchive, sheet: Sheet): Promise<boolean> {
  let found = false;
  const value = valueText((text) => {
    found ||= text.trim() !== '';
  });
  const open: typeof value.open = (tag, attributes) => {
    // A formula without a result is data too.
    found ||= tag === 'f';
    value.open(tag, attributes);
  };
  for await (const _ of archive.stream(sheet.path, LIMITS.workbookBytes, { ...value, open })) if (found) break;
  return found;
}

function wantedSheet(sheets: readonly Sheet[], fileName: string, wanted: string): Sheet {
  const named = sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  const sheet = named ?? sheets.find(({ number }) => number === Number(wanted));
  if (!sheet) throw new UsageError(`${fileName} has no sheet "${wanted}". Its sheets are ${listOf(sheets)}.`);
  // Someone who counts the tabs on the screen does not count the hidden ones.
  if (sheet.isHidden && !named)
    throw unusable(
      `Sheet ${sheet.number} is hidden, so it can be chosen only by its name. The sheets are ${listOf(sheets)}.`,
      'Choose a sheet with --sheet NAME.',
    );
  return sheet;
}

async function onlySheetWithData(archive: WorkbookArchive, sheets: readonly Sheet[]): Promise<Sheet | undefined> {
  const filled: Sheet[] = [];
  for (const sheet of sheets) if (!sheet.isHidden && (await hasCells(archive, sheet))) filled.push(sheet);
  // Taking the first would leave out the people on the others in silence.
  if (filled.length > 1)
    throw unusable(
      `The workbook has data on several sheets: ${listOf(filled)}.`,
      'Choose one with --sheet NAME or --sheet NUMBER.',
    );
  if (filled.length === 0 && sheets.some(({ isHidden }) => isHidden))
    throw unusable(
      `No visible sheet of the workbook has data. Its sheets are ${listOf(sheets)}.`,
      'To read a hidden sheet, pass --sheet NAME.',
    );
  return filled[0];
}

/** The sheet to read, or undefined if all are empty. The summary lists the others that may hold data. */
export async function chooseSheet(
  archive: WorkbookArchive,
  sheets: readonly Sheet[],
  { fileName, wanted }: { fileName: string; wanted?: string },
  { unreadSheets }: Coverage,
): Promise<Sheet | undefined> {
  const chosen =
    wanted === undefined ? await onlySheetWithData(archive, sheets) : wantedSheet(sheets, fileName, wanted);
  for (const sheet of sheets) {
    if (sheet !== chosen && (sheet.isHidden || wanted !== undefined) && unreadSheets.size < MOST_NOTED)
      unreadSheets.add(hideSsns(`${describe(sheet)} of ${fileName}`));
  }
  return chosen;
}
