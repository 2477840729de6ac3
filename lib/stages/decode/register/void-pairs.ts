import { type Block, EMPLOYEE_KEY } from '../../../records/block.js';
import type { Input } from '../input.js';

const MOST_REMEMBERED = 10_000;

interface Payments {
  /** How many payments of this size are left out as void, less the reversals that are. */
  skipped: number;
  skippedReversalLine?: number;
  keptReversalLine?: number;
}

/** Some registers mark only one of a voided check and its reversal. Leaving out one of the two would change the money. */
export class VoidPairs {
  private readonly bySize = new Map<string, Payments>();

  constructor(private readonly input: Input) {}

  private paymentsOf(block: Block, row: number, wages: number): Payments {
    const key = `${block.valuesAt(row, ['ssn', 'pid', EMPLOYEE_KEY])} ${Math.abs(wages)}`;
    const payments = this.bySize.get(key) ?? { skipped: 0 };
    if (this.bySize.size < MOST_REMEMBERED) this.bySize.set(key, payments);
    return payments;
  }

  noteVoid(block: Block, row: number, wages: number): void {
    const payments = this.paymentsOf(block, row, wages);
    payments.skipped += Math.sign(wages);
    if (wages < 0) payments.skippedReversalLine = this.input.lineAt(block, row);
  }

  noteKeptDecrease(block: Block, row: number, wages: number): void {
    this.paymentsOf(block, row, wages).keptReversalLine = this.input.lineAt(block, row);
  }

  end(): void {
    for (const { skipped, skippedReversalLine = 0, keptReversalLine } of this.bySize.values()) {
      if (skipped < 0) {
        const message = 'This row takes pay back and is left out as void, but the pay itself is not left out.';
        this.input.report(skippedReversalLine, { rule: 'void-unpaired', message });
      } else if (skipped > 0 && keptReversalLine !== undefined) {
        const message = 'This row takes back the pay of a row that is left out as void, so the pay comes off twice.';
        this.input.report(keptReversalLine, { rule: 'void-unpaired', message });
      }
    }
  }
}
