import type { Block } from '../records/block.js';
import { moneyFields } from '../records/totals.js';
import { INVALID, isValue } from '../values/cell.js';
import { formatCents } from '../values/cents.js';
import type { Input } from './reader.js';

/** Checks a table's own totals and subtotals against the rows that were read. */
export class TableTotals {
  private readonly fields: string[];
  /** For each field, the running sum at the start and at each of the latest totals rows. */
  private readonly marks: bigint[][];
  private readonly sums: bigint[];
  private readonly unreadable: boolean[];
  private rowsSeen = false;
  private leading?: { line: number; stated: number[] };

  constructor(private readonly input: Input) {
    this.fields = moneyFields(input.context.spec.layouts[input.purpose.kind ?? 'contribution']).filter((name) =>
      input.source.fields.has(name),
    );
    this.marks = this.fields.map(() => [0n]);
    this.sums = this.fields.map(() => 0n);
    this.unreadable = this.fields.map(() => false);
  }

  add(block: Block, from: number, to: number): void {
    this.rowsSeen ||= to > from;
    for (const [index, name] of this.fields.entries()) {
      const cells = block.cells(name);
      let sum = 0;
      for (let row = from; row < to; row++) {
        if (isValue(cells[row])) sum += cells[row];
        else if (cells[row] === INVALID) this.unreadable[index] = true;
      }
      this.sums[index] += BigInt(sum);
    }
  }

  /** Whether a row without a label has amounts that are the sums so far, of more than one row. */
  isSum(block: Block, row: number): boolean {
    const stated = this.statedIn(block, row);
    return this.rowsSeen && stated.some((cents) => isValue(cents) && cents !== 0) && this.firstWrong(stated) < 0;
  }

  private statedIn(block: Block, row: number): number[] {
    return this.fields.map((name) => block.at(name, row));
  }

  private firstWrong(stated: number[]): number {
    return stated.findIndex(
      (cents, index) =>
        isValue(cents) && !this.unreadable[index] && !this.marks[index].includes(this.sums[index] - BigInt(cents)),
    );
  }

  check(block: Block, row: number): void {
    const total = { line: this.input.lineAt(block, row), stated: this.statedIn(block, row) };
    if (this.rowsSeen) this.compare(total);
    else this.leading = total;
  }

  private compare({ line, stated }: { line: number; stated: number[] }): void {
    const wrong = this.firstWrong(stated);
    if (wrong >= 0) {
      const message = `The totals row gives ${formatCents(stated[wrong])} for ${this.fields[wrong]}, but the rows add up to ${formatCents(this.sums[wrong])}.`;
      if (this.input.report('totals-mismatch', line, message, this.fields[wrong])) this.input.source.isCutShort = true;
    }
    // Subtotals nest, so a total may count from any earlier one.
    for (const [index, marks] of this.marks.entries()) if (marks.push(this.sums[index]) > 1000) marks.splice(1, 1);
  }

  /** A totals row above the data can be checked only now. */
  end(): void {
    if (this.leading) this.compare(this.leading);
  }
}
