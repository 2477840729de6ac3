// Titles that suggest that an unread column matters. The patterns are for a title as `simplify` leaves it. They only
// lead to a warning, and never decide what is read.
import type { FieldName, FileKind } from '../../../records/fields.js';

/** Net pay, taxes, running totals, departments and the employer's own share never matter. */
const HARMLESS =
  /ytd|yeartodate|[qm]td|^(?!.*(rsa1|457|deferredcomp)).*tax|^net|dept|department|balance|accru|goal|percent|pct|match|^er(?!s)|employer(?!(id|no|number|cd)$)/;

const DATE = '(date|dt)';
const PERIOD = '(pay)?(period|per|prd|pp)';
const HOURS = '(hours|hrs|units|days)';
const FULL_TIME = '(standard|std|fte|fulltime|sched(uled)?)';
const PAY = '(pay|wages|earnings|amount|amt)';

type Resemblances = [field: FieldName, pattern: string][];

const IN_ANY_TABLE: Resemblances = [
  ['employer', '^(agency|employer|entity|company)(id|no|number|cd|code)?$|^unit(id|no|number|cd)$'],
  ['frequency', 'freq|^paycycle$'],
  ['rateType', '(salary|rate|wage|comp)(type|basis)|^paybasis$'],
  ['unitType', '^uom$|unitofmeasure'],
  [
    'classification',
    '^(member|ret|retirement)?class(code)?$|^(ret|retirement)?tier$|^(ret|retirement|rsa)(group|code|plan)$',
  ],
  ['positionStatus', '^(emp|employee|employment|job|position|worker)?(status|type|category)$'],
];

const RESEMBLANCES: Record<FileKind, Resemblances> = {
  contribution: [
    ...IN_ANY_TABLE,
    ['periodBegin', `^${PERIOD}(start|beg|from)|^(start|begin|from)${DATE}$`],
    ['periodEnd', `^${PERIOD}(end|thru|through|to$)|^(end|thru|through)${DATE}$`],
    [
      'payDate',
      `^(check|cheque|chk|ck|pay|payment|payroll|pmt|paid|issue|deposit|warrant){1,2}(date|dt|day)$|^datepaid$|^paidon$|^date$`,
    ],
    ['rsa1', 'rsa1|457|deferredcomp'],
    ['reason', '^(?!term|sep|leave|end|void).*reason|^(earn(ings?)?|pay(ment)?)(code|type)$'],
    ['summer', 'summer'],
    ['irsExempt', 'grandfather|401a17'],
    ['excessWages', `^excess${PAY}?$|(over|above)(irs)?limit`],
    ['rateOfPay', '^(hourly|daily|monthly|annual|base)?(rate|salary)$'],
    ['fullTimeUnits', `^${FULL_TIME}${HOURS}$`],
    ['actualUnits', `^(reg|regular|total|actual|worked)?${HOURS}(worked|paid)?$`],
    ['wages', `^(?!.*(rate|date)).*(gross|wage|earnings$|salary|pensionable|compensation|amount|amt|pay$)`],
  ],
  enrollment: [
    ...IN_ANY_TABLE,
    [
      'enrollmentEnd',
      `^(term|termination|terminated|separation|sep|resignation|exit|end)(eff|effective)?${DATE}?$|^date(ofterm|term|left)|^lastday`,
    ],
    ['enrollmentBegin', `^(hire|start)${DATE}$|^date(of)?hire`],
    ['loaDate', `^(loa|leave)(start|begin)?${DATE}?$`],
    ['retired', '^(rsa|rehired|is)?retiree?d?(flag|status)?$'],
  ],
};

/** Overtime, lump sums and back pay have payment reasons of their own, so they matter even as a part of gross pay. */
const OTHER_REASONS = new RegExp(
  String.raw`^(ot\d?|overtime\d?|doubletime|retro(active)?|back|lumpsum|longevity)(${PAY}|gross)?$`,
);
const FURTHER_PAY = new RegExp(
  `^(holiday|hol|vacation|vac|sick|leave|pto|other|extra|shift|supplemental|incentive)${PAY}$|(bonus|stipend|supplement)${PAY}?$`,
);
const REGULAR_PAY = new RegExp(`^(reg|regular)${PAY}$`);
const GROSS_PAY = new RegExp(
  `^(total|current|period)?gross(${PAY}|salary)?(thisperiod|current)?$|^total(pay|earnings|wages|compensation)$`,
);
const FURTHER: [field: FieldName, pattern: RegExp][] = [
  ['rsa1', /rsa1/],
  [
    'contribution',
    /^(contrib|ret|trs|ers).*(arrear|catchup|makeup|adj|extra|addl|additional)|^(ot|overtime)(contrib|retire)/,
  ],
  ['actualUnits', /^(ot|overtime)(hours|hrs)$/],
];

export function isHarmlessTitle(key: string): boolean {
  return HARMLESS.test(key);
}

/** The fields that a column of this title may be. */
export function fieldsResembling(key: string, kind: FileKind): FieldName[] {
  return RESEMBLANCES[kind].filter(([, pattern]) => new RegExp(pattern).test(key)).map(([field]) => field);
}

export function isPayOfOtherReason(key: string): boolean {
  return OTHER_REASONS.test(key);
}

export function isGrossPay(key: string): boolean {
  return GROSS_PAY.test(key);
}

/** The amount that a column of this title holds more of. `wagesKey` is the title that the wages are read from. */
export function amountExtendedBy(key: string, wagesKey: string, unreadKeys: readonly string[]): FieldName | undefined {
  // Beside a column of regular pay the wages are a sum, and beside one of gross pay they are compared with that.
  const isAccountedFor = (): boolean =>
    /gross|total|pensionable|subject/.test(wagesKey) ||
    unreadKeys.some((other) => REGULAR_PAY.test(other) || isGrossPay(other));
  if (OTHER_REASONS.test(key) || (FURTHER_PAY.test(key) && !isAccountedFor())) return 'wages';
  return FURTHER.find(([, pattern]) => pattern.test(key))?.[0];
}
