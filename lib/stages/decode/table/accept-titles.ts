import { type Field, wordsFor } from '../../../records/fields.js';
import { SKIP } from '../../../settings/config/table-settings.js';
import { quote } from '../../../values/identity.js';
import { titleKey } from '../../../values/words.js';
import type { Input } from '../input.js';
import { EMPLOYEE_KEY_FIELD, givenFieldsOf, HAS_PAY_CODE, isHelper } from './helper-fields.js';
import { noteHints } from './title-advice.js';
import type { Match } from './title-index.js';

const NO_SSN_FIX =
  'Give the column the title SSN, or add its title to the configuration: headers: { ssn: "YOUR TITLE" }. If the table has employee numbers in place of SSNs, pass a staff list with --staff FILE.';

function isListed({ context }: Input, field: Field, title: string): boolean {
  const lists = context.settings.tableReaders.map(({ tables }) => tables.headers.get(field.name) ?? []);
  return isHelper(field) || lists.flat().some((listed) => titleKey(listed) === titleKey(title));
}

/** The message about the first two columns that give one field, unless the configuration lists them as its parts. */
function describeRepeatedColumn(
  input: Input,
  titles: readonly string[],
  matches: readonly Match[],
): string | undefined {
  for (const [field, column] of matches) {
    const isRival = ([other, at]: Match): boolean =>
      other.name === field.name &&
      (titleKey(titles[at]) === titleKey(titles[column]) || !isListed(input, field, titles[at]));
    const first = matches.find(isRival)?.[1] ?? column;
    if (first === column) continue;
    const fault = isHelper(field) ? 'have the same title' : `both give the ${wordsFor(field.name)}`;
    return `Columns ${first + 1} (${quote(titles[first])}) and ${column + 1} (${quote(titles[column])}) ${fault}.`;
  }
  return undefined;
}

function noteGivenFields(input: Input, matches: readonly Match[]): void {
  const { source, context } = input;
  const given = givenFieldsOf(matches.map(([field]) => field));
  if (matches.some(([field]) => field === HAS_PAY_CODE))
    for (const { tables } of input.assumedSettings())
      for (const { meaning } of tables.otherPayCodes.values()) if (meaning !== SKIP) given.push(meaning);
  source.fields = context.sources.share([...source.fields, ...given.map((name) => [name, undefined] as const)]);
}

/** Notes which fields a table gives, and reports what is wrong with its titles. Returns false if it cannot be read. */
export function acceptTitles(
  input: Input,
  titles: readonly string[],
  matches: readonly Match[],
  line: number,
): boolean {
  const { source } = input;
  const repeated = describeRepeatedColumn(input, titles, matches);
  if (repeated) {
    input.abandon(line, { rule: 'column-repeated', message: repeated });
    return false;
  }
  noteGivenFields(input, matches);
  const unreadTitles = titles.filter((_, column) => !matches.some(([, used]) => used === column));
  noteHints(input, unreadTitles);
  if (source.fields.has('ssn') || source.fields.has('pid')) return true;
  if (input.usesStaffList && matches.some(([field]) => field === EMPLOYEE_KEY_FIELD)) return true;
  const fix = source.hints.get('ssn') ?? NO_SSN_FIX;
  input.abandon(line, { rule: 'field-required', message: 'No column gives the SSN or PID.', fix });
  return false;
}
