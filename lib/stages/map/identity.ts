import { type Block, MEMBER } from '../../records/block.js';
import { allWithin } from '../../records/columns.js';
import { MemberCursor } from '../../records/members.js';
import { BLANK, INVALID, isValue } from '../../values/cell.js';
import { SHORT_SSN } from '../../values/identity.js';
import type { Context } from '../context.js';

const FIX = 'Format the SSN column as text and export it again, or pass --pad-ssn to restore the zeros.';

/** Restores the leading zeros of a short SSN if one of `others` has that member. All blocks are sorted by member. */
export function restoreShortSsns(context: Context, block: Block, others: readonly Block[]): void {
  if (block.length === 0 || allWithin(block, 'ssn', BLANK, SHORT_SSN - 1)) return;
  const cursors = others.map((other) => new MemberCursor(other));
  const ssns = block.edit('ssn');
  for (let row = 0; row < block.length; row++) {
    if (!isValue(ssns[row]) || ssns[row] < SHORT_SSN) continue;
    const member = block.at(MEMBER, row);
    ssns[row] = member;
    if (context.settings.options.padSsn || cursors.some((cursor) => cursor.seek(member))) continue;
    const message =
      'The SSN is short of nine digits: a spreadsheet may have dropped a leading zero, and no CRA record or enrollment vouches for it.';
    const rule = context.findings.isError('ssn-invalid', block.at('employer', row)) ? 'ssn-invalid' : 'field-invalid';
    context.findings.atRow(block, row, { rule, message, field: 'ssn', fix: FIX });
    ssns[row] = INVALID;
  }
}

/** RSA wants the PID only where there is no SSN. */
export function dropSparePids(context: Context, block: Block): void {
  if (!block.has('pid')) return;
  const [ssns, pids] = [block.cells('ssn'), block.edit('pid')];
  for (let row = 0; row < block.length; row++) {
    if (ssns[row] <= 0 || !isValue(pids[row])) continue;
    if (pids[row] > 0 && isValue(ssns[row])) {
      const message = 'The row has both an SSN and a PID, so the PID is left out.';
      context.findings.atRow(block, row, { rule: 'pid-with-ssn', message, field: 'pid' });
    }
    pids[row] = BLANK;
  }
}
