import { BATCH_NUMBER, type Block, HEADER, ORIGIN } from '../../records/block.js';
import { classify } from '../../records/classes.js';
import { BATCH_KEY, type FieldName } from '../../records/fields.js';
import { BLANK, isValue } from '../../values/cell.js';
import { addMonths, formatDate, monthOf } from '../../values/dates.js';
import type { Context } from '../context.js';
import { batchOriginOf } from '../shared/batch-contents.js';

export interface KnownBatch {
  key: string;
  payDate: number;
  frequency: number;
  isScheduled: boolean;
  /** The period from the schedule. Without one, the latest period among the details, as earlier ones are corrections. */
  begin: number;
  end: number;
  /** The number of its latest appearance. */
  number: number;
  first: Block;
}

/** The batches of one employer, and the rules between them. */
export class EmployerBatches {
  private readonly known = new Map<string, KnownBatch>();
  /** The headers of each batch in the history. */
  private readonly sent = new Map<string, Set<number>>();
  /** The months that the details or the history have a pay date in. */
  private readonly months = new Set<number>();
  /** By the last day of each period, a pay date that has it. */
  private readonly payDateOfPeriod = new Map<number, number>();
  /** Whether two pay dates have a period in common. Otherwise no batch can repeat another's pay. */
  sharePeriod = false;

  constructor(
    private readonly context: Context,
    private readonly names: readonly FieldName[],
    private readonly onFailed: (key: string) => void,
  ) {}

  /** Passes the employer's details on, in the order that they came. */
  *notingDetails(blocks: Iterable<Block>): Generator<Block> {
    for (const each of [this.known, this.sent, this.months, this.payDateOfPeriod]) each.clear();
    this.sharePeriod = false;
    for (const block of blocks) {
      for (const row of classify(block, [BATCH_NUMBER, 'periodBegin', 'periodEnd']).firstRows) this.note(block, row);
      yield block;
    }
  }

  private notePayDate(block: Block, row: number): void {
    const [payDate, end] = [block.at('payDate', row), block.at('periodEnd', row)];
    if (!isValue(payDate)) return;
    this.months.add(monthOf(payDate));
    this.sharePeriod ||= (this.payDateOfPeriod.get(end) ?? payDate) !== payDate;
    this.payDateOfPeriod.set(end, payDate);
  }

  /** Whether the details and the history have every earlier month of a pay date's fiscal year. */
  readonly coverYearUpTo = (payDate: number): boolean => {
    const { spec } = this.context;
    let month = spec.firstMonthOf(spec.fiscalYearOf(payDate));
    while (month < monthOf(payDate) && this.months.has(month)) month = addMonths(month, 1);
    return month >= monthOf(payDate);
  };

  private note(block: Block, row: number): void {
    const { context } = this;
    this.notePayDate(block, row);
    const [payDate, frequency, number] = block.valuesAt(row, ['payDate', 'frequency', BATCH_NUMBER]);
    const [begin, end] = block.valuesAt(row, ['periodBegin', 'periodEnd']);
    if (!block.valuesAt(row, ['employer', ...BATCH_KEY]).every(isValue)) return;
    const key = block.valuesAt(row, this.names).join();
    const isScheduled = block.at('context', row) === context.spec.code('context', 'scheduled');
    const first = this.known.get(key)?.first ?? block.take(Int32Array.of(row));
    const fresh = { key, payDate, frequency, isScheduled, begin: BLANK, end: BLANK, number, first };
    const batch = this.known.get(key) ?? fresh;
    this.known.set(key, batch);
    if (isValue(begin) && isValue(end) && begin <= end && end > batch.end) {
      const [period = { begin, end }] = context.settings.of(block.at('employer', row)).schedule.on(payDate, frequency);
      Object.assign(batch, { begin: period.begin, end: period.end });
    }
    if (batch.number === number) return;
    batch.number = number;
    const place = batchOriginOf(batch.first);
    const message = `The batch of ${formatDate(payDate)} is also at ${context.sources.describe(place, block.at(ORIGIN, row))}.`;
    context.findings.atBatch(block, row, { rule: 'batch-repeated', message });
  }

  /** Passes the employer's history on, after its details. */
  *notingHistory(blocks: Iterable<Block>): Generator<Block> {
    for (const block of blocks) {
      for (const row of classify(block, [HEADER, ...BATCH_KEY, 'periodEnd']).firstRows) {
        const key = block.valuesAt(row, BATCH_KEY).join();
        this.sent.set(key, (this.sent.get(key) ?? new Set<number>()).add(block.at(HEADER, row)));
        this.notePayDate(block, row);
      }
      yield block;
    }
    for (const headers of this.sent.values()) if (headers.size > 1) this.context.coverage.repeatedInHistory++;
    for (const { key, first, payDate } of this.sent.size > 0 ? this.known.values() : []) {
      if (!this.sent.has(first.valuesAt(0, BATCH_KEY).join())) continue;
      const message = `The history has a batch of ${formatDate(payDate)} with this frequency and context too. The wages of both count toward the IRS limit.`;
      const problem = { rule: 'batch-already-sent', message, field: 'payDate' } as const;
      if (this.context.findings.atBatch(first, 0, problem)) this.onFailed(key);
    }
  }

  /** The batches that every regular employee of their frequency belongs in. */
  scheduled(): KnownBatch[] {
    return [...this.known.values()].filter(({ isScheduled, end }) => isScheduled && end !== BLANK);
  }
}
