/** An SSN that has lost its leading zeros is stored with this added, until another input confirms it. */
export const SHORT_SSN = 1e9;

/** False for the numbers that the SSA never issues (POMS RM 10201.035). */
export function isIssuableSsn(ssn: number): boolean {
  const digits = ssn | 0;
  const area = (digits / 1_000_000) | 0;
  return area !== 0 && area !== 666 && area < 900 && ((digits / 10_000) | 0) % 100 !== 0 && digits % 10_000 !== 0;
}

export function formatSsn(ssn: number): string {
  return String(ssn).padStart(9, '0');
}

export function maskSsn(ssn: number): string {
  return `***-**-${formatSsn(ssn).slice(5)}`;
}

export function maskPid(pid: number): string {
  return `PID ****${String(pid).padStart(4, '0').slice(-4)}`;
}

const GAP = String.raw`[\p{Pd}\s._]`;
const SSN_LIKE = new RegExp(
  String.raw`\d{9,}|\d{2,3}${GAP}{1,3}\d\d${GAP}{0,3}\d{4}|\d{5}${GAP}{1,3}\d{4}|\d{3}${GAP}{1,3}\d{6}`,
  'gu',
);

/** An SSN in the wrong column reads as an amount of nine digits, with or without the cents. */
const NINE_DIGIT_AMOUNT = /(?<![\d,])(\d,\d{3},\d{3}\.\d\d|\d{3},\d{3},\d{3}(\.\d\d)?)(?![\d]|,\d)/g;
const DATE = String.raw`(?:19|2[01])\d\d([-/.])\d\d?\2\d\d?|[0-3]?\d([-/.])[0-3]?\d\3(?:19|2[01])\d\d`;
/** Too short to hold an SSN, or else a spreadsheet's rounding noise, as in 300.00000000000006. */
const DECIMAL = String.raw`(?=[\d.]{3,9}(?!\.?\d))\d+\.\d+|\d{1,6}\.\d{0,2}(\d)\4{9,}\d{0,2}`;
/** Digits close by may make an SSN with it. The dates of a period stand two characters apart, so dates get less room. */
const standingAlone = (pattern: string, room: number): string =>
  String.raw`(?<!\d(?:${GAP}|,){0,${room}})(?:${pattern})(?!${GAP}{0,${room}}\d)`;
const DATE_OR_DECIMAL = new RegExp(`(${standingAlone(DATE, 1)}|${standingAlone(DECIMAL, 3)})`, 'gu');

const hasNineDigits = (text: string): boolean => /^(\D*\d){9}$/.test(text);
const keepLastFourDigits = (text: string): string => text.replace(/\p{Nd}(?=(?:\P{Nd}*\p{Nd}){4})/gu, '*');

/** Applies `hide` to all of a text but its dates and decimals. */
function outsideDatesAndDecimals(text: string, hide: (part: string) => string): string {
  let [result, from] = ['', 0];
  for (const { 0: kept, index } of text.matchAll(DATE_OR_DECIMAL)) {
    result += hide(text.slice(from, index)) + kept;
    from = index + kept.length;
  }
  return result + hide(text.slice(from));
}

function hideSsnShapes(text: string): string {
  const hidden = text.replace(SSN_LIKE, (digits) => `*****${digits.slice(-4)}`);
  // The four digits that stay may begin another SSN.
  return hidden === text ? text : hideSsnShapes(hidden);
}

/** Hides whatever could be an SSN in text that is bound for a message. */
export function hideSsns(text: string): string {
  const shown = text.replace(NINE_DIGIT_AMOUNT, keepLastFourDigits);
  return hideSsnShapes(shown) === shown ? shown : outsideDatesAndDecimals(shown, hideSsnShapes);
}

/** Quotes a piece of input: short, printable, and without a run of digits that could be most of an SSN. */
export function quote(text: string): string {
  const safe = outsideDatesAndDecimals(text.slice(0, 200).replace(/\p{C}/gu, '?'), (part) =>
    part.replace(/\p{Nd}(?:(?:[^\p{L}\p{Nd}]{1,3}|\p{L})?\p{Nd}){6,}/gu, (run) =>
      isHarmless(run) ? run : keepLastFourDigits(run),
    ),
  );
  return `"${safe.length > 32 ? `${safe.slice(0, 29)}...` : safe}"`;
}

/** Dates that are wrong or have no separators, and amounts with separators or leading zeros. */
const OTHER_DATE_OR_AMOUNT = /^(\d{4}-\d\d-\d\d|\d\d?([/.])\d\d?\2\d{4}|[01]\d[0-3]\d20\d\d|0*[\d,]{1,7}\.\d{1,4})$/;
const isHarmless = (digits: string): boolean => OTHER_DATE_OR_AMOUNT.test(digits) && !hasNineDigits(digits);
