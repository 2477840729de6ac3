// Why an unread column may matter, by its title.

import type { Block } from '../../../records/block.js';
import type { Clue } from '../../../records/column-names.js';
import { type FieldName, knownField, STAFF_FIELDS, wordsFor } from '../../../records/fields.js';
import { parseEmployer, parseSetting } from '../../../settings/spec/parse-value.js';
import { agrees, BLANK, isValue } from '../../../values/cell.js';
import { simplify } from '../../../values/words.js';
import type { Input } from '../input.js';
import { amounts, dates, type Evidence, isYes, voidMarks, whereText } from './evidence.js';
import type { ColumnUse } from './helper-fields.js';
import { amountExtendedBy, fieldsResembling, isGrossPay, isHarmlessTitle } from './suspect-titles.js';
import { headersAdvice, titleInYaml } from './title-advice.js';

export type Suspicion = { evidence: Evidence; fix: string } & (
  | {
      field: FieldName;
      /** Completes a sentence that starts with "The column is not read,". */
      consequence: string;
      /** Excuses a row in spite of the evidence. */
      isExcused?(block: Block, row: number): boolean;
      clue?: undefined;
    }
  /** The rows carry the evidence to the mapper, which judges it. */
  | { clue: Clue }
);

/** The titles of a table, as `simplify` leaves them. */
export interface TitleKeys {
  wages: string;
  unread: readonly string[];
  /** Whether the table's gross pay is read, which shows any pay that is not. */
  readsGrossPay: boolean;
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
const LEAVER = /^(t|term(inated)?|separated|resigned|inactive)$/i;
const IN_EARNINGS =
  'List each column of pay under earnings in the configuration, such as overtime: { wages: OT Pay, actualUnits: OT Hrs }.';

const namesOf = (name: FieldName): FieldName[] => (name === 'classification' ? [name, 'group'] : [name]);

function comesFromAnInput({ source, purpose, context }: Input, name: FieldName): boolean {
  const isInCra = (each: FieldName): boolean =>
    context.settings.all.some(({ cra }) => cra?.columns.some((column) => column.name === each));
  const hasEnrollment = purpose.hasEnrollment ?? context.settings.names('enrollment');
  if (hasEnrollment && FROM_ENROLLMENT.includes(name)) return true;
  return namesOf(name).some((each) => source.fields.has(each) || (source.isPayroll && isInCra(each)));
}

/** A column with one value throughout may be a vendor's own code or the employer's name, so only RSA's codes count in it. */
function otherEmployers({ context: { settings }, employer, source }: Input, key: string): Evidence | undefined {
  const assumed = isValue(employer) ? employer : settings.employer;
  if (!isValue(assumed) && !source.isPayroll) return undefined;
  let first: string | undefined;
  return whereText((text) => {
    first ??= text;
    const code = /^(company|entity)/.test(key) ? assumed : parseEmployer(text.toUpperCase(), settings.planOf);
    return text !== first || (typeof code === 'number' && !agrees(assumed, code));
  });
}

/**
 * Finds the cells that differ from the value which the run gives the field. Undefined if the run has no such value, since
 * the missing field is then an error anyway.
 */
function evidenceOfField(input: Input, name: FieldName, key: string): Evidence | undefined {
  if (name === 'employer') return otherEmployers(input, key);
  const { settings, spec } = input.context;
  const isStated = namesOf(name).some(
    (each) => settings.given.has(each) || settings.all.some(({ defaults }) => defaults.has(each)),
  );
  if (!isStated && !OPTIONAL.includes(name) && !(name === 'wages' && settings.options.deriveWages)) return undefined;

  const type = knownField(name)?.type;
  if (type === 'amount') return amounts();
  if (type === 'date') return dates();
  if (type === 'flag') return whereText((text) => isYes(text) || /^(retire|summer)/i.test(text));
  const stated = settings.given.get(name) ?? settings.of(input.employer).defaults.get(name);
  const usual = stated ?? (name === 'reason' ? spec.code(name, 'regular') : undefined);
  // A column such as Status may hold anything, so only the name of another position status counts.
  if (name === 'positionStatus')
    return whereText((text) => /[a-z]/i.test(text) && (spec.codes.get(name)?.find(text) ?? usual) !== usual);
  return whereText((text) => parseSetting(spec, name, text) !== usual);
}

function fieldSuspicion(input: Input, title: string, field: FieldName): Suspicion | undefined {
  if (comesFromAnInput(input, field)) return undefined;
  const fix = `${headersAdvice(field, title)}.`;
  if (field === 'payDate' || field === 'periodBegin' || field === 'periodEnd')
    return { clue: field, evidence: dates(), fix };
  const evidence = evidenceOfField(input, field, simplify(title));
  const consequence =
    field === 'wages'
      ? 'so the wages may be estimated'
      : `but seems to give the ${wordsFor(field)}, which the run takes from elsewhere or leaves empty`;
  return evidence && { field, consequence, fix, evidence };
}

function amountSuspicion({ source: { fields } }: Input, key: string, keys: TitleKeys): Suspicion | undefined {
  // Beside `earnings`, a column of wages is not read, and is their sum.
  if ((isGrossPay(key) || key === 'wages') && fields.has('wages') && !keys.readsGrossPay) {
    const fix =
      'List the rest of the pay under earnings in the configuration, or give it rows of its own. Its payment reason is non-pensionable if it bears no contribution.';
    return { clue: 'gross', evidence: amounts(), fix };
  }
  const field = amountExtendedBy(key, keys.wages, keys.unread);
  if (!field || !fields.has(field) || (field === 'wages' && keys.readsGrossPay && keys.wages === '')) return undefined;
  const isPay = field === 'wages' || field === 'actualUnits';
  return {
    field,
    consequence: `but seems to hold ${field === 'wages' ? 'a further kind of pay' : `more ${wordsFor(field)}`}`,
    fix: isPay ? IN_EARNINGS : `List both titles under headers in the configuration, as in ${field}: [FIRST, SECOND].`,
    evidence: amounts(),
  };
}

function leaverSuspicion(key: string): Suspicion | undefined {
  const isFlag = /^(is)?active$/.test(key);
  if (!isFlag && !/^(emp|employee|employment|job|position|work)?status$/.test(key)) return undefined;
  return {
    field: 'enrollmentEnd',
    consequence: 'but it says that someone has left who has no end date, and so stays enrolled',
    fix: "Give the table an Enrollment End Date column, with each leaver's last day.",
    evidence: whereText((text) => (isFlag ? /^(0|n|no|false)$/i : LEAVER).test(text)),
    isExcused: (block, row) => block.at('enrollmentEnd', row) !== BLANK,
  };
}

export function suspicionsOf(input: Input, title: string, use: ColumnUse, keys: TitleKeys): Suspicion[] {
  const { role, kind = 'contribution' } = input.purpose;
  const key = simplify(title);
  if (use === 'read') return [];
  const resembled = use === 'unread' && !isHarmlessTitle(key) ? fieldsResembling(key, kind) : undefined;
  if (role === 'staff') {
    const supplied = resembled?.filter((field) => STAFF_FIELDS.some((name) => name === field)) ?? [];
    return supplied.flatMap((field) => fieldSuspicion(input, title, field) ?? []);
  }
  const voidFix = `Leave such rows out in the configuration: skipRows: { ${titleInYaml(title)}: [VOID] }, with what the column has in place of VOID.`;
  const ofKind =
    kind === 'contribution'
      ? ({ clue: 'void', evidence: voidMarks(key), fix: voidFix } as const)
      : leaverSuspicion(key);
  const ofTitle = resembled
    ? [amountSuspicion(input, key, keys), ...resembled.map((field) => fieldSuspicion(input, title, field))]
    : [];
  return [ofKind, ...ofTitle].filter((each) => each !== undefined);
}
