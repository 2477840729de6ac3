// Cuts a record into its fields. Many cuts may fit every record, so each gets a penalty, and the lowest is taken.

import { amountOfSign } from '../records/fields.js';
import type { Span } from '../settings/documents/scalars.js';
import { addToList } from '../values/lists.js';
import { type Fit, fitOf, isUnits, type Slot } from './fit.js';

export interface Placed extends Slot, Span, Fit {}

export interface Cut {
  fields: Placed[];
  penalty: number;
}

interface Segmented {
  /** The best cut first, then those nearly as good. Empty if none fits. */
  cuts: Cut[];
  /** The first field that no cut could place. */
  stuckAt?: string;
}

const WIDEST_FIELD = 40;
const CUTS_KEPT = 12;
/** If another cut's penalty is this close to the best, the fields in which they differ count as unsettled. */
const CLOSE_PENALTY = 2.5;
/** RSA puts the SSN in columns 11-19. */
const SSN_START = 10;

const widthOf = ({ start, end }: Span): number => end - start;

/** The penalty for a field, given those before it, or undefined if they rule it out. */
function penaltyBeside(before: readonly Placed[], field: Placed): number | undefined {
  const { name, type, values, style } = field;
  const last = before.at(-1);
  if (last?.type === 'sign' && amountOfSign(last.name) !== name) return undefined;
  const number = /^extraAmount(\d)/.exec(name)?.[1];
  const follows = number === '1' ? 'rsa1' : `extraAmount${Number(number) - 1}`;
  if (number && !before.some((other) => other.name === follows)) return undefined;
  if (type === 'ssn') return field.start === SSN_START ? 0 : 1.5;
  if (type === 'pid') return values.every((pid, row) => pid || last?.values[row]) ? 0 : undefined;
  const alike = before.filter((other) => other.type === type);
  if (type === 'sign') {
    const flags = new Set([...alike, field].flatMap((sign) => [...new Set(sign.values)]));
    return flags.size > 2 ? undefined : alike.length > 0 && alike[0].values[0] !== values[0] ? 0.5 : 0;
  }
  if (type !== 'amount' || alike.length === 0) return 0;
  const twin = alike.findLast((other) => isUnits(other.name) === isUnits(name));
  const differs = (key: 'decimals' | 'pad'): number =>
    Number(Boolean(style[key] && alike[0].style[key] && style[key] !== alike[0].style[key]));
  return (twin && widthOf(twin) !== widthOf(field) ? 1.5 : 0) + 5 * differs('decimals') + 3 * differs('pad');
}

/** Each way in which a field can start at a place. */
type Placer = (slot: Slot, start: number) => { field: Placed; next: number }[];

function fixedPlacer(texts: readonly string[]): Placer {
  const { length } = texts[0];
  const filledLength = Math.max(...texts.map((text) => text.trimEnd().length));
  return (slot, start) => {
    const widest = slot.name === 'recordType' ? 1 : Math.min(WIDEST_FIELD, length - start);
    const isRest = slot.type === 'filler' || slot.type === 'text';
    const ends = isRest ? [length] : Array.from({ length: widest }, (_, index) => start + index + 1);
    if (start >= (slot.type === 'filler' ? length : slot.ifPresent ? filledLength : length)) return [];
    return ends.flatMap((end) => {
      const cellOf = (text: string): string => text.slice(start, end);
      const fitTo = (some: readonly string[]): Fit | undefined => fitOf(slot, some.map(cellOf), end - start, false);
      // Most spans fail on one record, which spares slicing the rest.
      const fit = (isRest || fitTo(texts.slice(0, 1))) && fitTo(texts);
      return fit ? [{ field: { ...slot, ...fit, start, end }, next: end }] : [];
    });
  };
}

/** A place is the number of a cell. The spans give only widths, to be laid end to end later. */
function delimitedPlacer(rows: readonly string[][]): Placer {
  return (slot, place) => {
    if (place >= rows[0].length) return [];
    const cells = rows.map((row) => row[place]);
    const longest = Math.max(...cells.map(({ length }) => length));
    const fit = fitOf(slot, cells, longest, true);
    if (!fit) return [];
    const isFilled = fit.style.pad === 'zero';
    const style = {
      ...fit.style,
      pad: isFilled || !fit.values.some(Boolean) || !/amount|pid/.test(slot.type) ? fit.style.pad : 'space',
    } as const;
    const end = isFilled ? longest : Math.max(longest, slot.type === 'sign' ? 1 : slot.usualWidth);
    return [{ field: { ...slot, ...fit, style, start: 0, end }, next: place + 1 }];
  };
}

function endToEnd({ fields, penalty }: Cut): Cut {
  let end = 0;
  const laid = fields.map((field) => {
    end += widthOf(field);
    return { ...field, start: end - widthOf(field), end };
  });
  return { fields: laid, penalty };
}

export function segment(slots: readonly Slot[], texts: readonly string[], delimiter?: string): Segmented {
  const rows = delimiter ? texts.map((text) => text.split(delimiter)) : undefined;
  const place = rows ? delimitedPlacer(rows) : fixedPlacer(texts);
  let cutsAt = new Map<number, Cut[]>([[0, [{ fields: [], penalty: 0 }]]]);
  for (const slot of slots) {
    const grown = new Map<number, Cut[]>();
    const keep = (at: number, cut: Cut): void => addToList(grown, at, cut);
    for (const [start, cuts] of cutsAt) {
      const placings = place(slot, start);
      for (const { fields, penalty } of cuts) {
        if (slot.ifAbsent !== undefined && fields.at(-1)?.type !== 'sign')
          keep(start, { fields, penalty: penalty + slot.ifAbsent });
        for (const { field, next } of placings) {
          const beside = penaltyBeside(fields, field);
          if (beside !== undefined)
            keep(next, {
              fields: [...fields, field],
              penalty: penalty + beside + field.penalty + (slot.ifPresent ?? 0),
            });
        }
      }
    }
    if (grown.size === 0) return { cuts: [], stuckAt: slot.name };
    cutsAt = new Map(
      [...grown].map(([at, cuts]) => [at, cuts.sort((a, b) => a.penalty - b.penalty).slice(0, CUTS_KEPT)]),
    );
  }
  const whole = cutsAt.get((rows ?? texts)[0].length) ?? [];
  return { cuts: whole.filter(({ penalty }) => penalty < whole[0].penalty + CLOSE_PENALTY).map(endToEnd) };
}
