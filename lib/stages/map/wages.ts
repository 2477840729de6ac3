import type { Block } from '../../records/block.js';
import { deriveCells } from '../../records/classes.js';
import { DERIVED_MARGIN, EXPLAINED, PAYROLL_ORIGIN, sharedColumn, UNMATCHED } from '../../records/column-names.js';
import { hasBlanks } from '../../records/columns.js';
import { BLANK, INVALID, isValue } from '../../values/cell.js';
import { RATE_SCALE, wagesFor } from '../../values/rates.js';
import type { Context } from '../context.js';
import type { Filler } from './fill.js';

function reportMissing(context: Context, block: Block, row: number, hasPayroll: boolean): void {
  let fix = context.sources.hintFor(block, row, 'wages');
  let message = 'The record has no wages.';
  if (context.settings.options.deriveWages && isValue(block.at('contribution', row))) {
    message =
      'The record has no wages. They cannot be estimated either, since that needs one contribution and exactly one configured rate.';
    fix ??=
      'Give the classification one rate under groups in the configuration, or supply the wages with --payroll FILE.';
  } else if (hasPayroll && block.at(PAYROLL_ORIGIN, row) === BLANK) {
    message = 'The record has no wages, because the payroll export has no row with its SSN in its month.';
    fix = "Add the member's row to the payroll export. If it is there, correct its SSN, employer or pay date.";
  }
  context.findings.atRow(block, row, { rule: 'wages-missing', message, field: 'wages', fix });
}

/** Estimates the wages that rows lack, if that is allowed, or reports them. Returns the sum of the estimates. */
export function settleWages(context: Context, block: Block, filler: Filler): number {
  if (!hasBlanks(block, 'wages')) return 0;
  const { options } = context.settings;
  const settings = context.settings.of(block.at('employer', 0));
  const rates = deriveCells(block, ['classification', 'group'], (row) => {
    const own = filler.groupOf(block, row);
    const known =
      own?.code === block.at('group', row) ? own.rates : (settings.ratesOfGroup.get(block.at('group', row)) ?? []);
    return options.deriveWages && known.length === 1 && known[0] > 0 ? known[0] : BLANK;
  });
  const { payrolls } = context.sources;
  const isPayrollWhole = payrolls.every(({ isCutShort }) => !isCutShort);
  const [wages, ratesOfPay, margins] = [block.edit('wages'), block.edit('rateOfPay'), block.edit(DERIVED_MARGIN)];
  const [contributions, shared] = [block.cells('contribution'), block.cells(sharedColumn('contribution'))];
  let derived = 0;
  for (let row = 0; row < block.length; row++) {
    if (wages[row] !== BLANK) continue;
    if (isValue(rates[row]) && isValue(contributions[row]) && shared[row] === BLANK && block.at(UNMATCHED, row) !== 1) {
      wages[row] = wagesFor(contributions[row], rates[row]);
      derived += wages[row];
      margins[row] = Math.ceil(RATE_SCALE / 2 / rates[row]);
      if (ratesOfPay[row] === BLANK && !settings.defaults.has('rateOfPay')) ratesOfPay[row] = Math.abs(wages[row]);
      continue;
    }
    const followsFromAnother =
      options.deriveWages && (contributions[row] === INVALID || block.at('group', row) === INVALID);
    if (isPayrollWhole && !followsFromAnother && block.at(EXPLAINED, row) !== 1)
      reportMissing(context, block, row, payrolls.length > 0);
    wages[row] = INVALID;
    block.markExplained(row);
  }
  return derived;
}
