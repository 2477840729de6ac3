import {
  type Block,
  type Column,
  EMPLOYEE_KEY,
  EXPLAINED,
  fallbackColumn,
  MEMBER,
  ORIGIN,
  SSN_MASK,
  STAFF_ORIGIN,
} from '../../../records/block.js';
import { classify, idsOf, spread } from '../../../records/classes.js';
import { allWithin } from '../../../records/columns.js';
import type { STAFF_FIELDS } from '../../../records/fields.js';
import { addMemberKeys, FIRST_UNKNOWN } from '../../../records/members.js';
import { BLANK, INVALID, isValue } from '../../../values/cell.js';
import { SHORT_SSN } from '../../../values/identity.js';
import { fitsSsnMask } from '../../../values/ssn-mask.js';
import type { Context } from '../../context.js';
import type { Problem } from '../../reporter.js';
import { hasNoPay } from '../register/no-pay.js';
import type { StaffList, StaffRow } from './staff-list.js';

/** In a fallback column, it says that the member's rows in the staff list differ. No value has a fraction. */
export const DISPUTED = 0.5;

/** What tells a member's rows in the staff list apart. */
const DISTINCTIONS = [EMPLOYEE_KEY, 'classification', 'group', 'positionStatus'] as const;
const LOOKED_UP_BY = ['employer', 'ssn', 'pid', SSN_MASK, ...DISTINCTIONS] as const;

const MASKED_FIX =
  'Name the column of employee numbers in the configuration, as in headers: { employeeId: "Emp #" }, or export the table with whole SSNs.';
const EMPLOYER_FIX =
  'Give each person a number of their own in the staff list. If employers share numbers, add an Employer Code column to the payroll.';

/** What the staff list says about some rows that are alike. */
interface Outcome {
  ssn: number;
  pid: number;
  /** Undefined if nothing is to be taken from the list. */
  rows?: StaffRow[];
  problem?: Pick<Problem, 'message' | 'fix'>;
}

/** False if a staff list could not be read to its end, so that anyone may be missing from it. */
export const isStaffListWhole = ({ sources }: Context): boolean =>
  !sources.list.some(({ reference, isCutShort }) => reference === 'staff' && isCutShort);

const agreedIn = (rows: readonly StaffRow[], name: (typeof STAFF_FIELDS)[number]): number =>
  rows.every((row) => row.at(name) === rows[0].at(name)) ? (rows[0]?.at(name) ?? BLANK) : DISPUTED;

/** Finds each row's person in the staff list as the row is read, so that it has its SSN before anything is sorted. */
export class StaffJoin {
  readonly isWhole: boolean;

  constructor(
    private readonly context: Context,
    private readonly list: StaffList,
  ) {
    this.isWhole = isStaffListWhole(context);
  }

  get isByEmployer(): boolean {
    return this.list.isByEmployer;
  }

  /**
   * Gives the rows their SSNs, and the list's values as fallbacks. `employers` are the only ones that a row without an
   * employer can belong to, if that is known.
   */
  join(block: Block, employers?: readonly number[]): Block {
    const { sources, findings } = this.context;
    if (sources.at(block.at(ORIGIN, 0))?.form === 'ess') return block;
    const joined = addMemberKeys(block.without([]));
    const classes = classify(joined, LOOKED_UP_BY);
    const outcomes = classes.firstRows.map((row) => this.outcomeOf(joined, row, employers));
    const columnOf = (cellOf: (outcome: Outcome) => number): Column => spread(classes, (_, id) => cellOf(outcomes[id]));
    for (const [row, id] of outcomes.some(({ problem }) => problem) ? idsOf(classes, block.length).entries() : []) {
      const { problem } = outcomes[id];
      if (!problem || hasNoPay(joined, row)) continue;
      // A row without an SSN cannot be written, however the rule is set.
      const isSettled =
        !this.isWhole ||
        joined.at(EXPLAINED, row) === 1 ||
        findings.atRow(joined, row, { rule: 'staff-unmatched', field: 'ssn', ...problem });
      if (!isSettled) findings.atRow(joined, row, { rule: 'field-required', field: 'ssn', ...problem });
    }
    for (const name of ['ssn', 'pid'] as const)
      joined.set(
        name,
        columnOf((outcome) => outcome[name]),
      );
    if (!allWithin(joined, 'ssn', BLANK, Number.MAX_VALUE))
      for (let row = 0; row < block.length; row++)
        if (joined.at('ssn', row) === INVALID && block.at('ssn', row) !== INVALID) joined.markExplained(row);
    joined.set(
      STAFF_ORIGIN,
      columnOf(({ rows }) => (rows ? (rows[0]?.at(ORIGIN) ?? 0) : BLANK)),
    );
    for (const name of this.list.fields)
      joined.set(
        fallbackColumn(name),
        columnOf(({ rows = [] }) => agreedIn(rows, name)),
      );
    return joined.without([MEMBER, EMPLOYEE_KEY, SSN_MASK]);
  }

  private outcomeOf(block: Block, row: number, employers?: readonly number[]): Outcome {
    const { list } = this;
    const [named, ssn, pid, mask, key] = block.valuesAt(row, ['employer', 'ssn', 'pid', SSN_MASK, EMPLOYEE_KEY]);
    const employer = isValue(named) ? named : employers?.length === 1 ? employers[0] : BLANK;
    // Until the row has its employer, only its CRA record can say which of several lists is the right one.
    const takesValues = employer !== BLANK || !list.isByEmployer;
    const lacksSsn = ssn <= 0 && (isValue(mask) || (isValue(key) && !(pid > 0)));
    if (!lacksSsn) {
      const member = block.at(MEMBER, row);
      if (!takesValues || !list.serves(employer) || member >= FIRST_UNKNOWN) return { ssn, pid };
      const rows = narrowed(list.find(MEMBER, member, employer), block, row);
      // The list's whole SSN confirms one that has lost its leading zeros.
      return { ssn: rows.some((each) => each.at('ssn') === member) ? member : ssn, pid, rows };
    }
    const mayBeOurs = (each: StaffRow): boolean =>
      employers?.includes(each.at('employer')) !== false || each.at('employer') === BLANK;
    const numbered = isValue(key)
      ? list.find(EMPLOYEE_KEY, key, employer).filter((each) => employer !== BLANK || mayBeOurs(each))
      : [];
    const rows = numbered.filter(
      (each) =>
        !isValue(mask) ||
        each.at('ssn') === INVALID ||
        fitsSsnMask(isValue(each.at('ssn')) ? each.at('ssn') % SHORT_SSN : -1, mask),
    );
    const problem = this.problemOf(block.at(ORIGIN, row), key, numbered, rows);
    if (problem) return { ssn: INVALID, pid, problem };
    const [first] = rows;
    return {
      ssn: first.at('ssn'),
      pid: first.at('ssn') === BLANK ? first.at('pid') : pid,
      rows: takesValues ? narrowed(rows, block, row) : undefined,
    };
  }

  /** `numbered` are the list's rows with the employee number, and `fitting` those of them that fit the masked SSN. */
  private problemOf(origin: number, key: number, numbered: StaffRow[], fitting: StaffRow[]): Outcome['problem'] {
    const placeOf = (row: StaffRow): string => this.context.sources.describe(row.at(ORIGIN), origin);
    if (!isValue(key))
      return { message: 'The SSN is masked, and the row has no employee number to find it by.', fix: MASKED_FIX };
    if (numbered.length === 0)
      return { message: 'The row has no whole SSN, and the staff list has nobody with its employee number.' };
    if (fitting.length === 0)
      return {
        message: `The digits that the masked SSN shows are not those of this employee number's SSN in the staff list (${placeOf(numbered[0])}).`,
      };
    const other = fitting.find((row) => row.at(MEMBER) !== fitting[0].at(MEMBER));
    return (
      other && {
        message: `Two people in the staff list have this employee number: ${placeOf(fitting[0])} and ${placeOf(other)}.`,
        fix: EMPLOYER_FIX,
      }
    );
  }
}

/** Of a member's several rows in the list, those that agree with what the payroll row says of the job. */
function narrowed(rows: StaffRow[], block: Block, row: number): StaffRow[] {
  let left = rows;
  for (const name of rows.length > 1 ? DISTINCTIONS : []) {
    const agreeing = left.filter((each) => isValue(each.at(name)) && each.at(name) === block.at(name, row));
    if (agreeing.length > 0) left = agreeing;
  }
  return left;
}
