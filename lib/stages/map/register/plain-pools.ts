// Most pools are a few payments of one group. Their contributions are shared here, with nothing allocated for a pool.
// `shareCents` defines the shares.

import { newCells } from '../../../records/arena.js';
import type { Block } from '../../../records/block.js';
import { INVALID, isValue } from '../../../values/cell.js';

/** Below this, a quotient that is rounded down is exact in a double. */
const LARGEST_PRODUCT = 2 ** 52;

export class PlainPools {
  private readonly groups: Float64Array;
  private readonly reasons: Float64Array;
  private readonly wages: Float64Array;
  private readonly contributions: Float64Array;
  /** For each row of the pool at hand, first its weight and then its remainder. */
  private readonly parts: Float64Array;

  /** Gives the details a column of contributions of their own, which `share` changes. */
  constructor(
    details: Block,
    private readonly nonPensionable: readonly number[],
  ) {
    this.groups = details.cells('group');
    this.reasons = details.cells('reason');
    this.wages = details.cells('wages');
    this.contributions = details.edit('contribution');
    this.parts = newCells(details.length);
  }

  /** Takes the first `count` of `rows`. Returns false, and changes nothing, if the pool is not plain. */
  share(rows: Int32Array, count: number): boolean {
    const { groups, reasons, wages, contributions, parts } = this;
    let total = 0;
    let sum = 0;
    for (let index = 0; index < count; index++) {
      const row = rows[index];
      if (groups[row] !== groups[rows[0]] || reasons[row] === INVALID || wages[row] < 0) return false;
      parts[index] = this.nonPensionable.includes(reasons[row]) ? 0 : wages[row];
      sum += parts[index];
      total += contributions[row];
    }
    if (!isValue(total) || total < 0 || sum === 0 || !(total * sum < LARGEST_PRODUCT)) return false;
    let spareCents = total;
    for (let index = 0; index < count; index++) {
      const share = Math.floor((total * parts[index]) / sum);
      parts[index] = total * parts[index] - share * sum;
      contributions[rows[index]] = share;
      spareCents -= share;
    }
    for (; spareCents > 0; spareCents--) {
      let largest = 0;
      for (let index = 1; index < count; index++) if (parts[index] > parts[largest]) largest = index;
      contributions[rows[largest]]++;
      parts[largest] = -1;
    }
    return true;
  }
}
