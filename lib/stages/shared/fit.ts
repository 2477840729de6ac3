// Whether values can be written at all. The checker asks this, and so does an encoder that runs without one.

import type { Block } from '../../records/block.js';
import { distinctValues } from '../../records/classes.js';
import { EXPLAINED, ORIGIN } from '../../records/column-names.js';
import { allWithin, hasBlanks } from '../../records/columns.js';
import { type FieldName, knownField, NAME_FIELDS, wordsFor } from '../../records/fields.js';
import { type FileLayout, type LayoutField, largestAmount } from '../../settings/spec/layout.js';
import { isPrintableAscii } from '../../values/ascii.js';
import { BLANK, isValue } from '../../values/cell.js';
import { dollars } from '../../values/cents.js';
import { quote, SHORT_SSN } from '../../values/identity.js';
import type { Context } from '../context.js';

type TextField = Pick<LayoutField, 'name' | 'width' | 'required'>;

const TAIL: TextField = { name: 'tail', width: Number.POSITIVE_INFINITY, required: false };
const NO_SIGN_FIX =
  "No ESS file can hold this decrease. Set it to 0 on this line, then give RSA's employer services the member, the pay date and the amount, and ask them to correct the record.";
const ESS_FIX = 'Open the file at this line, and type the value into these columns.';
const PERIOD_FIX =
  'Add the pay date and its period under schedule in the configuration, or give the table Period Begin and Period End columns, or pass --period 2017-09-01..2017-09-30.';
const FIXES: Record<string, string> = {
  employer: 'Give the table an Employer Code column, or pass --employer TXYZ with your code.',
  payDate: 'Give the table a Pay Date column, or pass --pay-date 2017-09-29 with your date.',
  frequency:
    'Add to the configuration: frequency: monthly (or weekly, biweekly or semimonthly). Or pass it as --frequency monthly.',
  periodBegin: PERIOD_FIX,
  periodEnd: PERIOD_FIX,
  contribution: 'Type the contribution into the Employee Contribution column, with 0 where none was withheld.',
  group: 'Give the row a Contribution Group column, or a Classification that the configuration lists under groups.',
};

/** A default for one of these would give a member somebody else's name, pay or first day. */
const PERSONAL: readonly FieldName[] = [...NAME_FIELDS, 'rateOfPay', 'enrollmentBegin'];

function tableFix({ spec }: Context, name: FieldName): string {
  const inColumn = `Type it into a column titled ${knownField(name)?.titles[0] ?? name}.`;
  if (PERSONAL.includes(name)) return inColumn;
  const codes = spec.codes.get(name)?.describe();
  const fix = `${inColumn} If it is the same for everyone, add to the configuration: defaults: { ${name}: VALUE }`;
  return FIXES[name] ?? (codes ? `${fix}, where VALUE is one of ${codes}.` : fix);
}

function reportMissing(context: Context, block: Block, row: number, name: FieldName): void {
  if (block.at(EXPLAINED, row) === 1) return;
  const isEss = context.sources.at(block.at(ORIGIN, row))?.form === 'ess';
  const fix = isEss ? ESS_FIX : (context.sources.hintFor(block, row, name) ?? tableFix(context, name));
  context.findings.atRow(block, row, {
    rule: 'field-required',
    message: `There is no value for the ${wordsFor(name)}.`,
    field: name,
    fix,
  });
}

export function checkRequired(context: Context, block: Block, name: FieldName): void {
  if (!hasBlanks(block, name)) return;
  const cells = block.cells(name);
  for (let row = 0; row < block.length; row++) if (cells[row] === BLANK) reportMissing(context, block, row, name);
}

/** What is wrong with a value. The problem completes a sentence that starts with "The value for" and the field. */
type Unfit = [rule: 'encoding' | 'field-overflow' | 'field-invalid', problem: string, fix?: string];

function reportUnfit(context: Context, block: Block, row: number, field: FieldName, [rule, problem, fix]: Unfit): void {
  context.findings.atRow(block, row, { rule, message: `The value for the ${wordsFor(field)} ${problem}.`, field, fix });
}

function unfitText(text: string, width: number, delimiter?: string): Unfit | undefined {
  if (!isPrintableAscii(text))
    return ['encoding', 'has characters that are not plain ASCII', 'Retype it on this line with the letters A to Z.'];
  if (text.length > width)
    return [
      'field-overflow',
      `has ${text.length} characters, but its field holds ${width}`,
      `Shorten it to ${width} characters on this line. If RSA's field is wider than ours, give its width in a spec file.`,
    ];
  return delimiter && text.includes(delimiter)
    ? ['field-invalid', `holds the delimiter ${delimiter}`, `Delete the ${delimiter} from it on this line.`]
    : undefined;
}

function checkText(context: Context, block: Block, field: TextField, delimiter?: string): void {
  for (let row = 0; row < block.length; row++) {
    const text = block.textAt(field.name, row);
    const unfit = unfitText(text, field.width, delimiter);
    if (unfit) reportUnfit(context, block, row, field.name, unfit);
    else if (text === '' && field.required) reportMissing(context, block, row, field.name);
  }
}

function checkCode(context: Context, block: Block, { name, width }: LayoutField, layout: FileLayout): void {
  const found = new Map<number, Unfit>();
  for (const code of distinctValues(block, name).filter(isValue)) {
    const text = layout.codeBook.textOf(code);
    const [rule, problem] = unfitText(text, width, layout.delimiter) ?? [];
    if (rule) found.set(code, [rule === 'encoding' ? 'field-invalid' : rule, `(${quote(text)}) ${problem}`]);
  }
  for (let row = 0; found.size > 0 && row < block.length; row++) {
    const unfit = found.get(block.at(name, row));
    if (unfit) reportUnfit(context, block, row, name, unfit);
  }
}

function rangeOf(field: LayoutField): [least: number, most: number] {
  const { type } = field;
  const most = type === 'amount' ? largestAmount(field) : type === 'ssn' ? SHORT_SSN - 1 : 10 ** field.width - 1;
  return [field.signed ? -most : 0, most];
}

function checkRange(context: Context, block: Block, field: LayoutField): void {
  const { name, type } = field;
  const [least, most] = rangeOf(field);
  const cells = block.cells(name);
  for (let row = 0; row < block.length; row++) {
    const value = cells[row];
    if (!isValue(value) || (value >= least && value <= most)) continue;
    let unfit: Unfit = ['field-overflow', `is too large: its field holds up to ${dollars(most)}`];
    if (type !== 'amount') unfit = ['field-overflow', `does not fit its ${field.width} digits`];
    else if (value < 0 && !field.signed)
      unfit = ['field-invalid', `is ${dollars(value)}, but its field has no sign`, NO_SIGN_FIX];
    reportUnfit(context, block, row, name, unfit);
  }
}

/** Reports every value that is missing or does not fit its field. */
export function checkFit(context: Context, block: Block): void {
  const layout = context.spec.layouts[block.kind];
  for (const field of layout.values) {
    const { name, type } = field;
    const isNumber = type === 'amount' || type === 'ssn' || type === 'pid';
    if (isNumber && allWithin(block, name, ...rangeOf(field))) continue;
    if (type === 'text') checkText(context, block, field, layout.delimiter);
    else if (field.required) checkRequired(context, block, name);
    if (isNumber && block.has(name)) checkRange(context, block, field);
    if ((type === 'code' || type === 'label') && block.has(name)) checkCode(context, block, field, layout);
  }
  if (block.texts.has('tail')) checkText(context, block, TAIL);
  if (!hasBlanks(block, 'ssn')) return;
  for (let row = 0; row < block.length; row++) {
    const isNobody = block.at('ssn', row) === BLANK && block.at('pid', row) === BLANK && block.at(EXPLAINED, row) !== 1;
    if (isNobody) {
      const message = 'The record has neither an SSN nor a PID.';
      context.findings.atRow(block, row, { rule: 'identity-missing', message, field: 'ssn' });
    }
  }
}
