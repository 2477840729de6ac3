import type { Block } from '../../records/block.js';
import { runStarts } from '../../records/classes.js';
import { FAULTY } from '../../records/column-names.js';
import { BATCH_KEY } from '../../records/fields.js';
import { isValue } from '../../values/cell.js';
import { formatDate } from '../../values/dates.js';
import { mix } from '../../values/hash.js';
import { addToList } from '../../values/lists.js';
import type { Context } from '../context.js';
import { EmployerEnd } from '../employer-end.js';

const KEY = ['employer', ...BATCH_KEY] as const;

type BatchKey = Record<'employer' | 'payDate' | 'frequency' | 'context', number>;

/** A code is a whole number of up to 53 bits, and a hash takes 32. */
const hashOf = ({ payDate, frequency, context }: BatchKey): number =>
  mix(mix(mix(0, payDate), frequency % 0x7fffffff), context % 0x7fffffff) >> 1;

/** Notices a batch that comes from two mappers, whose rows have then been neither combined nor compared. */
export class MappedBatches {
  /** For each employer, a hash of each batch that a mapper has finished. */
  private readonly finished = new Map<number, number[]>();
  /** The batches that have arrived since the last employer ended. */
  private readonly arriving: BatchKey[] = [];

  constructor(private readonly context: Context) {}

  note(item: Block | EmployerEnd): void {
    if (item instanceof EmployerEnd) {
      for (const batch of this.arriving.splice(0)) this.noteFinished(batch);
    } else if (item.passed.mapper && item.kind === 'contribution') {
      for (const row of runStarts(item, KEY)) {
        const [employer, payDate, frequency, context] = item.valuesAt(row, KEY);
        this.noteBatch(item, row, { employer, payDate, frequency, context });
      }
    }
  }

  private noteBatch(block: Block, row: number, batch: BatchKey): void {
    const last = this.arriving.at(-1);
    if (
      (last?.employer === batch.employer && hashOf(last) === hashOf(batch)) ||
      !isValue(batch.employer) ||
      !isValue(batch.payDate)
    )
      return;
    this.arriving.push(batch);
    // An employer that comes back on a pipe has its own finding.
    if (!this.finished.get(batch.employer)?.includes(hashOf(batch)) || block.has(FAULTY)) return;
    const message = `The batch of ${formatDate(batch.payDate)} has come from another mapCra() too, so a member who is in both is paid twice.`;
    const fix = 'Pipe all the decoders into one mapCra(), which combines and compares their rows.';
    this.context.findings.atBatch(block, row, { rule: 'batch-already-sent', message, fix });
  }

  noteFinished(batch: BatchKey): void {
    addToList(this.finished, batch.employer, hashOf(batch));
  }
}
