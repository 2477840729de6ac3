// A register with a row for each pay code, in which deductions and taxes stand in the column of the pay.

import type { Block } from '../../../records/block.js';
import { REGISTER_ROW, REGISTER_ROWS } from '../../../records/column-names.js';
import { addCells, hasBlanks } from '../../../records/columns.js';
import type { FieldName } from '../../../records/fields.js';
import { SKIP } from '../../../settings/config/table-settings.js';
import { BLANK, INVALID, isValue, orZero } from '../../../values/cell.js';
import { hashText } from '../../../values/hash.js';
import type { Context } from '../../context.js';
import { HAS_PAY_CODE } from '../table/helper-fields.js';

/** What the payment reason reads as for a code that is no kind of pay. No packed code has a fraction. */
export const payCodeValue = (meaning: FieldName | typeof SKIP): number => hashText(meaning) + 0.5;

const SKIP_VALUE = payCodeValue(SKIP);

export const isSkipCode = (reason: number): boolean => reason === SKIP_VALUE;
export const isOtherThanPay = (reason: number): boolean => isValue(reason) && !Number.isInteger(reason);

const NO_CODE = {
  rule: 'field-required',
  message: 'The row has an amount but no pay code, so it could be pay, a deduction or a total.',
  field: 'reason',
  fix: 'Type its code. If such rows are not pay, leave them out with skipRows in the configuration.',
} as const;

/** Moves the amount of each deduction to its field. The mapper then finds the pay that it was withheld from. */
export function readPayCodes({ spec }: Context, block: Block): void {
  if (!block.has(HAS_PAY_CODE.name)) return;
  const deductions = spec.layouts.contribution.inputs.filter(({ kind }) => kind === 'withheld');
  const codes = deductions.map(({ name }) => payCodeValue(name));
  const signs = block.cells(HAS_PAY_CODE.name);
  const [reasons, wages, kinds] = [block.edit('reason'), block.edit('wages'), block.edit(REGISTER_ROW)];
  // A field gets a column only if some row has its code.
  const targets = new Array<Float64Array | undefined>(deductions.length).fill(undefined);
  for (let row = 0; row < block.length; row++) {
    if (signs[row] === BLANK) continue;
    const index = isOtherThanPay(reasons[row]) ? codes.indexOf(reasons[row]) : -1;
    const amount = wages[row] === BLANK ? 0 : wages[row];
    kinds[row] = index < 0 ? REGISTER_ROWS.payCode : REGISTER_ROWS.deduction;
    wages[row] = index < 0 ? amount : 0;
    if (isOtherThanPay(reasons[row])) reasons[row] = index < 0 ? INVALID : BLANK;
    if (index < 0) continue;
    const cents = isValue(amount) && isValue(signs[row]) ? 0 + signs[row] * amount : INVALID;
    const target = targets[index] ?? block.edit(deductions[index].name);
    target[row] = addCells(target[row], cents);
    targets[index] = target;
  }
  if (targets.some((target) => target !== undefined)) clearBasis(block);
}

/** On a deduction's row, the units and the rate of pay hold its basis or its percentage, if anything. */
function clearBasis(block: Block): void {
  const [kinds, units] = [block.cells(REGISTER_ROW), block.edit('actualUnits')];
  const rates = block.has('rateOfPay') ? block.edit('rateOfPay') : undefined;
  for (let row = 0; row < block.length; row++) {
    if (kinds[row] !== REGISTER_ROWS.deduction) continue;
    units[row] = 0;
    if (rates?.[row] === INVALID) rates[row] = BLANK;
  }
}

export function checkBlankCodes({ findings }: Context, block: Block): void {
  if (!block.has(HAS_PAY_CODE.name) || !hasBlanks(block, 'reason')) return;
  const [kinds, reasons, wages] = [block.cells(REGISTER_ROW), block.cells('reason'), block.cells('wages')];
  for (let row = 0; row < block.length; row++) {
    if (kinds[row] !== REGISTER_ROWS.payCode || reasons[row] !== BLANK || orZero(wages[row]) === 0) continue;
    findings.atRow(block, row, NO_CODE);
    block.put('reason', row, INVALID);
  }
}
