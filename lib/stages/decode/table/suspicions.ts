// Why an unread column may matter, by its title.

import type { Block } from '../../../records/block.js';
import type { FieldName } from '../../../records/fields.js';
import { knownField, wordsFor } from '../../../records/fields.js';
import { BLANK, isValue } from '../../../values/cell.js';
import { parseDate } from '../../../values/dates.js';
import { hashText } from '../../../values/hash.js';
import { simplify } from '../../../values/words.js';
import type { Input } from '../input.js';
import type { Evidence } from './evidence.js';
import {
  amountReader,
  isYes,
  whereGrossIsAbove,
  whereNotZero,
  whereText,
  whereUnscheduled,
  whereVarying,
  whereVoid,
} from './evidence.js';
import { amountExtendedBy, fieldsResembling, isGrossPay, isHarmlessTitle } from './suspect-titles.js';
import { headersAdvice } from './titles.js';

export interface Suspicion {
  field?: FieldName;
  /** Completes a sentence that starts with "The column is not read,". */
  consequence: string;
  fix: string;
  rowsShowing: Evidence;
  /** For evidence that spans rows: a row of an earlier block that turned out to bear it out. */
  earlierRowShowing?(hasEnded: boolean): Block | undefined;
}

/** An enrollment supplies these ahead of the options and the defaults. */
const FROM_ENROLLMENT: FieldName[] = ['classification', 'positionStatus', 'unitType', 'frequency'];
/** A run does without these, so no error would show that their column was missed. */
const OPTIONAL: FieldName[] = [
  'rsa1',
  'reason',
  'summer',
  'irsExempt',
  'excessWages',
  'enrollmentEnd',
  'loaDate',
  'retired',
];
const LEAVER = /^(term(inated)?|separated|resigned|inactive)$/i;

/** What shows that a column holds a field. Undefined if the field comes from another input, or its lack is an error. */
function evidenceOfField(input: Input, name: FieldName): Evidence | undefined {
  const { source, purpose } = input;
  const { settings, spec } = input.context;
  const names: FieldName[] = name === 'classification' ? [name, 'group'] : [name];
  const isInCra =
    source.isPayroll && settings.all.some(({ cra }) => cra?.columns.some((column) => names.includes(column.name)));
  if (
    isInCra ||
    names.some((each) => source.fields.has(each)) ||
    (purpose.hasEnrollment && FROM_ENROLLMENT.includes(name))
  )
    return undefined;

  const isStated = names.some(
    (each) => settings.given.has(each) || settings.all.some(({ defaults }) => defaults.has(each)),
  );
  const isScheduled = settings.all.some(({ schedule }) => !schedule.isEmpty);
  if (name === 'employer') {
    if (isValue(input.employer) || isValue(settings.employer)) return whereText(() => true);
    return source.isPayroll ? whereVarying(hashText) : undefined;
  }
  if ((name === 'periodBegin' || name === 'periodEnd') && !isStated)
    return isScheduled ? whereUnscheduled(input, name === 'periodBegin' ? 'begin' : 'end') : undefined;
  const isWorkedOut =
    name === 'wages'
      ? settings.options.deriveWages
      : name === 'payDate' &&
        isScheduled &&
        (source.isPayroll || source.fields.has('month') || source.fields.has('periodEnd'));
  if (!isStated && !isWorkedOut && !OPTIONAL.includes(name)) return undefined;

  // A column such as Status may hold anything, so only the name of another position status counts.
  if (name === 'positionStatus') {
    const usual = settings.of(input.employer).defaults.get(name);
    return whereText((text) => /[a-z]/i.test(text) && (spec.codes.get(name)?.find(text) ?? usual) !== usual);
  }
  switch (knownField(name)?.type) {
    case 'amount':
      return whereNotZero(amountReader());
    case 'date':
      return whereText((text) => typeof parseDate(text) === 'number');
    case 'flag':
      return whereText((text) => isYes(text) || /^(retire|summer)/i.test(text));
    default:
      return whereText(() => true);
  }
}

function voidSuspicion(key: string): Suspicion {
  return {
    consequence: 'but it marks a row as void, and that row is still counted',
    fix: 'Delete the voided rows from the table, or export it again without voided checks.',
    rowsShowing: whereVoid(key),
  };
}

function amountSuspicion(input: Input, key: string, wagesKey: string): Suspicion | undefined {
  const { fields } = input.source;
  if (isGrossPay(key) && fields.has('wages')) {
    return {
      field: 'wages',
      consequence: 'but it is above the wages that are read, so some pay may be missing',
      fix: 'Add a row for the rest of the pay, with its Payment Reason: non-pensionable if it bears no contribution.',
      ...whereGrossIsAbove(),
    };
  }
  const field = amountExtendedBy(key, wagesKey);
  if (!field || !fields.has(field)) return undefined;
  const inRows = 'Give this pay rows of its own in the table, each with its Payment Reason, such as overtime.';
  return {
    field,
    consequence: `but seems to hold ${field === 'wages' ? 'a further kind of pay' : `more ${wordsFor(field)}`}`,
    fix:
      field === 'wages' || field === 'actualUnits'
        ? inRows
        : `In the table, add its amounts to the column that gives the ${wordsFor(field)}.`,
    rowsShowing: whereNotZero(amountReader()),
  };
}

function leaverSuspicion(): Suspicion {
  const saysLeft = whereText((text) => LEAVER.test(text));
  return {
    field: 'enrollmentEnd',
    consequence: 'but it says that someone has left who has no end date, and so stays enrolled',
    fix: "Give the table an Enrollment End Date column, with each leaver's last day.",
    rowsShowing: (cells, block) =>
      [...saysLeft(cells, block)].filter((row) => block.at('enrollmentEnd', row) === BLANK),
  };
}

function fieldSuspicion(input: Input, title: string, field: FieldName): Suspicion | undefined {
  const rowsShowing = evidenceOfField(input, field);
  const consequence =
    field === 'wages'
      ? 'so the wages may be estimated'
      : `but seems to give the ${wordsFor(field)}, which the run takes from elsewhere or leaves empty`;
  return rowsShowing && { field, consequence, fix: `${headersAdvice(field, title)}.`, rowsShowing };
}

/** `wagesKey` is the simplified title of the column that gives the wages. */
export function suspicionsOf(input: Input, title: string, wagesKey: string): Suspicion[] {
  const { kind = 'contribution' } = input.purpose;
  const key = simplify(title);
  const ofKind = kind === 'contribution' ? voidSuspicion(key) : key.endsWith('status') ? leaverSuspicion() : undefined;
  const ofTitle = isHarmlessTitle(key)
    ? []
    : [
        amountSuspicion(input, key, wagesKey),
        ...fieldsResembling(key, kind).map((field) => fieldSuspicion(input, title, field)),
      ];
  return [ofKind, ...ofTitle].filter((each) => each !== undefined);
}
