import type { Block } from '../../../records/block.js';
import { EMPLOYEE_KEY } from '../../../records/column-names.js';
import { allWithin, sumOf, sumOfCells } from '../../../records/columns.js';
import { type FieldName, wordsFor } from '../../../records/fields.js';
import { BLANK, INVALID, isValue } from '../../../values/cell.js';
import { dollars } from '../../../values/cents.js';
import { quote } from '../../../values/identity.js';
import type { Input } from '../input.js';
import { isHelper, reportedFieldOf, type TableField } from './helper-fields.js';

/** What a row counts as in a total. The two add up for a voided deduction. */
export const ROW_CLASS = { deduction: 1, skipped: 2 } as const;
const CLASSES = 4;

/**
 * The ways in which a report may add up its rows, as a factor for each class. It may count the voided rows or not. Where
 * deductions stand in the column of the pay, it may give all the amounts, the pay, the net pay or the deductions.
 */
const WAYS_TO_ADD = [
  [1, 1],
  [1, 0],
  [1, -1],
  [0, 1],
].flatMap(([pay, other]) => [1, 0].map((skipped) => [pay, other, pay * skipped, other * skipped].map(BigInt)));

/** The rows so far: how many, and for each money field the sum of each class. */
interface Mark {
  count: number;
  sums: bigint[][];
}

const sumAt = ({ sums }: Mark, field: number, rowClass: number): bigint => sums[field]?.[rowClass] ?? 0n;

const memberIdsOf = (block: Block): Float64Array => block.cells(block.has(EMPLOYEE_KEY) ? EMPLOYEE_KEY : 'ssn');

interface Stated {
  line: number;
  /** Whether the row names a member, so that it may be that member's total. */
  isOfMember: boolean;
  amounts: number[];
}

const MOST_MARKS = 1000;

/** Checks a table's own totals and subtotals against the rows that were read. */
export class TableTotals {
  /** The columns of money, each with the words for it. */
  private readonly fields: { name: FieldName; words: string; reported: FieldName }[] = [];
  private readonly unreadable: boolean[] = [];
  private now: Mark;
  /** The start and the latest totals rows. Subtotals nest, so a total may count from any of them. */
  private readonly marks: Mark[];
  /** Where the rows of the latest member start. */
  private member: { id: number; mark: Mark };
  private readonly leading: Stated[] = [];
  private hasDeductions = false;

  constructor(private readonly input: Input) {
    this.now = { count: 0, sums: [] };
    this.marks = [this.now];
    this.member = { id: BLANK, mark: this.now };
  }

  /** Adds a column of money to those that are checked. Rows that are objects may bring one at any time. */
  watch(field: TableField, titles: readonly string[]): void {
    if (this.fields.some(({ name }) => name === field.name)) return;
    const words = isHelper(field)
      ? titles.map((title) => quote(title.trim())).join(' and ')
      : `the ${wordsFor(field.name)}`;
    this.fields.push({ name: field.name, words, reported: reportedFieldOf(field).name });
  }

  /** `classes` has each row's sum of `ROW_CLASS`. */
  add(block: Block, classes: Float64Array, from: number, to: number): void {
    if (to <= from) return;
    const ids = memberIdsOf(block);
    const id = ids[to - 1];
    let first = to - 1;
    while (first > from && ids[first - 1] === id) first--;
    if (first > from || id !== this.member.id) {
      this.sum(block, classes, from, first);
      this.member = { id, mark: this.now };
    }
    this.sum(block, classes, first, to);
  }

  private sum(block: Block, classes: Float64Array, from: number, to: number): void {
    // A short stretch is not worth a look at the whole block.
    const areAllPay = to - from > block.length / 2 && sumOfCells(classes, from, to) === 0;
    const sums = this.fields.map(({ name }, index) => {
      const cells = block.cells(name);
      const byClass = new Float64Array(CLASSES);
      const isPlain = areAllPay && allWithin(block, name, BLANK, Number.MAX_VALUE);
      if (isPlain) byClass[0] = sumOf(block, name, from, to);
      for (let row = from; row < to && !isPlain; row++) {
        if (isValue(cells[row])) byClass[classes[row] | 0] += cells[row];
        // A bad cell in a row that is left out has no finding, so it must not end the checking.
        else if (cells[row] === INVALID && classes[row] < ROW_CLASS.skipped) this.unreadable[index] = true;
      }
      this.hasDeductions ||= byClass[ROW_CLASS.deduction] !== 0;
      return Array.from(byClass, (sum, rowClass) => sumAt(this.now, index, rowClass) + BigInt(sum));
    });
    this.now = { count: this.now.count + to - from, sums };
  }

  private statedIn(block: Block, row: number): Stated {
    return {
      line: this.input.lineAt(block, row),
      isOfMember: isValue(block.at('ssn', row)) || isValue(block.at(EMPLOYEE_KEY, row)),
      amounts: this.fields.map(({ name }) => block.at(name, row)),
    };
  }

  private sumSince(since: Mark, index: number, factors = WAYS_TO_ADD[0]): bigint {
    return factors.reduce(
      (sum, factor, at) => sum + factor * (sumAt(this.now, index, at) - sumAt(since, index, at)),
      0n,
    );
  }

  /** The first field whose stated amount is not the sum since the mark, or -1. */
  private firstWrong({ amounts }: Stated, since: Mark): number {
    return amounts.findIndex((cents, index) => {
      if (!isValue(cents) || this.unreadable[index]) return false;
      const ways = this.hasDeductions && this.fields[index].name === 'wages' ? WAYS_TO_ADD : WAYS_TO_ADD.slice(0, 2);
      return ways.every((factors) => this.sumSince(since, index, factors) !== BigInt(cents));
    });
  }

  private startsOf({ isOfMember }: Stated): Mark[] {
    return isOfMember ? [...this.marks, this.member.mark] : this.marks;
  }

  /** Whether a row holds the sums of `fewest` or more rows. Without a label, a copy of one row could be another person. */
  isSum(block: Block, row: number, fewest: number): boolean {
    const stated = this.statedIn(block, row);
    return (
      stated.amounts.some((cents) => isValue(cents) && cents !== 0) &&
      this.startsOf(stated).some((mark) => this.now.count - mark.count >= fewest && this.firstWrong(stated, mark) < 0)
    );
  }

  /** Whether a row has the employee number or SSN of the member before it. */
  repeatsMember(block: Block, row: number): boolean {
    return isValue(this.member.id) && memberIdsOf(block)[row] === this.member.id;
  }

  /** Returns false if the row gives no sum to check. */
  check(block: Block, row: number): boolean {
    const stated = this.statedIn(block, row);
    if (stated.amounts.every((cents) => !isValue(cents))) return false;
    if (this.now.count === 0 && this.leading.length < MOST_MARKS) this.leading.push({ ...stated, isOfMember: false });
    else this.compare(stated);
    return true;
  }

  private compare(stated: Stated): void {
    const { now, marks } = this;
    const starts = this.startsOf(stated);
    if (starts.every((mark) => this.firstWrong(stated, mark) >= 0)) {
      const since = starts.filter(({ count }) => count < now.count).pop() ?? marks[0];
      const wrong = this.firstWrong(stated, since);
      const { words, reported } = this.fields[wrong];
      const [given, sum] = [BigInt(stated.amounts[wrong]), this.sumSince(since, wrong)];
      const soFar = since.count > 0 ? `, and all so far to ${dollars(this.sumSince(marks[0], wrong))}` : '';
      const message = `The totals row gives ${dollars(given)} for ${words}, but its rows add up to ${dollars(sum)}${soFar}. The difference is ${dollars(given - sum)}.`;
      if (this.input.report(stated.line, { rule: 'totals-mismatch', message, field: reported }))
        this.input.markCutShort();
    }
    if (marks.push(now) > MOST_MARKS) marks.splice(1, 1);
  }

  /** A totals row above the data can be checked only now. */
  end(): void {
    for (const stated of this.leading) this.compare(stated);
  }
}
