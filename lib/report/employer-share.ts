import type { Block } from '../records/block.js';
import { deriveCells } from '../records/classes.js';
import type { Settings } from '../settings/config/settings.js';
import { BLANK, orZero } from '../values/cell.js';
import { atRate } from '../values/rates.js';

/** The estimate of the employer's own share for some details. */
export interface EmployerShare {
  /** Undefined unless some detail's group has an `employerRate`. */
  cents?: bigint;
  /** The details that have a contribution, and no such rate. */
  unrated: number;
}

export function addShare(total: EmployerShare, { cents, unrated }: EmployerShare): void {
  if (cents !== undefined) total.cents = (total.cents ?? 0n) + cents;
  total.unrated += unrated;
}

/** Each row's rate. An ESS record has no classification, so its group must have one rate. */
export function employerRatesOf(settings: Settings, block: Block): Float64Array {
  return deriveCells(block, ['employer', 'group', 'classification', 'reason'], (row) => {
    const [own, group] = [settings.of(block.at('employer', row)), block.at('group', row)];
    const listed = own.groupOf(block.at('classification', row));
    const rate = listed?.code === group ? listed.employerRate : own.employerRateOfGroup.get(group);
    return rate !== undefined && settings.spec.nonPensionable.includes(block.at('reason', row)) ? 0 : (rate ?? BLANK);
  });
}

export function shareOfRows(block: Block, rates: Float64Array, from: number, to: number): EmployerShare {
  const [wages, contributions] = [block.cells('wages'), block.cells('contribution')];
  let [cents, rated, unrated] = [0, 0, 0];
  for (let row = from; row < to; row++) {
    if (rates[row] === BLANK) {
      if (orZero(contributions[row]) !== 0) unrated++;
    } else {
      cents += atRate(orZero(wages[row]), rates[row]);
      rated++;
    }
  }
  return { cents: rated > 0 ? BigInt(cents) : undefined, unrated };
}
