import type { Block } from '../records/block.js';
import { areEqual } from '../records/cells-map.js';
import { batchStarts } from '../records/classes.js';
import { HEADER } from '../records/column-names.js';
import { sumOf } from '../records/columns.js';
import { BATCH_KEY, type FileKind } from '../records/fields.js';
import { addMoney, type Money } from '../records/money.js';
import type { Settings } from '../settings/config/settings.js';
import type { Spec } from '../settings/spec/spec.js';
import { addShare, type EmployerShare, employerRatesOf, shareOfRows } from './employer-share.js';

/** The sums of one batch. */
export interface BatchSums {
  /** Equal for all the parts of one batch. */
  key: number[];
  kind: FileKind;
  employer: number;
  payDate: number;
  frequency: number;
  context: number;
  details: number;
  money: Money;
  /** Only if the configuration has employer rates. */
  share?: EmployerShare;
}

/** The sums of each batch in one block. A worker sends them, and flat numbers cross far faster than objects. */
export interface BlockSums {
  kind: FileKind;
  /** For each batch: its header's origin and values, its number of details, and its money. */
  numbers: Float64Array;
  shares?: EmployerShare[];
}

export function sumsOfBlock(settings: Settings, block: Block): BlockSums {
  const { batchKey, money } = settings.spec.layouts[block.kind];
  const starts = batchStarts(block, batchKey);
  const endOf = (index: number): number => starts[index + 1] ?? block.length;
  const keyNames = [HEADER, ...batchKey] as const;
  const width = keyNames.length + 1 + money.length;
  const numbers = new Float64Array(starts.length * width);
  for (let index = 0, at = 0; index < starts.length; index++) {
    for (const name of keyNames) numbers[at++] = block.at(name, starts[index]);
    numbers[at++] = endOf(index) - starts[index];
    for (const name of money) numbers[at++] = sumOf(block, name, starts[index], endOf(index));
  }
  const rates =
    block.kind === 'contribution' && settings.hasEmployerRates ? employerRatesOf(settings, block) : undefined;
  const shares = rates && starts.map((from, index) => shareOfRows(block, rates, from, endOf(index)));
  return { kind: block.kind, numbers, shares };
}

export function batchesOf(spec: Spec, { kind, numbers, shares }: BlockSums): BatchSums[] {
  const layout = spec.layouts[kind];
  const [employerAt, payDateAt, frequencyAt, contextAt] = (['employer', ...BATCH_KEY] as const).map((name) =>
    layout.batchKey.indexOf(name),
  );
  const valueAt = (key: number[], place: number): number => (place < 0 ? Number.NaN : key[place + 1]);
  const batches: BatchSums[] = [];
  for (let at = 0; at < numbers.length; ) {
    const key: number[] = [];
    while (key.length <= layout.batchKey.length) key.push(numbers[at++]);
    const details = numbers[at++];
    const money: Money = {};
    for (const name of layout.money) money[name] = BigInt(numbers[at++]);
    batches.push({
      key,
      kind,
      employer: valueAt(key, employerAt),
      payDate: valueAt(key, payDateAt),
      frequency: valueAt(key, frequencyAt),
      context: valueAt(key, contextAt),
      details,
      money,
      share: shares?.[batches.length],
    });
  }
  return batches;
}

/** Adds up the details of each batch as they pass. */
export class BatchAdder {
  private open?: BatchSums;

  constructor(
    private readonly settings: Settings,
    private readonly onBatch: (sums: BatchSums) => void,
  ) {}

  add(block: Block): void {
    for (const sums of batchesOf(this.settings.spec, sumsOfBlock(this.settings, block))) this.addSums(sums);
  }

  /** Adds a batch, or a part of one, that has been summed already. */
  addSums(sums: BatchSums): void {
    if (this.open && areEqual(sums.key, this.open.key)) {
      this.open.details += sums.details;
      addMoney(this.open.money, sums.money);
      if (this.open.share && sums.share) addShare(this.open.share, sums.share);
    } else {
      this.end();
      this.open = sums;
    }
  }

  end(): void {
    if (this.open) this.onBatch(this.open);
    this.open = undefined;
  }
}
