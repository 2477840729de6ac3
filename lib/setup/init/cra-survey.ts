import { refusal } from '../../learning/passes.js';
import { knownField } from '../../records/fields.js';
import type { Span } from '../../settings/documents/scalars.js';
import { BLANK } from '../../values/cell.js';
import { withoutOverpunch } from '../../values/cents.js';
import { commonest, shareOf } from '../../values/counts.js';
import { isIssuableSsn } from '../../values/identity.js';
import { addToList } from '../../values/lists.js';
import { plural } from '../../values/words.js';
import { AmountEdges } from './amount-edges.js';
import type { Classifications } from './classifications.js';
import type { Copybook, CopybookColumn } from './copybook/columns.js';
import { amountIn, guessColumns, ssnIn } from './cra-columns.js';
import { type FileEnds, frameOf, placesInTrailer } from './cra-frame.js';
import { type CraFile, recordsOf } from './cra-records.js';
import { guessNames, type NameGuess } from './file-names.js';
import { LEAST_SHARE_AT_RATE, rateOf } from './tables/proofs.js';

const MOST_RECORDS = 2000;
const MOST_MEMBERS = 50_000;
export const TRAILER_PROOF = "it adds up to a total in the file's last line";
const NO_SSN = 'No columns hold an SSN in most records. If you have a COBOL copybook, pass it with --copybook.';

/** What the payroll says of the same members. */
interface PayrollClues {
  /** By SSN. */
  wages: ReadonlyMap<number, number>;
  months: readonly number[];
  rates: readonly number[];
}

/** The layout of a user's CRA files, and what their records hold. */
export class CraSurvey {
  /** With the copybook's name for each, if one gave them. */
  columns = new Map<string, Span & Partial<CopybookColumn>>();
  /** Some of the members' records. */
  records: string[] = [];
  readonly names: NameGuess;
  recordType?: { columns: string; header?: string; detail?: string; trailer?: string };
  trailer = new Map<string, Span>();
  /** The units that are for a whole month, in which the payroll has several pay dates. */
  readonly monthlyOnly = new Set<string>();
  /** What shows that the contribution is read from the right columns. */
  contributionProof?: string;
  readonly contributions = new Map<number, { month: number; cents: number }[]>();
  /** The SSN, classification and own wages of the first records, for finding their rates. */
  readonly members: { ssn: number; code?: string; cents: number; wages: number }[] = [];
  readonly notes: string[] = [];
  private frame?: FileEnds;

  constructor(
    readonly files: readonly CraFile[],
    private readonly copybook?: Copybook,
  ) {
    this.names = guessNames(files.map(({ source }) => source.name));
  }

  get hasBinary(): boolean {
    return this.copybook?.hasBinary ?? false;
  }

  get recordLength(): number | undefined {
    const { copybook, files } = this;
    return (
      files.find((file) => file.recordLength)?.recordLength ?? (this.hasBinary ? copybook?.recordLength : undefined)
    );
  }

  cell(record: string, field: string): string {
    const { start = 0, end = 0, overpunch } = this.columns.get(field) ?? {};
    return overpunch ? withoutOverpunch(record.slice(start, end), overpunch) : record.slice(start, end);
  }

  private isHeaderOrTrailer(record: string): boolean {
    const { width = 0, header, trailer } = this.frame ?? {};
    return [header, trailer].some((end) => end?.slice(0, width) === record.slice(0, width));
  }

  private async sample(): Promise<string[]> {
    const records: string[] = [];
    for (const [index, file] of this.files.entries()) {
      let last = '';
      for await (const block of recordsOf(file)) {
        records.push(...block.slice(0, Math.max(0, MOST_RECORDS - records.length)));
        last = block.at(-1) ?? last;
        if (index > 0 && records.length >= MOST_RECORDS) return records;
      }
      if (index === 0) this.frame = frameOf(records[0], records.slice(1, -1), last);
    }
    return records;
  }

  async read(payroll: PayrollClues, classifications: Classifications): Promise<void> {
    const { copybook, files, names } = this;
    const all = await this.sample();
    const details = all.filter((record) => !this.isHeaderOrTrailer(record));
    const usualLength = commonest(details.map(({ length }) => length)) ?? 0;
    const alike = details.filter(({ length }) => length === usualLength);
    // Lines of many lengths have had their trailing spaces trimmed.
    const areAlike = alike.length >= details.length * 0.6;
    this.records = areAlike ? alike : details;
    const dates = [...names.months, ...payroll.months].map(String).flatMap((digits) => {
      const [year, month] = [digits.slice(0, 4), digits.slice(4)];
      return [year + month, year.slice(2) + month, month + year, month + year.slice(2)];
    });
    const nameParts = [...new Set([...names.codes, ...names.codes.map((code) => code.slice(-3)), ...dates])];
    const clues = { ...payroll, nameParts };
    this.columns = copybook?.columns ?? guessColumns(this.records, clues);
    if (this.columns.size === 0) throw refusal(files[0].source, 0, NO_SSN);
    if (this.settleRecordType(details) && !copybook) {
      this.records = all.filter(
        (record) => !this.isHeaderOrTrailer(record) && (!areAlike || record.length === usualLength),
      );
      this.columns = guessColumns(this.records, clues);
    }
    if (copybook && details.length > 0 && usualLength !== copybook.recordLength)
      this.notes.push(
        `The copybook's record has ${copybook.recordLength} columns, but most of the CRA records have ${usualLength}. Is it the right copybook?`,
      );
    else if (!areAlike && files.length > 1)
      this.notes.push('The CRA records have several lengths. If the files have several layouts, run init on each.');
    await this.readAll(classifications, areAlike);
    const withheld = this.members.filter(({ cents }) => cents);
    if (shareOf(withheld, ({ cents, wages }) => rateOf(cents, wages, payroll.rates)) >= LEAST_SHARE_AT_RATE)
      this.contributionProof = "it matches an RSA rate times the record's wages";
    if (this.trailer.has('contribution')) this.contributionProof = TRAILER_PROOF;
  }

  /**
   * Works out `recordType`. A first or last record with a valid SSN is a member's after all, unless the details start
   * with a record type. Returns whether such a record had been taken for a header or a trailer.
   */
  private settleRecordType(details: readonly string[]): boolean {
    const { frame } = this;
    if (!frame) return false;
    const types = new Set(details.map((record) => record.slice(0, frame.width)));
    const hasType = types.size === 1 && [...this.columns.values()].every(({ start }) => start >= frame.width);
    const mistaken = (['header', 'trailer'] as const).filter(
      (end) => !hasType && frame[end] !== undefined && isIssuableSsn(ssnIn(this.cell(frame[end], 'ssn'))),
    );
    for (const end of mistaken) frame[end] = undefined;
    const [header, trailer] = [frame.header, frame.trailer].map((record) => record?.slice(0, frame.width).trim());
    if (header !== undefined || trailer !== undefined)
      this.recordType = {
        columns: `1-${frame.width}`,
        header,
        detail: hasType ? [...types][0].trim() : undefined,
        trailer,
      };
    return mistaken.length > 0;
  }

  private async readAll(classifications: Classifications, areAlike: boolean): Promise<void> {
    const { columns, frame } = this;
    const edges = new AmountEdges(this.copybook ? new Map() : columns, this.records);
    const lastStart = Math.max(...[...columns.values()].map(({ start }) => start));
    const amounts = [...columns.keys()].filter((field) => knownField(field)?.type === 'amount');
    const totals = new Map(['count', ...amounts].map((name) => [name, 0]));
    let unfitLines = 0;
    for (const [index, file] of this.files.entries()) {
      const [month = BLANK] = guessNames([file.source.name]).months;
      for await (const block of recordsOf(file)) {
        for (const record of block.filter((each) => !this.isHeaderOrTrailer(each))) {
          const ssn = ssnIn(this.cell(record, 'ssn'));
          // In a line that is out of step, these columns could hold part of a name.
          const namesNobody = Number.isNaN(ssn) && !/\d/.test(this.cell(record, 'pid'));
          if (namesNobody || (areAlike && record.length <= lastStart)) unfitLines++;
          if (namesNobody) continue;
          edges.watch(record);
          if (index === 0 && frame?.trailer)
            for (const [name, sum] of totals)
              totals.set(name, sum + (name === 'count' ? 1 : amountIn(this.cell(record, name)) || 0));
          const code = classifications.add(this.cell(record, 'classification'));
          if (this.members.length >= MOST_MEMBERS) continue;
          const [cents, wages] = ['contribution', 'wages'].map((field) => amountIn(this.cell(record, field)));
          this.members.push({ ssn, code, cents, wages });
          addToList(this.contributions, ssn, { month, cents });
        }
      }
    }
    edges.widen();
    if (frame?.trailer) {
      totals.set('recordCount', (totals.get('count') ?? 0) + (frame.header ? 2 : 1));
      this.trailer = placesInTrailer(frame.trailer, frame.width, totals);
    }
    if (unfitLines > 0)
      this.notes.push(
        `The proposed columns do not fit ${plural(unfitLines, 'CRA line')}. If such lines are headers or trailers, say under cra.recordType how they start.`,
      );
  }
}
