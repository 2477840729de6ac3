import { type Block, UNMATCHED } from '../../../records/block.js';
import { classify, derive } from '../../../records/classes.js';
import { fillBlanks } from '../../../records/columns.js';
import { BLANK } from '../../../values/cell.js';

/** The months and pay dates of one employer's input, for the payroll rows that match no record and have none. */
export class InputDates {
  private readonly seen = new Map([
    ['month', new Set<number>()],
    ['payDate', new Set<number>()],
  ] as const);

  clear(): void {
    for (const values of this.seen.values()) values.clear();
  }

  note(input: Block): void {
    for (const [name, values] of this.seen) {
      if (values.size < 2) for (const row of classify(input, [name]).firstRows) values.add(input.at(name, row));
    }
  }

  /** An unmatched row takes the input's month or pay date only if the input has just one. */
  fillUnmatched(joined: Block): void {
    if (!joined.has(UNMATCHED)) return;
    for (const [name, values] of this.seen) {
      const [only] = values;
      const dateOf = (row: number): number => (joined.at(UNMATCHED, row) === 1 && values.size === 1 ? only : BLANK);
      fillBlanks(joined, name, derive(joined, [UNMATCHED], dateOf));
    }
  }
}
