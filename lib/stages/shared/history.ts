// The details already sent, as the totals of a year need them.

import type { Block } from '../../records/block.js';
import { HEADER, MEMBER } from '../../records/column-names.js';
import { rowComparer } from '../../records/columns.js';
import { BATCH_KEY, DETAIL_KEY } from '../../records/fields.js';
import { hasRepeatedMembers, orderWithinMembers } from '../../records/members.js';
import type { CodeBook } from '../../values/codes.js';

/** Two details of a member that agree in these are one payment. */
export const SAME_DETAIL = [...BATCH_KEY, ...DETAIL_KEY, 'wages', 'excessWages'] as const;

/**
 * Drops each detail that an earlier appearance of its batch holds too, as a copy of a file does. The block is sorted by
 * member.
 */
export function withoutCopies(history: Block, codeBook: CodeBook): Block {
  if (typeof history.column(HEADER) === 'number' || !hasRepeatedMembers(history)) return history;
  const ordered = orderWithinMembers(history, SAME_DETAIL, codeBook);
  const differ = rowComparer(ordered, [MEMBER, ...SAME_DETAIL], () => 1);
  const headers = ordered.cells(HEADER);
  let first = 0;
  return ordered.filter((row) => {
    if (row > 0 && differ(first, row) !== 0) first = row;
    return headers[row] === headers[first];
  });
}
