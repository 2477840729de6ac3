// Advice about which unread column may hold a field that a table lacks.

import { fieldNamed } from '../../../records/fields.js';
import { hideSsns, quote } from '../../../values/identity.js';
import { simplify } from '../../../values/words.js';
import type { Input } from '../input.js';
import { isPayOfOtherReason } from './suspect-titles.js';

const EARNINGS_ADVICE =
  'The table has a column for each kind of pay. List them under earnings in the configuration; rsa-ess init FILE proposes them.';

/** What the titles of some fields tend to look like, once simplified. Likelier ones come first. */
const LOOKALIKES: Record<string, RegExp[]> = {
  ssn: [/ssn|socsec|socialsec|^ss(no|num)/, /taxid|^tin$/],
  wages: [
    /^(?!.*(ytd|rate|date)).*(gross|wage|earnings$|salary|pensionable|compensation)/,
    /^(?!.*(ytd|net|rate)).*(amount|amt|pay$|paid$)/,
  ],
  contribution: [/^(?!.*(employer|^er|group|ytd|rsa1|rate)).*(contrib|retire|pension$|trs|^ers)/, /withh|deduct/],
  rateOfPay: [/^(?!.*type).*rate/, /salary|basepay/],
  fullTimeUnits: [/(standard|std|fte|fulltime|sched).*(hours|hrs|units|days)|^fte$/],
  actualUnits: [/^(?!standard|std|fte|fulltime|sched).*(hours|hrs|units|days)/],
  payDate: [/(check|cheque|pay(ment)?|paid|issue)(date|dt|day)|datepaid/, /^date$/],
  periodBegin: [/(period|pp).*(start|begin|from)|^(start|begin|from)(date)?$/],
  periodEnd: [/(period|pp).*(end|thru|to$)|^(end|to|thru)(date)?$/],
  rsa1: [/rsa1|457|deferredcomp/],
  reason: [/reason|^(earn(ings?)?|pay(ment)?)(code|type)$/],
  summer: [/summer/],
  enrollmentBegin: [/hire|start|begin/],
};

export function lookalikeOf(field: string, titles: readonly string[]): string | undefined {
  for (const pattern of LOOKALIKES[field] ?? []) {
    const title = titles.find((each) => pattern.test(simplify(each)));
    if (title) return title;
  }
  return undefined;
}

export function titleInYaml(title: string): string {
  return JSON.stringify(hideSsns(title.trim()).slice(0, 80));
}

export function headersAdvice(field: string, title: string): string {
  return `If the column ${quote(title.trim())} holds it, add to the configuration: headers: { ${field}: ${titleInYaml(title)} }`;
}

/** Keeps the advice for each field that the input lacks, for a finding that reports it missing. */
export function noteHints({ source, context }: Input, unreadTitles: readonly string[]): void {
  const moneyLike = lookalikeOf('wages', unreadTitles) ?? lookalikeOf('contribution', unreadTitles);
  for (const field of Object.keys(LOOKALIKES).map(fieldNamed)) {
    if (source.fields.has(field) || source.hints.has(field)) continue;
    const title = lookalikeOf(field, unreadTitles) ?? (field === 'wages' ? moneyLike : undefined);
    if (title === undefined) continue;
    const hasKindsOfPay = field === 'wages' && unreadTitles.some((each) => isPayOfOtherReason(simplify(each)));
    const advice = hasKindsOfPay ? EARNINGS_ADVICE : headersAdvice(field, title);
    source.hints = context.sources.share([...source.hints, [field, advice] as const]);
  }
}
