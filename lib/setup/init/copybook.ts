// Reads the columns of a CRA record from a COBOL copybook.

import { knownField } from '../../records/fields.js';
import type { Span } from '../../settings/documents/scalars.js';
import { UsageError } from '../../values/errors.js';

interface Entry {
  level: number;
  name: string;
  /** The words after the name. */
  clauses: string[];
  children: Entry[];
}

interface Item extends Span {
  name: string;
  /** Expanded, such as S9999999V99. A group has none. */
  picture?: string;
  isBinary: boolean;
}

export interface Copybook {
  columns: Map<string, Span & { item: string }>;
  recordLength: number;
  notes: string[];
}

type Fail = (problem: string) => Error;

const LONGEST_RECORD = 32_760;
const USAGE = /^(COMP(UTATIONAL)?(-\w)?|BINARY|PACKED-DECIMAL)$/;
const KEYWORD = /^(PIC|PICTURE|REDEFINES|OCCURS|USAGE|VALUE|SIGN)$/;

/** What the items of each field tend to be called. An item goes to the first field that it suits. */
const ITEM_NAMES: [field: string, pattern: RegExp][] = [
  ['ssn', /SSN|SOC.*SEC|\bSS-?(NO|NUM|NBR)/],
  ['pid', /\bPID\b/],
  [
    'fullTimeUnits',
    /\b(FULL-?TIME|FULL-TM|FTE?|STD|STANDARD)\b.*\b(UNITS?|HOURS|HRS|DAYS)\b|\b(FTE|FTU|FULL-?TIME)$|(UNITS?|HOURS|HRS|DAYS)-(FULL|FT)/,
  ],
  ['actualUnits', /\bUNITS\b|\b(HOURS|HRS|DAYS)\b|\bUNIT-(WORKED|WKD)/],
  ['classification', /\b(CLASS|CLS|CLASSIF)/],
  ['rsa1', /RSA-?1/],
  ['rateOfPay', /PAY-RATE|RATE-OF-PAY/],
  ['contribution', /CONTR|CNTRB|\b(RET|RETIRE|RETIREMENT)-(AMT|AMOUNT|DED)/],
  ['wages', /WAGE|GROSS|SALARY|EARN/],
  ['employer', /\b(EMPLOYER|UNIT|AGENCY)(-(CODE|CD|ID))?$/],
  ['payDate', /\b(PAY|CHECK)-(DATE|DT)$/],
];
const NOT_THIS_PAY =
  /\b(YTD|QTD|TOTAL|TOT|TYPE|FLAG|IND|PCT|SIGN|GROUP)\b|\b(ER|EMPLOYER|EMPLR)-(CONTR|RET)|CONTR\w*-(RATE|CODE|DATE)/;
const AMOUNTS = ['contribution', 'wages', 'rateOfPay', 'rsa1', 'actualUnits', 'fullTimeUnits'];

/** The code without sequence numbers, comments and literals. */
function codeOf(text: string): string {
  const lines = text
    .toUpperCase()
    .split('\n')
    .filter((line) => line.trim() !== '');
  const hasMargins = lines.every((line) => /^(\w{6}| {6})([ */D-]|$)|^\s*\*/.test(line));
  return lines
    .map((line) =>
      hasMargins && !/^\s*\*/.test(line)
        ? line.slice(6, /^.{72}\S{0,8}\s*$/.test(line) && /[ .]/.test(line[71]) ? 72 : undefined)
        : line.replace(/^\d{6}/, ''),
    )
    .filter((line) => !/^\s*[*/]/.test(line) && !/^\s*(EJECT|SKIP\d)\.?\s*$/.test(line))
    .map((line) => line.replace(/'[^']*'|"[^"]*"/g, 'LITERAL').replace(/\*>.*/, ''))
    .join(' ');
}

function entriesOf(code: string, fail: Fail): Entry[] {
  const root: Entry = { level: 0, name: '', clauses: [], children: [] };
  const open = [root];
  for (const sentence of code.split(/\.(?=\s|$)/)) {
    const [first, ...words] = sentence.trim().split(/[,;]?\s+/);
    if (first === 'COPY') throw fail('it copies another copybook. Paste that one in its place');
    const level = Number(first);
    if (!/^\d\d?$/.test(first) || level < 1 || level > 49) continue;
    const name = words.length === 0 || KEYWORD.test(words[0]) ? 'FILLER' : (words.shift() ?? '');
    if (words.filter((word) => /^PIC(TURE)?$/.test(word)).length > 1) throw fail(`${name} does not end with a period`);
    while (open[open.length - 1].level >= level) open.pop();
    const entry = { level, name: name.slice(0, 40), clauses: words.filter((word) => word !== 'IS'), children: [] };
    open[open.length - 1].children.push(entry);
    open.push(entry);
  }
  // A copybook may hold only the inside of a record.
  return root.children.some(({ level }) => level === 1) ? root.children : [root];
}

function sizeOf(picture: string, usage: string | undefined, isSignSeparate: boolean): number {
  const digits = picture.replace(/[^9]/g, '').length;
  if (!usage) return picture.replace(/[SVP]/g, '').length + Number(isSignSeparate && picture.startsWith('S'));
  if (/-3$|PACKED/.test(usage)) return (digits >> 1) + 1;
  if (/-[12]$/.test(usage)) return usage.endsWith('1') ? 4 : 8;
  return digits <= 4 ? 2 : digits <= 9 ? 4 : 8;
}

/** Adds the items of an entry to the list, and returns where it ends. */
function layOut(entry: Entry, start: number, inherited: string[], items: Item[], fail: Fail): number {
  const { name, clauses, children } = entry;
  const after = (keyword: RegExp): string | undefined =>
    clauses.find((_, index) => keyword.test(clauses[index - 1] ?? ''));
  const traits = [...clauses.filter((word) => USAGE.test(word) || word === 'SEPARATE'), ...inherited];
  const usage = traits.find((word) => USAGE.test(word));
  if (clauses.includes('DEPENDING')) throw fail(`${name} has a length that varies`);
  if (usage && clauses.some((word) => word.startsWith('SYNC')))
    throw fail(`${name} is synchronized, so its place depends on the compiler`);
  const written = after(/^PIC(TURE)?$/);
  if (written && written.length > 50) throw fail(`the picture of ${name} cannot be read`);
  const picture = written?.replace(/(.)\((\d{1,5})\)/g, (_, symbol: string, count: string) =>
    symbol.repeat(Number(count)),
  );
  if (picture !== undefined && !/^[-+AXSVPZB90$*.,/CRD]+$/.test(picture))
    throw fail(`the picture of ${name} cannot be read`);
  const item: Item = { name, start, end: start, picture, isBinary: usage !== undefined };
  items.push(item);
  if (children.length === 0) item.end += sizeOf(picture ?? '', usage, traits.includes('SEPARATE'));
  let lastStart = start;
  for (const child of children) {
    if (!child.clauses.includes('REDEFINES')) lastStart = item.end;
    item.end = Math.max(item.end, layOut(child, lastStart, traits, items, fail));
  }
  const end = start + (item.end - start) * Number(after(/^OCCURS$/) ?? 1);
  if (!(end <= LONGEST_RECORD)) throw fail(`${name} has no length, or one beyond ${LONGEST_RECORD} columns`);
  return end;
}

function obstacleOf(field: string, { picture, isBinary, start, end }: Item): string | undefined {
  if (isBinary) return 'is packed or binary, and only text can be read';
  if (field === 'employer' && end - start !== 3 && end - start !== 4) return 'is not as wide as an employer code';
  const hasOtherDecimals = AMOUNTS.includes(field) && picture && /[9Z]/.test(picture) && !/[V.]99[-+]?$/.test(picture);
  // CRA files have two implied decimals in these, which copybooks often leave unsaid.
  const isUnsaid =
    !/[V.P]/.test(picture ?? '') &&
    (field === 'contribution' || (knownField(field)?.kind === 'units' && end - start >= 4));
  return hasOtherDecimals && !isUnsaid ? 'does not have two decimals, so it would be misread' : undefined;
}

function columnsOf(items: readonly Item[], recordLength: number): Copybook {
  const book: Copybook = { columns: new Map(), recordLength, notes: [] };
  for (const item of items) {
    const { name, start, end, picture } = item;
    const field = ITEM_NAMES.find(([, pattern]) => pattern.test(name))?.[0];
    // Only an SSN is ever a group of parts that read as one.
    const isWhole = picture !== undefined || (field === 'ssn' && end - start >= 9 && end - start <= 11);
    const isTaken = [...book.columns].some(
      ([other, span]) => other === field || (start < span.end && span.start < end),
    );
    if (!field || !isWhole || isTaken || end === start || NOT_THIS_PAY.test(name)) continue;
    const obstacle = obstacleOf(field, item);
    if (obstacle) {
      book.notes.push(`The copybook's ${name} ${obstacle}. It is left out.`);
      continue;
    }
    // A sign in an item of its own belongs to the amount beside it.
    const sign = items.find(
      (other) =>
        AMOUNTS.includes(field) &&
        /\bSIGN$/.test(other.name) &&
        other.end - other.start === 1 &&
        (other.end === start || other.start === end) &&
        (ITEM_NAMES.find(([, pattern]) => pattern.test(other.name))?.[0] ?? 'contribution') === field,
    );
    const span = { start: Math.min(start, sign?.start ?? start), end: Math.max(end, sign?.end ?? end) };
    book.columns.set(field, { ...span, item: name });
    if (AMOUNTS.includes(field) && !/[V.]/.test(picture ?? ''))
      book.notes.push(
        `The copybook gives ${name} no decimals. Its last two digits are read as decimals, as CRA files have them.`,
      );
  }
  const isRead = (at: number): boolean => [...book.columns.values()].some(({ start, end }) => start <= at && at < end);
  const spare = items.filter(({ name, picture, start }) => picture && name !== 'FILLER' && !isRead(start));
  const places = spare.slice(0, 30).map(({ name, start, end }) => `${name} ${start + 1}-${end}`);
  if (spare.length > 0) book.notes.push(`Items of the copybook that are not read: ${places.join(', ')}.`);
  return book;
}

export function readCopybook(text: string, path: string): Copybook {
  const fail = (problem: string): Error => new UsageError(`${path} cannot be used as a copybook: ${problem}.`);
  const books = entriesOf(codeOf(text), fail).map((record) => {
    const items: Item[] = [];
    return columnsOf(items, layOut(record, 0, [], items, fail));
  });
  const [best] = books
    .filter(({ columns }) => columns.has('ssn') || columns.has('pid'))
    .sort((a, b) => b.columns.size - a.columns.size);
  if (!best) throw fail('no record has a text item for the SSN, such as 05 MEMBER-SSN PIC 9(9)');
  return best;
}
