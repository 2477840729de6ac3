import type { Block } from '../../../records/block.js';
import type { FieldName } from '../../../records/fields.js';
import { wordsFor } from '../../../records/fields.js';
import { BLANK, INVALID, isValue } from '../../../values/cell.js';
import { dollars } from '../../../values/cents.js';
import type { Input } from '../input.js';

/** The rows so far: how many, and the sum of each money field. */
interface Mark {
  count: number;
  sums: bigint[];
}

interface Stated {
  line: number;
  amounts: number[];
}

const MOST_MARKS = 1000;

/** Checks a table's own totals and subtotals against the rows that were read. */
export class TableTotals {
  private readonly fields: FieldName[];
  private readonly unreadable: boolean[];
  private now: Mark;
  /** The start and the latest totals rows. Subtotals nest, so a total may count from any of them. */
  private readonly marks: Mark[];
  /** Where the rows of the latest member start. */
  private member: { ssn: number; mark: Mark };
  private readonly leading: Stated[] = [];

  constructor(private readonly input: Input) {
    const { money } = input.context.spec.layouts[input.purpose.kind ?? 'contribution'];
    this.fields = money.filter((name) => input.source.fields.has(name));
    this.unreadable = this.fields.map(() => false);
    this.now = { count: 0, sums: this.fields.map(() => 0n) };
    this.marks = [this.now];
    this.member = { ssn: BLANK, mark: this.now };
  }

  add(block: Block, from: number, to: number): void {
    if (to <= from) return;
    const ssns = block.cells('ssn');
    const ssn = ssns[to - 1];
    let first = to - 1;
    while (first > from && ssns[first - 1] === ssn) first--;
    if (first > from || ssn !== this.member.ssn) {
      this.sum(block, from, first);
      this.member = { ssn, mark: this.now };
    }
    this.sum(block, first, to);
  }

  private sum(block: Block, from: number, to: number): void {
    const sums = this.fields.map((name, index) => {
      const cells = block.cells(name);
      let sum = 0;
      for (let row = from; row < to; row++) {
        if (isValue(cells[row])) sum += cells[row];
        else if (cells[row] === INVALID) this.unreadable[index] = true;
      }
      return this.now.sums[index] + BigInt(sum);
    });
    this.now = { count: this.now.count + to - from, sums };
  }

  private statedIn(block: Block, row: number): Stated {
    return { line: this.input.lineAt(block, row), amounts: this.fields.map((name) => block.at(name, row)) };
  }

  /** The first field whose stated amount is not the sum since the mark, or -1. */
  private firstWrong({ amounts }: Stated, since: Mark): number {
    return amounts.findIndex(
      (cents, index) =>
        isValue(cents) && !this.unreadable[index] && this.now.sums[index] - since.sums[index] !== BigInt(cents),
    );
  }

  /** Whether a row without a label holds the sums of two or more rows. A copy of one row could be another person. */
  isSum(block: Block, row: number): boolean {
    const stated = this.statedIn(block, row);
    return (
      stated.amounts.some((cents) => isValue(cents) && cents !== 0) &&
      this.marks.some((mark) => this.now.count - mark.count > 1 && this.firstWrong(stated, mark) < 0)
    );
  }

  /** Returns false if the row gives no sum to check. */
  check(block: Block, row: number): boolean {
    const stated = this.statedIn(block, row);
    if (stated.amounts.every((cents) => !isValue(cents))) return false;
    if (this.now.count === 0 && this.leading.length < MOST_MARKS) this.leading.push(stated);
    else this.compare(stated, isValue(block.at('ssn', row)));
    return true;
  }

  private compare(stated: Stated, isOfMember = false): void {
    const { now, marks } = this;
    const starts = isOfMember ? [...marks, this.member.mark] : marks;
    if (starts.every((mark) => this.firstWrong(stated, mark) >= 0)) {
      const since = starts.filter(({ count }) => count < now.count).pop() ?? marks[0];
      const wrong = this.firstWrong(stated, since);
      const sums = `${dollars(now.sums[wrong] - since.sums[wrong])}${since.count > 0 ? `, and all so far to ${dollars(now.sums[wrong])}` : ''}`;
      const message = `The totals row gives ${dollars(stated.amounts[wrong])} for the ${wordsFor(this.fields[wrong])}, but its rows add up to ${sums}. The difference is ${dollars(BigInt(stated.amounts[wrong]) - now.sums[wrong] + since.sums[wrong])}.`;
      if (this.input.report(stated.line, { rule: 'totals-mismatch', message, field: this.fields[wrong] }))
        this.input.markCutShort();
    }
    if (marks.push(now) > MOST_MARKS) marks.splice(1, 1);
  }

  /** A totals row above the data can be checked only now. */
  end(): void {
    for (const stated of this.leading) this.compare(stated);
  }
}
