// Guesses the columns of a CRA file. Each way to cut its records into fields gets a penalty, and the lowest is taken.

import { knownField } from '../../records/fields.js';
import type { Span } from '../../settings/documents/scalars.js';
import { parseImpliedAmount } from '../../values/cents.js';
import { median, shareOf } from '../../values/counts.js';
import { parseDate } from '../../values/dates.js';
import { isIssuableSsn } from '../../values/identity.js';
import { rateOf } from './tables/proofs.js';

/** What other files say of the same members and month. */
export interface Clues {
  /** In cents, by SSN. */
  wages: ReadonlyMap<number, number>;
  /** Contribution rates, in percent. */
  rates: readonly number[];
  /** Texts that the file's name holds, which its records may repeat. */
  nameParts: readonly string[];
}

interface Piece extends Span {
  /** Undefined for columns that are not read. */
  field?: string;
  penalty: number;
  numbers: number[];
}

interface Cut {
  fields: Record<string, Piece | undefined>;
  /** A bit for each of those fields. */
  placed: number;
  penalty: number;
}

const ROWS_WEIGHED = 60;
const COLUMNS_WEIGHED = 400;
const CUTS_KEPT = 8;
/** The most that agreeing wages can take off a cut's penalty. */
const MOST_SUPPORT = 6;
/** The penalty for a cut that lacks the field. */
const IF_ABSENT: Record<string, number> = {
  ssn: 100,
  contribution: 12,
  classification: 6,
  actualUnits: 6,
  fullTimeUnits: 6,
  wages: 0,
};
/** A few records may be faulty, or a file's own header and trailer. */
const MOSTLY = 0.85;
const MONTH = String.raw`(0[1-9]|1[0-2])20[1-3]\d|20[1-3]\d(0[1-9]|1[0-2])`;
/** YYMM or MMYY, unless it could be a round number of units. */
const SHORT_MONTH = String.raw`(?!\d\d25)([1-3]\d(0[1-9]|1[0-2])|(0[1-9]|1[0-2])[1-3]\d)`;
/** In the middle of other digits, a month would too often be chance. */
const MONTH_AT_EDGE = new RegExp(
  String.raw`(?<!\d)(${MONTH})|(${MONTH})(?!\d)|(?<=^|[A-Z])${SHORT_MONTH}|${SHORT_MONTH}(?!\d)`,
  'g',
);

export function amountIn(cell: string, isSigned = true): number {
  const cents = parseImpliedAmount(cell.trim(), isSigned);
  return typeof cents === 'number' ? cents : Number.NaN;
}

export function ssnIn(cell: string): number {
  return /^(\d{9}|\d{3}-\d\d-\d{4})$/.test(cell) ? Number(cell.replaceAll('-', '')) : Number.NaN;
}

function judgeSsn(cells: string[], clues: Clues): Omit<Piece, keyof Span> | undefined {
  const numbers = cells.map(ssnIn);
  if (shareOf(numbers, Number.isFinite) < 0.6) return undefined;
  const repeats = 1 - new Set(numbers).size / numbers.length;
  const penalty =
    12 * shareOf(numbers, (ssn) => !isIssuableSsn(ssn)) +
    6 * repeats -
    12 * shareOf(numbers, (ssn) => clues.wages.has(ssn));
  // Numbers issued in Alabama start with 416 to 424.
  return { field: 'ssn', numbers, penalty: penalty - 2 * shareOf(numbers, (ssn) => ssn >= 416e6 && ssn < 425e6) };
}

function judgeClassification(cells: string[]): Omit<Piece, keyof Span> | undefined {
  const codes = cells.map((cell) => cell.trimEnd());
  const { size } = new Set(codes);
  const { length } = cells[0];
  if (shareOf(codes, (code) => /^[A-Z0-9]+$/.test(code)) < MOSTLY || codes.every((code) => code.length < length))
    return undefined;
  // Letters that hardly repeat could be a name's, which must not be shown.
  const hasLetters = codes.some((code) => /[A-Z]/.test(code));
  if (hasLetters && !codes.every((code) => /\d/.test(code)) && (length > 3 || size > codes.length / 2))
    return undefined;
  const penalty =
    [1.5, 0, 0.8, 1.6][length - 1] + (size > 3 + codes.length / 4 ? 6 : 0) + (size === 1 && codes.length > 3 ? 3 : 0);
  const oddities = (4 * (size - 1)) / codes.length + 4 * shareOf(codes, (code) => /^0+$/.test(code));
  return { field: 'classification', numbers: [], penalty: penalty + oddities };
}

/** Whether the numbers look like employee numbers and not like pay: nearly all different, yet close together. */
function isSerial(numbers: readonly number[]): boolean {
  const middle = median(numbers);
  const isClose = shareOf(numbers, (number) => Math.abs(number - middle) < middle / 10) >= MOSTLY;
  return numbers.length >= 4 && isClose && new Set(numbers).size >= numbers.length * MOSTLY;
}

function judgeAmounts(cells: string[]): Omit<Piece, keyof Span>[] {
  const { length } = cells[0];
  const isAligned =
    shareOf(cells, (cell) => !/ {2}$|^ {2,}0\d/.test(cell)) >= MOSTLY && cells.some((cell) => !cell.endsWith(' '));
  const numbers = cells.map((cell) => amountIn(cell));
  if (!isAligned || shareOf(numbers, Number.isFinite) < MOSTLY) return [];
  const usual = median(numbers.filter(Boolean).map(Math.abs)) / 100;
  const outside = (least: number, most: number): number =>
    4 * Math.max(0, Math.log10(least / Math.max(usual, 0.01)), Math.log10(usual / most));
  // Digits before a run of zeros are likelier the end of another field.
  const straddles = 3 * shareOf(cells, (cell) => /^[1-9]\d?000[1-9]|^0*[1-9]\d?0000[1-9]/.test(cell));
  const spareBlank = Number(cells.every((cell) => /^ 0\d/.test(cell)));
  const hasRoom = shareOf(cells, (cell) => /^[-+0 ]/.test(cell));
  const money =
    2 * (1 - hasRoom) +
    straddles +
    spareBlank +
    (isSerial(numbers) ? 6 : 0) +
    Math.abs(length - 8.5) / 8 +
    3 * shareOf(numbers, (cents) => cents < 0);
  const contribution = { field: 'contribution', numbers, penalty: money + outside(80, 700) };
  const pieces = length < 6 ? [] : [contribution, { field: 'wages', numbers, penalty: money + outside(900, 9000) + 1 }];
  if (length > 8 || shareOf(cells, (cell) => Number.isFinite(amountIn(cell, false))) < MOSTLY) return pieces;
  const units =
    outside(15, 200) +
    2 * shareOf(numbers, (cents) => cents % 25 !== 0 && cents !== 173_33) +
    6 * shareOf(numbers, (cents) => cents > 400_00) +
    Math.abs(length - 5) / 4 +
    Number(cells.every((cell) => cell[0] === ' ')) / 2;
  const variety = new Set(numbers).size / Math.max(numbers.length, 8);
  return [
    ...pieces,
    { field: 'actualUnits', numbers, penalty: units },
    { field: 'fullTimeUnits', numbers, penalty: units + variety + 2 * shareOf(numbers, (cents) => cents === 0) },
  ];
}

function penaltyOfUnread(cells: string[], clues: Clues): number | undefined {
  const { length } = cells[0];
  const digits = shareOf(cells, (cell) => /\d/.test(cell));
  if (length === 1 && digits < 0.3) return shareOf(cells, (cell) => /[-+{}]/.test(cell)) > 0 ? 0.5 : 0;
  if (cells.every((cell) => clues.nameParts.includes(cell))) return -1;
  if (length === 8 && shareOf(cells, (cell) => /^\d{8}$/.test(cell) && typeof parseDate(cell) === 'number') >= MOSTLY)
    return 0.5;
  return shareOf(cells, (cell) => /^[-+ ]*\d[\d.]*\S?$/.test(cell)) >= MOSTLY || length === 1
    ? 2.5 + length / 5
    : undefined;
}

/** The columns in which the records repeat their file's employer or month. No field is made from those. */
function echoesOfFile(rows: readonly string[], { nameParts }: Clues): Span[] {
  // In fewer rows, an amount could match by chance.
  if (rows.length < 3) return [];
  const [first] = rows;
  const parts = new Set(nameParts);
  for (const [month] of first.matchAll(MONTH_AT_EDGE)) parts.add(month);
  return [...new Set([...parts].map(({ length }) => length))]
    .flatMap((width) => Array.from(first, (_, start) => ({ start, end: start + width })))
    .filter(({ start, end }) => end - start >= 4 && rows.every((row) => parts.has(row.slice(start, end))));
}

/** SSNs that are alike may hold the four digits of YYMM by chance. */
function clashes({ field, start, end }: Piece, echo: Span): boolean {
  const isInsideSsn = field === 'ssn' && echo.end - echo.start === 4 && start < echo.start && echo.end < end;
  return start < echo.end && echo.start < end && !isInsideSsn;
}

function piecesAt(start: number, rows: readonly string[], clues: Clues): Piece[] {
  const pieces: Piece[] = [];
  for (let end = start + 1; end <= Math.min(start + 13, rows[0].length); end++) {
    const width = end - start;
    const cells = rows.map((row) => row.slice(start, end));
    const unread = penaltyOfUnread(cells, clues);
    const splitsWord = (row: string): boolean =>
      /[A-Z]{2}/i.test(row.slice(Math.max(0, start - 1), start + 1)) || /[A-Z,]{2}/i.test(row.slice(end - 1, end + 1));
    const cutsWord = shareOf(rows, splitsWord) > 0.2;
    const judged = [
      unread === undefined ? undefined : { numbers: [], penalty: unread },
      width === 9 || width === 11 ? judgeSsn(cells, clues) : undefined,
      width <= 4 && !cutsWord ? judgeClassification(cells) : undefined,
      ...(width >= 4 && !cutsWord ? judgeAmounts(cells) : []),
    ];
    for (const piece of judged) if (piece) pieces.push({ ...piece, start, end });
  }
  return pieces;
}

/** What a field adds to the penalty, given those placed before it. It is negative where they support each other. */
function penaltyTogether(added: string, placed: Cut['fields'], clues: Clues): number {
  const { ssn, contribution, wages, actualUnits, fullTimeUnits } = placed;
  if (knownField(added)?.kind === 'units' && actualUnits && fullTimeUnits) {
    const isSameWidth = actualUnits.end - actualUnits.start === fullTimeUnits.end - fullTimeUnits.start;
    const over = shareOf(actualUnits.numbers, (units, row) => units > fullTimeUnits.numbers[row]);
    // With overtime, the units worked are above the full-time ones, but they are still the ones that vary more.
    const isSwapped = new Set(fullTimeUnits.numbers).size > new Set(actualUnits.numbers).size;
    const gap = Math.max(fullTimeUnits.start - actualUnits.end, actualUnits.start - fullTimeUnits.end);
    return (
      (isSameWidth ? 0 : 2) +
      (gap > 2 ? 1.5 : 0) +
      2 * over +
      (isSwapped ? 2 : 0) +
      (actualUnits.start < fullTimeUnits.start ? 0 : 0.2)
    );
  }
  if (!contribution) return 0;
  const agreeing = (wagesIn: (row: number) => number | undefined): number =>
    shareOf(contribution.numbers, (cents, row) => rateOf(cents, wagesIn(row), clues.rates));
  const byPayroll =
    ssn && (added === 'ssn' || added === 'contribution') ? agreeing((row) => clues.wages.get(ssn.numbers[row])) : 0;
  const byOwnWages =
    wages && (added === 'wages' || added === 'contribution') ? agreeing((row) => wages.numbers[row]) : undefined;
  return byOwnWages !== undefined && byOwnWages < 0.5 ? 20 : -MOST_SUPPORT * Math.max(byPayroll, byOwnWages ?? 0);
}

/** The best cuts that end at one column, by the set of fields that they have placed. */
class Cuts {
  private readonly byFields = new Map<number, Cut[]>();

  all(): Cut[] {
    return [...this.byFields.values()].flat();
  }

  /** Whether a cut with this penalty would be kept. */
  wants(placed: number, penalty: number): boolean {
    return penalty < (this.byFields.get(placed)?.[CUTS_KEPT - 1]?.penalty ?? Number.POSITIVE_INFINITY);
  }

  add(cut: Cut): void {
    const rivals = this.byFields.get(cut.placed) ?? [];
    if (rivals.some(({ fields, penalty }) => fields === cut.fields && penalty <= cut.penalty)) return;
    const kept = [...rivals.filter(({ fields }) => fields !== cut.fields), cut].sort((a, b) => a.penalty - b.penalty);
    this.byFields.set(cut.placed, kept.slice(0, CUTS_KEPT));
  }
}

/** The columns of each field that could be found, in their order. Without an SSN there are none. */
export function guessColumns(records: readonly string[], clues: Clues): Map<string, Span> {
  const length = Math.min(COLUMNS_WEIGHED, Math.max(...records.map((record) => record.trimEnd().length)));
  const step = Math.ceil(records.length / ROWS_WEIGHED);
  const rows = records.filter((_, index) => index % step === 0).map((record) => record.padEnd(length).slice(0, length));
  const cutsAt = Array.from({ length: length + 1 }, () => new Cuts());
  const echoes = echoesOfFile(rows, clues);
  cutsAt[0].add({ fields: {}, placed: 0, penalty: 0 });
  for (let start = 0; start < length; start++) {
    const cuts = cutsAt[start].all();
    for (const piece of piecesAt(start, rows, clues)) {
      const { field, end } = piece;
      if (field && echoes.some((echo) => clashes(piece, echo))) continue;
      const bit = field ? 1 << Object.keys(IF_ABSENT).indexOf(field) : 0;
      for (const cut of cuts) {
        const [placed, alone] = [cut.placed | bit, cut.penalty + piece.penalty];
        if (cut.placed & bit || !cutsAt[end].wants(placed, alone - (field ? MOST_SUPPORT : 0))) continue;
        const fields = field ? { ...cut.fields, [field]: piece } : cut.fields;
        const penalty = alone + (field ? penaltyTogether(field, fields, clues) : 0);
        if (cutsAt[end].wants(placed, penalty)) cutsAt[end].add({ fields, placed, penalty });
      }
    }
  }
  const total = ({ fields, penalty }: Cut): number =>
    Object.entries(IF_ABSENT).reduce((sum, [field, ifAbsent]) => sum + (fields[field] ? 0 : ifAbsent), penalty);
  const [best] = cutsAt[length].all().sort((a, b) => total(a) - total(b));
  const found = best?.fields.ssn ? Object.entries(best.fields) : [];
  return new Map(found.flatMap(([field, piece]) => (piece ? [[field, { start: piece.start, end: piece.end }]] : [])));
}
