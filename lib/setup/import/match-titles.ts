// Gives each row of one record the name of a field: ours where its title is one that we know, and otherwise a new one.

import { distance } from 'fastest-levenshtein';
import { knownField } from '../../records/fields.js';
import type { FieldData } from '../../settings/spec/schema.js';
import { toAscii } from '../../values/ascii.js';
import { simplify } from '../../values/words.js';
import { camelCase, freeName } from '../field-names.js';
import type { TableRow } from './table-rows.js';

export interface NamedRow extends TableRow {
  name: string;
  /** Set for a new field. */
  type?: FieldData['type'];
  /** Its title is only like the field's. */
  isGuess: boolean;
}

/** The least score of a title that matches exactly. */
const SURE = 10;
const SPLIT_RSA1 = /^(?=.*rsa1).*(pretax|posttax|aftertax|roth)/;
const SPLIT_RSA1_NAMES: Record<string, string> = {
  pretax: 'rsa1PreTax',
  posttax: 'rsa1PostTax',
  aftertax: 'rsa1PostTax',
  roth: 'rsa1Roth',
};
const SIGN = /increase|decrease|\bsign\b|\+ ?\/ ?-/i;

const wordsOf = (title: string): string[] =>
  toAscii(title)
    .toLowerCase()
    .replace(/'s\b/g, '')
    .match(/[a-z0-9]+/g) ?? [];

/**
 * Scores a row against a known title. An exact match, even one wrapped over several lines, scores `SURE` plus the title's
 * length, so that the longer of two titles is chosen. A similar title scores less.
 */
function likeness({ title, above, below }: TableRow, known: string): number {
  const [own, wanted] = [simplify(title), simplify(known)];
  const starts = [0, 1, 2, 3].map((count) => simplify(above.slice(Math.max(0, above.length - count)).join('')) + own);
  const isWrappedBelow = (rest: string, [next, ...later]: string[]): boolean => {
    // Each further line starts with more of the title, and may go on with another cell.
    const words = wordsOf(next ?? '');
    return (
      rest === '' ||
      words.slice(0, 8).some((_, index) => {
        const piece = words.slice(0, index + 1).join('');
        return rest.startsWith(piece) && isWrappedBelow(rest.slice(piece.length), later);
      })
    );
  };
  if (starts.some((start) => wanted.startsWith(start) && isWrappedBelow(wanted.slice(start.length), below.slice(0, 4))))
    return SURE + wanted.length;
  if (SIGN.test(title) !== SIGN.test(known) || /employer/.test(own) !== /employer/.test(wanted)) return 0;
  if (wanted.length > 7 && distance(own, wanted) <= 2) return 2;
  const [ownWords, wantedWords] = [wordsOf(title), wordsOf(known)];
  const shared = wantedWords.filter((word) => ownWords.includes(word)).length;
  const isWithin = shared === wantedWords.length || (shared === ownWords.length && shared > 1);
  return isWithin ? shared / Math.max(ownWords.length, wantedWords.length) + shared / 100 : 0;
}

function scoreOf(row: TableRow, name: string): number {
  if (SPLIT_RSA1.test(simplify(row.title))) return 0;
  if (simplify(row.title) === simplify(name)) return SURE;
  return Math.max(0, ...(knownField(name)?.titles ?? []).map((title) => likeness(row, title)));
}

/** Whether one of the rows surely is this field. */
export function hasField(rows: readonly TableRow[], name: string): boolean {
  return rows.some((row) => scoreOf(row, name) >= SURE);
}

function typeOf({ title, remark, start, end }: TableRow): FieldData['type'] {
  if (/filler|reserved|unused|future use|^blanks?$/i.test(title)) return 'filler';
  if (/date|\bdob\b/i.test(title) && end - start === 8) return 'date';
  const isMoney =
    /amount|contribution|wages|salary|earnings|rsa.?1|units|hours/i.test(title) || /decimal|\d\.\d\d\b/i.test(remark);
  return isMoney && end - start >= 4 && !/code|type|group|name/i.test(title) ? 'amount' : 'text';
}

function stemOf(title: string, type: FieldData['type']): string {
  if (type === 'filler') return 'filler';
  const tax = SPLIT_RSA1.exec(simplify(title))?.[1];
  return tax ? SPLIT_RSA1_NAMES[tax] : camelCase(wordsOf(title.replace(/rsa.?1/i, 'rsa1')));
}

function newName({ title }: TableRow, type: FieldData['type'], taken: ReadonlySet<string>): string {
  const isTaken = (name: string): boolean =>
    taken.has(name) || name === 'tail' || (knownField(name)?.type ?? type) !== type;
  return freeName(stemOf(title, type), isTaken);
}

/** `fields` are the names that this record has in the built-in layout. */
export function nameRows(rows: readonly TableRow[], fields: readonly string[]): NamedRow[] {
  const pairs = rows
    .flatMap((row) => fields.map((name) => ({ row, name, score: scoreOf(row, name) })))
    .filter(({ name, score }) => score >= SURE || (score > 0.3 && knownField(name)?.type !== 'sign'))
    .sort((a, b) => b.score - a.score);
  const named = new Map<TableRow, NamedRow>();
  const taken = new Set<string>();
  const give = (row: TableRow, name: string, rest: Pick<NamedRow, 'type' | 'isGuess'>): void => {
    named.set(row, { ...row, name, ...rest });
    taken.add(name);
  };
  for (const { row, name, score } of pairs)
    if (!named.has(row) && !taken.has(name)) give(row, name, { isGuess: score < SURE });
  const isFlag = ({ title, start, end }: TableRow): boolean => SIGN.test(title) && end - start === 1;
  const giveNew = (row: TableRow): void =>
    give(row, newName(row, typeOf(row), new Set([...taken, ...fields])), { type: typeOf(row), isGuess: false });
  for (const row of rows) if (!named.has(row) && !isFlag(row)) giveNew(row);
  // A flag belongs to the amount after it, whatever its title calls that.
  for (const [index, row] of rows.entries()) {
    if (named.has(row)) continue;
    const next = named.get(rows[index + 1]);
    const name = `${next?.name}Sign`;
    if (next && (next.type ?? knownField(next.name)?.type) === 'amount' && !taken.has(name))
      give(row, name, { type: fields.includes(name) ? undefined : 'sign', isGuess: false });
    else giveNew(row);
  }
  return rows.flatMap((row) => named.get(row) ?? []);
}
