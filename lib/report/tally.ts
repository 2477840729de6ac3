import type { Block } from '../records/block.js';
import type { FieldName, FileKind } from '../records/fields.js';
import { addMoney, type Money, moneyOfBlock } from '../records/money.js';
import type { Settings } from '../settings/config/settings.js';
import type { Spec } from '../settings/spec/spec.js';
import { EmployerEnd } from '../stages/employer-end.js';
import { isValue } from '../values/cell.js';
import { formatCents } from '../values/cents.js';
import { employerText } from '../values/codes.js';
import { formatDate, monthOf } from '../values/dates.js';
import { BatchAdder, type BatchSums } from './batch-sums.js';
import { addShare, type EmployerShare } from './employer-share.js';
import type { Amounts, BatchTotals, Report } from './report.js';

const MOST_BATCHES_LISTED = 10_000;
const AMOUNT_NAMES = ['wages', 'contribution', 'excessWages', 'rsa1'] as const;

export function amountsOf(spec: Spec, money: Money): Amounts {
  const amounts: Partial<Record<FieldName, string>> = {};
  for (const names of [AMOUNT_NAMES, spec.layouts.contribution.money])
    for (const name of names) amounts[name] ??= formatCents(money[name] ?? 0n);
  return amounts as Amounts;
}

/** What the employer has withheld from its members. */
export function remitOf(spec: Spec, money: Money): bigint {
  const withheld = spec.layouts.contribution.detail.fields.filter(({ kind }) => kind === 'withheld');
  return withheld.reduce((sum, { name }) => sum + (money[name] ?? 0n), 0n);
}

const shareField = (share?: EmployerShare): { employerShare?: string } =>
  share?.cents === undefined ? {} : { employerShare: formatCents(share.cents) };

export function batchTotalsOf(spec: Spec, sums: BatchSums): BatchTotals {
  const { kind, employer, payDate, frequency, context, details, money } = sums;
  return {
    kind,
    employer: isValue(employer) ? employerText(employer) : undefined,
    payDate: isValue(payDate) ? formatDate(payDate) : undefined,
    frequency: isValue(frequency) ? spec.nameOf('frequency', frequency) : undefined,
    context: isValue(context) ? spec.nameOf('context', context) : undefined,
    details,
    ...amountsOf(spec, money),
    remit: formatCents(remitOf(spec, money)),
    ...shareField(sums.share),
  };
}

/** The totals of a run. */
export class Tally {
  readonly money: Money = {};
  readonly moneyIn: Money = {};
  /** What `money` must come to. */
  readonly moneyDue: Money = {};
  readonly share: EmployerShare = { unrated: 0 };
  readonly kinds = new Set<FileKind>();
  /** The months in which each employer has a batch. Enrollment batches have none. */
  readonly monthsByEmployer = new Map<number, number[]>();
  batches = 0;
  private members = 0;
  private details = 0;
  readonly adder: BatchAdder;
  private readonly listed: BatchSums[] = [];
  private readonly byPayDate = new Map<number, bigint>();

  private readonly spec: Spec;

  constructor(settings: Settings) {
    this.spec = settings.spec;
    this.adder = new BatchAdder(settings, (sums) => this.count(sums));
  }

  add(item: Block | EmployerEnd): void {
    if (item instanceof EmployerEnd) {
      addMoney(this.moneyIn, item.moneyIn);
      addMoney(this.moneyDue, item.moneyDue);
      this.members += item.members;
      return;
    }
    this.adder.add(item);
    // No mapper has counted the money of these rows.
    if (!item.passed.mapper) addMoney(this.moneyDue, moneyOfBlock(item, this.spec.layouts[item.kind].money));
  }

  private count(sums: BatchSums): void {
    this.batches++;
    this.details += sums.details;
    this.kinds.add(sums.kind);
    addMoney(this.money, sums.money);
    if (sums.share) addShare(this.share, sums.share);
    if (this.listed.length < MOST_BATCHES_LISTED) this.listed.push(sums);
    if (isValue(sums.employer)) this.noteMonth(sums);
    if (isValue(sums.payDate))
      this.byPayDate.set(sums.payDate, (this.byPayDate.get(sums.payDate) ?? 0n) + (sums.money.contribution ?? 0n));
  }

  private noteMonth({ employer, payDate }: BatchSums): void {
    const months = this.monthsByEmployer.get(employer);
    if (!months) this.monthsByEmployer.set(employer, isValue(payDate) ? [monthOf(payDate)] : []);
    else if (isValue(payDate) && !months.includes(monthOf(payDate))) months.push(monthOf(payDate));
  }

  /** Counts the batch that is still open. */
  end(): void {
    this.adder.end();
  }

  result(): Pick<Report, 'totals' | 'batches' | 'payDates'> {
    this.end();
    const { spec, batches, details, members } = this;
    return {
      totals: { batches, details, members, ...amountsOf(spec, this.money), ...shareField(this.share) },
      batches: this.listed.map((sums) => batchTotalsOf(spec, sums)),
      payDates: [...this.byPayDate]
        .sort(([a], [b]) => a - b)
        .map(([date, cents]) => ({ payDate: formatDate(date), contribution: formatCents(cents) })),
    };
  }
}
