// Reads a user's files, and gathers what a configuration needs to know of them.

import { settingsOf } from '../../pipeline/stage-options.js';
import { textsOf } from '../../records/lines.js';
import type { Settings } from '../../settings/config/settings.js';
import { readText } from '../../settings/documents/read.js';
import type { Span } from '../../settings/documents/scalars.js';
import { CodeTable, type Spec } from '../../settings/spec/spec.js';
import { essLayoutOf } from '../../stages/decode/format.js';
import { Counts, commonest, shareOf } from '../../values/counts.js';
import { plural } from '../../values/words.js';
import { type DraftOptions, refusal, type Source } from '../drafting.js';
import { isDelimited, tableOf } from '../table-sample.js';
import { AmountEdges } from './amount-edges.js';
import { type Copybook, readCopybook } from './copybook.js';
import { amountIn, type Clues, guessColumns, rateOf, ssnIn } from './cra-columns.js';
import { lengthOfUnbrokenRecords, recordsOf } from './cra-records.js';
import { guessNames, type NameGuess } from './file-names.js';
import { surveyTable, type TableSurvey } from './table-survey.js';

const MOST_LINES = 20_000;
const MOST_CHARACTERS = 4 * 2 ** 20;
const MOST_RECORDS = 2000;
const MOST_TABLES = 20;
export const MOST_CLASSIFICATIONS = 200;
const NO_SSN = 'No columns hold an SSN in most records. If you have a COBOL copybook, pass it with --copybook.';

export interface CraFacts {
  /** With the copybook's name for each, if one gave them. */
  columns: Map<string, Span & { item?: string }>;
  /** Set for files without line ends. */
  recordLength?: number;
  records: string[];
  names: NameGuess;
  fileCount: number;
}

interface CraFile {
  source: Source;
  recordLength?: number;
}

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
  readonly tables: (TableSurvey & { name: string })[] = [];
  readonly classifications = new Counts<string>([], MOST_CLASSIFICATIONS);
  /** For each classification, the rate of each member whose wages are known. */
  readonly rates = new Map<string, Counts<number | undefined>>();
  readonly notes: string[] = [];
  cra?: CraFacts;
  private readonly settings: Settings;
  private readonly copybook?: Copybook;
  private readonly craFiles: CraFile[] = [];
  private readonly records: string[] = [];
  private readonly spellings = new Map<string, string>();

  private constructor({ spec, copybook, tempDir }: DraftOptions & { copybook?: string }) {
    this.settings = settingsOf({ spec, tempDir });
    this.spec = this.settings.spec;
    this.copybook = copybook === undefined ? undefined : readCopybook(readText(copybook), copybook);
    this.notes.push(...(this.copybook?.notes ?? []));
  }

  static async of(sources: readonly Source[], options: DraftOptions & { copybook?: string }): Promise<Observations> {
    const seen = new Observations(options);
    for (const source of sources) await seen.sort(source);
    if (seen.craFiles.length > 0 || seen.copybook) await seen.readCra();
    else if (seen.tables.length === 0)
      throw refusal(sources[0], 0, `There is no CRA file or table to propose from. ${seen.notes.join(' ')}`);
    if (seen.classifications.ranked.length > 0) for (const table of seen.tables) seen.dropOtherClasses(table);
    for (const { columns } of seen.tables) {
      const [contributions, wages] = [columns.get('contribution')?.values, columns.get('wages')?.values];
      for (const [row, code] of (columns.get('classification')?.cells ?? []).entries())
        seen.classify(code, contributions?.[row], wages?.[row]);
    }
    return seen;
  }

  private async sort(source: Source): Promise<void> {
    const { lines, isWorkbook, isWhole } = await firstLines(source);
    const leaveOut = (why: string): void => void this.notes.push(`${source.name} is left out: ${why}`);
    if (lines.length === 0) return leaveOut('it is empty.');
    if (!isWorkbook && essLayoutOf(lines.slice(0, 10), this.spec, false))
      return leaveOut('it is an ESS file. If RSA has accepted it, give it to rsa-ess spec learn.');
    const table = tableOf(lines);
    const survey = table && surveyTable(table, this.settings);
    if (survey && (survey.columns.has('ssn') || survey.columns.has('pid'))) {
      if (this.tables.length < MOST_TABLES) this.tables.push({ ...survey, name: source.name });
      if (!isWhole)
        this.notes.push(
          `Only the first rows of ${source.name} were read, so later ones may hold further codes and dates.`,
        );
    } else if (isWorkbook || isDelimited(lines) || /\.(csv|tsv|jsonl)(\.gz)?$/i.test(source.name)) {
      leaveOut(
        table ? 'no column of it holds SSNs.' : 'it has no row of titles. Add one, such as SSN,Wages,Rate of Pay.',
      );
    } else if (shareOf(lines, (line) => /\d{9}|\d{3}-\d\d-\d{4}/.test(line)) < 0.3) {
      leaveOut('its lines hold no SSNs.');
    } else {
      const declared = this.copybook?.recordLength ?? Number.POSITIVE_INFINITY;
      const isUnbroken = lines.length === 1 && lines[0].trimEnd().length > (this.copybook ? declared : 0);
      const recordLength = isUnbroken ? (lengthOfUnbrokenRecords(lines[0]) ?? this.copybook?.recordLength) : undefined;
      this.craFiles.push({ source, recordLength });
      for await (const block of recordsOf(source, recordLength)) {
        this.records.push(...block.slice(0, Math.max(0, MOST_RECORDS - this.records.length)));
        if (this.records.length >= MOST_RECORDS) break;
      }
    }
  }

  private get knownRates(): readonly number[] {
    return [...new Set(this.spec.whole.rates.flatMap(({ percent }) => percent))];
  }

  private cluesFrom({ codes, months }: NameGuess): Clues {
    const wages = new Map<number, number>();
    for (const { columns } of this.tables) {
      for (const [row, ssn] of (columns.get('ssn')?.values ?? []).entries())
        if (ssn) wages.set(ssn, (wages.get(ssn) ?? 0) + (columns.get('wages')?.values[row] || 0));
    }
    const dates = months.map(String).flatMap((digits) => {
      const [year, month] = [digits.slice(0, 4), digits.slice(4)];
      return [year + month, year.slice(2) + month, month + year, month + year.slice(2)];
    });
    const nameParts = [...new Set([...codes, ...codes.map((code) => code.slice(-3)), ...dates])];
    return { wages, rates: this.knownRates, nameParts };
  }

  private async readCra(): Promise<void> {
    const { craFiles, copybook } = this;
    const names = guessNames(craFiles.map(({ source }) => source.name));
    const clues = this.cluesFrom(names);
    const usualLength = commonest(this.records.map(({ length }) => length)) ?? 0;
    const alike = this.records.filter(({ length }) => length === usualLength);
    // Lines of many lengths have had their trailing spaces trimmed.
    const records = alike.length >= this.records.length * 0.6 ? alike : this.records;
    const columns = copybook?.columns ?? guessColumns(records, clues);
    if (columns.size === 0) throw refusal(craFiles[0].source, 0, NO_SSN);
    if (copybook && records.length > 0 && usualLength !== copybook.recordLength)
      this.notes.push(
        `The copybook's record has ${copybook.recordLength} columns, but most of the CRA records have ${usualLength}. Is it the right one?`,
      );
    else if (records !== alike && craFiles.length > 1)
      this.notes.push('The CRA records have several lengths. If the files have several layouts, run init on each.');
    const recordLength = craFiles.find((file) => file.recordLength)?.recordLength;
    this.cra = { columns, recordLength, records, names, fileCount: craFiles.length };
    const cell = (record: string, field: string): string =>
      record.slice(columns.get(field)?.start ?? 0, columns.get(field)?.end ?? 0);
    const edges = new AmountEdges(copybook ? new Map() : columns, records);
    const lastStart = Math.max(...[...columns.values()].map(({ start }) => start));
    let unfitLines = 0;
    for (const file of craFiles) {
      for await (const block of recordsOf(file.source, file.recordLength)) {
        for (const record of block) {
          const ssn = ssnIn(cell(record, 'ssn'));
          // In a line that is out of step, these columns could hold part of a name.
          const isNobody = Number.isNaN(ssn) && !/\d/.test(cell(record, 'pid'));
          if (isNobody || (records === alike && record.length <= lastStart)) unfitLines++;
          if (isNobody) continue;
          edges.watch(record);
          const wages = amountIn(cell(record, 'wages')) || clues.wages.get(ssn);
          this.classify(cell(record, 'classification'), amountIn(cell(record, 'contribution')), wages, clues.rates);
        }
      }
    }
    edges.widen();
    if (unfitLines > 0)
      this.notes.push(
        `These columns do not fit ${plural(unfitLines, 'CRA line')}. convert skips no line, so remove any header or trailer record first.`,
      );
  }

  /** A column such as "Job Class" that shares no code with the CRA files is some other sorting of the staff. */
  private dropOtherClasses({ columns, unread }: TableSurvey): void {
    const column = columns.get('classification');
    if (!column?.isGuess || column.cells.some((cell) => this.spellings.has(CodeTable.spelling(cell)))) return;
    columns.delete('classification');
    unread.push(column.title);
  }

  private classify(text: string, contribution?: number, wages?: number, rates = this.knownRates): void {
    const spelling = CodeTable.spelling(text.trim());
    const code = this.spellings.get(spelling) ?? text.trim();
    if (!/^[ -~]{1,40}$/.test(code) || /\d{3}\W?\d\d\W?\d\d/.test(code)) return;
    this.classifications.add(code);
    if (this.classifications.of(code) === 0) return;
    this.spellings.set(spelling, code);
    if (!contribution || !wages) return;
    if (!this.rates.has(code)) this.rates.set(code, new Counts());
    this.rates.get(code)?.add(rateOf(contribution, wages, rates));
  }
}
