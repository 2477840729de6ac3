// The one definition of how a field is written. The fast writer must give the same bytes.

import type { Block } from '../../records/block.js';
import { amountOfSign, type FieldName } from '../../records/fields.js';
import type { FileLayout, LayoutField, RecordLayout } from '../../settings/spec/layout.js';
import { isValue } from '../../values/cell.js';
import { formatCents } from '../../values/cents.js';
import { formatEssDate } from '../../values/dates.js';
import { formatSsn } from '../../values/identity.js';

/** The column that a field is written from. */
export function columnOf(field: LayoutField): FieldName {
  return field.type === 'sign' ? amountOfSign(field.name) : field.name;
}

function bareText(field: LayoutField, cell: number, layout: FileLayout): string {
  if (field.literal) return field.literal;
  if (field.type === 'sign') return cell < 0 && isValue(cell) ? layout.decrease : layout.increase;
  if (!isValue(cell)) return '';
  const zeros = field.padding === '0' ? field.width : 0;
  switch (field.type) {
    case 'amount':
      return (field.impliedDecimals ? String(Math.abs(cell)) : formatCents(Math.abs(cell))).padStart(zeros, '0');
    case 'pid':
      return String(cell).padStart(zeros, '0');
    case 'ssn':
      return formatSsn(cell);
    case 'date':
      return formatEssDate(cell);
    case 'flag':
      return String(cell);
    default:
      return layout.codeBook.textOf(cell);
  }
}

export function renderField(field: LayoutField, block: Block, row: number, layout: FileLayout): string {
  const text =
    field.type === 'text' ? block.textAt(field.name, row) : bareText(field, block.at(columnOf(field), row), layout);
  if (layout.delimiter) return text;
  return field.alignRight ? text.padStart(field.width) : text.padEnd(field.width);
}

export function renderRecord(record: RecordLayout, block: Block, row: number, layout: FileLayout): string {
  const texts = record.fields.map((field) => renderField(field, block, row, layout));
  const tail = record === layout.detail ? block.textAt('tail', row) : '';
  return (tail ? [...texts, tail] : texts).join(layout.delimiter ?? '');
}
