// Most employers are small, and each step has a cost for every block. So small employers go through the mapper and the
// checker together, as a pack. They have the same settings, and their members have different keys.

import { BLOCK_ROWS } from '../../records/block.js';
import { MOST_EMPLOYERS_TOGETHER, MOST_PID_DIGITS_TOGETHER } from '../../records/members.js';
import { isValue } from '../../values/cell.js';
import type { Context } from '../context.js';

/** One employer of any size, or several small ones. */
export class Pack {
  readonly employers: number[] = [];
  /** Their rows, with long texts counted as further rows. */
  weight = 0;

  constructor(private readonly context: Context) {}

  hasRoomFor(employer: number, weight: number): boolean {
    const { employers } = this;
    const { settings, spec } = this.context;
    if (employers.length === 0) return true;
    if (this.weight + weight > BLOCK_ROWS || employers.length === MOST_EMPLOYERS_TOGETHER) return false;
    if (!isValue(employer) || !isValue(employers[0]) || settings.of(employer) !== settings.of(employers[0]))
      return false;
    return spec.pidDigits <= MOST_PID_DIGITS_TOGETHER;
  }

  add(employer: number, weight: number): void {
    this.employers.push(employer);
    this.weight += weight;
  }
}

/** The employers in packs, in the same order. */
export function* inPacks(
  context: Context,
  employers: Iterable<number>,
  weightOf: (employer: number) => number,
  mayShare: (employer: number) => boolean = () => true,
): Generator<Pack> {
  let pack = new Pack(context);
  for (const employer of employers) {
    const [first, weight] = [pack.employers.at(0), weightOf(employer)];
    if (first !== undefined && !(mayShare(first) && mayShare(employer) && pack.hasRoomFor(employer, weight))) {
      yield pack;
      pack = new Pack(context);
    }
    pack.add(employer, weight);
  }
  if (pack.employers.length > 0) yield pack;
}
