import { FileError, messageOf, RsaEssError } from '../../../values/errors.js';
import { LIMITS } from '../../../values/limits.js';
import type { Context } from '../../context.js';
import { tooLarge, WorkbookArchive, WorkbookProblem } from './archive.js';
import { readBook } from './book.js';
import { chooseSheet } from './choose-sheet.js';
import { sheetAsCsv } from './sheet.js';

export { WorkbookProblem };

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
    const sheet = await chooseSheet(archive, book.sheets, { fileName: name, wanted }, coverage);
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
