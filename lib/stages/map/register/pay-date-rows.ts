import { type Block, MEMBER } from '../../../records/block.js';
import { endOfMember } from '../../../records/members.js';
import { BLANK } from '../../../values/cell.js';

/** Without a pay date, its period says which one a row is of. */
function payDateKeyOf(block: Block, row: number): string {
  const payDate = block.at('payDate', row);
  return payDate === BLANK ? block.valuesAt(row, ['month', 'periodBegin', 'periodEnd']).join() : String(payDate);
}

/** The rows of each member and pay date among which `isWanted` finds one. The block is sorted by member. */
export function* rowsByPayDate(block: Block, isWanted: (row: number) => boolean): Generator<number[]> {
  const members = block.cells(MEMBER);
  for (let from = 0, to = 0; from < block.length; from = to) {
    to = endOfMember(members, from, block.length);
    let first = from;
    while (first < to && !isWanted(first)) first++;
    if (first === to) continue;
    const byPayDate = new Map<string, number[]>();
    for (let row = from; row < to; row++) {
      const key = payDateKeyOf(block, row);
      if (!byPayDate.get(key)?.push(row)) byPayDate.set(key, [row]);
    }
    for (const rows of byPayDate.values()) if (rows.some(isWanted)) yield rows;
  }
}
