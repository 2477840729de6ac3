// The entries of a copybook. Every word must be understood, since one that is skipped could move all later columns.

import { quote } from '../../../values/identity.js';
import { CopybookProblem, KEYWORDS, USAGE } from './margins.js';

export interface Entry {
  level: number;
  name: string;
  picture?: string;
  usage?: string;
  sign?: { isLeading: boolean; isSeparate: boolean };
  occurs?: number;
  redefines?: string;
  isSynchronized?: boolean;
  children: Entry[];
}

const NAME = String.raw`(?=[\w:-]*[A-Z])[A-Z\d:][\w:-]*`;
const LITERAL = String.raw`(?:ALL )?(?:""|[-+]?[.,]?\d[\d.,]*|ZERO(?:E?S)?|SPACES?|(?:HIGH|LOW)-VALUES?|QUOTES?|NULLS?)`;
const OWN_NAME = `(?!(?:${KEYWORDS}) )${NAME}`;

const clause = (pattern: string): RegExp => new RegExp(`^(?:${pattern}) `);

/** Each clause that is understood, and what it says of its entry. */
const CLAUSES: [pattern: RegExp, says: (parts: string[]) => Partial<Entry>][] = [
  [clause(String.raw`PIC(?:TURE)? (?:IS )?(\S+)`), ([picture]) => ({ picture })],
  [clause(`(?:USAGE (?:IS )?)?(${USAGE})`), ([usage]) => ({ usage })],
  [clause(`REDEFINES (${OWN_NAME})`), ([redefines]) => ({ redefines })],
  [clause(String.raw`OCCURS (\d+)(?: TIMES)?`), ([times]) => ({ occurs: Number(times) })],
  [
    clause('(?:SIGN (?:IS )?)?(LEADING|TRAILING)( SEPARATE(?: CHARACTER)?)?'),
    ([place, separate]) => ({ sign: { isLeading: place === 'LEADING', isSeparate: separate !== undefined } }),
  ],
  [clause('SYNC(?:HRONIZED)?(?: LEFT| RIGHT)?'), () => ({ isSynchronized: true })],
  [clause(`(?:INDEXED(?: BY)?|(?:A|DE)SCENDING(?: KEY)?(?: IS)?)(?: ${OWN_NAME})+`), () => ({})],
  [clause(`VALUES? (?:IS |ARE )?${LITERAL}`), () => ({})],
  [clause('JUST(?:IFIED)?(?: RIGHT)?|BLANK (?:WHEN )?ZERO(?:E?S)?|(?:IS )?(?:GLOBAL|EXTERNAL)'), () => ({})],
];

/** Sentences that take no room in a record: conditions, other names, constants, and the headings of a program. */
const WITHOUT_COLUMNS = [
  `(?:88|78) ${NAME} VALUES?(?: IS| ARE)?(?: ${LITERAL}| THRU| THROUGH)+`,
  `66 ${NAME} RENAMES ${NAME}(?: (?:THRU|THROUGH) ${NAME})?`,
  `${NAME} (?:DIVISION|SECTION)`,
  `[FS]D(?! .*\\b(?:PIC|PICTURE|COPY) ) .*`,
].map((pattern) => new RegExp(`^${pattern} $`));

function entryOf(sentence: string): Entry {
  const [head, level, name = 'FILLER'] = new RegExp(`^(\\d\\d?) (?:(${OWN_NAME}) )?`).exec(sentence) ?? [];
  if (/^COPY /.test(sentence)) throw new CopybookProblem('it copies another copybook. Paste that one in its place');
  if (head === undefined || !((Number(level) >= 1 && Number(level) <= 49) || level === '77'))
    throw new CopybookProblem(`${quote(sentence.trim())} is not understood as an item`);
  const entry: Entry = { level: level === '77' ? 1 : Number(level), name: name.slice(0, 40), children: [] };
  if (/ DEPENDING | OCCURS \d+ TO /.test(sentence)) throw new CopybookProblem(`${entry.name} has a length that varies`);
  for (let rest = sentence.slice(head.length); rest !== ''; ) {
    const [pattern, says] = CLAUSES.find(([each]) => each.test(rest)) ?? [];
    const [whole = '', ...parts] = pattern?.exec(rest) ?? [];
    const traits = says?.(parts);
    if (!traits || Object.keys(traits).some((trait) => trait in entry)) {
      const problem = /^\d\d? \S/.test(rest)
        ? 'does not end with a period'
        : `has ${quote(rest.split(' ')[0])}, which is not understood`;
      throw new CopybookProblem(`${entry.name} ${problem}`);
    }
    Object.assign(entry, traits);
    rest = rest.slice(whole.length);
  }
  return entry;
}

/** The records that some words describe. */
export function recordsOf(words: readonly string[]): Entry[] {
  const root: Entry = { level: 0, name: 'the record', children: [] };
  const open = [root];
  for (const sentence of ` ${words.join(' ')} `.split(/(?<= )\.(?= )/).map((text) => text.trimStart())) {
    if (sentence === '' || WITHOUT_COLUMNS.some((pattern) => pattern.test(sentence))) continue;
    const entry = entryOf(sentence);
    while (open[open.length - 1].level >= entry.level) open.pop();
    open[open.length - 1].children.push(entry);
    open.push(entry);
  }
  if (root.children.length === 0) throw new CopybookProblem('it has no items');
  // A copybook may hold only the inside of a record, and then more records.
  const inside = { ...root, children: root.children.filter(({ level }) => level > 1) };
  return [...(inside.children.length > 0 ? [inside] : []), ...root.children.filter(({ level }) => level === 1)];
}
