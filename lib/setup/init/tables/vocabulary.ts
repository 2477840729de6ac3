// What payroll software calls things. A title only suggests a column. For money, the amounts must confirm it.
// The patterns are for a title as `wordsOf` leaves it.

import { toAscii } from '../../../values/ascii.js';

/** Lower-case words with one space between them, such as "rsa 1 ytd" for "RSA1_YTD". */
export function wordsOf(title: string): string {
  return toAscii(title)
    .replace(/([a-z]{2})([A-Z])|([A-Z]{2})([A-Z][a-z]{2})/g, '$1$3 $2$4')
    .toLowerCase()
    .replaceAll('#', ' no ')
    .replaceAll('%', ' pct ')
    .replace(/(?<=[a-z])(?=\d)|(?<=\d)(?=[a-z]{2})/g, ' ')
    .replace(/[^a-z0-9]+/g, ' ')
    .trim();
}

const anyOf = (...patterns: string[]): RegExp => new RegExp(`\\b(${patterns.join('|')})\\b`);

/** A year-to-date figure, a balance or a percentage. It is never taken for pay, even if the arithmetic fits. */
export const RUNNING_TOTAL = anyOf(
  '\\w*[yqm]td\\w*|y t d|ltd|to date|cum\\w*|prior|previous|last year',
  'bal|balance|accru\\w*|accr|avail\\w*|remaining|goal|limit|max|pct|percent\\w*',
);
export const YEARLY = anyOf('annual(?! (leave|lv))\\w*|annl|ann|yearly|per year');
export const RATE = anyOf('\\w*rate|rt|per (hour|hr|day)');
export const HOURS = anyOf('\\w*hours|\\w*hrs|hr|days|units|qty|quantity');
export const FULL_TIME = anyOf('standard|std|fte|full ?time|sched\\w*|normal|default');
export const GROSS = anyOf('gross|(total|tot) (pay|earn\\w*|wages?|comp\\w*)|^(total|earnings|wages)$');
/** Wages on which something is worked out. They repeat other columns. */
export const WAGE_BASE = anyOf('taxable|txbl|subject|subj|basis|pensionable|eligible|covered|applicable|reportable');
export const NET = anyOf('net\\w*|take home|deposit|dd|(check|chk|ck) (amt|amount)');
export const TAX = anyOf(
  '(?<!(pre|post|after) )tax(es)?|fed|federal|fit|fitw|fwt|fwh|sit|swt|sitw|state|local|occ\\w*|withholding',
  'fica|oasdi|ss|soc ?sec\\w*|social security|medi?|medi?care|mcare|suta|sui|futa',
);
export const EMPLOYERS_OWN = anyOf(
  'er|employer\\w*|emplr|empr|company|co|match\\w*|(city|county|board|brd) (share|paid|ret\\w*)|liab\\w*|expense|memo',
);
export const OTHER_DEDUCTION = anyOf(
  'ded|deds|deduc\\w*|ins|insurance|health|hlth|medical|dental|dent|vision|life|aflac|peehip|lghip|bcbs|hsa|fsa|flex',
  'garn\\w*|support|levy|dues|union|united way|loan|disability|cancer|125',
);
export const RETIREMENT = anyOf('ret|retir\\w*|ers|trs|jrf|rsa|pension|contrib\\w*|tier');
export const RSA_1 = /\brsa ?(1|one|i)\b(?<!tier 1)/;
export const DEFERRAL = anyOf('457\\w*|403 ?b?|401 ?k?|def\\w* comp\\w*|dcp?|roth|nationwide|valic');
export const PAY = anyOf('\\w*pay|wages?|earn\\w*|amt|amount|salary|compensation');
export const LEAVE = anyOf(
  'time off|hol|holiday\\w*|sick|sck|vac|vaca\\w*|pto|leave|lv|personal|pers|bereav\\w*|brv|funeral|jury|military|admin|comp(?= (time|taken|used|pay|hrs|hours)|$)',
);
const PAYOUT = anyOf('pay ?out|pay ?off|buy ?back|cash ?out|sell ?back');
export const ALLOWANCE = anyOf(
  'allow\\w*|alw|reimb\\w*|mileage|cell|phone|uniform|cloth\\w*|travel|per diem|subsist\\w*|vehicle|car|auto',
);

/** The first pattern that a title has gives its payment reason. */
const REASONS: [reason: string, pattern: RegExp][] = [
  ['retroactive', anyOf('retro\\w*|back ?pay')],
  [
    'overtime',
    anyOf('ot|o t|ot(pay|hrs|hours|amt|earn\\w*)|ovt\\w*|over ?time\\w*|double ?time|dbl\\w*|flsa|time and a half'),
  ],
  ['lump-sum', new RegExp(`${anyOf('longev\\w*|long|bonus|lump\\w*').source}|${PAYOUT.source}`)],
  [
    'regular',
    new RegExp(
      `${anyOf('reg|regl|regular\\w*|reg(pay|hrs|hours|amt|earn\\w*)|base|sal|salary|salaried|hourly|straight|contract|^r$').source}|${LEAVE.source}`,
    ),
  ],
];

export function reasonOf(words: string): string | undefined {
  return REASONS.find(([, pattern]) => pattern.test(words))?.[0];
}

/** What is left of a title without the words for pay and for hours, so that "Hol Hrs" finds "Hol Pay". */
export function stemOf(words: string): string {
  return words.replace(
    /(pay|wages?|earn\w*|amt|amount|dollars|hours|hrs|hr|days|units|qty|current|curr?|paid|used|taken| )/g,
    '',
  );
}

/** The titles of the fields that hold no money. For each, likelier ones come first. */
export const TITLES: Record<string, RegExp[]> = {
  ssn: [/ssn|soc ?sec\w*( no| num\w*)?$|social security( no| num\w*)?$|^ss (no|num)/, /tax id|^tin$/],
  employeeId: [
    /^(emp|empl|employee|ee|staff|worker|associate|person|personnel|badge|file) ?(id|no|nbr|num|number|code|cd)$/,
    /^(id|emp|employee|position id)$/,
  ],
  name: [/^(emp|employee|ee|payroll|worker|legal|full)? ?name$/],
  payDate: [
    /^(check|cheque|chk|ck|pay|payment|pmt|pymt|paid|issue|deposit|warrant) ?(date|dt|day)$|date paid|^paid on$/,
    /(check|chk|payment).* (date|dt)$|^date$/,
  ],
  periodBegin: [
    /(period|per|prd|pd|pp|pay) ?(beg|bgn|strt|start|from)/,
    /^(beg|begin|beginning|start|from) ?(date|dt)?$/,
  ],
  periodEnd: [/(period|per|prd|pd|pp|pay) ?(end|thr|to$)/, /^(end|ending|thru|through|to) ?(date|dt)?$/],
  employer: [/^(employer|agency|unit) (id|no|cd|code)$/],
  group: [/^(contrib\w*|rsa) group/],
  frequency: [/freq|^pay cycle$/],
  rateType: [/(rate|pay|salary|wage|comp) (type|basis|class)|^(hourly|h) ?(or )?(salary|s)$/],
  positionStatus: [/^(emp|employee|employment|job|position|worker)? ?(status|type|category)$/],
  summer: [/summer/],
  firstName: [/^(legal |emp\w* )?(first|given|fname) ?(name)?$/],
  middleName: [/^(middle|mi$|mname)/],
  lastName: [/^(legal |emp\w* )?(last ?(name)?$|surname|family|lname)/],
  enrollmentBegin: [/^(date (of )?)?hired?( date| dt)?$/, /hire|^(start|begin) (date|dt)$/],
  enrollmentEnd: [/^(term\w*|separation|sep|end) (date|dt)$|^date (of )?term|^last day/],
  retired: [/^(rsa |rehired |is )?retiree?d?( flag)?$/],
  scheduledFullTimeUnits: [/(full ?time|fte).*(hours|hrs).*(week|wk)|(week|wk).*(full ?time|fte)/],
  scheduledUnits: [/(hours|hrs).*(week|wk)|(week|wk).*(hours|hrs)/],
};

/** Columns that may sort members by their rate. The first pattern is for those that are about retirement. */
export const CLASSIFYING = [
  anyOf('tier|flc|ret|retir\\w*|rsa|ers|trs|pension|member class\\w*'),
  anyOf('class\\w*|plan|group|sworn|hazard\\w*|public safety|certified'),
];
export const PAY_CODE = anyOf('code|cd|type|item|reason|desc\\w*|earning|element|component|category');

/** What employers tend to call each code, once simplified. */
export const OWN_CODES: Record<string, Record<string, RegExp>> = {
  frequency: {
    weekly: /^(w|wk|wkly)$/,
    biweekly: /^(b|bw|biw.*)$/,
    semimonthly: /^(s|sm|semi.*)$/,
    monthly: /^(m|mo|mon|mth.*)$/,
  },
  positionStatus: {
    regular: /^(r|reg|ft|pt|(reg(ular)?)?(full|part)time(regular)?)$/,
    temporary: /^temp/,
    substitute: /^sub/,
    adjunct: /^adj/,
    seasonal: /^seas/,
  },
  rateType: { hourly: /^(h|hr|hrly|hour)$/, daily: /^(d|day)$/, yearly: /^(a|y|yr|annual.*)$/ },
  unitType: { hours: /^(h|hrs?|hourly)$/, days: /^(d|day|daily)$/ },
};
