// The views that are for reading.
import { type Block, HEADER, ORIGIN } from '../../records/block.js';
import { batchStarts } from '../../records/classes.js';
import type { FieldName } from '../../records/fields.js';
import { addMoney, type Money } from '../../records/money.js';
import { lineOf } from '../../records/sources.js';
import { BatchAdder, type BatchSums } from '../../report/batch-sums.js';
import { addShare, type EmployerShare } from '../../report/employer-share.js';
import { batchTotalsOf, remitOf } from '../../report/tally.js';
import type { Settings } from '../../settings/config/settings.js';
import { holdsValue } from '../../settings/spec/layout.js';
import type { Spec } from '../../settings/spec/spec.js';
import type { Context } from '../../stages/context.js';
import { dollars, withThousands } from '../../values/cents.js';
import { plural } from '../../values/words.js';
import { readableValue, safeText } from '../readable.js';
import { TextTable } from './text-table.js';

/** Turns rows into text as they pass. */
export interface View {
  /** Bytes are good until the next call. */
  push(block: Block): string | Buffer;
  end(hasErrors: boolean): string;
}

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

/** Each batch's header, then its details. The Enrollment tail is left out, since it holds personal details. */
export class TableView implements View {
  private batch?: { key: string; table: TextTable };

  constructor(private readonly context: Context) {}

  push(block: Block): string {
    const { spec, sources } = this.context;
    const layout = spec.layouts[block.kind];
    const names = layout.batchKey;
    const fields = layout.detail.fields.filter(holdsValue);
    const starts = batchStarts(block, names);
    let text = '';
    for (const [index, from] of starts.entries()) {
      const key = block.valuesAt(from, [HEADER, ...names]).join();
      if (key !== this.batch?.key) {
        const values = layout.batchFields.map((field) => readableValue(spec, block, field, from));
        const file = sources.at(block.at(ORIGIN, from))?.name;
        text += `${this.batch ? `${this.end()}\n` : ''}${values.join(' ').trim()}${file ? ` (${safeText(file)})` : ''}\n`;
        const columns = fields.map(({ name, type }) => ({ title: name, isNumber: type === 'amount' }));
        this.batch = { key, table: new TextTable([{ title: 'line', isNumber: true }, ...columns]) };
      }
      for (let row = from; row < (starts[index + 1] ?? block.length); row++) {
        const line = String(lineOf(block.at(ORIGIN, row)));
        this.batch.table.add([line, ...fields.map((field) => readableValue(spec, block, field, row))]);
      }
      text += this.batch.table.take();
    }
    return text;
  }

  end(): string {
    return this.batch?.table.end() ?? '';
  }
}
