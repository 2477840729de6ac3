// Finds the rows of a layout table in pasted text. Cells, spaces and line breaks cannot be trusted there, but a row's
// numbers can: they agree with each other and with the row before.
import type { Span } from '../../settings/documents/scalars.js';

export interface TableRow extends Span {
  line: number;
  title: string;
  isRequired: boolean;
  /** Its length is not that of its columns. */
  disagrees: boolean;
  /** What follows the numbers on its line. */
  remark: string;
  /** The lines between this row and its neighbours, which may hold the rest of a wrapped title. */
  above: string[];
  below: string[];
}

interface TextLine {
  line: number;
  text: string;
}

const REQUIREMENT = /^(required|req|mandatory|optional|opt|conditional|cond|conditionally)\W*$/i;
const DATA_TYPE = /^(alpha-?(numeric)?|numeric|decimal|char|string|a\/n|an|[SX9A]\S*\(\d+\)\S*|[RCOYNA]|yes|no)$/i;
const NUMBER = /^\d{1,4}$/;
const MOST_CELL_LINES = 60;
const MOST_WORDS = 400;

/** What a row's numbers may be, likelier first. */
const ORDERS = [
  ['from', 'to', 'length'],
  ['from', 'length', 'to'],
  ['length', 'from', 'to'],
  ['from', 'to'],
  ['from', 'length'],
  ['length', 'from'],
] as const;
type Order = (typeof ORDERS)[number];

function joinQuotedCells(lines: readonly string[]): TextLine[] {
  const joined: TextLine[] = [];
  const isOpen = (text: string): boolean => text.split('"').length % 2 === 0;
  for (let index = 0; index < lines.length; index++) {
    const mayGoOn = isOpen(lines[index]) && /(^|[,;\t])"/.test(lines[index]);
    const more = mayGoOn ? lines.slice(index + 1, index + MOST_CELL_LINES).findIndex(isOpen) + 1 : 0;
    joined.push({ line: index + 1, text: lines.slice(index, index + more + 1).join(' ') });
    index += more;
  }
  return joined;
}

function flatten(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/<\/?\w{1,6}>|["\u201c\u201d*]/g, '')
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/[,;|\s\p{C}]+/gu, ' ')
    .replace(/(?<=^| )(\d{1,4})\.0+(?= |$)/g, '$1')
    .replace(/(?<=^| )(\d{1,4})(?: ?- ?| to )(\d{1,4})(?= |$)/g, '$1 $2')
    .trim();
}

/** Some viewers paste each cell on a line of its own. */
function textLines(lines: readonly string[]): TextLine[] {
  const joined: TextLine[] = [];
  for (const { line, text } of joinQuotedCells(lines)) {
    const flat = flatten(text);
    const [first, second = '0', third = '0'] = flat.split(' ');
    const continues =
      (REQUIREMENT.test(first) || NUMBER.test(first)) &&
      NUMBER.test(second) &&
      (NUMBER.test(third) || !NUMBER.test(first));
    const last = joined.at(-1);
    if (last && continues) last.text += ` ${flat}`;
    else if (flat) joined.push({ line, text: flat });
  }
  return joined;
}

function spanOf(numbers: readonly number[], order: Order): (Span & { disagrees: boolean }) | undefined {
  const { from, to, length }: Record<string, number | undefined> = Object.fromEntries(
    order.map((name, index) => [name, numbers[index]]),
  );
  // A field of one column may have no last column.
  if (order.length === 3 && numbers.length === 2)
    return spanOf(numbers, numbers[1] === 1 ? ['from', 'length'] : ['from', 'to']);
  if (!from || numbers.length < order.length) return undefined;
  const end = to ?? from - 1 + (length ?? 0);
  const disagrees = length !== undefined && length !== end - from + 1;
  return end < from ? undefined : { start: from - 1, end, disagrees };
}

function rowOf({ line, text }: TextLine, order: Order): TableRow | undefined {
  // A row may start with its record's letter and its number.
  const words = text.replace(/^([HDF\u041d\u043d] )?(Field )?(#?\d{1,3}[.)]? )?([HDF] )?/, '').split(' ', MOST_WORDS);
  const stated = words.findIndex((word) => REQUIREMENT.test(word));
  const readings = words.flatMap((word, at) => {
    if (at === 0 || at > 16 || !NUMBER.test(word)) return [];
    const cells = words.slice(at, at + 6).filter((each) => !REQUIREMENT.test(each) && !DATA_TYPE.test(each));
    const count = [...cells, ''].findIndex((each) => !NUMBER.test(each));
    const span = spanOf(cells.slice(0, Math.min(count, order.length)).map(Number), order);
    const isSure = span && !span.disagrees && count >= order.length;
    return span && (isSure || (stated > 0 && stated < at)) ? [{ at, span, isSure }] : [];
  });
  const reading =
    readings.find(({ at, isSure }) => isSure && at > stated) ?? readings.find(({ isSure }) => isSure) ?? readings[0];
  if (!reading) return undefined;
  const { at, span } = reading;
  const title = words.slice(0, stated > 0 ? Math.min(stated, at) : at);
  const flags: string[] = [];
  while (title.length > 1 && DATA_TYPE.test(title[title.length - 1])) flags.push(...title.splice(-1));
  const isRequired =
    stated > 0 && stated < at + 6 ? /^(req|man)/i.test(words[stated]) : flags.some((flag) => /^(R|Y|yes)$/i.test(flag));
  if (!/[a-z]{2}/i.test(title.join(''))) return undefined;
  const remark = words.slice(at + order.length).join(' ');
  return { line, ...span, title: title.join(' '), isRequired, remark, above: [], below: [] };
}

const follows = (row: Span | undefined, before: Span | undefined): boolean =>
  row !== undefined && row.start === before?.end;

function rowsIn(lines: readonly TextLine[], order: Order): TableRow[] {
  const found = lines.map((line) => rowOf(line, order));
  const candidates = found.filter((row) => row !== undefined);
  // A sentence may hold numbers too. It is not a row if the row after it starts where the row before it ends.
  const isProse = (row: TableRow, index: number): boolean =>
    follows(candidates[index + 1], candidates[index - 1]) && !follows(row, candidates[index - 1]);
  const prose = new Set(candidates.filter(isProse));
  const rows: TableRow[] = [];
  let between: string[] = [];
  for (const [index, row] of found.entries()) {
    if (!row || prose.has(row)) between.push(lines[index].text);
    else {
      const below: string[] = [];
      rows.push({ ...row, above: between, below });
      between = below;
    }
  }
  return rows;
}

export function readTableRows(lines: readonly string[]): TableRow[] {
  const texts = textLines(lines);
  const scoreOf = (rows: TableRow[]): number =>
    rows.filter((row, index) => !row.disagrees && follows(row, rows[index - 1])).length;
  const [best, ...others] = ORDERS.map((order) => rowsIn(texts, order));
  // An order of two numbers fits every row that one of three does, so it is chosen only if it scores clearly better.
  return others.reduce((a, b, index) => (scoreOf(b) > scoreOf(a) * (index < 2 || a !== best ? 1 : 1.5) ? b : a), best);
}
