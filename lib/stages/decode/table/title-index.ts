import type { Field, FieldName } from '../../../records/fields.js';
import type { PersonColumn } from '../../../settings/config/config-part.js';
import type { TableSettings } from '../../../settings/config/table-settings.js';
import { simplify, titleKey } from '../../../values/words.js';
import {
  EMPLOYEE_KEY_FIELD,
  earningField,
  GROSS_PAY_FIELD,
  HAS_EARNINGS,
  HAS_PAY_CODE,
  skipField,
  type TableField,
} from './helper-fields.js';

/** A field and a column that gives it. A field that is made of several columns has a match for each, in their order. */
export type Match = [field: TableField, column: number];

/** The built-in titles of the columns that say who a row's member is, as `simplify` leaves them. */
const PERSON_TITLES: Record<PersonColumn, RegExp> = {
  name: /^(emp|employee|member|payroll|worker|staff|legal)?(full|first|last)?name$|^employee$/,
  employeeId: /^(emp|empl|employee|staff|badge)(id|no|nbr|num|number)$/,
};

export function isUsualPersonTitle(column: PersonColumn, title: string): boolean {
  return PERSON_TITLES[column].test(simplify(title.replace('#', 'no')));
}

/** What a table is read for. */
export interface Wanted {
  fields: readonly Field[];
  /** The code of regular pay. It is given only if the rows are payments, so that `earnings` and gross pay apply. */
  regular?: number;
  /** Whether its rows are looked up in a staff list, or are one. */
  usesEmployeeNumbers: boolean;
}

/** Whether the columns in a list of titles make one value. For other fields, the list names alternatives. */
function isMadeOfParts({ type, name }: Field): boolean {
  return ['amount', 'code', 'label', 'text'].includes(type) && name !== EMPLOYEE_KEY_FIELD.name;
}

const columnsTitled = (keys: readonly string[], title: string): number[] => {
  const wanted = titleKey(title);
  return keys.flatMap((key, column) => (key === wanted ? [column] : []));
};

/** The columns of a field's titles. A code needs all its parts, and an amount takes those that the table has. */
function columnsOf(field: Field, titles: readonly string[], keys: readonly string[]): number[] {
  const found = titles.map((title) => columnsTitled(keys, title));
  if (!isMadeOfParts(field)) return found.find(({ length }) => length > 0) ?? [];
  return field.type === 'amount' || found.every(({ length }) => length > 0) ? found.flat() : [];
}

/** Finds the fields that the titles of a table name, for one employer. */
export class TitleIndex {
  private readonly usual = new Map<string, Field>();

  /** A field's titles are looked up in each of `settings` in turn, and then among the built-in titles. */
  constructor(
    private readonly wanted: Wanted,
    private readonly settings: readonly TableSettings[],
  ) {
    for (const field of wanted.fields) {
      for (const title of [...field.titles, field.name])
        if (!this.usual.has(simplify(title))) this.usual.set(simplify(title), field);
    }
    for (const field of wanted.fields) this.usual.set(simplify(field.name), field);
  }

  private declared(field: TableField, header: string, keys: readonly string[]): Match[] {
    const found = this.settings.map(({ headers }) => columnsOf(field, headers.get(header) ?? [], keys));
    return (found.find(({ length }) => length > 0) ?? []).map((column) => [field, column]);
  }

  private earnings(keys: readonly string[]): Match[] {
    const found = this.settings.map(({ earnings }) =>
      earnings.flatMap((earning) =>
        (['wages', 'actualUnits'] as const).flatMap((name) => {
          const field = earningField(earning.reason, name);
          return columnsOf(field, earning[name], keys).map((column): Match => [field, column]);
        }),
      ),
    );
    return found.find((matches) => matches.some(([{ earning }]) => earning?.field === 'wages')) ?? [];
  }

  private employeeNumber(titles: readonly string[], keys: readonly string[]): Match[] {
    const declared = this.declared(EMPLOYEE_KEY_FIELD, 'employeeId', keys);
    const usual = titles.findIndex((title) => isUsualPersonTitle('employeeId', title));
    return declared.length > 0 || usual < 0 ? declared : [[EMPLOYEE_KEY_FIELD, usual]];
  }

  /** The fields of the record. A title that the configuration uses loses its usual meaning. */
  private recordFields(fields: readonly Field[], keys: readonly string[], earnings: readonly Match[]): Match[] {
    const declared = [...fields.flatMap((field) => this.declared(field, field.name, keys)), ...earnings];
    const usual = keys.flatMap((key, column): Match[] => {
      const field = this.usual.get(key);
      const isFree =
        field && fields.includes(field) && !declared.some(([other, at]) => other === field || at === column);
      return isFree ? [[field, column]] : [];
    });
    return [...declared, ...usual];
  }

  /** A field that two columns name is listed twice. */
  match(titles: readonly string[]): Match[] {
    const { fields, regular, usesEmployeeNumbers } = this.wanted;
    const isPay = regular !== undefined;
    const [{ skipRules, otherPayCodes }] = this.settings;
    const keys = titles.map(titleKey);
    const earnings = isPay ? this.earnings(keys) : [];
    const replaced: FieldName[] = earnings.length > 0 ? ['wages', 'reason'] : [];
    // A column of all the hours, beside one of the regular hours, would count them twice.
    if (earnings.some(([{ earning }]) => earning?.field === 'actualUnits' && earning.reason === regular))
      replaced.push('actualUnits');
    const matches = this.recordFields(
      fields.filter(({ name }) => !replaced.includes(name)),
      keys,
      earnings,
    );
    const reason = matches.find(([{ name }]) => name === 'reason');
    if (earnings.length > 0) matches.push([HAS_EARNINGS, earnings[0][1]]);
    if (reason && otherPayCodes.size > 0) matches.push([HAS_PAY_CODE, reason[1]]);
    if (isPay) matches.push(...this.declared(GROSS_PAY_FIELD, 'grossPay', keys));
    if (usesEmployeeNumbers) matches.push(...this.employeeNumber(titles, keys));
    for (const { title } of skipRules)
      for (const column of columnsTitled(keys, title)) matches.push([skipField(title), column]);
    return matches;
  }

  /** The lists of titles under which a missing column would lose money: those of each amount, and all of `earnings`. */
  get amountLists(): string[][] {
    const [{ headers, earnings }] = this.settings;
    const amounts = this.wanted.fields
      .filter(({ type }) => type === 'amount')
      .map(({ name }) => headers.get(name) ?? []);
    const ofEarnings = earnings.flatMap(({ wages, actualUnits }) => [...wages, ...actualUnits]);
    return this.wanted.regular === undefined ? amounts : [...amounts, ofEarnings];
  }
}
