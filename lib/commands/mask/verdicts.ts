// What the text in a field's columns seems to be, and so whether a masked file may show it.
import type { FileLayout, LayoutField } from '../../settings/spec/layout.js';
import { essParser } from '../../settings/spec/parse-ess-value.js';
import type { Spec } from '../../settings/spec/spec.js';
import { BLANK, Unreadable } from '../../values/cell.js';
import { parseDate } from '../../values/dates.js';

export type Verdict =
  /** A value of the field, or a blank. */
  | 'sound'
  /** A code that its table lacks. */
  | 'unknown'
  /** A value of the field that is written wrongly, such as a date with its year first. */
  | 'miswritten'
  /** Anything else, which could be anyone's name or number. */
  | 'foreign';

export const isIdentity = ({ type }: LayoutField): boolean => type === 'ssn' || type === 'pid';

/** Miswritten text is shown as it is. The patterns are strict, so that at most a few digits of an SSN can match one. */
function isMiswritten({ type }: LayoutField, text: string): boolean {
  switch (type) {
    case 'amount':
      return /^[-+$( ]*[0O,]*([\dO]{0,2},?[\dO]{0,3}[.,][\dO]{0,3}|\d{0,3})[-+) ]*$/.test(text);
    case 'date':
      return (
        /^([0-3]\d[0-3]\d20[0-3]\d|0+|9+)$/.test(text) || (/^(19[7-9]|20[0-3])|[-/]/.test(text) && isDate(text.trim()))
      );
    case 'employer':
      return /^ ?[a-z][a-z\d]{2,3} *$/i.test(text);
    case 'flag':
    case 'sign':
      return /^\D$/.test(text);
    case 'code':
      return /^ \d$/.test(text);
    default:
      return false;
  }
}

const isDate = (text: string): boolean => typeof parseDate(text) === 'number';

function uncachedJudge(field: LayoutField, layout: FileLayout, spec: Spec): (text: string) => Verdict {
  if (field.type === 'text' || field.type === 'filler') return () => 'sound';
  if (field.name === 'recordType') return (text) => (/^[HDF]$/i.test(text) ? 'sound' : 'foreign');
  if (field.literal)
    return (text) => (text.trim() === field.literal || /^([A-Z]\d\d)? *$/i.test(text) ? 'sound' : 'foreign');
  const parse = essParser(field, layout);
  const table = spec.codes.get(field.name);
  return (text) => {
    const value = parse(text);
    if (value instanceof Unreadable) return isMiswritten(field, text) ? 'miswritten' : 'foreign';
    if (value === BLANK || field.type !== 'code') return 'sound';
    return (table ? table.has(value) : /^\d{1,3} *$/.test(text)) ? 'sound' : 'unknown';
  };
}

/** Most fields repeat the line before. */
export function judgeOf(field: LayoutField, layout: FileLayout, spec: Spec): (text: string) => Verdict {
  const judge = uncachedJudge(field, layout, spec);
  let lastText = '';
  let verdict = judge(lastText);
  return (text) => {
    if (text !== lastText) verdict = judge(text);
    lastText = text;
    return verdict;
  };
}

/**
 * The first field that may not hold what its columns say, or Infinity. A doubt at or just after the SSN and the PID
 * reaches back to the start of the line, since they may have slid into the fields before them.
 */
export function firstDoubtful(fields: readonly LayoutField[], verdicts: readonly Verdict[], fits: boolean): number {
  const isSuspect = (verdict: Verdict, index: number): boolean => {
    if (!fits) return verdict !== 'sound';
    const isBesideForeign = verdicts[index - 1] === 'foreign' || verdicts[index + 1] === 'foreign';
    return verdict === 'foreign' || (verdict === 'unknown' && isBesideForeign);
  };
  const first = verdicts.findIndex(isSuspect);
  if (first < 0) return Number.POSITIVE_INFINITY;
  const suspects = fields.filter((_, index) => isSuspect(verdicts[index], index));
  const others = suspects.filter((field) => !isIdentity(field)).length;
  // One or two bad fields are typing mistakes. More, or a bad identity and another, are a shift.
  if (fits && others + (others < suspects.length ? 2 : 0) < 3) return Number.POSITIVE_INFINITY;
  return first <= fields.findLastIndex(isIdentity) + 1 ? 0 : first;
}
