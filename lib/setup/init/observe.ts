// Reads a user's files, and gathers what a configuration needs to know of them.

import { refusal } from '../../learning/passes.js';
import { settingsOf } from '../../pipeline/stage-options.js';
import { textsOf } from '../../records/lines.js';
import type { Settings } from '../../settings/config/settings.js';
import { readText } from '../../settings/documents/read.js';
import type { Spec } from '../../settings/spec/spec.js';
import type { RecordFinder } from '../../stages/decode/cra/records.js';
import { essLayoutOf } from '../../stages/decode/format.js';
import { Counts, shareOf } from '../../values/counts.js';
import { monthOf } from '../../values/dates.js';
import { plural } from '../../values/words.js';
import type { DraftOptions, Source } from '../drafting.js';
import { isDelimited, tableOf } from '../table-sample.js';
import { type Claim, guessed, leftOpen, proved } from './claim.js';
import { Classifications } from './classifications.js';
import type { Copybook } from './copybook/columns.js';
import { readCopybook } from './copybook/copybook.js';
import { type CraFile, finderOf, fitsCopybook, lengthOfUnbrokenRecords } from './cra-records.js';
import { CraSurvey } from './cra-survey.js';
import { rateOf } from './tables/proofs.js';
import { TableSurvey } from './tables/survey.js';

const MOST_LINES = 20_000;
const MOST_CHARACTERS = 4 * 2 ** 20;
const MOST_TABLES = 20;

async function firstLines(source: Source): Promise<{ lines: string[]; isWorkbook: boolean; isWhole: boolean }> {
  const lines: string[] = [];
  let [size, isWorkbook] = [0, false];
  for await (const block of source.lines()) {
    for (const text of textsOf(block)) if (text.trim() !== '') lines.push(text);
    size += block.text.length;
    isWorkbook = block.facts.isWorkbook;
    if (block.unbroken || lines.length >= MOST_LINES || size > MOST_CHARACTERS)
      return { lines, isWorkbook, isWhole: false };
  }
  return { lines, isWorkbook, isWhole: true };
}

export class Observations {
  readonly spec: Spec;
  readonly tables: TableSurvey[] = [];
  readonly classifications = new Classifications();
  readonly notes: string[] = [];
  cra?: CraSurvey;
  /** The staff list that completes the payroll, if there are both. */
  staff?: Claim<TableSurvey>;
  private readonly settings: Settings;
  private readonly copybook?: Copybook;
  /** Set if the copybook has packed fields, so that a CRA file cannot be read as lines. */
  private readonly finder?: RecordFinder;
  private readonly craFiles: CraFile[] = [];
  /** The published rates, in percent. */
  readonly rates: readonly number[];

  private constructor({ spec, copybook, tempDir }: DraftOptions & { copybook?: string }) {
    this.settings = settingsOf({ spec, tempDir });
    this.spec = this.settings.spec;
    this.rates = [...new Set(this.spec.whole.rates.flatMap(({ percent }) => percent))];
    this.copybook = copybook === undefined ? undefined : readCopybook(readText(copybook), copybook);
    this.finder = this.copybook?.hasBinary ? finderOf(this.copybook, this.settings) : undefined;
    this.notes.push(...(this.copybook?.notes ?? []));
  }

  static async of(sources: readonly Source[], options: DraftOptions & { copybook?: string }): Promise<Observations> {
    const seen = new Observations(options);
    for (const source of sources) await seen.add(source);
    const hasCra = seen.craFiles.length > 0 || seen.copybook !== undefined;
    if (!hasCra && seen.tables.length === 0)
      throw refusal(sources[0], 0, `There is no CRA file or table to propose from. ${seen.notes.join(' ')}`);
    seen.linkStaff(hasCra);
    for (const table of seen.tables) table.readPay(seen.rates);
    if (hasCra) await seen.readCra();
    seen.classify();
    return seen;
  }

  get payrolls(): TableSurvey[] {
    return this.tables.filter(({ isStaff }) => !isStaff);
  }

  /** Takes the file as a table or a CRA file, or notes why it is left out. */
  private async add(source: Source): Promise<void> {
    const { lines, isWorkbook, isWhole } = await firstLines(source);
    const leaveOut = (why: string): void => void this.notes.push(`${source.name} is left out: ${why}`);
    if (lines.length === 0) return leaveOut('it is empty.');
    if (!isWorkbook && essLayoutOf(lines.slice(0, 10), this.spec, false))
      return leaveOut('it is an ESS file. If RSA has accepted it, give it to rsa-ess spec learn.');
    const { copybook, finder } = this;
    const packed = finder && { source, recordLength: copybook?.recordLength, finder };
    if (packed && !isWorkbook && (await fitsCopybook(packed))) return void this.craFiles.push(packed);
    const table = tableOf(lines);
    const ssnPattern = copybook?.columns.get('ssn')?.overpunch ? /\d{8}/ : /\d{9}|\d{3}-\d\d-\d{4}/;
    const survey = table && new TableSurvey(source, table, this.settings);
    if (survey && ['ssn', 'pid', 'employeeId'].some((field) => survey.fields.has(field))) {
      if (this.tables.length === MOST_TABLES) return leaveOut(`init reads only the first ${MOST_TABLES} tables.`);
      this.tables.push(survey);
      if (!isWhole)
        this.notes.push(
          `Only the first rows of ${source.name} were read, so later rows may have codes and pay dates that this configuration lacks.`,
        );
    } else if (isWorkbook || isDelimited(lines) || /\.(csv|tsv|jsonl)(\.gz)?$/i.test(source.name)) {
      leaveOut(
        table
          ? 'no column of it holds SSNs or employee numbers.'
          : 'it has no row of titles. Add one, such as SSN,Wages,Rate of Pay.',
      );
    } else if (shareOf(lines, (line) => ssnPattern.test(line)) < 0.3) {
      leaveOut('its lines hold no SSNs.');
    } else {
      const isUnbroken = lines.length === 1 && lines[0].trimEnd().length > (copybook?.recordLength ?? 0);
      const recordLength = isUnbroken ? (lengthOfUnbrokenRecords(lines[0]) ?? copybook?.recordLength) : undefined;
      this.craFiles.push({ source, recordLength });
    }
  }

  private linkStaff(hasCra: boolean): void {
    const staff = this.tables.find(({ isStaff, hasWholeSsns }) => isStaff && hasWholeSsns);
    for (const payroll of this.payrolls) {
      if (staff) payroll.linkTo(staff);
      else if (!payroll.hasWholeSsns)
        this.notes.push(
          `${payroll.name} has no whole SSNs. Run init again with a staff list that has employee numbers and SSNs too.`,
        );
    }
    if (!staff || (!hasCra && this.payrolls.length === 0)) return;
    const paid = [...new Set(this.payrolls.flatMap(({ members }) => members))];
    const listed = new Set(staff.members);
    const found = paid.filter((member) => listed.has(member)).length;
    const why = `this staff list has ${found} of the ${plural(paid.length, 'person', 'people')} on the payroll`;
    this.staff =
      paid.length === 0
        ? guessed(staff, 'it lists people but no pay, so it seems to be your staff list')
        : (found * 2 >= paid.length ? proved : leftOpen)(staff, why);
  }

  private async readCra(): Promise<void> {
    const wages = new Map<number, number>();
    for (const { members, pay, voids } of this.payrolls) {
      for (const [row, ssn] of members.map(Number).entries())
        if (ssn && !voids?.isVoid(row)) wages.set(ssn, (wages.get(ssn) ?? 0) + (pay?.wages[row] ?? 0));
    }
    const payDates = this.payrolls.flatMap(({ fields }) => fields.get('payDate')?.values.filter(Boolean) ?? []);
    this.cra = new CraSurvey(this.craFiles, this.copybook);
    await this.cra.read(
      { wages, months: [...new Set(payDates.map(monthOf))], rates: this.rates },
      this.classifications,
    );
    this.notes.push(...this.cra.notes);
    for (const table of this.payrolls) table.readPay(this.rates, this.cra.contributions);
    if (this.payrolls.some(({ pay }) => pay?.provesCra))
      this.cra.contributionProof = 'it matches an RSA rate times the wages in your payroll export';
    if (this.cra.columns.has('contribution') && !this.cra.contributionProof && !this.copybook)
      this.notes.push(
        'Nothing proves the columns of the CRA contribution, so they are not used yet. Run init again with the payroll export of the same month, or compare the amounts on that line with your own and remove its #.',
      );
  }

  private classify(): void {
    const ratesOfMember = new Map<string, Counts<number>>();
    for (const { members, pay } of this.payrolls) {
      for (const [row, rate] of pay?.rates.entries() ?? []) {
        if (rate === undefined) continue;
        if (!ratesOfMember.has(members[row])) ratesOfMember.set(members[row], new Counts());
        ratesOfMember.get(members[row])?.add(rate);
      }
    }
    // A check without a contribution says little if the member has others with one.
    const rateOfMember = (member: string): number | undefined => {
      const ranked = ratesOfMember.get(member)?.ranked;
      return ranked?.find(Boolean) ?? ranked?.[0];
    };
    for (const { ssn, code, cents, wages } of this.cra?.members ?? []) {
      const rate = wages ? rateOf(cents, wages, this.rates) : rateOfMember(String(ssn));
      if (cents && (wages || rate !== undefined)) this.classifications.addRate(code, rate);
    }
    this.classifications.addTables(this.tables, rateOfMember);
  }
}
