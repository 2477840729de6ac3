import { type Block, HEADER, ORIGIN } from '../../records/block.js';
import { classify } from '../../records/classes.js';
import { BATCH_KEY } from '../../records/fields.js';
import { BLANK, isValue } from '../../values/cell.js';
import { formatDate } from '../../values/dates.js';
import type { Context } from '../context.js';
import { batchValues } from '../shared/batch-keys.js';

/** The column that numbers the batches in the order that the checker met them. */
export const BATCH_NUMBER = '#batchNumber';

export interface KnownBatch {
  key: string;
  payDate: number;
  frequency: number;
  isScheduled: boolean;
  /** The schedule's period, or else the latest among its details, since earlier ones are corrections. */
  begin: number;
  end: number;
  /** The number of its latest appearance. */
  number: number;
  first: Block;
}

/** The batches of one employer, and the rules between them. */
export class EmployerBatches {
  private readonly known = new Map<string, KnownBatch>();
  private readonly sent = new Set<string>();

  constructor(
    private readonly context: Context,
    private readonly names: readonly string[],
    private readonly onFailed: (key: string) => void,
  ) {}

  /** Passes the employer's details on, in the order that they came. */
  *noting(blocks: Iterable<Block>): Generator<Block> {
    this.known.clear();
    this.sent.clear();
    for (const block of blocks) {
      for (const row of classify(block, [BATCH_NUMBER, 'periodBegin', 'periodEnd']).firstRows) this.note(block, row);
      yield block;
    }
  }

  private note(block: Block, row: number): void {
    const { context } = this;
    const [payDate, frequency, begin, end, number] = [
      'payDate',
      'frequency',
      'periodBegin',
      'periodEnd',
      BATCH_NUMBER,
    ].map((name) => block.at(name, row));
    if (!['employer', ...BATCH_KEY].every((name) => isValue(block.at(name, row)))) return;
    const key = batchValues(block, row, this.names).join();
    const isScheduled = block.at('context', row) === context.spec.code('context', 'scheduled');
    const batch = this.known.get(key) ?? {
      key,
      payDate,
      frequency,
      isScheduled,
      begin: BLANK,
      end: BLANK,
      number,
      first: block.take(Int32Array.of(row)),
    };
    this.known.set(key, batch);
    if (isValue(begin) && isValue(end) && begin <= end && end > batch.end) {
      const [period = { begin, end }] = context.settings.of(block.at('employer', row)).schedule.on(payDate, frequency);
      Object.assign(batch, { begin: period.begin, end: period.end });
    }
    if (batch.number === number) return;
    batch.number = number;
    const place = batch.first.at(isValue(batch.first.at(HEADER, 0)) ? HEADER : ORIGIN, 0);
    context.reportBatch(
      'batch-repeated',
      block,
      row,
      `The batch of ${formatDate(payDate)} is also at ${context.describe(place, block.at(ORIGIN, row))}.`,
    );
  }

  /** Passes the employer's history on, after its details. */
  *notingHistory(blocks: Iterable<Block>): Generator<Block> {
    for (const block of blocks) {
      for (const row of classify(block, BATCH_KEY).firstRows) this.sent.add(batchValues(block, row, BATCH_KEY).join());
      yield block;
    }
    for (const { key, first, payDate } of this.sent.size > 0 ? this.known.values() : []) {
      if (!this.sent.has(batchValues(first, 0, BATCH_KEY).join())) continue;
      this.context.reportBatch(
        'batch-already-sent',
        first,
        0,
        `The history has a batch of ${formatDate(payDate)} with this frequency and context too.`,
        'payDate',
      );
      if (this.context.severityOf('batch-already-sent', first.at('employer', 0)) === 'error') this.onFailed(key);
    }
  }

  /** The batches that every regular employee of their frequency belongs in. */
  scheduled(): KnownBatch[] {
    return [...this.known.values()].filter(({ isScheduled, end }) => isScheduled && end !== BLANK);
  }
}
