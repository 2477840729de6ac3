// A batch that repeats the members, periods and wages of another pay date is likely to be last month's export again.

import type { Block } from '../../records/block.js';
import { BATCH_NUMBER, type ColumnName, HEADER, ORIGIN } from '../../records/column-names.js';
import { BATCH_KEY } from '../../records/fields.js';
import { mayBeEqual, orZero } from '../../values/cell.js';
import { formatDate } from '../../values/dates.js';
import type { Context } from '../context.js';
import { type BatchContent, BatchContents, batchOriginOf } from '../shared/batch-contents.js';

/** What is compared. The wages include the excess wages, since a second run may split the same pay differently. */
const PAY = ['ssn', 'pid', 'periodBegin', 'periodEnd', 'wages'] as const;

function contentsOf(blocks: Iterable<Block>, keyNames: readonly ColumnName[]): BatchContent[] {
  const contents = new BatchContents(keyNames, PAY);
  for (const block of blocks) {
    const whole = block.without([]);
    const [wages, excess] = [whole.edit('wages'), block.cells('excessWages')];
    for (let row = 0; row < block.length; row++) wages[row] += orZero(excess[row]);
    contents.add(whole);
  }
  return [...contents.byKey.values()];
}

/** Reports each such batch of one employer, and returns the first rows of those in which that is an error. */
export function checkResentBatches(context: Context, details: Iterable<Block>, history: Iterable<Block>): Block[] {
  const { batchKey } = context.spec.layouts.contribution;
  const payDateOf = ({ first }: BatchContent): number => first.at('payDate', 0);
  const known = new Map<number, BatchContent>(
    contentsOf(history, [HEADER, ...BATCH_KEY]).map((content) => [content.hash, content]),
  );
  const failed: Block[] = [];
  for (const content of contentsOf(details, [BATCH_NUMBER, ...batchKey]).sort(
    (a, b) => payDateOf(a) - payDateOf(b) || 0,
  )) {
    const { first, hash } = content;
    const other = known.get(hash) ?? content;
    known.set(hash, other);
    if (mayBeEqual(payDateOf(other), payDateOf(content))) continue;
    const place = context.sources.describe(batchOriginOf(other.first), first.at(ORIGIN, 0));
    const message = `The batch of ${formatDate(payDateOf(content))} has the same members, periods and wages as that of ${formatDate(payDateOf(other))} (${place}).`;
    const fix =
      "If this is the earlier payroll again, export the new one and convert that. If only the periods are old, change them to this pay date's period.";
    if (context.findings.atBatch(first, 0, { rule: 'batch-already-sent', message, field: 'payDate', fix }))
      failed.push(first);
  }
  return failed;
}
