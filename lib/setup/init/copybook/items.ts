// Where each item of a record lies. Binary items have the sizes that IBM's compilers give them.

import type { Span } from '../../../settings/documents/scalars.js';
import type { Entry } from './entries.js';
import { CopybookProblem } from './margins.js';

export interface Item extends Span, Pick<Entry, 'name' | 'sign'> {
  /** Expanded, such as S9999999V99. A group has none. */
  picture?: string;
  isBinary: boolean;
  /** Whether it, or a group that holds it, occurs several times. The span is that of the first. */
  isRepeated: boolean;
}

/** What a group passes on to its items. */
type Inherited = Pick<Entry, 'usage' | 'sign' | 'isSynchronized'> & { isRepeated: boolean };

const LONGEST_RECORD = 32_760;
const LONGEST_PICTURE = 50;
const FLOAT = /-[12]$/;

function pictureOf({ name, picture }: Entry): string | undefined {
  const expanded = picture
    ?.slice(0, LONGEST_PICTURE)
    .replace(/(.)\((\d{1,5})\)/g, (_, symbol: string, count: string) => symbol.repeat(Number(count)));
  if (picture && (picture.length > LONGEST_PICTURE || !/^S?[-+AXVPZB90$*.,/]+(CR|DB)?$/.test(expanded ?? '')))
    throw new CopybookProblem(`the picture of ${name} cannot be read`);
  return expanded;
}

function sizeOf(name: string, picture: string | undefined, { usage = 'DISPLAY', sign }: Inherited): number {
  if (FLOAT.test(usage)) return usage.endsWith('1') ? 4 : 8;
  if (picture === undefined) throw new CopybookProblem(`${name} has neither a picture nor items of its own`);
  if (usage === 'DISPLAY')
    return picture.replace(/[SVP]/g, '').length + Number(picture[0] === 'S' && !!sign?.isSeparate);
  if (!/^S?[9VP]+$/.test(picture)) throw new CopybookProblem(`${name} is ${usage}, but its picture is not a number's`);
  const digits = picture.replace(/[^9]/g, '').length;
  if (/-3$|PACKED/.test(usage)) return (digits >> 1) + 1;
  return digits <= 4 ? 2 : digits <= 9 ? 4 : 8;
}

/** Adds the items of an entry to the list, and returns where it ends. */
function layOut(entry: Entry, start: number, ofGroup: Inherited, items: Item[]): number {
  const { name, children, occurs = 1, usage = ofGroup.usage, sign = ofGroup.sign } = entry;
  const { isSynchronized = ofGroup.isSynchronized } = entry;
  const traits = { usage, sign, isSynchronized, isRepeated: ofGroup.isRepeated || occurs > 1 };
  const [picture, isBinary] = [pictureOf(entry), usage !== undefined && usage !== 'DISPLAY'];
  if (isBinary && isSynchronized)
    throw new CopybookProblem(`${name} is synchronized, so its place depends on the compiler`);
  if (picture && children.length > 0) throw new CopybookProblem(`${name} has both a picture and items of its own`);
  const item: Item = { name, start, end: start, picture, sign, isBinary, isRepeated: traits.isRepeated };
  items.push(item);
  if (children.length === 0) item.end += sizeOf(name, picture, traits);
  let shared = { start, names: [] as string[] };
  for (const child of children) {
    if (child.redefines === undefined) shared = { start: item.end, names: [] };
    else if (!shared.names.includes(child.redefines.slice(0, 40)))
      throw new CopybookProblem(`${child.name} redefines an item that is not the one before it`);
    shared.names.push(child.name);
    item.end = Math.max(item.end, layOut(child, shared.start, traits, items));
  }
  const end = start + (item.end - start) * occurs;
  if (!(end <= LONGEST_RECORD)) throw new CopybookProblem(`${name} goes beyond ${LONGEST_RECORD} columns`);
  return end;
}

/** The record itself comes first. */
export function itemsOf(record: Entry): Item[] {
  const items: Item[] = [];
  layOut(record, 0, { isRepeated: false }, items);
  return items;
}
