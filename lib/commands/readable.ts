// Values as people read them: codes by name, amounts with separators, and no whole SSN.

import type { Block } from '../records/block.js';
import { type Field, knownField } from '../records/fields.js';
import type { FileLayout } from '../settings/spec/layout.js';
import type { Spec } from '../settings/spec/spec.js';
import { cellToText } from '../stages/shared/plain-records.js';
import { INVALID, isValue } from '../values/cell.js';
import { dollars } from '../values/cents.js';
import { hideSsns, maskPid, maskSsn } from '../values/identity.js';

const TAIL = knownField('tail') as Field;

/** Every field that a row of this layout holds. */
export function dataFields(layout: FileLayout): Field[] {
  return layout.kind === 'enrollment' ? [...layout.values, TAIL] : layout.values;
}

/** Input text must not move the cursor, or hold an SSN. */
export function safeText(text: string): string {
  return hideSsns(text).replace(/\p{C}/gu, '?');
}

export function readableValue(spec: Spec, block: Block, field: Field, row: number): string {
  if (field.type === 'text') return safeText(block.textAt(field.name, row));
  return readableCell(spec, field, block.at(field.name, row));
}

export function readableCell(spec: Spec, field: Field, cell: number): string {
  const { name, type } = field;
  if (!isValue(cell)) return cell === INVALID ? '?' : '';
  if (type === 'amount') return dollars(cell);
  if (type === 'ssn') return maskSsn(cell);
  if (type === 'pid') return maskPid(cell);
  if (type === 'flag') return cell === 1 ? 'yes' : 'no';
  return type === 'code' || type === 'label'
    ? safeText(spec.nameOf(name, cell))
    : cellToText(field, cell, spec.codeBook);
}
