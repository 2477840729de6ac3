import { BATCH_NUMBER, type Block, HEADER, ORIGIN } from '../../records/block.js';
import { classify } from '../../records/classes.js';
import { BATCH_KEY, type FieldName } from '../../records/fields.js';
import { BLANK, isValue } from '../../values/cell.js';
import { formatDate } from '../../values/dates.js';
import type { Context } from '../context.js';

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
  private readonly sent = new Set<string>();

  constructor(
    private readonly context: Context,
    private readonly names: readonly FieldName[],
    private readonly onFailed: (key: string) => void,
  ) {}

  /** Passes the employer's details on, in the order that they came. */
  *notingDetails(blocks: Iterable<Block>): Generator<Block> {
    this.known.clear();
    this.sent.clear();
    for (const block of blocks) {
      for (const row of classify(block, [BATCH_NUMBER, 'periodBegin', 'periodEnd']).firstRows) this.note(block, row);
      yield block;
    }
  }

  private note(block: Block, row: number): void {
    const { context } = this;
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
    const place = batch.first.at(isValue(batch.first.at(HEADER, 0)) ? HEADER : ORIGIN, 0);
    const message = `The batch of ${formatDate(payDate)} is also at ${context.sources.describe(place, block.at(ORIGIN, row))}.`;
    context.findings.atBatch(block, row, { rule: 'batch-repeated', message });
  }

  /** Passes the employer's history on, after its details. */
  *notingHistory(blocks: Iterable<Block>): Generator<Block> {
    for (const block of blocks) {
      for (const row of classify(block, BATCH_KEY).firstRows) this.sent.add(block.valuesAt(row, BATCH_KEY).join());
      yield block;
    }
    for (const { key, first, payDate } of this.sent.size > 0 ? this.known.values() : []) {
      if (!this.sent.has(first.valuesAt(0, BATCH_KEY).join())) continue;
      const message = `The history has a batch of ${formatDate(payDate)} with this frequency and context too.`;
      const problem = { rule: 'batch-already-sent', message, field: 'payDate' } as const;
      if (this.context.findings.atBatch(first, 0, problem)) this.onFailed(key);
    }
  }

  /** The batches that every regular employee of their frequency belongs in. */
  scheduled(): KnownBatch[] {
    return [...this.known.values()].filter(({ isScheduled, end }) => isScheduled && end !== BLANK);
  }
}
