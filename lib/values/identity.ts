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
const SSN_LIKE = String.raw`\d{9,}|\d{2,3}${GAP}{1,3}\d\d${GAP}{0,3}\d{4}|\d{5}${GAP}{1,3}\d{4}|\d{3}${GAP}{1,3}\d{6}`;
const DATE = String.raw`\d{4}[-/.]\d\d?[-/.]\d\d?|[0-3]?\d[-/.][0-3]?\d[-/.](?:19|2[01])\d\d`;
/** Too short to hold an SSN, or else a spreadsheet's rounding noise, as in 300.00000000000006. */
const DECIMAL = String.raw`(?=[\d.]{3,9}(?![\d.]))\d+\.\d+|\d{1,6}\.\d{0,2}(?:0{10,}|9{10,}|3{10,}|6{10,})\d{0,2}`;

/** Dates and quoted decimals are matched first, so that none of their digits is taken for a part of an SSN. */
const KEPT_OR_SSN = new RegExp(String.raw`((?<!\d)(?:${DATE})(?!\d)|"[-$(]*(?:${DECIMAL})[-)]?")|${SSN_LIKE}`, 'gu');
/** An SSN in the wrong column reads as an amount of nine digits, with or without the cents. All nines are a field's limit. */
const NINE_DIGIT_AMOUNT = /(?<![\d,])(?![9,]+\.99)(\d,\d{3},\d{3}\.\d\d|\d{3},\d{3},\d{3}(\.\d\d)?)(?!,?\d)/g;
/** A quick test that nearly every message fails. It matters when millions of lines are faulty. */
const MAY_HOLD_SSN = new RegExp(String.raw`${SSN_LIKE}|\d,\d{3},\d{3}`, 'u');

export const keepLastFourDigits = (text: string): string => text.replace(/\p{Nd}(?=(?:\P{Nd}*\p{Nd}){4})/gu, '*');

/** Hides whatever could be an SSN in text that is bound for a message. */
export function hideSsns(text: string): string {
  if (!MAY_HOLD_SSN.test(text)) return text;
  const hidden = text
    .replace(NINE_DIGIT_AMOUNT, keepLastFourDigits)
    .replace(KEPT_OR_SSN, (digits, kept?: string) => kept ?? `*****${digits.slice(-4)}`);
  // The four digits that stay may begin another SSN.
  return hidden === text ? text : hideSsns(hidden);
}

const DATES_OR_AMOUNT = new RegExp(
  String.raw`^(?:(?:${DATE})(?:\W{1,3}(?:${DATE}))?|[01]\d[0-3]\d20\d\d|${DECIMAL}|0*[\d,]{1,6}\.\d{1,3})$`,
);
const isHarmless = (digits: string): boolean => DATES_OR_AMOUNT.test(digits) && !/^(\D*\d){9}$/.test(digits);

/** Quotes a piece of input: short, printable, and without a run of digits that could be most of an SSN. */
export function quote(text: string): string {
  const safe = text
    .slice(0, 200)
    .replace(/\p{C}/gu, '?')
    .replace(/\p{Nd}(?:(?:[^\p{L}\p{Nd}]{1,3}|\p{L})?\p{Nd}){6,}/gu, (run) =>
      isHarmless(run) ? run : keepLastFourDigits(run),
    );
  return `"${safe.length > 32 ? `${safe.slice(0, 29)}...` : safe}"`;
}
