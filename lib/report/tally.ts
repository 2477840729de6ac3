import { type Block, HEADER } from '../records/block.js';
import { batchStarts } from '../records/classes.js';
import { sumOf } from '../records/columns.js';
import type { FileKind } from '../records/fields.js';
import type { Spec } from '../settings/spec/spec.js';
import {
  addMoney,
  batchFieldNames,
  batchValues,
  formatMoney,
  type Money,
  moneyFields,
} from '../stages/shared/batch-keys.js';
import { isValue } from '../values/cell.js';
import { formatCents } from '../values/cents.js';
import { codeText } from '../values/codes.js';
import { formatDate } from '../values/dates.js';
import type { Amounts, BatchTotals, Report } from './report.js';

const MOST_BATCHES_LISTED = 10_000;
const AMOUNT_NAMES = ['wages', 'contribution', 'excessWages', 'rsa1'];

/** The sums of one batch, as plain data that can come from a worker. */
export interface BatchSums {
  kind: FileKind;
  employer: number;
  payDate: number;
  frequency: number;
  context: number;
  details: number;
  money: Money;
}

/** Adds up the details of each batch as they pass. */
export class BatchAdder {
  private open?: { key: string; sums: BatchSums };

  constructor(
    private readonly spec: Spec,
    private readonly onBatch: (sums: BatchSums) => void,
  ) {}

  add(block: Block): void {
    const layout = this.spec.layouts[block.kind];
    const [names, amounts] = [batchFieldNames(layout), moneyFields(layout)];
    const starts = batchStarts(block, names);
    for (const [index, from] of starts.entries()) {
      const to = starts[index + 1] ?? block.length;
      const key = batchValues(block, from, [HEADER, ...names]).join();
      if (key !== this.open?.key) this.end();
      const [employer, payDate, frequency, context] = ['employer', 'payDate', 'frequency', 'context'].map((name) =>
        names.includes(name) ? block.at(name, from) : Number.NaN,
      );
      this.open ??= { key, sums: { kind: block.kind, employer, payDate, frequency, context, details: 0, money: {} } };
      const { sums } = this.open;
      sums.details += to - from;
      for (const name of amounts) sums.money[name] = (sums.money[name] ?? 0n) + BigInt(sumOf(block, name, from, to));
    }
  }

  end(): void {
    if (this.open) this.onBatch(this.open.sums);
    this.open = undefined;
  }
}

export function amountsOf(spec: Spec, money: Money): Amounts {
  return formatMoney(money, [...AMOUNT_NAMES, ...moneyFields(spec.layouts.contribution)]) as unknown as Amounts;
}

/** A spec may split RSA-1 into fields such as rsa1PreTax. */
export function remitOf(money: Money): bigint {
  return Object.entries(money).reduce(
    (sum, [name, cents]) => (name === 'contribution' || name.startsWith('rsa1') ? sum + cents : sum),
    0n,
  );
}

export function batchTotalsOf(
  spec: Spec,
  { kind, employer, payDate, frequency, context, details, money }: BatchSums,
): BatchTotals {
  return {
    kind,
    employer: isValue(employer) ? codeText(employer) : undefined,
    payDate: isValue(payDate) ? formatDate(payDate) : undefined,
    frequency: isValue(frequency) ? spec.nameOf('frequency', frequency) : undefined,
    context: isValue(context) ? spec.nameOf('context', context) : undefined,
    details,
    ...amountsOf(spec, money),
    remit: formatCents(remitOf(money)),
  };
}

/** The totals of a run. */
export class Tally {
  readonly money: Money = {};
  readonly kinds = new Set<FileKind>();
  batches = 0;
  private members = 0;
  private details = 0;
  private readonly listed: BatchSums[] = [];
  private readonly byPayDate = new Map<number, bigint>();

  constructor(private readonly spec: Spec) {}

  readonly add = (sums: BatchSums): void => {
    this.batches++;
    this.details += sums.details;
    this.kinds.add(sums.kind);
    addMoney(this.money, sums.money);
    if (this.listed.length < MOST_BATCHES_LISTED) this.listed.push(sums);
    if (isValue(sums.payDate))
      this.byPayDate.set(sums.payDate, (this.byPayDate.get(sums.payDate) ?? 0n) + sums.money.contribution);
  };

  addMembers(count: number): void {
    this.members += count;
  }

  result(): Pick<Report, 'totals' | 'batches' | 'payDates'> {
    const { spec, batches, details, members } = this;
    return {
      totals: { batches, details, members, ...amountsOf(spec, this.money) },
      batches: this.listed.map((sums) => batchTotalsOf(spec, sums)),
      payDates: [...this.byPayDate]
        .sort(([a], [b]) => a - b)
        .map(([date, cents]) => ({ payDate: formatDate(date), contribution: formatCents(cents) })),
    };
  }
}
