import { range } from '../../records/members.js';
import { CodeTable } from '../../settings/spec/spec.js';
import { Counts, shareOf } from '../../values/counts.js';
import { titleKey } from '../../values/words.js';
import { BY_TITLE, type Claim, guessed, proved } from './claim.js';
import { type SampleColumn, titlesOf } from './tables/columns.js';
import type { TableSurvey } from './tables/survey.js';
import { CLASSIFYING, RSA_1, RUNNING_TOTAL } from './tables/vocabulary.js';

const MOST_CLASSIFICATIONS = 200;
const MOST_IN_A_COLUMN = 30;

/** The classifications that the files have, each with the rates of its members. */
export class Classifications {
  readonly counts = new Counts<string>([], MOST_CLASSIFICATIONS);
  /** A rate is undefined where a contribution is no published rate of the wages. */
  readonly rates = new Map<string, Counts<number | undefined>>();
  /** The columns that give them, if those need a line under `headers`. */
  header?: Claim;
  /** Whether some member's classification is empty. */
  hasBlanks = false;
  private readonly spellings = new Map<string, string>();

  /** Returns the code as it was first spelt, unless it could be an SSN or there are too many. */
  add(text: string): string | undefined {
    const spelling = CodeTable.spelling(text.trim());
    const code = this.spellings.get(spelling) ?? text.trim();
    if (!/^[ -~]{1,40}$/.test(code) || /\d{3}\W?\d\d\W?\d\d/.test(code)) return undefined;
    this.counts.add(code);
    if (this.counts.of(code) === 0) return undefined;
    this.spellings.set(spelling, code);
    return code;
  }

  addRate(code: string | undefined, rate: number | undefined): void {
    if (code === undefined) return;
    if (!this.rates.has(code)) this.rates.set(code, new Counts());
    this.rates.get(code)?.add(rate);
  }

  /**
   * Takes the columns that sort the members by their rates, or else one whose title is about retirement. A staff list
   * comes first, since it serves both kinds of file. `rateOf` gives a member's rate, if it is known.
   */
  addTables(tables: readonly TableSurvey[], rateOf: (member: string) => number | undefined): void {
    const hasCraCodes = this.spellings.size > 0;
    const ordered = tables.toSorted((a, b) => Number(b.isStaff) - Number(a.isStaff));
    const stated = ordered.some(({ fields }) => fields.has('classification') || fields.has('group'));
    const choices = stated ? [] : ordered.flatMap((table) => this.choicesOf(table, rateOf, hasCraCodes));
    this.header = choices.find(({ basis }) => basis === 'proved') ?? choices[0];
    for (const { columns, fields, members } of ordered) {
      const usual = fields.get('classification');
      const parts: SampleColumn[] = usual
        ? [usual]
        : (this.header?.value ?? []).flatMap(
            (title) => columns.find((column) => titleKey(column.title) === titleKey(title)) ?? [],
          );
      if (parts.length === 0 || (!usual && parts.length !== this.header?.value.length)) continue;
      const rowOfMember = new Map(members.map((member, row) => [`${member} ${codeAt(parts, row)}`, row]));
      for (const row of rowOfMember.values()) {
        const [code, rate] = [this.add(codeAt(parts, row)), rateOf(members[row])];
        if (rate !== undefined) this.addRate(code, rate);
        this.hasBlanks ||= codeAt(parts, row) === '';
      }
    }
  }

  private choicesOf(
    { spare, members, pay, isStaff }: TableSurvey,
    rateOf: (member: string) => number | undefined,
    hasCraCodes: boolean,
  ): Claim[] {
    const withheld = pay?.headers.get('contribution')?.value ?? [];
    const isCodes = ({ title, words, cells, isNumeric }: SampleColumn): boolean =>
      !withheld.includes(title) &&
      // A member has one classification, or seldom two.
      new Set(cells.map((cell, row) => `${members[row]} ${cell}`)).size <= new Set(members).size * 1.5 &&
      !RUNNING_TOTAL.test(words) &&
      !RSA_1.test(words) &&
      (!isNumeric || /tier|class|code|cd|plan|group|flc/.test(words)) &&
      new Set(cells).size <= MOST_IN_A_COLUMN &&
      cells.some(Boolean) &&
      cells.every((cell) => cell.length <= 30 && !/^[-$(]*[\d,]*\.\d|\d[-/]\d+[-/]\d/.test(cell));
    const [retirement, others] = CLASSIFYING.map((pattern) =>
      spare.filter((column) => pattern.test(wordsAbout(column)) && isCodes(column)),
    );
    const singles = [...new Set([...retirement, ...others])];
    const sets = [
      ...singles.map((column) => [column]),
      ...retirement.flatMap((first) => singles.slice(singles.indexOf(first) + 1).map((second) => [first, second])),
    ];
    if (hasCraCodes) {
      // A column such as "Job Class" that shares no code with the CRA files is some other sorting of the staff.
      const isShared = (set: SampleColumn[]): boolean =>
        shareOf(members, (_, row) => this.spellings.has(CodeTable.spelling(codeAt(set, row)))) >= 0.5;
      const shared = sets
        .filter(isShared)
        .map((set) => proved(titlesOf(set), 'its values match the classifications in your CRA files'));
      // A staff list needs groups all the same, for enrolling and for those who have no CRA record.
      if (shared.length > 0 || !isStaff) return shared;
    }
    const rated = range(0, members.length).filter((row) => rateOf(members[row]) !== undefined);
    const rates = new Set(rated.map((row) => rateOf(members[row])));
    const sortsByRate = (set: SampleColumn[]): boolean =>
      new Set(rated.map((row) => `${codeAt(set, row)} ${rateOf(members[row])}`)).size ===
      new Set(rated.map((row) => codeAt(set, row))).size;
    const why = 'members with the same classification all contribute at the same rate';
    return [
      ...(rates.size > 1 ? sets.filter(sortsByRate).map((set) => proved(titlesOf(set), why)) : []),
      ...[...retirement, ...others.filter(({ words }) => /class/.test(words) && rates.size <= 1)].map(({ title }) =>
        guessed([title], BY_TITLE),
      ),
    ];
  }
}

/** Cells such as "Tier 1" say as much as a title. */
const wordsAbout = ({ words, cells }: SampleColumn): string =>
  cells.some((cell) => /\btier\b/i.test(cell)) ? `${words} tier` : words;

function codeAt(parts: readonly SampleColumn[], row: number): string {
  const cells = parts.map((part) => part.cells[row]);
  return cells.some(Boolean) ? cells.join('/') : '';
}
