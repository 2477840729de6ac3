// Columns that the configuration gives a job, although no record holds them. They are read like fields, into columns
// of the block whose names start with #, and are used up before the block leaves the decoder or the mapper.

import type { Block } from '../../../records/block.js';
import { EMPLOYEE_KEY, GROSS_PAY } from '../../../records/column-names.js';
import { type Field, type FieldName, fieldNamed, knownField } from '../../../records/fields.js';
import type { Earning } from '../../../settings/config/table-settings.js';
import { titleKey } from '../../../values/words.js';

export interface TableField extends Field {
  /** For one kind of pay: its payment reason, and the field that its amounts go into. */
  earning?: { reason: Earning['reason']; field: 'wages' | 'actualUnits' };
  /** For a column under `skipRows`: its `titleKey`. */
  skipColumn?: string;
  /** Its value comes from the settings and not from a cell, and says what kind of table the row is in. */
  isMarker?: boolean;
}

const helper = (name: string, traits: Partial<TableField>): TableField => ({
  name: fieldNamed(name),
  type: 'label',
  titles: [],
  ...traits,
});

export const GROSS_PAY_FIELD = helper(GROSS_PAY, { type: 'amount', kind: 'money' });
export const EMPLOYEE_KEY_FIELD = helper(EMPLOYEE_KEY, {});
/** 1 in each row that has columns under `earnings`. */
export const HAS_EARNINGS = helper('#hasEarnings', { isMarker: true });
/** The sign of the deductions, in each row whose pay code may mean a deduction or `skip`. */
export const HAS_PAY_CODE = helper('#hasPayCode', { isMarker: true });

export function earningField(reason: Earning['reason'], field: 'wages' | 'actualUnits'): TableField {
  const kind = field === 'wages' ? 'money' : 'units';
  return helper(`#${field}:${reason}`, { type: 'amount', kind, earning: { reason, field } });
}

export function skipField(title: string): TableField {
  return helper(`#skip:${titleKey(title)}`, { skipColumn: titleKey(title) });
}

export const isHelper = ({ name }: Field): boolean => name.startsWith('#');

/** The field that a finding about a cell names. */
export function reportedFieldOf(field: TableField): Field {
  if (!isHelper(field)) return field;
  return knownField(field.earning?.field ?? (field.type === 'amount' ? 'wages' : 'ssn')) as Field;
}

/** The fields that a table with these columns gives to its records. */
export function givenFieldsOf(fields: readonly TableField[]): FieldName[] {
  return fields.flatMap((field): FieldName[] => {
    if (field.earning) return [field.earning.field, 'reason'];
    return isHelper(field) ? [] : [field.name];
  });
}

/** The same rows without the columns that only the decoder uses. */
export function withoutHelpers(block: Block): Block {
  const names = [...block.columns.keys()].filter((name) =>
    /^#(wages:|actualUnits:|skip:|hasEarnings|hasPayCode)/.test(name),
  );
  return names.length > 0 ? block.without(names) : block;
}

/**
 * Why a column's cells are not fully shown by the record's values: it is `unread`, it serves only `skipRows`, or it is
 * `read` into a helper field or as one of several parts of a field.
 */
export type ColumnUse = 'unread' | 'skipRows' | 'read';
