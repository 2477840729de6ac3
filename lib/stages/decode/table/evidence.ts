// What in the cells of an unread column shows that it matters.

import type { Block } from '../../../records/block.js';
import { cellsOf } from '../../../records/block.js';
import type { Field } from '../../../records/fields.js';
import { knownField } from '../../../records/fields.js';
import { cellText } from '../../../settings/spec/parse-value.js';
import type { Unreadable } from '../../../values/cell.js';
import { agrees, BLANK, isValue, orZero } from '../../../values/cell.js';
import { parseAmount } from '../../../values/cents.js';
import { parseDate } from '../../../values/dates.js';
import type { Cells } from '../cells/cells.js';
import { cellAt } from '../cells/cells.js';
import type { FastReader } from '../cells/fast-numbers.js';
import { readDecimal } from '../cells/fast-numbers.js';
import { FieldReader } from '../cells/field-reader.js';
import type { Input } from '../input.js';

/** The rows of a block that bear a suspicion out. */
export type Evidence = (cells: Cells, block: Block) => Iterable<number>;

const VOID_WORD = /^\W*(void(ed)?( check)?|revers(ed|al)|cancell?ed)\W*$/i;
const VOID_STARTS = ['voi', 'rev', 'can', '*vo', '**v', '***'].map((start) => Buffer.from(start).readUIntLE(0, 3));

/** Reads a column as numbers. A text is parsed only once, however often it comes. */
function readerOf(parse: (text: string) => number | Unreadable, fast?: FastReader): (cells: Cells) => Float64Array {
  const lenient = (raw: string): number => {
    const value = cellText(raw) === '' ? BLANK : parse(cellText(raw));
    return typeof value === 'number' ? value : BLANK;
  };
  const reader = new FieldReader(knownField('tail') as Field, lenient, fast);
  return (cells) => cellsOf(reader.read(cells, []), cells.count);
}

export const amountReader = (): ((cells: Cells) => Float64Array) => readerOf(parseAmount, readDecimal);

export function whereNotZero(read: (cells: Cells) => Float64Array): Evidence {
  return function* (cells) {
    const values = read(cells);
    for (let row = 0; row < cells.count; row++) if (orZero(values[row]) !== 0) yield row;
  };
}

export const whereText = (test: (text: string) => boolean): Evidence =>
  whereNotZero(readerOf((text) => Number(test(text))));
export const isYes = (text: string): boolean => /^(1|y|yes|t|true|x)$/i.test(text);

/** Rows whose value is not the column's first. `isExplained` has the say for the rows that it knows about. */
export function whereVarying(
  parse: (text: string) => number | Unreadable,
  isExplained?: (value: number, block: Block, row: number) => boolean | undefined,
): Evidence {
  const read = readerOf(parse);
  let first: number | undefined;
  return function* (cells, block) {
    const values = read(cells);
    for (let row = 0; row < cells.count; row++) {
      if (!isValue(values[row])) continue;
      first ??= values[row];
      if (!(isExplained?.(values[row], block, row) ?? values[row] === first)) yield row;
    }
  };
}

/** A period that is its pay date's in the schedule is the one that the run takes anyway. */
export function whereUnscheduled({ context: { settings } }: Input, side: 'begin' | 'end'): Evidence {
  let last = { employer: Number.NaN, payDate: Number.NaN, dates: [] as number[] };
  return whereVarying(parseDate, (date, block, row) => {
    const employer = block.at('employer', row);
    const payDate = isValue(block.at('payDate', row)) ? block.at('payDate', row) : settings.given.get('payDate');
    if (payDate === undefined) return undefined;
    if (employer !== last.employer || payDate !== last.payDate)
      last = {
        employer,
        payDate,
        dates: settings
          .of(employer)
          .schedule.on(payDate, BLANK)
          .map((period) => period[side]),
      };
    return last.dates.length > 0 ? last.dates.includes(date) : undefined;
  });
}

function whereVoidWord(cells: Cells): number[] {
  const { source, count, from } = cells;
  const found: number[] = [];
  for (let row = 0; row < count; row++) {
    // Every unread cell comes here, so its first three letters are tested before any string is made.
    const start = (source.view.getInt32(from[row], true) | 0x202020) & 0xffffff;
    if (VOID_STARTS.includes(start) && VOID_WORD.test(cellAt(cells, row))) found.push(row);
  }
  return found;
}

/** Rows that are marked as void. One whose wages are negative takes back an earlier row, as it should. */
export function whereVoid(titleKey: string): Evidence {
  const isFlag = /^(is)?(void|revers|cancel)/.test(titleKey);
  const isVoid = (text: string): boolean =>
    VOID_WORD.test(text) || /^v$/i.test(text) || (isFlag && (isYes(text) || typeof parseDate(text) === 'number'));
  const marked = isFlag || /^(check|chk|payment)?status$/.test(titleKey) ? whereText(isVoid) : whereVoidWord;
  return (cells, block) =>
    [...marked(cells, block)].filter((row) => !isValue(block.at('wages', row)) || block.at('wages', row) > 0);
}

/**
 * Checks whose gross pay is above their wages. An export with a row for each kind of pay gives the gross on all the
 * rows of a check, or on the first, and those rows may go on in the next block.
 */
export function whereGrossIsAbove(): {
  rowsShowing: Evidence;
  earlierRowShowing(hasEnded: boolean): Block | undefined;
} {
  const read = amountReader();
  const check = { ssn: BLANK, gross: BLANK, paid: 0 };
  const isShort = (): boolean =>
    isValue(check.ssn) && isValue(check.gross) && check.paid >= 0 && check.gross > check.paid;
  /** The first row of the check that was open at the end of a block. */
  let open: Block | undefined;
  let closedShort: Block | undefined;
  return {
    rowsShowing(cells, block) {
      const gross = read(cells);
      const [ssns, wages, excess] = [block.cells('ssn'), block.cells('wages'), block.cells('excessWages')];
      const found: number[] = [];
      let first = -1;
      for (let row = 0; row < block.length; row++) {
        if (ssns[row] !== check.ssn || !agrees(gross[row], check.gross)) {
          if (isShort() && first >= 0) found.push(first);
          else if (isShort()) closedShort = open;
          first = row;
          check.ssn = ssns[row];
          check.gross = gross[row];
          check.paid = 0;
        }
        check.paid += wages[row] + orZero(excess[row]);
      }
      if (first >= 0) open = block.take(Int32Array.of(first));
      return found;
    },
    earlierRowShowing(hasEnded) {
      const row = hasEnded && isShort() ? open : closedShort;
      closedShort = undefined;
      return row;
    },
  };
}
