// Guesses what the columns of a payroll export or a roster hold.

import type { FileKind } from '../../records/fields.js';
import type { Settings } from '../../settings/config/settings.js';
import { inputParser } from '../../settings/spec/parse-value.js';
import { TitleIndex } from '../../stages/decode/table/title-index.js';
import { LOOKALIKES } from '../../stages/decode/table/titles.js';
import { isValue } from '../../values/cell.js';
import { shareOf } from '../../values/counts.js';
import { simplify } from '../../values/words.js';
import type { Table } from '../table-sample.js';

export interface TableColumn {
  title: string;
  /** Whether the title needs a line under `headers`. */
  isGuess: boolean;
  cells: string[];
  /** NaN where a cell is blank or cannot be read. */
  values: number[];
}

export interface TableSurvey {
  kind: FileKind;
  columns: Map<string, TableColumn>;
  unread: string[];
}

/** For SSNs under a title that says nothing. */
const ROWS_SEARCHED = 100;

/** Looser than the readers' own, since the user confirms each guess. */
const MORE_LOOKALIKES: Record<string, RegExp[]> = {
  payDate: [/^(chk|ck|pmt|pymt|deposit)(date|dt)$|^paidon$/],
  periodBegin: [/^(pay)?(period|per|prd|pd|pp)(beg|bgn|strt|start|from)|^(beg|begin|start|from)(date|dt)$/],
  periodEnd: [/^(pay)?(period|per|prd|pd|pp)(end|thr|to$)|^(end|ending|thru|through)(date|dt)$/],
  classification: [/^(member|job|ret|retirement)?class/],
  group: [/^(contrib|ret|retirement|rsa)\w*group/],
  employer: [/^(employer|agency|unit)(id|no|cd|code)$/],
  rateType: [/ratetype|paybasis/],
  firstName: [/^(first|given|fname)/],
  middleName: [/^(middle|mi$|mname)/],
  lastName: [/^(last(name)?$|surname|family|lname)/],
  enrollmentEnd: [/^term(ination)?(date|dt)|separation/],
};

/** Narrow patterns go first, so that "Pay Rate" is taken before wages could claim it. */
const FIRST_GUESSED = [
  'ssn',
  'rsa1',
  'group',
  'rateType',
  'reason',
  'payDate',
  'fullTimeUnits',
  'actualUnits',
  'contribution',
];

function surveyAs(kind: FileKind, { titles, rows }: Table, settings: Settings): TableSurvey {
  const { spec } = settings;
  const layout = spec.layouts[kind];
  const columns = new Map<string, TableColumn>();
  const spare = new Set(titles.keys());
  const offer = (name: string, index: number, isGuess: boolean): void => {
    const field = layout.inputs.find((input) => input.name === name);
    if (!field || columns.has(name) || !spare.has(index)) return;
    const parse = inputParser(field, { form: 'table', spec, layout, planOf: () => 'T' });
    const cells = rows.map((row) => row[index]?.trim() ?? '');
    const values = cells.map((cell) => {
      const value = field.type === 'text' ? undefined : parse(cell);
      return typeof value === 'number' && isValue(value) ? value : Number.NaN;
    });
    const filled = values.filter((_, row) => cells[row] !== '');
    const isReadable =
      /code|text/.test(field.type) ||
      (filled.length === 0 && name !== 'ssn') ||
      shareOf(filled, Number.isFinite) >= 0.6;
    if (isGuess && !isReadable) return;
    columns.set(name, { title: titles[index], isGuess, cells, values });
    spare.delete(index);
  };
  for (const [field, index] of new TitleIndex({ fields: layout.inputs, usesEmployeeNumbers: false }, [
    settings.common.tables,
  ]).match(titles))
    offer(field.name, index, false);
  for (const name of new Set([...FIRST_GUESSED, ...Object.keys({ ...MORE_LOOKALIKES, ...LOOKALIKES })]))
    for (const pattern of [...(LOOKALIKES[name] ?? []), ...(MORE_LOOKALIKES[name] ?? [])])
      for (const index of spare) if (pattern.test(simplify(titles[index]))) offer(name, index, true);
  for (const index of spare)
    if (shareOf(rows.slice(0, ROWS_SEARCHED), (row) => /^\d{3}-?\d\d-?\d{4}$/.test(row[index]?.trim() ?? '')) >= 0.6)
      offer('ssn', index, true);
  return { kind, columns, unread: [...spare].map((index) => titles[index]).filter(Boolean) };
}

export function surveyTable(table: Table, settings: Settings): TableSurvey {
  const payroll = surveyAs('contribution', table, settings);
  if (payroll.columns.has('wages') || payroll.columns.has('contribution')) return payroll;
  const roster = surveyAs('enrollment', table, settings);
  return roster.columns.has('enrollmentBegin') ? roster : payroll;
}
