import type { Block } from '../../records/block.js';
import { type Clue, clueColumn, FAULTY, MEMBER, ORIGIN, PAYROLL_ORIGIN } from '../../records/column-names.js';
import { wordsFor } from '../../records/fields.js';
import { endOfMember, range } from '../../records/members.js';
import { sourceIdOf } from '../../records/sources.js';
import { BLANK, isValue, mayBeEqual, orZero } from '../../values/cell.js';
import { dollars } from '../../values/cents.js';
import { Counts } from '../../values/counts.js';
import { daysBetween, formatDate } from '../../values/dates.js';
import { quote } from '../../values/identity.js';
import { addToList } from '../../values/lists.js';
import type { Context } from '../context.js';

const DATE_CLUES = ['payDate', 'periodBegin', 'periodEnd'] as const;
/** A Start Date that is further than this from the period is a date of hire. */
const MOST_DAYS_APART = 366;

/**
 * Reports unread columns that contradict their rows: a void mark, a gross pay or a date. The decoder passes such a cell
 * on as a clue. The blocks are sorted by member.
 */
export class Clues {
  /** For each employer, input and clue that has been reported, whether the finding is an error. */
  private readonly reported = new Map<string, boolean>();

  constructor(private readonly context: Context) {}

  startPack(): void {
    if (this.reported.size > 0) this.reported.clear();
  }

  /** Takes the rows of the input or of the payroll, as they were read. */
  checkPay(block: Block): void {
    const [hasVoids, hasGross] = [block.has(clueColumn('void')), block.has(clueColumn('gross'))];
    if (!hasVoids && !hasGross) return;
    const members = block.cells(MEMBER);
    for (let from = 0, to = 0; from < block.length; from = to) {
      to = endOfMember(members, from, block.length);
      if (hasVoids) this.checkVoids(block, range(from, to));
      if (hasGross) this.checkGross(block, from, to);
    }
  }

  /** A voided row is harmless if a row of opposite wages takes it back. */
  private checkVoids(block: Block, rows: readonly number[]): void {
    const wagesOf = (row: number): number => block.at('wages', row);
    const voided = rows.filter(
      (row) => block.at(clueColumn('void'), row) === 1 && (wagesOf(row) > 0 || wagesOf(row) === BLANK),
    );
    if (voided.length === 0) return;
    const [reversals, seen] = [new Counts(rows.map((row) => -wagesOf(row))), new Counts<number>()];
    for (const row of voided) {
      seen.add(wagesOf(row));
      if (seen.of(wagesOf(row)) > reversals.of(wagesOf(row)))
        this.report(block, row, 'void', 'it marks this row as void, and the row is still counted');
    }
  }

  /** An export may repeat a check's gross pay on each of the check's rows, so equal amounts count once. */
  private checkGross(block: Block, from: number, to: number): void {
    const [gross, wages, excess] = [block.cells(clueColumn('gross')), block.cells('wages'), block.cells('excessWages')];
    let isEachCovered = true;
    for (let row = from; row < to; row++) isEachCovered &&= gross[row] <= wages[row] + orZero(excess[row]);
    if (isEachCovered) return;
    const byPayDate = new Map<string, number[]>();
    for (const row of range(from, to)) {
      const key = block.valuesAt(row, ['payDate', 'month']).join();
      addToList(byPayDate, key, row);
    }
    for (const rows of byPayDate.values()) {
      const stated = [...new Set(rows.map((row) => orZero(gross[row])))].reduce((sum, cents) => sum + cents);
      const paid = rows.reduce((sum, row) => sum + wages[row] + orZero(excess[row]), 0);
      const first = rows.find((row) => gross[row] > 0);
      if (first === undefined || !isValue(paid) || stated <= paid || paid < 0) continue;
      this.reportOnce(
        block,
        first,
        'gross',
        `it has ${dollars(stated)} where the member's wages are ${dollars(paid)}, so some pay may be missing`,
      );
    }
  }

  /** Takes rows that have their dates. */
  checkDates(block: Block): void {
    for (const field of DATE_CLUES) {
      if (!block.has(clueColumn(field))) continue;
      const [stated, taken] = [block.cells(clueColumn(field)), block.cells(field)];
      for (let row = 0; row < block.length; row++) {
        if (mayBeEqual(stated[row], taken[row])) continue;
        if (field !== 'payDate' && Math.abs(daysBetween(stated[row], taken[row])) > MOST_DAYS_APART) continue;
        this.reportOnce(
          block,
          row,
          field,
          `it has ${formatDate(stated[row])} where the run takes ${formatDate(taken[row])} as the ${wordsFor(field)}`,
        );
      }
    }
  }

  /** The origin of the line that gave a row its clue. */
  private originOf(block: Block, row: number, clue: Clue): number {
    const own = block.at(ORIGIN, row);
    return this.context.sources.at(own)?.clues?.[clue] ? own : block.at(PAYROLL_ORIGIN, row);
  }

  private reportOnce(block: Block, row: number, clue: Clue, consequence: string): void {
    const key = `${block.at('employer', row)} ${sourceIdOf(this.originOf(block, row, clue))} ${clue}`;
    const isError = this.reported.get(key) ?? this.report(block, row, clue, consequence);
    this.reported.set(key, isError);
    if (isError) block.flag(FAULTY, row);
  }

  private report(block: Block, row: number, clue: Clue, consequence: string): boolean {
    const { sources, findings } = this.context;
    const origin = this.originOf(block, row, clue);
    const { title = '', fix } = sources.at(origin)?.clues?.[clue] ?? {};
    const message = `The column ${quote(title.trim())} is not read, but ${consequence}.`;
    return findings.atRow(block, row, { rule: 'column-ignored', message, fix, origin });
  }
}
