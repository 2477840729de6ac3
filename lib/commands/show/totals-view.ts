import type { Block } from '../../records/block.js';
import type { FieldName } from '../../records/fields.js';
import { addMoney, type Money } from '../../records/money.js';
import { BatchAdder, type BatchSums } from '../../report/batch-sums.js';
import { addShare, type EmployerShare } from '../../report/employer-share.js';
import { batchTotalsOf, remitOf } from '../../report/tally.js';
import type { Settings } from '../../settings/config/settings.js';
import type { Spec } from '../../settings/spec/spec.js';
import { dollars, withThousands } from '../../values/cents.js';
import { plural } from '../../values/words.js';
import { TextTable } from './text-table.js';
import type { View } from './view.js';

const MONEY_TITLES: Record<string, string> = {
  wages: 'Wages',
  contribution: 'Contributions',
  excessWages: 'Excess wages',
  rsa1: 'RSA-1',
};
const REMIT_NOTE = "To remit: the members' contributions plus RSA-1. The employer's own share is in no ESS file.";

/** A line for each batch, and one for all. */
export class TotalsView implements View {
  private readonly table: TextTable;
  private readonly adder: BatchAdder;
  private readonly amounts: readonly FieldName[];
  private readonly total = { batches: 0, details: 0, money: {} as Money };
  private readonly spec: Spec;
  private readonly share: EmployerShare = { unrated: 0 };

  constructor(settings: Settings) {
    this.spec = settings.spec;
    this.amounts = settings.spec.layouts.contribution.money;
    this.adder = new BatchAdder(settings, (sums) => this.addBatch(sums));
    const numbers = ['Details', ...this.amounts.map((name) => MONEY_TITLES[name] ?? name), 'To remit'];
    this.table = new TextTable([
      ...['Employer', 'File', 'Pay date', 'Frequency', 'Context'].map((title) => ({ title })),
      ...numbers.map((title) => ({ title, isNumber: true })),
    ]);
  }

  private addRow(labels: string[], { details, money }: Pick<BatchSums, 'details' | 'money'>): void {
    const sums = [...this.amounts.map((name) => money[name] ?? 0n), remitOf(this.spec, money)];
    const amounts = sums.map((cents) => ('contribution' in money ? dollars(cents) : ''));
    this.table.add([...labels, withThousands(details), ...amounts]);
  }

  private addBatch(sums: BatchSums): void {
    const { employer = '?', payDate = '?', frequency = '?', context = '?' } = batchTotalsOf(this.spec, sums);
    const labels = sums.kind === 'enrollment' ? ['enrollment', '', '', ''] : ['', payDate, frequency, context];
    this.addRow([employer, ...labels], sums);
    this.total.batches++;
    this.total.details += sums.details;
    addMoney(this.total.money, sums.money);
    if (sums.share) addShare(this.share, sums.share);
  }

  push(block: Block): string {
    this.adder.add(block);
    return this.table.take();
  }

  end(hasErrors: boolean): string {
    const { total } = this;
    this.adder.end();
    if (total.batches > 1) this.addRow(['Total', '', '', '', ''], total);
    if (!('contribution' in total.money)) return this.table.end();
    const warning = hasErrors ? 'The input has errors, so do not rely on these totals.\n' : '';
    const { cents, unrated } = this.share;
    const gap =
      unrated > 0 ? ` It leaves out ${plural(unrated, 'detail')} whose group has no single employerRate.` : '';
    const share =
      cents === undefined ? '' : `The employer's share is ${dollars(cents)}, an estimate of RSA's invoice.${gap}\n`;
    return `${this.table.end()}\n${REMIT_NOTE}\n${share}${warning}`;
  }
}
