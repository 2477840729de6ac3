// Reads the columns of a CRA record from a COBOL copybook.

import { UsageError } from '../../../values/errors.js';
import { type Copybook, columnsOf } from './columns.js';
import { recordsOf } from './entries.js';
import { type Item, itemsOf } from './items.js';
import { CopybookProblem, FORMATS, type SourceFormat, wordsOf } from './margins.js';

/** The format whose complaint helps most if no format fits: the one by which the most lines start an item. */
function likeliestFormat(text: string): SourceFormat {
  const lines = text.split('\n');
  const count = (pattern: RegExp): number => lines.filter((line) => pattern.test(line)).length;
  return count(/^.{6} +\d\d?\s/) >= count(/^\s*\d\d?\s/) ? 'fixed' : 'free';
}

/** The items of each record. Each format is tried, and those that make sense of every word must agree. */
function recordsIn(text: string): Item[][] {
  const problems = new Map<SourceFormat, unknown>();
  const readings = FORMATS.flatMap((format) => {
    try {
      return [recordsOf(wordsOf(text, format)).map(itemsOf)];
    } catch (error) {
      problems.set(format, error);
      return [];
    }
  });
  if (readings.length === 0) throw problems.get(likeliestFormat(text));
  const layoutOf = (records: Item[][]): string =>
    JSON.stringify(records.map((items) => items.filter(({ picture, isBinary }) => picture || isBinary)));
  if (new Set(readings.map(layoutOf)).size > 1)
    throw new CopybookProblem(
      'the text in columns 1 to 6 or after column 72 could be code or margin. Delete it, or move it into columns 8 to 72',
    );
  return readings[0];
}

function bestRecord(records: Item[][]): Copybook {
  const books = records.map(columnsOf);
  const [best] = books
    .filter(({ columns }) => columns.has('ssn') || columns.has('pid'))
    .sort((a, b) => b.columns.size + b.repeated.length - a.columns.size - a.repeated.length);
  const [repeated] = best?.repeated ?? books.flatMap((book) => book.repeated);
  if (repeated)
    throw new CopybookProblem(
      `${repeated.name} occurs several times in a record (OCCURS), and a field is read from one place only. Export one value for each record, or rename the item FILLER if it is not to be reported`,
    );
  if (!best) throw new CopybookProblem('no record has a text item for the SSN, such as 05 MEMBER-SSN PIC 9(9)');
  return best;
}

export function readCopybook(text: string, path: string): Copybook {
  try {
    return bestRecord(recordsIn(text));
  } catch (error) {
    throw error instanceof CopybookProblem
      ? new UsageError(`${path} cannot be used as a copybook: ${error.message}.`)
      : error;
  }
}
