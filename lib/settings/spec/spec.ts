import type { FieldName, FileKind } from '../../records/fields.js';
import { CodeBook } from '../../values/codes.js';
import { fiscalYear, parseDate } from '../../values/dates.js';
import { PAY_CYCLES, type PayCycle } from '../../values/pay-cycle.js';
import { rateFromPercent } from '../../values/rates.js';
import { simplify } from '../../values/words.js';
import { type Document, documentOf, mistake } from '../documents/document.js';
import { unknownKey } from '../documents/validate.js';
import { compileLayout, type FileLayout, largestAmount } from './layout.js';
import { mergeSpec, type WholeSpec } from './merge.js';
import type { SpecData } from './schema.js';

/** The codes of one field, by name and by code. */
export class CodeTable {
  private readonly bySpelling = new Map<string, number>();
  private readonly names = new Map<number, string>();
  private readonly byName = new Map<string, number>();

  constructor(
    entries: Record<string, { code: string }>,
    private readonly codeBook: CodeBook,
  ) {
    for (const [name, { code }] of Object.entries(entries)) {
      const packed = codeBook.pack(code);
      this.names.set(packed, name);
      this.byName.set(name, packed);
      this.bySpelling.set(CodeTable.spelling(code), packed);
      this.bySpelling.set(CodeTable.spelling(name), packed);
    }
  }

  /** Ignores case, punctuation, and the leading zeros that spreadsheets drop. */
  static spelling(text: string): string {
    if (/^\d+(\.0+)?$/.test(text)) return text.replace(/^0+(?=\d)|\.0+$/g, '');
    const unpadded = text.includes('/') ? text.replace(/(?<=^|\/)0+(?=\d+(\/|$))/g, '') : text;
    return /[a-z]/i.test(text) ? simplify(unpadded) : unpadded;
  }

  find(nameOrCode: string): number | undefined {
    return this.bySpelling.get(CodeTable.spelling(nameOrCode));
  }

  /** As `find`, and much quicker for a name that is spelt as in the spec. */
  named(name: string): number | undefined {
    return this.byName.get(name) ?? this.find(name);
  }

  has(code: number): boolean {
    return this.names.has(code);
  }

  nameOf(code: number): string {
    return this.names.get(code) ?? this.codeBook.textOf(code);
  }

  describe(): string {
    return [...this.names].map(([code, name]) => `${name} (${this.codeBook.textOf(code)})`).join(', ');
  }
}

function countAssumed(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  let count = 0;
  for (const [key, inner] of Object.entries(value))
    count += key === 'mark' ? Number(inner === 'assumed') : countAssumed(inner);
  return count;
}

/** A spec compiled for use. */
export class Spec {
  readonly whole: WholeSpec;
  readonly layouts: Record<FileKind, FileLayout>;
  readonly codes = new Map<string, CodeTable>();
  /** Payment reasons that bear no contribution and stay out of the IRS total. */
  readonly nonPensionable: readonly number[];
  /** In cents. No total below it is split in any year. */
  readonly lowestIrsLimit: number;
  /** The width of the widest field for a PID. */
  readonly pidDigits: number;
  /** For the report, if the spec was learned from an accepted file for this run. */
  readonly notes: string[] = [];
  private readonly limitYears: number[];
  private readonly rates: { plan: string; from: number; until: number; rates: number[] }[];
  private readonly cycles: Map<number, PayCycle>;

  constructor(
    readonly given: SpecData = {},
    document: Document = documentOf(given, 'the spec'),
    readonly codeBook = new CodeBook(),
  ) {
    this.whole = mergeSpec(given, document);
    this.layouts = {
      contribution: compileLayout(this.whole, 'contribution', document, codeBook),
      enrollment: compileLayout(this.whole, 'enrollment', document, codeBook),
    };
    const pids = Object.values(this.layouts).flatMap(({ values }) => values.filter(({ type }) => type === 'pid'));
    this.pidDigits = Math.max(0, ...pids.map(({ width }) => width));
    const coded: string[] = Object.values(this.layouts).flatMap(({ values }) =>
      values.filter(({ type }) => type === 'code' || type === 'label').map(({ name }) => name),
    );
    const stray = Object.keys(this.whole.codes).find((name) => !coded.includes(name));
    if (stray) throw mistake(document, ['codes', stray], unknownKey(stray, coded));
    for (const [field, entries] of Object.entries(this.whole.codes))
      this.codes.set(field, new CodeTable(entries, codeBook));
    this.nonPensionable = Object.entries(this.whole.codes.reason)
      .filter(([name]) => name.startsWith('non-pensionable'))
      .map(([, { code }]) => codeBook.pack(code));
    this.cycles = new Map(Object.entries(PAY_CYCLES).map(([name, cycle]) => [this.code('frequency', name), cycle]));
    this.rates = this.whole.rates.map(({ plan, from, until, percent }) => ({
      plan: plan[0],
      from: from ? Number(parseDate(from)) : Number.NEGATIVE_INFINITY,
      until: until ? Number(parseDate(until)) : Number.POSITIVE_INFINITY,
      rates: percent.map(rateFromPercent),
    }));
    this.limitYears = Object.keys(this.whole.irsLimits).map(Number);
    this.lowestIrsLimit = Math.min(...this.limitYears.map((year) => this.nearestIrsLimit(year)));
  }

  /** The code of a name that the logic refers to, or NaN, which equals nothing, if the spec has dropped it. */
  code(field: FieldName, name: string): number {
    return this.codes.get(field)?.named(name) ?? Number.NaN;
  }

  nameOf(field: FieldName, code: number): string {
    return this.codes.get(field)?.nameOf(code) ?? this.codeBook.textOf(code);
  }

  /** Undefined for a frequency without a known name. */
  cycleOf(frequency: number | undefined): PayCycle | undefined {
    return frequency === undefined ? undefined : this.cycles.get(frequency);
  }

  /** The first month of a fiscal year, as YYYYMM. */
  firstMonthOf(year: number): number {
    const { firstMonth } = this.whole.fiscalYear;
    return (firstMonth > 1 ? year - 1 : year) * 100 + firstMonth;
  }

  /** The largest amount that a field of the Contribution file holds, in cents. */
  largest(name: FieldName): number {
    const field = this.layouts.contribution.values.find((each) => each.name === name);
    return field ? largestAmount(field) : Number.POSITIVE_INFINITY;
  }

  assumedValues(kinds: readonly FileKind[]): number {
    const { contribution, enrollment, ...shared } = this.whole;
    const files = { contribution, enrollment };
    return countAssumed(shared) + countAssumed(kinds.map((kind) => files[kind]));
  }

  fiscalYearOf(date: number): number {
    return fiscalYear(date, this.whole.fiscalYear.firstMonth);
  }

  /** In cents; undefined for a year that the table lacks. */
  irsLimit(year: number): number | undefined {
    const entry = this.whole.irsLimits[year];
    return entry && Math.round(entry.dollars * 100);
  }

  /** The year's limit. If the table lacks the year, the limit of the nearest earlier year, or else of its first. */
  nearestIrsLimit(year: number): number {
    return this.irsLimit(this.limitYears.findLast((known) => known <= year) ?? this.limitYears[0]) ?? 0;
  }

  ratesOn(planLetter: string, date: number): number[] {
    return this.rates.flatMap(({ plan, from, until, rates }) =>
      plan === planLetter && from <= date && date <= until ? rates : [],
    );
  }
}
