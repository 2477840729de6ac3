import type { Block } from '../../../records/block.js';
import { COPY_OF, CRA_CONTRIBUTION, HAS_COPY, RECORD } from '../../../records/column-names.js';
import type { FieldName } from '../../../records/fields.js';
import { endOfMember, range } from '../../../records/members.js';
import { BLANK, isValue, orZero } from '../../../values/cell.js';
import type { Context } from '../../context.js';
import { isAtRate, ratesOf } from '../../shared/rates.js';

/** Whether a CRA record's contribution is the sum of its payroll rows' contributions, or the rate on their wages. */
function addUpToCraContribution(context: Context, block: Block, rows: readonly number[]): boolean {
  const [first] = rows;
  const withheld = block.at(CRA_CONTRIBUTION, first);
  if (!(withheld > 0 && isValue(withheld))) return false;
  const sum = (name: FieldName, some: readonly number[]): number =>
    some.reduce((total, row) => total + orZero(block.at(name, row)), 0);
  if (sum('contribution', rows) === withheld) return true;
  const [employer, group, payDate] = block.valuesAt(first, ['employer', 'group', 'payDate']);
  if (!isValue(employer) || !isValue(payDate)) return false;
  const wages = sum(
    'wages',
    rows.filter((row) => !context.spec.nonPensionable.includes(block.at('reason', row))),
  );
  // Each payment may have been rounded by itself.
  const tolerance = context.settings.of(employer).toleranceCents + rows.length;
  return ratesOf(context, employer, group, [payDate]).rates.some((rate) => isAtRate(withheld, wages, rate, tolerance));
}

/** Removes the marks of a copy from equal payroll rows if their CRA record's contribution includes them all. */
export function unmarkRealPayments(context: Context, block: Block): void {
  if (!block.has(HAS_COPY) || !block.has(RECORD)) return;
  const records = block.cells(RECORD);
  const isPayrollCopy = (row: number): boolean => context.sources.at(block.at(COPY_OF, row))?.isPayroll ?? false;
  for (let from = 0, to = 0; from < block.length; from = to) {
    to = endOfMember(records, from, block.length);
    const rows = records[from] === BLANK ? [] : range(from, to);
    if (!rows.some(isPayrollCopy) || !addUpToCraContribution(context, block, rows)) continue;
    // The contribution cannot confirm non-pensionable pay.
    const pensionable = rows.filter((row) => !context.spec.nonPensionable.includes(block.at('reason', row)));
    for (const row of pensionable) for (const name of [HAS_COPY, COPY_OF] as const) block.put(name, row, BLANK);
  }
}
