import type { Block } from '../../records/block.js';
import { MEMBER, NAME, ORIGIN, PAYROLL_ORIGIN } from '../../records/column-names.js';
import { allWithin } from '../../records/columns.js';
import { endOfMember, MemberCursor, personOf, range } from '../../records/members.js';
import { BLANK, INVALID, isValue, orZero } from '../../values/cell.js';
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
    ssns[row] = personOf(member);
    if (context.settings.options.padSsn || cursors.some((cursor) => cursor.seek(member))) continue;
    const message =
      'The SSN is short of nine digits: a spreadsheet may have dropped a leading zero, and no CRA record or enrollment has that SSN.';
    const rule = context.findings.isError('ssn-invalid', block.at('employer', row)) ? 'ssn-invalid' : 'field-invalid';
    context.findings.atRow(block, row, { rule, message, field: 'ssn', fix: FIX });
    ssns[row] = INVALID;
  }
}

const PID_FIX =
  'Blank the PID in the table, unless the member was reported under it in this fiscal year. Then keep it until the year ends, so that those wages count toward the IRS limit.';

/** RSA wants the PID only where there is no SSN. */
export function dropSparePids(context: Context, block: Block): void {
  if (!block.has('pid')) return;
  const [ssns, pids] = [block.cells('ssn'), block.edit('pid')];
  for (let row = 0; row < block.length; row++) {
    if (ssns[row] <= 0 || !isValue(pids[row])) continue;
    if (pids[row] > 0 && isValue(ssns[row])) {
      const message = 'The row has both an SSN and a PID, so the PID is left out.';
      context.findings.atRow(block, row, { rule: 'pid-with-ssn', message, field: 'pid', fix: PID_FIX });
    }
    pids[row] = BLANK;
  }
}

/** Reports rows of one batch that have one SSN and different names. The block is sorted by member. */
export function checkSharedSsns(context: Context, block: Block): void {
  const names = block.column(NAME);
  if (typeof names === 'number') return;

  const members = block.cells(MEMBER);
  for (let from = 0, to = 0; from < block.length; from = to) {
    to = endOfMember(members, from, block.length);
    if (endOfMember(names, from, to) < to) compareNames(context, block, range(from, to));
  }
}

function compareNames(context: Context, block: Block, rows: readonly number[]): void {
  const firstRows = new Map<string, number>();
  for (const row of rows.filter((each) => orZero(block.at(NAME, each)) !== 0)) {
    const batch = block.valuesAt(row, context.spec.layouts[block.kind].batchKey).join();
    const first = firstRows.get(batch) ?? row;
    firstRows.set(batch, first);
    if (block.at(NAME, first) !== block.at(NAME, row)) reportSharedSsn(context, block, row, first);
  }
}

function reportSharedSsn({ findings, sources }: Context, block: Block, row: number, first: number): void {
  const originOf = (at: number): number =>
    isValue(block.at(PAYROLL_ORIGIN, at)) && block.at(ORIGIN, row) === block.at(ORIGIN, first)
      ? block.at(PAYROLL_ORIGIN, at)
      : block.at(ORIGIN, at);

  const number = isValue(block.at('ssn', row)) ? 'SSN' : 'PID';
  const message = `The row has the ${number} of ${sources.describe(originOf(first), originOf(row))} but another name, so two people would be reported as one.`;
  findings.atRow(block, row, { rule: 'ssn-shared', message, field: 'ssn', origin: originOf(row) });
}
