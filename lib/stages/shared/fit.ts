// Whether values can be written at all. The checker asks this, and so does an encoder that runs without one.

import { type Block, EXPLAINED, ORIGIN } from '../../records/block.js';
import { forRowsWhere } from '../../records/classes.js';
import { allWithin, hasBlanks } from '../../records/columns.js';
import type { FieldName } from '../../records/fields.js';
import { type FileLayout, type LayoutField, largestAmount } from '../../settings/spec/layout.js';
import { BLANK, isValue } from '../../values/cell.js';
import { dollars } from '../../values/cents.js';
import { quote, SHORT_SSN } from '../../values/identity.js';
import { isPrintableAscii } from '../../values/words.js';
import type { Context } from '../context.js';

const ESS_FIX = 'Fill the field.';
const FIXES: Record<string, string> = {
  employer: 'Give the table an employer column, or pass --employer.',
  payDate: 'Give the table a pay date column, or pass --pay-date.',
  frequency: 'Set frequency in the configuration, or pass --frequency.',
  periodBegin: 'Add the pay date to the schedule, give the table period columns, or pass --period.',
  periodEnd: 'Add the pay date to the schedule, give the table period columns, or pass --period.',
  contribution: 'Give the contribution, with 0 where none was withheld.',
  group: 'Give the row a contribution group, or a classification that the configuration lists under groups.',
};

function reportMissing(context: Context, block: Block, row: number, name: FieldName): void {
  if (block.at(EXPLAINED, row) === 1) return;
  const isEss = context.sources.at(block.at(ORIGIN, row))?.form === 'ess';
  context.findings.atRow(block, row, {
    rule: 'field-required',
    message: `${name} is missing.`,
    field: name,
    fix: isEss ? ESS_FIX : (context.sources.hintFor(block, row, name) ?? FIXES[name]),
  });
}

export function checkRequired(context: Context, block: Block, name: FieldName): void {
  if (!hasBlanks(block, name)) return;
  const cells = block.cells(name);
  for (let row = 0; row < block.length; row++) if (cells[row] === BLANK) reportMissing(context, block, row, name);
}

function textProblem(
  text: string,
  width: number,
  { delimiter }: FileLayout,
): [rule: 'encoding' | 'field-overflow' | 'field-invalid', problem: string] | undefined {
  if (!isPrintableAscii(text)) return ['encoding', 'has characters that are not plain ASCII'];
  if (text.length > width) return ['field-overflow', `has ${text.length} characters, but its field holds ${width}`];
  return delimiter && text.includes(delimiter) ? ['field-invalid', `holds the delimiter ${delimiter}`] : undefined;
}

function checkText(
  context: Context,
  block: Block,
  field: Pick<LayoutField, 'name' | 'width' | 'required'>,
  layout: FileLayout,
): void {
  for (let row = 0; row < block.length; row++) {
    const text = block.textAt(field.name, row);
    const [rule, problem] = textProblem(text, field.width, layout) ?? [];
    if (rule)
      context.findings.atRow(block, row, {
        rule,
        message: `${field.name} ${problem}.`,
        field: field.name,
        fix: rule === 'encoding' ? 'Spell it with the letters A to Z.' : undefined,
      });
    else if (text === '' && field.required) reportMissing(context, block, row, field.name);
  }
}

function checkRange(context: Context, block: Block, field: LayoutField): void {
  const { name, type } = field;
  const most = type === 'amount' ? largestAmount(field) : type === 'ssn' ? SHORT_SSN - 1 : 10 ** field.width - 1;
  const least = field.signed ? -most : 0;
  if (!block.has(name) || allWithin(block, name, least, most)) return;
  const cells = block.cells(name);
  for (let row = 0; row < block.length; row++) {
    const value = cells[row];
    if (!isValue(value) || (value >= least && value <= most)) continue;
    if (type !== 'amount')
      context.findings.atRow(block, row, {
        rule: 'field-overflow',
        message: `${name} does not fit its ${field.width} digits.`,
        field: name,
      });
    else if (value < 0 && !field.signed)
      context.findings.atRow(block, row, {
        rule: 'field-invalid',
        message: `${name} is ${dollars(value)}, but its field has no sign.`,
        field: name,
        fix: 'Report a decrease of this field to RSA in another way.',
      });
    else
      context.findings.atRow(block, row, {
        rule: 'field-overflow',
        message: `${name} is too large: its field holds up to ${dollars(most)}.`,
        field: name,
      });
  }
}

/** Reports every value that is missing or does not fit its field. */
export function checkFit(context: Context, block: Block): void {
  const layout = context.spec.layouts[block.kind];
  for (const field of layout.values) {
    const { name, type } = field;
    if (type === 'text') {
      checkText(context, block, field, layout);
      continue;
    }
    if (field.required) checkRequired(context, block, name);
    if (type === 'amount' || type === 'ssn' || type === 'pid') checkRange(context, block, field);
    if ((type !== 'code' && type !== 'label') || !block.has(name)) continue;
    forRowsWhere(
      block,
      [name],
      (row) =>
        isValue(block.at(name, row)) && textProblem(layout.codeBook.textOf(block.at(name, row)), field.width, layout),
      (row, [rule, problem]) =>
        context.findings.atRow(block, row, {
          rule: rule === 'encoding' ? 'field-invalid' : rule,
          message: `${name} ${quote(layout.codeBook.textOf(block.at(name, row)))} ${problem}.`,
          field: name,
        }),
    );
  }
  if (block.texts.has('tail'))
    checkText(
      context,
      block,
      { name: 'tail', width: Number.POSITIVE_INFINITY, required: false },
      { ...layout, delimiter: undefined },
    );
  if (!hasBlanks(block, 'ssn')) return;
  for (let row = 0; row < block.length; row++) {
    const isNobody = block.at('ssn', row) === BLANK && block.at('pid', row) === BLANK && block.at(EXPLAINED, row) !== 1;
    if (isNobody)
      context.findings.atRow(block, row, {
        rule: 'identity-missing',
        message: 'The record has neither an SSN nor a PID.',
        field: 'ssn',
      });
  }
}
