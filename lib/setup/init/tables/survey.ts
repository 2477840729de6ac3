// What the columns of a payroll export or a staff list hold.

import { range } from '../../../records/members.js';
import type { Settings } from '../../../settings/config/settings.js';
import { inputParser } from '../../../settings/spec/parse-value.js';
import type { Spec } from '../../../settings/spec/spec.js';
import { TitleIndex } from '../../../stages/decode/table/title-index.js';
import { agrees, isValue } from '../../../values/cell.js';
import { shareOf } from '../../../values/counts.js';
import { monthOf } from '../../../values/dates.js';
import { employeeKeyOf } from '../../../values/employee-id.js';
import { packSsnMask } from '../../../values/ssn-mask.js';
import { simplify } from '../../../values/words.js';
import type { Source } from '../../drafting.js';
import type { Table } from '../../table-sample.js';
import { BY_TITLE, type Claim, guessed } from '../claim.js';
import { columnsOf, type SampleColumn, titleLacks, withMembersOnly } from './columns.js';
import type { Evidence } from './pay.js';
import { readPayInColumns } from './pay-in-columns.js';
import { readPayInRows } from './pay-in-rows.js';
import type { Withheld } from './proofs.js';
import { type RateOfPay, rateOfPayOf } from './rate-of-pay.js';
import { isUnits, type PayReading } from './reading.js';
import { FULL_TIME, OWN_CODES, RATE, RUNNING_TOTAL, TITLES, YEARLY } from './vocabulary.js';
import { type Voids, voidsOf } from './voids.js';

/** A column that gives a field without money. */
interface FieldColumn extends SampleColumn {
  /** Whether its title needs a line under `headers`. */
  isGuess: boolean;
  /** NaN where a cell is blank or cannot be read. */
  values: number[];
}

/** The CRA contributions of the members, by SSN. */
type CraContributions = ReadonlyMap<number, { month: number; cents: number }[]>;

const STAFF_ONLY = [
  'enrollmentBegin',
  'enrollmentEnd',
  'retired',
  'scheduledUnits',
  'scheduledFullTimeUnits',
  'firstName',
  'middleName',
  'lastName',
];
const PAY_ONLY = ['payDate', 'periodBegin', 'periodEnd', 'summer'];
/** `readPay` chooses the columns of these fields, even if a column has the field's usual title. */
const PAY_FIELDS = ['wages', 'contribution', 'rsa1', 'reason', 'actualUnits', 'rateOfPay'];

const isMaskedSsn = (cell: string): boolean => packSsnMask(cell) !== undefined;

const looksLikePay = (column: SampleColumn): boolean =>
  column.isNumeric &&
  titleLacks(RUNNING_TOTAL, YEARLY, RATE)(column) &&
  /gross|\bnet\b|wages|earn|amount|amt|\w pay$|contribution$/.test(column.words);

export class TableSurvey {
  readonly columns: SampleColumn[];
  readonly fields = new Map<string, FieldColumn>();
  /** The fields that the table gives under their usual titles. */
  readonly usualFields: Map<string, SampleColumn>;
  readonly isStaff: boolean;
  /** By row: its SSN, or else its employee number. `linkTo` puts the SSNs of a staff list in place of those. */
  members: string[];
  pay?: PayReading;
  voids?: Voids;
  rateOfPay?: RateOfPay;

  constructor(
    readonly source: Source,
    table: Table,
    private readonly settings: Settings,
  ) {
    this.columns = columnsOf(withMembersOnly(table));
    const fields = Object.values(settings.spec.layouts).flatMap(({ inputs }) => inputs);
    const index = new TitleIndex({ fields, usesEmployeeNumbers: false }, [settings.common.tables]);
    const matches = index.match(table.titles).map(([{ name }, column]) => [name, this.columns[column]] as const);
    // "Social Security" is a usual title of the SSN, but also of the tax. The SSN then needs a line of its own.
    const hasTax = matches.some(
      ([name, { cells }]) =>
        name === 'ssn' && shareOf(cells, (cell) => /\.\d\d\)?$/.test(cell) && cell.length < 10) > 0.5,
    );
    this.usualFields = new Map(matches.filter(([name]) => name !== 'ssn' || !hasTax));
    for (const [name, column] of this.usualFields)
      if (!PAY_FIELDS.includes(name) && name !== 'tier') this.take(name, column, false);
    this.guessFields((name) => !STAFF_ONLY.includes(name));
    this.isStaff = !this.fields.has('payDate') && !this.columns.some(looksLikePay);
    if (this.isStaff) {
      for (const name of PAY_ONLY) this.fields.delete(name);
      this.guessFields((name) => STAFF_ONLY.includes(name));
    }
    this.members = this.columns[0].cells.map(
      (_, row) => `${this.fields.get('ssn')?.values[row] || this.numberOf(row) || this.fields.get('pid')?.cells[row]}`,
    );
  }

  get name(): string {
    return this.source.name;
  }

  get hasWholeSsns(): boolean {
    return this.fields.has('pid') || shareOf(this.fields.get('ssn')?.values ?? [], Number.isFinite) >= 0.5;
  }

  private numberOf(row: number): string | undefined {
    const cell = this.fields.get('employeeId')?.cells[row];
    return cell && `#${employeeKeyOf(cell)}`;
  }

  /** The columns that no field without money has taken. */
  get spare(): SampleColumn[] {
    const taken = [...this.fields.values()].map(({ title }) => title);
    return this.columns.filter(({ title }) => title !== '' && !taken.includes(title));
  }

  private take(name: string, column: SampleColumn, isGuess: boolean): void {
    const { spec } = this.settings;
    const layout = Object.values(spec.layouts).find(({ inputs }) => inputs.some((field) => field.name === name));
    const field = layout?.inputs.find((input) => input.name === name);
    const parse =
      field && layout && field.type !== 'text'
        ? inputParser(field, { form: 'table', spec, layout, planOf: () => 'T', onRounded() {} })
        : undefined;
    const values = column.cells.map((cell) => {
      const value = parse?.(cell);
      return typeof value === 'number' && isValue(value) ? value : Number.NaN;
    });
    const filled = range(0, values.length).filter((row) => column.cells[row] !== '');
    const isKnownCode = (cell: string): boolean =>
      ownCodeOf(spec, name, cell) !== undefined ||
      (/[a-z]{3}/i.test(cell) && spec.codes.get(name)?.find(cell) !== undefined);
    const isReadable = (row: number): boolean => {
      if (name in OWN_CODES) return isKnownCode(column.cells[row]);
      return Number.isFinite(values[row]) || (name === 'ssn' && isMaskedSsn(column.cells[row]));
    };
    // A column of SSNs that is empty, or of social security tax, must not pass for the members' numbers.
    const fits =
      !parse ||
      (filled.length === 0 ? field?.type === 'date' : shareOf(filled, isReadable) >= (name === 'rateType' ? 0.3 : 0.6));
    if (!this.fields.has(name) && (fits || !isGuess)) this.fields.set(name, { ...column, isGuess, values });
  }

  private guessFields(isWanted: (name: string) => boolean): void {
    for (const [name, patterns] of Object.entries(TITLES).filter(([each]) => isWanted(each)))
      for (const pattern of patterns)
        for (const column of this.spare)
          if (
            pattern.test(column.words) &&
            (name !== 'employeeId' || shareOf(column.cells, (cell) => /^[\w-]+$/.test(cell)) >= 0.9)
          )
            this.take(name, column, true);
    const holdsSsns = ({ cells }: SampleColumn): boolean =>
      shareOf(cells, (cell) => /^[\dx*]{3}-[\dx*]{2}-\d{4}$|^[1-8]\d{8}$/i.test(cell)) >= 0.6;
    const unnamed = this.spare.find((column) => holdsSsns(column) && !/rout|account|check|phone/.test(column.words));
    if (unnamed) this.take('ssn', unnamed, true);
    const numbers = this.fields.get('employeeId');
    if (numbers && !this.fields.has('ssn') && holdsSsns(numbers)) {
      this.fields.delete('employeeId');
      this.take('ssn', numbers, true);
    }
  }

  /** Finds the employee numbers by the values that the two tables share. */
  linkTo(staff: TableSurvey): void {
    const keysOf = ({ cells }: SampleColumn): number[] =>
      cells.map((cell) => (cell ? employeeKeyOf(cell) : Number.NaN));
    const candidates = (table: TableSurvey): SampleColumn[] =>
      [
        table.fields.get('employeeId') ?? [],
        ...table.spare.filter(({ words }) => /\b(id|no|nbr|num|number|code)$/.test(words)),
      ].flat();
    for (const theirs of candidates(staff).filter(
      (column) => new Set(column.cells).size >= column.cells.length * 0.8,
    )) {
      const members = new Map(keysOf(theirs).map((key, row) => [key, staff.members[row]]));
      members.delete(Number.NaN);
      const own = candidates(this).find((column) => shareOf(keysOf(column), (key) => members.has(key)) >= 0.8);
      if (!own) continue;
      for (const [table, column] of [
        [this, own],
        [staff, theirs],
      ] as const)
        table.fields.set('employeeId', { ...column, isGuess: true, values: [] });
      if (!this.hasWholeSsns) this.members = keysOf(own).map((key, row) => members.get(key) ?? this.members[row]);
      return;
    }
  }

  private withheldInCra(checks: readonly number[][], cra: CraContributions): Withheld[] {
    const payDates = this.fields.get('payDate')?.values;
    const byRecord = new Map<object, Withheld>();
    for (const [check, [row]] of checks.entries()) {
      const record = cra
        .get(Number(this.members[row]))
        ?.find(({ month }) => !payDates?.[row] || agrees(month, monthOf(payDates[row])));
      if (!record?.cents || this.voids?.isVoid(row)) continue;
      if (!byRecord.get(record)?.checks.push(check)) byRecord.set(record, { checks: [check], cents: record.cents });
    }
    return [...byRecord.values()];
  }

  /** Works out the pay. It may be called again once the CRA contributions are known. */
  readPay(rates: readonly number[], cra: CraContributions = new Map()): void {
    const { spare, members } = this;
    if (!this.isStaff) {
      const checkNumbers = spare.find(({ words }) =>
        /^(check|chk|ck|advice|voucher|warrant|doc\w*) (no|nbr|num|number)$/.test(words),
      );
      const checkKeys = members.map(
        (member, row) =>
          `${member} ${this.fields.get('payDate')?.cells[row]} ${checkNumbers?.cells[row]} ${this.voids?.isVoid(row)}`,
      );
      const evidenceFor = (checks: readonly number[][]): Evidence => ({
        rates,
        fromCra: this.withheldInCra(checks, cra),
      });
      const sheet = { columns: spare.filter((column) => column !== checkNumbers), checkKeys, evidenceFor };
      this.pay = readPayInRows(sheet) ?? readPayInColumns(sheet);
      this.voids = voidsOf(spare, this.pay.wages, members);
    }
    const taken = [
      ...(this.pay?.earnings.map(({ wages }) => wages) ?? []),
      ...(this.pay?.headers.get('wages')?.value ?? []),
    ];
    this.rateOfPay = rateOfPayOf(
      spare.filter(({ title }) => !taken.includes(title)),
      this.pay?.regular,
    );
  }

  /** The fields of which some cell is a dash. */
  get fieldsWithDashes(): string[] {
    const { headers, pay } = this;
    const titlesOfField = (field: string): string[] => [
      ...(headers.get(field)?.value ?? []),
      ...(field === 'wages' ? (headers.get('grossPay')?.value ?? []) : []),
      ...(pay?.earnings.flatMap(({ wages, units }) =>
        field === 'wages' ? wages : field === 'actualUnits' ? units : [],
      ) ?? []),
    ];
    return ['wages', 'contribution', 'rsa1', 'actualUnits'].filter((field) =>
      this.columns.some(({ title, cells }) => titlesOfField(field).includes(title) && cells.includes('-')),
    );
  }

  /** Turns the lines for the columns of money into FILL IN lines. */
  withdrawPay(why: string): void {
    const { headers, earnings = [] } = this.pay ?? {};
    const claims = [
      ...['wages', 'contribution', 'grossPay'].flatMap((field) => headers?.get(field) ?? []),
      ...earnings,
    ];
    for (const claim of claims) Object.assign(claim, { basis: 'open', why });
  }

  /** The lines that the table needs under `headers`. */
  get headers(): Map<string, Claim> {
    const claims = new Map<string, Claim>();
    for (const [field, { title, isGuess }] of this.fields)
      if (isGuess) claims.set(field, guessed([title], `a column of ${this.name}`));
    const fullTime = this.spare.find(
      (column) =>
        isUnits(column) && FULL_TIME.test(column.words) && !YEARLY.test(column.words) && !/week|wk/.test(column.words),
    );
    if (fullTime && !this.isStaff && !this.fields.has('fullTimeUnits'))
      claims.set('fullTimeUnits', guessed([fullTime.title], BY_TITLE));
    if (this.rateOfPay) claims.set('rateOfPay', this.rateOfPay.claim);
    for (const [field, claim] of this.pay?.headers ?? []) {
      // A column under its field's own title is read whatever the proposal says.
      const usual = claim.basis === 'open' && this.usualFields.get(field);
      claims.set(field, usual ? guessed([usual.title], BY_TITLE) : claim);
    }
    return claims;
  }
}

/** The name of the code that an employer's own word stands for, if the spec in use has it. */
export function ownCodeOf(spec: Spec, field: string, cell: string): string | undefined {
  const [name] = Object.entries(OWN_CODES[field]).find(([, pattern]) => pattern.test(simplify(cell))) ?? [];
  return name && spec.codes.get(field)?.named(name) !== undefined ? name : undefined;
}
