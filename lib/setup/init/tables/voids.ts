import { range } from '../../../records/members.js';
import { isCheckStatusTitle, isYes, VOID_STATUS } from '../../../stages/decode/table/evidence.js';
import { plural, simplify } from '../../../values/words.js';
import { type Claim, guessed, leftOpen } from '../claim.js';
import type { SampleColumn } from './columns.js';

/** The column that marks voided checks, with its marks, and whether their rows are to be left out. */
export interface Voids {
  title: string;
  claim: Claim;
  isVoid(row: number): boolean;
}

function marksIn({ words, cells }: SampleColumn): string[] {
  const isFlag = /^(is )?void/.test(words) && !/reason|date/.test(words);
  const isAboutCheck = isCheckStatusTitle(simplify(words)) || words.includes('void');
  const isMark = (cell: string): boolean =>
    (isFlag && isYes(cell)) || (isAboutCheck ? VOID_STATUS.test(cell) : /^\W*void(ed)?\W*$/i.test(cell));
  return [...new Set(cells.filter(isMark))];
}

/** `wages` are each row's, and `members` equal for the rows of one member. */
export function voidsOf(
  columns: readonly SampleColumn[],
  wages: readonly number[],
  members: readonly string[],
): Voids | undefined {
  const column = columns.find((each) => marksIn(each).length > 0);
  if (!column) return undefined;
  const marks = marksIn(column);
  const isVoid = (row: number): boolean => marks.includes(column.cells[row]);
  const rows = range(0, wages.length).filter((row) => isVoid(row) && wages[row] !== 0);
  const decreases = new Set(wages.flatMap((cents, row) => (cents < 0 ? `${members[row]} ${-cents}` : [])));
  const standing = rows.filter((row) => wages[row] > 0 && !decreases.has(`${members[row]} ${wages[row]}`));
  // A void that is a reversal, or that has one, must stay in: the two rows cancel.
  if (rows.length > 0 && standing.length === 0) return undefined;
  const claim =
    standing.length === rows.length
      ? guessed(
          marks,
          `this marks ${plural(column.cells.filter((_, row) => isVoid(row)).length, 'row')} as void, with no reversing row`,
        )
      : leftOpen(marks, 'some of these rows cancel each other, and such pairs must not be left out');
  return { title: column.title, claim, isVoid };
}
