// Every value but free text is a double: cents, YYYYMMDD, an SSN, a packed code. Two infinities stand for
// "no value", because unlike NaN they compare equal to themselves.

/** The input did not give the value. */
export const BLANK = -Infinity;

/** The value is wrong and a finding has said so, so later stages stay silent about it. */
export const INVALID = Infinity;

export function isValue(cell: number): boolean {
  return cell > BLANK && cell < INVALID;
}

/** Whether `value` equals `wanted`. If `wanted` is blank or invalid, any value agrees. */
export function agrees(wanted: number, value: number): boolean {
  return wanted === value || !isValue(wanted);
}

/** Whether two cells are equal, or either has no value. */
export function mayBeEqual(a: number, b: number): boolean {
  return a === b || !isValue(a) || !isValue(b);
}

export function orZero(cell: number): number {
  return cell > BLANK && cell < INVALID ? cell : 0;
}

/** Why a text is not a value. The reason completes the sentence `The value "12x" for wages ...`. */
export class Unreadable {
  constructor(
    readonly reason: string,
    readonly rule: CellRule = 'field-invalid',
    /** Replaces the rule's usual advice. */
    readonly fix?: string,
  ) {}
}

type CellRule = 'field-invalid' | 'field-overflow' | 'ssn-invalid' | 'employer-code' | 'limit-exceeded';

/** What a workbook's cell reads as if its formula has no saved result. It must not pass for zero or for blank. */
export const UNCALCULATED_FORMULA = '#FORMULA!';
export const NEVER_CALCULATED = new Unreadable(
  'stands for a formula that was never calculated',
  'field-invalid',
  'Open the workbook in Excel or LibreOffice, recalculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice), and save it. Or export values in place of formulas.',
);
