import { type Field, fieldNamed, wordsFor } from '../../../records/fields.js';
import { SKIP } from '../../../settings/config/table-settings.js';
import { hideSsns, quote } from '../../../values/identity.js';
import { simplify, titleKey } from '../../../values/words.js';
import type { Input } from '../input.js';
import { EMPLOYEE_KEY_FIELD, givenFieldsOf, HAS_PAY_CODE, isHelper } from './helper-fields.js';
import { isPayOfOtherReason } from './suspect-titles.js';
import type { Match, TitleIndex } from './title-index.js';
import { splitRow } from './tokenizer.js';

export const DELIMITERS = [',', '\t', ';', '|'];
const MOST_TITLE_LINES = 50;
const EARNINGS_ADVICE =
  'The table has a column for each kind of pay. List them under earnings in the configuration; rsa-ess init FILE proposes them.';

/** What the titles of some fields tend to look like, once simplified. Likelier ones come first. */
export const LOOKALIKES: Record<string, RegExp[]> = {
  ssn: [/ssn|socsec|socialsec|^ss(no|num)/, /taxid|^tin$/],
  wages: [
    /^(?!.*(ytd|rate|date)).*(gross|wage|earnings$|salary|pensionable|compensation)/,
    /^(?!.*(ytd|net|rate)).*(amount|amt|pay$|paid$)/,
  ],
  contribution: [/^(?!.*(employer|^er|group|ytd|rsa1|rate)).*(contrib|retire|pension$|trs|^ers)/, /withh|deduct/],
  rateOfPay: [/^(?!.*type).*rate/, /salary|basepay/],
  fullTimeUnits: [/(standard|std|fte|fulltime|sched).*(hours|hrs|units|days)|^fte$/],
  actualUnits: [/^(?!standard|std|fte|fulltime|sched).*(hours|hrs|units|days)/],
  payDate: [/(check|cheque|pay(ment)?|paid|issue)(date|dt|day)|datepaid/, /^date$/],
  periodBegin: [/(period|pp).*(start|begin|from)|^(start|begin|from)(date)?$/],
  periodEnd: [/(period|pp).*(end|thru|to$)|^(end|to|thru)(date)?$/],
  rsa1: [/rsa1|457|deferredcomp/],
  reason: [/reason|^(earn(ings?)?|pay(ment)?)(code|type)$/],
  summer: [/summer/],
  enrollmentBegin: [/hire|start|begin/],
};

export interface TitleRow {
  /** Among the lines of the sample. */
  index: number;
  lineCount: number;
  text: string;
  delimiter: string;
  titles: string[];
}

export const isSsnOrPid = ({ type }: Field): boolean => type === 'ssn' || type === 'pid';

/** The columns that say who a row's member is. */
export function identityColumns(matches: readonly Match[]): number[] {
  return matches.filter(([field]) => isSsnOrPid(field) || field === EMPLOYEE_KEY_FIELD).map(([, column]) => column);
}

/** Whether one of these columns holds a number that could be an SSN or a PID. */
export function namesMember(cells: readonly string[], identities: readonly number[]): boolean {
  return identities.some((column) => /^[ "=']*\d[-\d ]{3,20}["\s]*$/.test(cells[column] ?? ''));
}

/** A title may have line breaks inside its quotes, but a stray quote must not take in a member's row. */
function wholeRow(sample: readonly string[], at: number): { text: string; lineCount: number } {
  let text = sample[at];
  for (let next = at + 1; next <= Math.min(sample.length, at + MOST_TITLE_LINES); next++) {
    if (text.split('"').length % 2 === 1) return { text, lineCount: next - at };
    if (next === sample.length || /\d{5}|\d-\d{4}|\d \d\d \d/.test(sample[next])) break;
    text += `\n${sample[next]}`;
  }
  return { text: sample[at], lineCount: 1 };
}

/** The row above the first member whose cells name the most fields. It must name two, or else the SSN or PID. */
export function findTitleRow(sample: readonly string[], index: Pick<TitleIndex, 'match'>): TitleRow | undefined {
  let best: (TitleRow & { score: number; identities: number[] }) | undefined;
  for (let at = 0; at < sample.length; at++) {
    const line = sample[at];
    if (best && namesMember(splitRow(line, best.delimiter), best.identities)) break;
    // Spares a CRA file the search.
    if (/^\d{9}/.test(line)) continue;
    const row = wholeRow(sample, at);
    const present = DELIMITERS.filter((delimiter) => row.text.includes(delimiter));
    for (const delimiter of present.length > 0 ? present : [',']) {
      const titles = splitRow(row.text, delimiter);
      const matches = index.match(titles);
      const identities = identityColumns(matches);
      const score = matches.length + Math.min(1, identities.length);
      if (score > (best?.score ?? 1)) best = { index: at, ...row, delimiter, titles, score, identities };
    }
  }
  return best;
}

/** Whether a cell of the line is an SSN. */
export function hasSsn(line: string): boolean {
  return /(^|[,;|\t])[ "=']*\d{3}[- ]?\d\d[- ]?\d{4}[ "]*($|[,;|\t])/.test(line);
}

/** The row that most looks like titles, whatever they are. */
export function guessTitleRow(sample: readonly string[]): TitleRow | undefined {
  const rows = sample.flatMap((text, index) =>
    DELIMITERS.map((delimiter) => ({ index, lineCount: 1, text, delimiter, titles: splitRow(text, delimiter) })),
  );
  const words = ({ titles }: TitleRow): number =>
    titles.some((title) => /\d{4}|^\W*\d[\d.,]*\W*$/.test(title))
      ? 0
      : titles.filter((title) => /[a-z]/i.test(title)).length;
  return rows.filter((row) => words(row) >= 2).sort((a, b) => words(b) - words(a) || a.index - b.index)[0];
}

export function lookalikeOf(field: string, titles: readonly string[]): string | undefined {
  for (const pattern of LOOKALIKES[field] ?? []) {
    const title = titles.find((each) => pattern.test(simplify(each)));
    if (title) return title;
  }
  return undefined;
}

export function titleInYaml(title: string): string {
  return JSON.stringify(hideSsns(title.trim()).slice(0, 80));
}

export function headersAdvice(field: string, title: string): string {
  return `If the column ${quote(title.trim())} holds it, add to the configuration: headers: { ${field}: ${titleInYaml(title)} }`;
}

function isListed({ context }: Input, field: Field, title: string): boolean {
  const lists = context.settings.tableReaders.map(({ tables }) => tables.headers.get(field.name) ?? []);
  return isHelper(field) || lists.flat().some((listed) => titleKey(listed) === titleKey(title));
}

/** Notes which fields a table gives, and reports what is wrong with its titles. Returns false if it cannot be read. */
export function acceptTitles(
  input: Input,
  titles: readonly string[],
  matches: readonly Match[],
  line: number,
): boolean {
  const { source } = input;
  const { sources } = input.context;
  for (const [field, column] of matches) {
    const isRival = ([other, at]: Match): boolean =>
      other.name === field.name &&
      (titleKey(titles[at]) === titleKey(titles[column]) || !isListed(input, field, titles[at]));
    const first = matches.find(isRival)?.[1] ?? column;
    if (first !== column) {
      const message = `Columns ${first + 1} (${quote(titles[first])}) and ${column + 1} (${quote(titles[column])}) ${isHelper(field) ? 'have the same title' : `both give the ${wordsFor(field.name)}`}.`;
      input.abandon(line, { rule: 'column-repeated', message });
      return false;
    }
  }
  const given = givenFieldsOf(matches.map(([field]) => field));
  if (matches.some(([field]) => field === HAS_PAY_CODE))
    for (const { tables } of input.assumedSettings())
      for (const { meaning } of tables.otherPayCodes.values()) if (meaning !== SKIP) given.push(meaning);
  source.fields = sources.share([...source.fields, ...given.map((name) => [name, undefined] as const)]);
  const spare = titles.filter((_, column) => !matches.some(([, used]) => used === column));
  const moneyLike = lookalikeOf('wages', spare) ?? lookalikeOf('contribution', spare);
  for (const field of Object.keys(LOOKALIKES).map(fieldNamed)) {
    if (source.fields.has(field) || source.hints.has(field)) continue;
    const title = lookalikeOf(field, spare) ?? (field === 'wages' ? moneyLike : undefined);
    if (title === undefined) continue;
    const hasKindsOfPay = field === 'wages' && spare.some((each) => isPayOfOtherReason(simplify(each)));
    const advice = hasKindsOfPay ? EARNINGS_ADVICE : headersAdvice(field, title);
    source.hints = sources.share([...source.hints, [field, advice] as const]);
  }
  if (source.fields.has('ssn') || source.fields.has('pid')) return true;
  if (input.meetsStaffList && matches.some(([field]) => field === EMPLOYEE_KEY_FIELD)) return true;
  const fix =
    source.hints.get('ssn') ??
    'Give the column the title SSN, or add its title to the configuration: headers: { ssn: "YOUR TITLE" }. A payroll with employee numbers only needs a staff list: --staff FILE.';
  input.abandon(line, { rule: 'field-required', message: 'No column gives the SSN or PID.', fix });
  return false;
}
