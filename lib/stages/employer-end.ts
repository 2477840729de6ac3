import type { Money } from '../records/money.js';
import type { Lineage } from './shared/lineage.js';

/** Follows the last row of an employer, or of a pack of small ones, with figures that the rows do not show. */
export class EmployerEnd {
  /** The money in its input, with what was estimated or taken from a default. */
  readonly moneyIn: Money;
  /** The money that must reach the encoder. It differs from `moneyIn` if a user's stage has changed the details. */
  readonly moneyDue: Money;
  readonly members: number;
  /** Set only under `keepGoing` or `rejects`, which need to know the batches that an error affects. */
  readonly lineage?: Lineage;

  constructor({ moneyIn = {}, moneyDue = moneyIn, members = 0, lineage }: Partial<EmployerEnd> = {}) {
    this.moneyIn = moneyIn;
    this.moneyDue = moneyDue;
    this.members = members;
    this.lineage = lineage;
  }
}
