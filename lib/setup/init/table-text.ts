// The keys of the configuration that say how the tables are read.

import { knownField } from '../../records/fields.js';
import { SKIP } from '../../settings/config/table-settings.js';
import { CodeTable, type Spec } from '../../settings/spec/spec.js';
import { isUsualPersonTitle } from '../../stages/decode/table/title-index.js';
import { Counts } from '../../values/counts.js';
import { hideSsns } from '../../values/identity.js';
import { plural, titleKey } from '../../values/words.js';
import { comment, flow, scalar } from '../yaml-text.js';
import { type Claim, guessed, keyed, leftOpen, marked } from './claim.js';
import { titlesOf } from './tables/columns.js';
import { ownCodeOf, type TableSurvey } from './tables/survey.js';
import { OWN_CODES } from './tables/vocabulary.js';

const MOST_OWN_CODES = 40;

const listText = (titles: readonly string[]): string => flow(titles.length === 1 ? titles[0] : titles);

/** One line for each field. Where tables differ in a title, an amount lists both and any other field keeps the first. */
export function mergeHeaders(tables: readonly TableSurvey[]): Map<string, Claim> {
  const merged = new Map<string, Claim>();
  for (const table of tables.toSorted((a, b) => Number(a.isStaff) - Number(b.isStaff))) {
    for (const [field, claim] of table.headers) {
      const known = merged.get(field);
      // The staff list's rate may be of another type than the payroll's.
      if (known && table.isStaff && field === 'rateOfPay') continue;
      const type = knownField(field)?.type;
      const isAbsent = (titles: string[], { columns }: TableSurvey): boolean =>
        !columns.some(({ title }) => titles.some((each) => titleKey(each) === titleKey(title)));
      const mayList = type !== 'code' && type !== 'label' && type !== 'text' && claim.basis !== 'open';
      if (!known || (known.basis === 'open' && claim.basis !== 'open')) merged.set(field, claim);
      else if (
        mayList &&
        isAbsent(known.value, table) &&
        tables.every((other) => other === table || isAbsent(claim.value, other) || isAbsent(known.value, other))
      )
        merged.set(field, {
          ...known,
          value: [...known.value, ...claim.value.filter((title) => !known.value.includes(title))],
        });
    }
  }
  return merged;
}

export function headersText(headers: ReadonlyMap<string, Claim>, tables: readonly TableSurvey[]): string[] {
  const isUsual = (field: string, title: string): boolean =>
    field === 'name'
      ? isUsualPersonTitle(field, title)
      : tables.some(({ usualFields }) => usualFields.get(field)?.title === title);
  const used = [...headers.values()].flatMap(({ value }) => value);
  // A title that serves another field too has lost its usual meaning, unless its own line states it.
  const needsLine = (field: string, [title, ...more]: string[]): boolean =>
    more.length > 0 || !isUsual(field, title) || used.indexOf(title) !== used.lastIndexOf(title);
  const lines = [...headers]
    .filter(([field, { value }]) => needsLine(field, value))
    .map(([field, claim]) => marked(`${field}: ${listText(claim.value)}`, claim));

  const unread = tables.flatMap(({ spare, pay, voids }) =>
    titlesOf(spare).filter(
      (title) =>
        !used.includes(title) &&
        title !== voids?.title &&
        !pay?.earnings.some(({ wages, units }) => [wages, ...units].includes(title)),
    ),
  );
  const names = [...new Set(unread.map((title) => hideSsns(title).slice(0, 40)))].slice(0, 60);
  return [
    ...keyed(['# For each field, the title of its column in your payroll export or staff list.'], 'headers', lines),
    ...(names.length > 0 ? comment(`These columns are not read: ${names.join(', ')}`) : []),
  ];
}

export function earningsText(tables: readonly TableSurvey[]): string[] {
  const all = tables
    .flatMap(({ pay }) => pay?.earnings ?? [])
    .sort((a, b) => Number(a.basis === 'open') - Number(b.basis === 'open'));
  const earnings = all.filter(
    ({ wages }, index) => all.findIndex((other) => titleKey(other.wages) === titleKey(wages)) === index,
  );
  const inForce = earnings.filter(({ basis }) => basis !== 'open');
  const entry = (wages: string[], units: string[]): string =>
    `{ wages: ${listText(wages)}${units.length > 0 ? `, actualUnits: ${listText(units)}` : ''} }`;
  const lines = [...new Set(inForce.map(({ value }) => value))].map((reason) => {
    const own = inForce.filter(({ value }) => value === reason);
    const line = `${reason}: ${entry(
      own.map(({ wages }) => wages),
      [...new Set(own.flatMap(({ units }) => units))],
    )}`;
    return marked(line, own.find(({ basis }) => basis === 'proved') ?? own[0]);
  });
  const open = earnings
    .filter(({ basis }) => basis === 'open')
    .map((each) => {
      const isListed = inForce.some(({ value }) => value === each.value);
      return marked(`${each.value}: ${entry([each.wages], each.units)}`, {
        ...each,
        why: each.why + (isListed ? `; if it is ${each.value}, add its title to the ${each.value} line above` : ''),
      });
    });
  return keyed(
    ['# For each payment reason, the columns that hold its pay (wages) and its hours or days (actualUnits).'],
    'earnings',
    [...lines, ...open],
  );
}

function ownCodesOf(spec: Spec, field: string, tables: readonly TableSurvey[]): Map<string, Claim<string>> {
  const cells = tables.flatMap(({ fields }) => fields.get(field)?.cells ?? []);
  const counts = new Counts(
    cells.filter((cell) => cell !== '' && spec.codes.get(field)?.find(cell) === undefined),
    MOST_OWN_CODES,
  );
  const codes = counts.isFull
    ? []
    : counts.ranked.filter((code) => code.length <= 40 && !/\d{5}|\d-\d\d-|,/.test(code));
  const names = Object.keys(spec.whole.codes[field] ?? {}).join(', ');
  return new Map(
    codes.map((code) => {
      const name = ownCodeOf(spec, field, code);
      return [
        code,
        name
          ? guessed(name, `used in ${plural(counts.of(code), 'row')}`)
          : leftOpen('MEANING', `replace MEANING with one of ${names}`),
      ];
    }),
  );
}

/** Each field's own codes with their meanings. */
export function ownCodes(spec: Spec, tables: readonly TableSurvey[]): Map<string, Map<string, Claim<string>>> {
  const payCodes = tables
    .flatMap(({ pay }) => [...(pay?.codes ?? [])])
    .filter(([code]) => /^\d/.test(code) || spec.codes.get('reason')?.find(code) === undefined);
  const rank = ([, { basis, value }]: [string, Claim<string>]): number =>
    basis === 'open' ? 2 : Number(value === SKIP);
  payCodes.sort((a, b) => rank(a) - rank(b) || a[1].value.localeCompare(b[1].value) || a[0].localeCompare(b[0]));
  const fields = Object.keys(OWN_CODES).map((field) => [field, [...ownCodesOf(spec, field, tables)]] as const);
  const dashes = tables.flatMap(({ fieldsWithDashes }) => fieldsWithDashes);
  const zeros = dashes.map((field): [string, [string, Claim<string>][]] => [
    field,
    [['-', guessed('0', 'a dash means zero')]],
  ]);
  const distinct = (codes: readonly [string, Claim<string>][]): Map<string, Claim<string>> =>
    new Map(
      codes.filter(
        ([code], index) =>
          codes.findIndex(([other]) => CodeTable.spelling(other) === CodeTable.spelling(code)) === index,
      ),
    );
  return new Map(
    [['reason', payCodes] as const, ...fields, ...zeros].map(([field, codes]) => [field, distinct(codes)]),
  );
}

export function valuesText(codes: ReturnType<typeof ownCodes>): string[] {
  const lines = [...codes].flatMap(([field, own]) =>
    keyed(
      [],
      field,
      [...own].map(([code, claim]) => marked(`${scalar(code)}: ${claim.value}`, claim)),
    ),
  );
  return keyed(
    ['# For each field, the codes that your payroll system uses, and what each one means.'],
    'values',
    lines,
  );
}

export function rowsText(tables: readonly TableSurvey[]): string[] {
  const voids = new Map(tables.flatMap(({ voids: own }) => (own ? [[titleKey(own.title), own] as const] : [])));
  const lines = [...voids.values()].map(({ title, claim }) => marked(`${scalar(title)}: ${flow(claim.value)}`, claim));
  const sign = marked('deductionSign: negative', {
    basis: 'proved',
    why: 'your payroll export shows contributions as negative numbers',
  });
  return [
    ...keyed(['# A row is left out if this column has one of these values.'], 'skipRows', lines),
    ...(tables.some(({ pay }) => pay?.isNegative) ? [sign] : []),
  ];
}
