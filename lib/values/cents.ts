import { Unreadable } from './cell.js';

/** Sums of amounts below this stay exact in a double for far more rows than a block holds. */
const LARGEST_CENTS = 1e13;
const TOO_LARGE = new Unreadable('is too large for any field', 'field-overflow');
const NOT_AN_AMOUNT = new Unreadable('is not a number; write it like 1234.50');
const FRACTION = new Unreadable(
  'has more than two decimals',
  'field-invalid',
  'Retype it with two decimals, as the pay stub has it. In a spreadsheet, use =ROUND(…, 2).',
);
const DASH = new Unreadable(
  NOT_AN_AMOUNT.reason,
  'field-invalid',
  'If a dash means zero in your tables, say so for this field in the configuration, as in values: { wages: { "-": 0 } }',
);
const AMBIGUOUS = new Unreadable('could hold thousands or decimals; write it with two decimals');

/** How a table has written its numbers so far. */
export interface NumberStyle {
  /** Semicolon files come from locales where "4.000" is four thousand. */
  mayUseDecimalComma: boolean;
  sawDecimalComma: boolean;
  sawThreeDigitGroup: boolean;
}

/** Called for a number with more than two decimals, which is rounded half up. Without it, such a number is refused. */
export type OnRounded = () => void;

function centsOf(whole: string, fraction: string, negative: boolean, onRounded?: OnRounded): number | Unreadable {
  if (/[1-9]/.test(fraction.slice(2))) {
    if (!onRounded) return FRACTION;
    onRounded();
  }
  const cents = Number(whole + fraction.slice(0, 2).padEnd(2, '0')) + Number(fraction[2] >= '5');
  if (cents >= LARGEST_CENTS) return TOO_LARGE;
  return negative ? 0 - cents : cents;
}

/** Moves the point by the exponent, so that no binary fraction comes between the text and its cents. */
function scientificCents(
  [, sign, whole, fraction = '', exponent]: RegExpExecArray,
  onRounded?: OnRounded,
): number | Unreadable {
  const zeros = '0'.repeat(Math.abs(Number(exponent)));
  const digits = zeros + whole + fraction + zeros;
  const point = zeros.length + whole.length + Number(exponent);
  return centsOf(digits.slice(0, point), digits.slice(point), sign === '-', onRounded);
}

/** Reads a number as people and spreadsheets write it: `$4,000.00`, `($30.00)`, `50.00-`, `4.000,00`. */
export function parseAmount(text: string, numberStyle?: NumberStyle, onRounded?: OnRounded): number | Unreadable {
  if (text.length > 64) return NOT_AN_AMOUNT;
  const plain = text.replace(/[\u2212\u2013]/g, '-').replace(/\s+/g, ' ');
  if (/^\$ ?-$/.test(plain)) return 0; // Excel's accounting format for zero
  if (plain === '-') return DASH;
  // Text such as 12E4, with neither a point nor a signed exponent, is more likely a code than a number.
  const scientific = /^([-+]?)(\d)(?:\.(\d+)e|e(?=[-+]))([-+]?\d{1,3})$/i.exec(plain);
  if (scientific) return scientificCents(scientific, onRounded);
  const parts = /^([-+($ ]*)([\d.,][\d., ']*?)([-+)$ ]*)$/.exec(plain);
  const marks = parts ? `${parts[1]}|${parts[3]}`.replace(/ /g, '').replace('$', '') : '';
  if (!parts || !['|', '+|', '|+', '-|', '|-', '(|)'].includes(marks)) return NOT_AN_AMOUNT;
  const negative = /[-(]/.test(marks);
  const digits = parts[2];

  if (numberStyle && /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits)) {
    if (numberStyle.mayUseDecimalComma) return AMBIGUOUS;
    numberStyle.sawThreeDigitGroup = true;
  }
  const point = /^(\d*|[1-9]\d{0,2}([, '])\d{3}(?:\2\d{3})*)(?:\.(\d*))?$/.exec(digits);
  if (point && /\d/.test(digits)) return centsOf(point[1].replace(/\D/g, ''), point[3] ?? '', negative, onRounded);
  const comma = /^(\d+|[1-9]\d{0,2}([. '])\d{3}(?:\2\d{3})*),(\d{1,2}|\d{4,})$/.exec(digits);
  if (!comma || (comma[3].length > 2 && !onRounded)) return NOT_AN_AMOUNT;
  if (numberStyle) numberStyle.sawDecimalComma = true;
  return centsOf(comma[1].replace(/\D/g, ''), comma[3], negative, onRounded);
}

/** Reads hours and minutes, such as `7:30` or `7:30:00`, as hundredths of an hour. Undefined for any other text. */
export function parseClockHours(text: string, onRounded?: OnRounded): number | Unreadable | undefined {
  const [, sign, hours, minutes, seconds = '0'] = /^(-?)(\d{0,6}):([0-5]\d)(?::([0-5]\d))?$/.exec(text) ?? [];
  if (minutes === undefined) return undefined;
  const fraction = ((Number(minutes) * 60 + Number(seconds)) / 3600).toFixed(6).slice(2);
  return centsOf(hours, fraction, sign === '-', onRounded);
}

const OVERPUNCH_POSITIVE = '{ABCDEFGHI';
const OVERPUNCH_NEGATIVE = '}JKLMNOPQR';
const OVERPUNCH_NEGATIVE_ASCII = 'pqrstuvwxy';
const NOT_DIGITS = new Unreadable(
  'is not digits with two implied decimals',
  'field-invalid',
  'Retype it as digits only, such as 000030000 for 300.00. If every line is reported, correct cra.columns in the configuration.',
);

const OVERPUNCHES = [OVERPUNCH_POSITIVE, OVERPUNCH_NEGATIVE, OVERPUNCH_NEGATIVE_ASCII];

/** Which digit of a signed COBOL number is written as a letter that holds the sign too. */
export type OverpunchPlace = 'first' | 'last';

/** The number with a plain digit in that place, and a minus before it if it is below zero. Other text is left alone. */
export function withoutOverpunch(text: string, place: OverpunchPlace): string {
  const [, before, letter, after] = (place === 'first' ? /^()(\D)(\d*)$/ : /^( *\d*)(\D)()$/).exec(text) ?? [];
  const punches = OVERPUNCHES.find((row) => letter !== undefined && row.includes(letter));
  if (!punches) return text;
  return `${punches === OVERPUNCH_POSITIVE ? '' : '-'}${before.trim()}${punches.indexOf(letter)}${after}`;
}

/** Reads a CRA number: two implied decimals, and a leading or trailing sign or a COBOL overpunch. */
export function parseImpliedAmount(text: string, signed: boolean): number | Unreadable {
  const parts = /^([-+]?) *(\d*)(\.\d\d)?(\D?)$/.exec(text);
  if (!parts) return NOT_DIGITS;
  const [, leading, whole, decimals = '', trailing] = parts;
  let digits = whole + decimals.slice(1);
  let negative = leading === '-' || trailing === '-';
  if (leading && trailing) return NOT_DIGITS;
  if (trailing && trailing !== '-' && trailing !== '+') {
    const punches = OVERPUNCHES.find((row) => row.includes(trailing));
    // In a field that has no sign, a letter is likelier a shifted column than an overpunch.
    if (!punches || decimals || !signed) return NOT_DIGITS;
    digits += punches.indexOf(trailing);
    negative = punches !== OVERPUNCH_POSITIVE;
  }
  if (!digits) return NOT_DIGITS;
  digits = digits.padStart(3, '0');
  return centsOf(digits.slice(0, -2), digits.slice(-2), negative);
}

export function formatCents(cents: number | bigint): string {
  const digits = (cents < 0 ? -cents : cents).toString().padStart(3, '0');
  return `${cents < 0 ? '-' : ''}${digits.slice(0, -2)}.${digits.slice(-2)}`;
}

/** Dollars, such as a record's `"4000.50"`, as whole cents. Throws a RangeError for anything else. */
export function toCents(amount: string): number {
  const cents = parseAmount(String(amount));
  if (cents instanceof Unreadable) throw new RangeError(`The amount ${cents.reason}.`);
  return cents;
}

/** Whole cents as dollars for a record. Throws a RangeError for a fraction of a cent. */
export function fromCents(cents: number | bigint): string {
  return formatCents(BigInt(cents));
}

/** Puts thousands separators into a decimal string or a count. */
export function withThousands(value: string | number): string {
  let text = String(value);
  const first = text[0] === '-' ? 1 : 0;
  const point = text.indexOf('.');
  for (let at = (point < 0 ? text.length : point) - 3; at > first; at -= 3)
    text = `${text.slice(0, at)},${text.slice(at)}`;
  return text;
}

export function dollars(cents: number | bigint): string {
  return withThousands(formatCents(cents));
}
