// Which items of a record are which fields, by their names.

import { fieldNamed, knownField, wordsFor } from '../../../records/fields.js';
import type { Span } from '../../../settings/documents/scalars.js';
import type { OverpunchPlace } from '../../../values/cents.js';
import type { Item } from './items.js';
import { CopybookProblem } from './margins.js';

export interface CopybookColumn extends Span {
  item: string;
  /** Set if the configuration must say that a digit holds the sign. */
  overpunch?: OverpunchPlace;
  /** Whether another item could be the same amount. */
  isInDoubt?: boolean;
}

export interface Copybook {
  columns: Map<string, CopybookColumn>;
  recordLength: number;
  /** Whether some item is packed or binary, and so may hold the bytes of a line end. */
  hasBinary: boolean;
  notes: string[];
}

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
  ['contribution', /CONTR(?!ACT|OL)|CNTRB|\b(RET|RETIRE|RETIREMENT)-(AMT|AMOUNT|DED)/],
  ['wages', /WAGE|GROSS|SALARY|EARN/],
  ['employer', /\b(EMPLOYER|UNIT|AGENCY)(-(CODE|CD|ID))?$/],
  ['payDate', /\b(PAY|CHECK)-(DATE|DT)$/],
];
const NOT_THIS_PAY =
  /\b(YTD|QTD|TOTAL|TOT|TYPE|FLAG|IND|PCT|SIGN|SGN|GROUP|NAME)\b|\b(ER|EMPLOYER|EMPLR)-(CONTR|RET)|CONTR\w*-(RATE|CODE|DATE|(ER|EMPLOYER|EMPLR)\b)/;
const AMOUNTS = ['contribution', 'wages', 'rateOfPay', 'rsa1', 'actualUnits', 'fullTimeUnits'];

const fieldOf = ({ name }: Item): string | undefined => ITEM_NAMES.find(([, pattern]) => pattern.test(name))?.[0];
const isUnits = (field: string): boolean => knownField(field)?.kind === 'units';
const adjoin = (a: Span, b: Span): boolean => a.end === b.start || b.end === a.start;

function obstacleOf(field: string, { picture = '', isBinary, start, end }: Item): string | undefined {
  if (isBinary) return 'is packed or binary, and only text can be read';
  if (field === 'employer' && end - start !== 3 && end - start !== 4) return 'is not as wide as an employer code';
  if (!AMOUNTS.includes(field) || /^[AX]+$/.test(picture)) return undefined;
  if (!/^(S?[9VP]+|[-+]*[Z9]*[V.]?[Z9]*|[Z9]*[V.]?[Z9]*[-+])$/.test(picture))
    return 'is written with commas, CR, DB or other marks that cannot be read';
  // CRA files have two implied decimals in these, which copybooks often leave unsaid.
  const isUnsaid = !/[V.P]/.test(picture) && (field === 'contribution' || (isUnits(field) && end - start >= 4));
  return /[V.]99[-+]?$/.test(picture) || isUnsaid ? undefined : 'does not have two decimals, so it would be misread';
}

/** What is left of a sign's name without the words that say that it is one. */
const stemOf = ({ name }: Item): string =>
  name
    .split('-')
    .filter((word) => !/^(SI?GN|IND|FLAG|CODE|CD|BYTE)$/.test(word))
    .join('-');

/** An amount that is declared as text may be redefined as the number that it really is. */
function asNumber(item: Item, items: readonly Item[]): Item {
  const inner = items.find(
    ({ picture = '', start, end }) => /9/.test(picture) && start >= item.start && end <= item.end,
  );
  if (!inner || !/^X+$/.test(item.picture ?? '')) return item;
  const isSame = inner.start === item.start && inner.end === item.end;
  return isSame || inner.isRepeated || inner.isBinary ? { ...inner, name: item.name } : item;
}

/** The item of its own that holds the sign of an amount, if there is one. */
function signItemOf(field: string, amount: Item, items: readonly Item[]): Item | undefined {
  const numbers = items.filter(({ picture = '' }) => /9/.test(picture));
  const isNamedAfter = (sign: Item, { name }: Item): boolean =>
    stemOf(sign) !== '' && `-${name}-`.includes(`-${stemOf(sign)}`);
  const ownersOf = (sign: Item): Item[] => {
    const beside = [amount, ...numbers.filter(({ start }) => start !== amount.start)].filter((each) =>
      adjoin(each, sign),
    );
    const named = beside.filter((each) => isNamedAfter(sign, each));
    if (named.length === 1) return named;
    if (fieldOf(sign) === undefined) return beside;
    return fieldOf(sign) === field && !NOT_THIS_PAY.test(stemOf(sign)) ? [amount] : [];
  };
  const signs = items.filter(
    (each) => /\bSI?GN\b/.test(each.name) && each.end - each.start === 1 && ownersOf(each).includes(amount),
  );
  const [sign] = signs;
  if (sign && (signs.length > 1 || ownersOf(sign).length > 1))
    throw new CopybookProblem(
      `it is not clear whether ${sign.name} is the sign of ${amount.name}. Name each sign after its amount`,
    );
  if (sign && (!adjoin(sign, amount) || /[-+S]/.test(amount.picture ?? '')))
    throw new CopybookProblem(
      `${sign.name} is apart from ${amount.name}, or is its second sign. Only one sign beside the digits can be read`,
    );
  return sign;
}

function columnOf(field: string, item: Item, items: readonly Item[]): CopybookColumn {
  const { name, start, end, picture, sign } = item;
  const isAmount = AMOUNTS.includes(field);
  const signItem = isAmount ? signItemOf(field, item, items) : undefined;
  if (signItem) return { start: Math.min(start, signItem.start), end: Math.max(end, signItem.end), item: name };
  if (!picture?.startsWith('S') || (sign?.isSeparate && isAmount)) return { start, end, item: name };
  if (sign?.isSeparate)
    return { start: start + Number(sign.isLeading), end: end - Number(!sign.isLeading), item: name };
  // An amount of money may always have its sign in the last digit.
  const needsKey = sign?.isLeading || !isAmount || isUnits(field);
  return { start, end, item: name, overpunch: needsKey ? (sign?.isLeading ? 'first' : 'last') : undefined };
}

function describeUnread(items: readonly Item[], columns: Copybook['columns']): string[] {
  const isRead = (item: Item): boolean =>
    [...columns.values()].some(({ start, end }) => start < item.end && item.start < end);
  const spare = items.filter((item) => item.picture && item.name !== 'FILLER' && !isRead(item));
  const places = spare.slice(0, 30).map(({ name, start, end }) => `${name} ${start + 1}-${end}`);
  return spare.length > 0 ? [`Items of the copybook that are not read: ${places.join(', ')}.`] : [];
}

/** `repeated` are the items under OCCURS that suit a field which no other item gives. */
export function columnsOf(items: readonly Item[]): Copybook & { repeated: Item[] } {
  const [columns, notes] = [new Map<string, CopybookColumn>(), [] as string[]];
  const suited = items.flatMap((item) => {
    const [field, width] = [fieldOf(item), item.end - item.start];
    // Only an SSN is ever a group of parts that read as one.
    const isWhole = item.picture !== undefined || (field === 'ssn' && width >= 9 && width <= 11);
    return field && isWhole && width > 0 && !NOT_THIS_PAY.test(item.name)
      ? [{ field, item: AMOUNTS.includes(field) ? asNumber(item, items) : item }]
      : [];
  });
  for (const { field, item } of suited) {
    const { name, start, end, picture = '', isRepeated } = item;
    const isTaken = [...columns].some(([other, span]) => other === field || (start < span.end && span.start < end));
    if (isTaken || isRepeated) continue;
    const obstacle = obstacleOf(field, item);
    if (obstacle) {
      notes.push(`The copybook's ${name} ${obstacle}. It is left out.`);
      continue;
    }
    const rivals = suited.filter(
      (other) => other.field === field && (other.item.end <= start || other.item.start >= end),
    );
    const isInDoubt = AMOUNTS.includes(field) && rivals.length > 0;
    columns.set(field, { ...columnOf(field, item, items), isInDoubt });
    if (isInDoubt)
      notes.push(
        `By their names, ${[name, ...rivals.map((other) => other.item.name)].join(' and ')} could each be the ${wordsFor(fieldNamed(field))}. Only ${name} is proposed. If they must be added up, export their sum.`,
      );
    if (AMOUNTS.includes(field) && !/[V.]/.test(picture))
      notes.push(
        `The copybook gives ${name} no decimals. Its last two digits are read as decimals, as CRA files have them.`,
      );
  }
  return {
    columns,
    recordLength: items[0].end,
    hasBinary: items.some(({ isBinary }) => isBinary),
    notes: [...notes, ...describeUnread(items, columns)],
    repeated: suited.filter(({ field, item }) => item.isRepeated && !columns.has(field)).map(({ item }) => item),
  };
}
