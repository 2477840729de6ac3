import type { Block } from '../../../records/block.js';
import { EMPLOYEE_KEY } from '../../../records/column-names.js';
import type { FieldName } from '../../../records/fields.js';
import type { Input } from '../input.js';

/** Rows that are left out for another reason than a void may be many, so they may fill only half of this. */
const MOST_REMEMBERED = 20_000;

/** The pay of a row, or the deduction of a row that has a deduction's pay code. */
export interface Amount {
  field: FieldName;
  cents: number;
}

interface Payments {
  /** How many payments of this size are left out, less the reversals that are. */
  skipped: number;
  voidReversalLine?: number;
  keptReversalLine?: number;
}

/** Some registers mark only one of a voided check and its reversal. Leaving out one of the two would change the money. */
export class VoidPairs {
  private readonly bySize = new Map<string, Payments>();

  constructor(private readonly input: Input) {}

  private paymentsOf(block: Block, row: number, { field, cents }: Amount, room = MOST_REMEMBERED): Payments {
    const key = `${block.valuesAt(row, ['ssn', 'pid', EMPLOYEE_KEY])} ${field} ${Math.abs(cents)}`;
    const payments = this.bySize.get(key) ?? { skipped: 0 };
    if (this.bySize.size < room) this.bySize.set(key, payments);
    return payments;
  }

  noteSkipped(block: Block, row: number, amount: Amount, isVoid: boolean): void {
    const payments = this.paymentsOf(block, row, amount, isVoid ? MOST_REMEMBERED : MOST_REMEMBERED / 2);
    payments.skipped += Math.sign(amount.cents);
    if (isVoid && amount.cents < 0) payments.voidReversalLine = this.input.lineAt(block, row);
  }

  noteKeptDecrease(block: Block, row: number, amount: Amount): void {
    this.paymentsOf(block, row, amount).keptReversalLine = this.input.lineAt(block, row);
  }

  end(): void {
    for (const { skipped, voidReversalLine, keptReversalLine } of this.bySize.values()) {
      if (skipped < 0 && voidReversalLine !== undefined) {
        const message =
          'This row reverses a payment and is left out as void, but the payment is kept, so it is still reported.';
        this.input.report(voidReversalLine, { rule: 'void-unpaired', message });
      } else if (skipped > 0 && keptReversalLine !== undefined) {
        const message = 'This row reverses a payment that is already left out, so the money is subtracted twice.';
        this.input.report(keptReversalLine, { rule: 'void-unpaired', message });
      }
    }
  }
}
