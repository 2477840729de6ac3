import { Block } from '../../records/block.js';
import { CellsMap } from '../../records/cells-map.js';
import { classify } from '../../records/classes.js';
import { BATCH_NUMBER, type ColumnName, HEADER, ORIGIN, PAYROLL_ORIGIN } from '../../records/column-names.js';
import { BATCH_KEY, type FieldName } from '../../records/fields.js';
import { BLANK, isValue } from '../../values/cell.js';
import { addMonths, formatDate, monthOf } from '../../values/dates.js';
import type { Context } from '../context.js';
import { batchOriginOf } from '../shared/batch-contents.js';

const PLACE = [HEADER, ORIGIN, PAYROLL_ORIGIN] as const;
const SENT_KEY = ['employer', ...BATCH_KEY] as const;
const NOTED = [...SENT_KEY, BATCH_NUMBER, 'periodBegin', 'periodEnd'] as const;

export interface KnownBatch {
  /** The values of its header. */
  key: number[];
  payDate: number;
  frequency: number;
  isScheduled: boolean;
  /** The scheduled period, or else the latest period among the details, since earlier ones are corrections. */
  begin: number;
  end: number;
  /** The `BATCH_NUMBER` of its latest appearance in the input. */
  number: number;
  /** Where its first row came from, in the columns of `PLACE`. */
  place: number[];
}

/** What the details and the history of one employer have shown. */
interface EmployerDates {
  batches: KnownBatch[];
  months: number[];
  /** By the last day of each period, a pay date that has it. */
  payDateOfPeriod: Map<number, number>;
}

/** The batches of a pack of employers, and the rules between them. */
export class EmployerBatches {
  private readonly known = new CellsMap<KnownBatch>();
  /** The headers of each batch in the history. */
  private readonly sent = new CellsMap<Set<number>>();
  private readonly byEmployer = new Map<number, EmployerDates>();
  /** The employers that pay one period on two pay dates. Only they can have sent the same pay twice. */
  readonly sharingPeriod = new Set<number>();

  constructor(
    private readonly context: Context,
    private readonly names: readonly FieldName[],
    private readonly onFailed: (key: string) => void,
  ) {}

  clear(): void {
    for (const each of [this.known, this.sent, this.byEmployer, this.sharingPeriod]) each.clear();
  }

  /** Passes the details on, in the order that they came. */
  *notingDetails(blocks: Iterable<Block>): Generator<Block> {
    for (const block of blocks) {
      for (const row of classify(block, [BATCH_NUMBER, 'periodBegin', 'periodEnd']).firstRows) this.note(block, row);
      yield block;
    }
  }

  private datesOf(employer: number): EmployerDates {
    let dates = this.byEmployer.get(employer);
    if (!dates) {
      dates = { batches: [], months: [], payDateOfPeriod: new Map() };
      this.byEmployer.set(employer, dates);
    }
    return dates;
  }

  notePayDate(employer: number, payDate: number, end: number): void {
    if (!isValue(payDate)) return;
    const { months, payDateOfPeriod } = this.datesOf(employer);
    if (!months.includes(monthOf(payDate))) months.push(monthOf(payDate));
    if ((payDateOfPeriod.get(end) ?? payDate) !== payDate) this.sharingPeriod.add(employer);
    payDateOfPeriod.set(end, payDate);
  }

  /** Whether the details and the history have every earlier month of a month's fiscal year. */
  readonly coverYearUpTo = (employer: number, last: number): boolean => {
    const { spec } = this.context;
    const { months } = this.datesOf(employer);
    let month = spec.firstMonthOf(spec.fiscalYearOf(last * 100 + 1));
    while (month < last && months.includes(month)) month = addMonths(month, 1);
    return month >= last;
  };

  private note(block: Block, row: number): void {
    const { context } = this;
    const [employer, payDate, frequency, submission, number, begin, end] = block.valuesAt(row, NOTED);
    this.notePayDate(employer, payDate, end);
    if (!isValue(employer) || !isValue(payDate) || !isValue(frequency) || !isValue(submission)) return;
    const key = block.valuesAt(row, this.names);
    let batch = this.known.get(key);
    if (!batch) {
      const isScheduled = submission === context.spec.code('context', 'scheduled');
      batch = {
        key,
        payDate,
        frequency,
        isScheduled,
        begin: BLANK,
        end: BLANK,
        number,
        place: block.valuesAt(row, PLACE),
      };
      this.datesOf(employer).batches.push(this.known.set(key, batch));
    }
    if (isValue(begin) && isValue(end) && begin <= end && end > batch.end) {
      const [period] = context.settings.of(employer).schedule.on(payDate, frequency);
      [batch.begin, batch.end] = period ? [period.begin, period.end] : [begin, end];
    }
    if (batch.number === number) return;
    batch.number = number;
    const place = batchOriginOf(this.firstRowOf(batch));
    const message = `The batch of ${formatDate(payDate)} is also at ${context.sources.describe(place, block.at(ORIGIN, row))}.`;
    context.findings.atBatch(block, row, { rule: 'batch-repeated', message });
  }

  /** As much of the row as a finding about its batch needs. */
  private firstRowOf({ key, place }: KnownBatch): Block {
    const [names, cells]: [ColumnName[], number[]] = [
      [...this.names, ...PLACE],
      [...key, ...place],
    ];
    return new Block('contribution', 1, new Map(names.map((name, index) => [name, cells[index]])));
  }

  /** Passes the history on, after the details. */
  *notingHistory(blocks: Iterable<Block>): Generator<Block> {
    for (const block of blocks) {
      for (const row of classify(block, [HEADER, ...SENT_KEY, 'periodEnd']).firstRows) {
        const key = block.valuesAt(row, SENT_KEY);
        (this.sent.get(key) ?? this.sent.set(key, new Set())).add(block.at(HEADER, row));
        this.notePayDate(key[0], key[1], block.at('periodEnd', row));
      }
      yield block;
    }
    const sent = this.sent.values();
    this.context.coverage.repeatedInHistory += sent.filter(({ size }) => size > 1).length;
    const keyAt = SENT_KEY.map((name) => this.names.indexOf(name));
    for (const batch of sent.length > 0 ? this.known.values() : []) {
      if (!this.sent.get(keyAt.map((index) => batch.key[index]))) continue;
      const message = `The history has a batch of ${formatDate(batch.payDate)} with this frequency and context too. The wages of both count toward the IRS limit.`;
      const problem = { rule: 'batch-already-sent', message, field: 'payDate' } as const;
      if (this.context.findings.atBatch(this.firstRowOf(batch), 0, problem)) this.onFailed(batch.key.join());
    }
  }

  /** The batches that every regular employee of their frequency belongs in. */
  readonly scheduled = (employer: number): KnownBatch[] =>
    this.datesOf(employer).batches.filter(({ isScheduled, end }) => isScheduled && end !== BLANK);
}
