import type { Block } from '../../../records/block.js';
import { ORIGIN } from '../../../records/column-names.js';
import { BLANK, mayBeEqual } from '../../../values/cell.js';
import { quote } from '../../../values/identity.js';
import type { Context } from '../../context.js';
import type { Pairs } from './pairing.js';

/**
 * Reports each payroll row whose group replaces that of its record's classification. `grouped` is `records` with the
 * groups of their classifications filled in.
 */
export function checkReplacedGroups(
  context: Context,
  records: Block,
  grouped: Block,
  payroll: Block,
  pairs: Pairs,
): void {
  if (!payroll.has('group') || !records.has('classification')) return;
  const [stated, mapped, replacing] = [records.cells('group'), grouped.cells('group'), payroll.cells('group')];
  const { codeBook } = context.spec;
  for (let pair = 0; pair < pairs.records.length; pair++) {
    const record = pairs.records[pair];
    const row = pairs.payrollRows[pair];
    if (record < 0 || row < 0 || stated[record] !== BLANK || mayBeEqual(mapped[record], replacing[row])) continue;
    const place = context.sources.describe(records.at(ORIGIN, record), payroll.at(ORIGIN, row));
    const [classification, own, other] = [records.at('classification', record), replacing[row], mapped[record]].map(
      (code) => quote(codeBook.textOf(code)),
    );
    const message = `The row's group ${own} is used, but the CRA record (${place}) has the classification ${classification}, whose group is ${other}.`;
    context.findings.atRow(payroll, row, { rule: 'group-replaced', message, field: 'group' });
  }
}
