import type { Block } from '../../records/block.js';
import { batchStarts, classify } from '../../records/classes.js';
import { HEADER, UNREAD } from '../../records/column-names.js';
import type { FieldName } from '../../records/fields.js';
import { sourceIdOf } from '../../records/sources.js';
import type { Context } from '../../stages/context.js';
import { type BatchContent, BatchContents, batchOriginOf } from '../../stages/shared/batch-contents.js';
import { markCopies } from '../../stages/shared/copies.js';
import { RepeatedRows } from '../../stages/shared/repeated-rows.js';
import { formatDate } from '../../values/dates.js';
import { addToList } from '../../values/lists.js';

/** Reports lines and batches that one side of a comparison holds twice, since their money would be added up. */
export class SideRepeats {
  private readonly contents: BatchContents;
  private readonly rows: RepeatedRows;
  private readonly batchKey: FieldName[];
  /** The header of each of the employer's batches. */
  private readonly headers = new Map<string, number>();
  /** Whether one of them appears under two headers. Only then do their contents matter. */
  private hasBatchTwice = false;

  constructor(private readonly context: Context) {
    const { batchKey, values } = context.spec.layouts.contribution;
    this.batchKey = batchKey;
    this.contents = new BatchContents(
      [HEADER, ...batchKey],
      values.map(({ name }) => name),
    );
    this.rows = new RepeatedRows(context, [HEADER, ...batchKey]);
  }

  /** Passes an employer's details on as they were read. All must have passed before `note` gets any. */
  *survey(blocks: Iterable<Block>): Generator<Block> {
    for (const block of blocks) {
      if (block.kind === 'contribution' && !this.hasBatchTwice) this.noteHeaders(block);
      yield block;
    }
  }

  private noteHeaders(block: Block): void {
    const { headers, batchKey } = this;
    for (const row of batchStarts(block, batchKey)) {
      const [key, header] = [block.valuesAt(row, batchKey).join(), block.at(HEADER, row)];
      this.hasBatchTwice ||= (headers.get(key) ?? header) !== header;
      headers.set(key, header);
    }
  }

  /** Takes details of one employer, sorted by member. */
  note(details: Block): void {
    if (details.kind !== 'contribution' || details.length === 0) return;
    if (this.hasBatchTwice) this.contents.add(details);
    const marked = details.without([]);
    // A line that another appearance of its batch repeats is left to the rules about batches.
    marked.set(UNREAD, details.column(HEADER));
    markCopies(marked);
    const { firstRows } = classify(marked, [HEADER]);
    this.rows.note(marked, firstRows);
  }

  endEmployer(): void {
    this.rows.end();
    const earlier = new Map<string, BatchContent[]>();
    for (const content of [...this.contents.byKey.values()].sort(
      (a, b) => batchOriginOf(a.first) - batchOriginOf(b.first),
    )) {
      const key = content.first.valuesAt(0, this.batchKey).join();
      this.compare(content, earlier.get(key) ?? []);
      addToList(earlier, key, content);
    }
    this.contents.byKey.clear();
    this.headers.clear();
    this.hasBatchTwice = false;
  }

  private compare({ first, hash }: BatchContent, earlier: readonly BatchContent[]): void {
    const { findings, sources } = this.context;
    const origin = batchOriginOf(first);
    const copy = earlier.find((other) => other.hash === hash);
    const other = copy ?? earlier.find((each) => sourceIdOf(batchOriginOf(each.first)) !== sourceIdOf(origin));
    if (!other) return;
    const also = `The batch of ${formatDate(first.at('payDate', 0))} is also at ${sources.describe(batchOriginOf(other.first), origin)}`;
    if (copy) {
      const fix = 'Take the copy out of the folder or the file, and run the command again.';
      findings.atBatch(first, 0, {
        rule: 'batch-repeated',
        message: `${also}, detail for detail, so its money would count twice.`,
        fix,
      });
    } else {
      const fix =
        'If one file replaced the other, take the replaced one out of the folder. If it holds adjustments to the other, the sum is right.';
      findings.atBatch(first, 0, { rule: 'batch-already-sent', message: `${also}, and the two are added up.`, fix });
    }
  }
}
