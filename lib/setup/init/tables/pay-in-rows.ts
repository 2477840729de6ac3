// A register with a row for each pay code. Its codes are laid out as columns, so that the same proofs apply.

import { SKIP } from '../../../settings/config/table-settings.js';
import { CodeTable } from '../../../settings/spec/spec.js';
import { shareOf } from '../../../values/counts.js';
import { addToList } from '../../../values/lists.js';
import { BY_TITLE, type Claim, guessed, leftOpen, proved } from '../claim.js';
import { type Amounts, addUp, hasAny, type SampleColumn, titleHas, titleLacks, titlesOf } from './columns.js';
import { findPay, isNamedDeduction, type PayFindings } from './pay.js';
import { allUnitsOf, deductionHeaders, isUnits, type PayReading, type Sheet, unitColumnsOf } from './reading.js';
import {
  EMPLOYERS_OWN,
  GROSS,
  NET,
  PAY,
  PAY_CODE,
  RATE,
  RETIREMENT,
  RSA_1,
  RUNNING_TOTAL,
  reasonOf,
  WAGE_BASE,
  wordsOf,
  YEARLY,
} from './vocabulary.js';

const MOST_CODES = 120;

function rowsByCheck(checkKeys: readonly string[]): number[][] {
  const checks = new Map<string, number[]>();
  for (const [row, key] of checkKeys.entries()) addToList(checks, key, row);
  return [...checks.values()];
}

const distinctIn = ({ cells }: SampleColumn, rows: readonly number[]): number =>
  new Set(rows.map((row) => cells[row]).filter(Boolean)).size;
const variesWithin = (column: SampleColumn, checks: readonly number[][]): boolean =>
  shareOf(checks, (rows) => distinctIn(column, rows) > 1) > 0.1;

/** Whether a column gives a figure of the whole check on each of its rows. In a few checks, rows may be equal by chance. */
function isRepeated({ cells }: SampleColumn, checks: readonly number[][]): boolean {
  const several = checks.filter(({ length }) => length > 1);
  return several.length >= 3 && shareOf(several, (rows) => rows.every((row) => cells[row] === cells[rows[0]])) >= 0.8;
}

/** The column that best tells a check's rows apart, or else one whose cells name kinds of pay. Of equals, the shorter. */
function codeColumnOf(columns: readonly SampleColumn[], checks: readonly number[][]): SampleColumn | undefined {
  const namesPay = ({ cells }: SampleColumn): boolean => shareOf(cells, (cell) => reasonOf(wordsOf(cell))) >= 0.5;
  const isCode = (column: SampleColumn): boolean =>
    PAY_CODE.test(column.words) &&
    !/\b(term\w*|sep\w*|void|check|chk|dept|department|fund|gl|job|account)\b/.test(column.words) &&
    new Set(column.cells).size <= MOST_CODES &&
    column.cells.every((cell) => cell.length <= 60 && !/\d{5}|\d-\d\d-/.test(cell)) &&
    (variesWithin(column, checks) ||
      (namesPay(column) && /reason|code/.test(column.words)) ||
      column.words === 'payment reason');
  const spread = (column: SampleColumn): number => checks.reduce((sum, rows) => sum + distinctIn(column, rows), 0);
  return columns
    .filter(isCode)
    .sort((a, b) => spread(b) - spread(a) || a.cells.join('').length - b.cells.join('').length)[0];
}

/** The columns of a row's own amount. Pay and deductions may each have one, if no row fills both. */
function amountColumnsOf(columns: readonly SampleColumn[], checks: readonly number[][]): SampleColumn[] {
  const candidates = columns.filter(
    (column) =>
      column.isNumeric &&
      hasAny(column) &&
      !isUnits(column) &&
      !isRepeated(column, checks) &&
      titleHas(PAY, GROSS, /\b(current|curr|value|ded\w*|employee|ee|tax(es)?)\b/)(column) &&
      titleLacks(RUNNING_TOTAL, YEARLY, RATE, WAGE_BASE, NET, EMPLOYERS_OWN, RETIREMENT, RSA_1)(column),
  );
  const filled = ({ cents }: SampleColumn): number => cents.filter(Boolean).length;
  const taken = neverTogether(candidates.sort((a, b) => filled(b) - filled(a)));
  return columns.filter((column) => taken.includes(column));
}

/** The first column, and each later one that shares no filled row with those before it. */
function neverTogether(columns: readonly SampleColumn[]): SampleColumn[] {
  const taken: SampleColumn[] = [];
  for (const column of columns)
    if (taken.every((other) => other.cents.every((cents, row) => cents === 0 || column.cents[row] === 0)))
      taken.push(column);
  return taken;
}

/** Overtime may have its hours in a column of its own. */
function unitsOfRows(columns: readonly SampleColumn[]): SampleColumn[] {
  const usual = allUnitsOf(columns);
  const overtime = unitColumnsOf(columns).filter(({ words }) => reasonOf(words) === 'overtime');
  return usual ? neverTogether([usual, ...overtime]) : [];
}

/** Another column as one amount for each check. It may stand on all of a check's rows, or have a part on each. */
function perCheck(column: SampleColumn, checks: readonly number[][]): Amounts {
  const countsOnce = isRepeated(column, checks);
  const centsOf = (rows: readonly number[]): number[] => rows.map((row) => column.cents[row]);
  const cents = checks.map((rows) =>
    (countsOnce ? [...new Set(centsOf(rows))] : centsOf(rows)).reduce((sum, each) => sum + each),
  );
  return { title: column.title, words: column.words, cents };
}

function meaningOf(code: Amounts, found: PayFindings): Claim<string> {
  const pay = found.pay.get(code);
  if (pay) return { ...pay, value: pay.value ?? 'regular', basis: pay.value ? pay.basis : 'open' };
  for (const field of ['contribution', 'rsa1'] as const)
    if (found[field]?.value.includes(code)) return { ...found[field], value: field };
  if (found.deferrals.includes(code))
    return leftOpen('rsa1', `use this only if the money goes to RSA-1; for another plan, write ${SKIP}`);
  if (found.gross?.value === code) return proved(SKIP, 'it is the sum of the kinds of pay');
  if (isNamedDeduction(code) && (!RETIREMENT.test(code.words) || EMPLOYERS_OWN.test(code.words)))
    return guessed(SKIP, 'its name suggests that it is neither pay nor a deduction for RSA');
  if (found.gross && hasAny(code) && !RETIREMENT.test(code.words))
    return proved(SKIP, 'it is not part of the gross pay');
  return leftOpen(SKIP, `${SKIP} leaves it out; if RSA needs it, write its payment reason, contribution or rsa1`);
}

/** Undefined if the table has no column of pay codes. */
export function readPayInRows({ columns, checkKeys, evidenceFor }: Sheet): PayReading | undefined {
  const checks = rowsByCheck(checkKeys);
  const codeColumn = codeColumnOf(columns, checks);
  const amountColumns = codeColumn
    ? amountColumnsOf(
        columns.filter((column) => column !== codeColumn),
        checks,
      )
    : [];
  if (!codeColumn || amountColumns.length === 0) return undefined;
  const amounts = addUp(amountColumns);
  const spellings = codeColumn.cells.map(CodeTable.spelling);
  // A description, or a column that says whether a code is pay or a deduction, adds to the words of the code.
  const describing = columns.filter(
    (column) =>
      !column.isNumeric && PAY_CODE.test(column.words) && (column === codeColumn || variesWithin(column, checks)),
  );
  const codes = new Map<string, Amounts>();
  const descriptions = new Map<string, string>();
  for (const [row, spelling] of spellings.entries()) {
    if (spelling === '' || codes.has(spelling)) continue;
    const description = [...new Set(describing.map(({ cells }) => cells[row]))]
      .filter((cell) => cell !== codeColumn.cells[row])
      .join(' ');
    const words = wordsOf(`${codeColumn.cells[row]} ${description}`);
    descriptions.set(spelling, description && `${description.slice(0, 60)}; `);
    const cents = checks.map((rows) =>
      rows.reduce((sum, each) => sum + (spellings[each] === spelling ? amounts[each] : 0), 0),
    );
    codes.set(spelling, { title: codeColumn.cells[row], words, cents });
  }
  const isOfCheck = (column: SampleColumn): boolean =>
    column.isNumeric &&
    !amountColumns.includes(column) &&
    titleHas(GROSS, RETIREMENT, RSA_1)(column) &&
    !isUnits(column);
  const others = columns.filter(isOfCheck).map((column) => perCheck(column, checks));
  const found = findPay([...codes.values(), ...others], evidenceFor(checks), [...codes.values()]);
  const meanings = new Map([...codes].map(([spelling, code]) => [spelling, meaningOf(code, found)]));

  for (const [spelling, claim] of meanings)
    meanings.set(spelling, { ...claim, why: descriptions.get(spelling) + claim.why });
  const headers = deductionHeaders(found, (each) => others.includes(each));
  const isProved = [...found.pay.values()].some(({ basis }) => basis === 'proved');
  const why = isProved
    ? 'the amounts of the pay codes confirm it'
    : 'check that it holds the pay for this period, since nothing confirms it';
  headers.set('reason', guessed([codeColumn.title], 'this seems to be the column of pay codes'));
  headers.set('wages', (isProved ? proved : leftOpen)(titlesOf(amountColumns), why));
  const unitColumns = unitsOfRows(columns);
  const units = addUp(unitColumns, amounts.length);
  if (unitColumns.length > 0) headers.set('actualUnits', guessed(titlesOf(unitColumns), BY_TITLE));
  const rates = new Array<number | undefined>(checkKeys.length);
  for (const [check, rows] of checks.entries()) for (const row of rows) rates[row] = found.rateOfCheck[check];
  const isRegular = (row: number): boolean => meanings.get(spellings[row])?.value === 'regular';
  return {
    headers,
    earnings: [],
    codes: new Map([...codes].map(([spelling, { title }]) => [title, meanings.get(spelling) as Claim<string>])),
    isNegative: found.isNegative,
    provesCra: found.provesCra,
    rates,
    regular: amounts.map((cents, row) => (isRegular(row) ? cents : 0)),
    units: amounts.map((_, row) => (isRegular(row) ? units[row] : 0)),
    wages: amounts.map((cents, row) => (found.pay.has(codes.get(spellings[row]) as Amounts) ? cents : 0)),
  };
}
