import type { Block } from '../../records/block.js';
import { FAULTY, HEADER } from '../../records/block.js';
import { batchStarts } from '../../records/classes.js';
import { isValue } from '../../values/cell.js';
import { formatDate } from '../../values/dates.js';
import { hashText } from '../../values/hash.js';
import type { Context } from '../context.js';
import { EmployerEnd } from '../employer-end.js';
/** Notices a batch that comes from two mappers, whose rows have then been neither combined nor compared. */
export class MappedBatches {
  /** For each employer, a hash of each batch that a mapper has finished. */
  private readonly finished = new Map<number, number[]>();
  /** The employer of each batch that has arrived since the last employer ended. */
  private readonly arriving = new Map<string, number>();

  constructor(private readonly context: Context) {}

  note(item: Block | EmployerEnd): void {
    if (item instanceof EmployerEnd) {
      for (const [key, employer] of this.arriving) this.noteFinished(key, employer);
      this.arriving.clear();
    } else if (item.passed.mapper && item.kind === 'contribution') {
      const names = this.context.spec.layouts.contribution.batchKey;
      for (const row of batchStarts(item, names))
        this.noteStart(item, row, item.valuesAt(row, [HEADER, ...names]).join());
    }
  }

  private noteStart(block: Block, row: number, key: string): void {
    const [employer, payDate] = block.valuesAt(row, ['employer', 'payDate']);
    if (this.arriving.has(key) || !isValue(employer) || !isValue(payDate)) return;
    this.arriving.set(key, employer);
    // An employer that comes back on a pipe has its own finding.
    if (!this.finished.get(employer)?.includes(hashText(key)) || block.has(FAULTY)) return;
    const message = `The batch of ${formatDate(payDate)} has come from another mapCra() too, so a member who is in both is paid twice.`;
    const fix = 'Pipe all the decoders into one mapCra(), which combines and compares their rows.';
    this.context.findings.atBatch(block, row, { rule: 'batch-already-sent', message, fix });
  }

  noteFinished(key: string, employer: number): void {
    if (!this.finished.get(employer)?.push(hashText(key))) this.finished.set(employer, [hashText(key)]);
  }
}
