import { type Block, condense } from '../../../records/block.js';
import {
  EMPLOYEE_KEY,
  EXPLAINED,
  fallbackColumn,
  MEMBER,
  ORIGIN,
  SSN_MASK,
  STAFF_ORIGIN,
} from '../../../records/column-names.js';
import type { STAFF_FIELDS } from '../../../records/fields.js';
import { addMemberKeys, FIRST_UNKNOWN } from '../../../records/members.js';
import { BLANK, INVALID, isValue } from '../../../values/cell.js';
import { SHORT_SSN } from '../../../values/identity.js';
import { fitsSsnMask } from '../../../values/ssn-mask.js';
import type { Context } from '../../context.js';
import type { Problem } from '../../reporter.js';
import { hasNoPay } from '../register/no-pay.js';
import type { StaffList, StaffRow } from './staff-list.js';
import { SureMatches } from './sure-matches.js';

/** In a fallback column, it says that the member's rows in the staff list differ. No value has a fraction. */
export const DISPUTED = 0.5;

/** What tells a member's rows in the staff list apart. */
const DISTINCTIONS = [EMPLOYEE_KEY, 'classification', 'group', 'positionStatus'] as const;

const MASKED_FIX =
  'Name the column of employee numbers in the configuration, as in headers: { employeeId: "Emp #" }, or export the table with whole SSNs.';
const EMPLOYER_FIX =
  'Give each person a number of their own in the staff list. If employers share numbers, add an Employer Code column to the payroll.';

type Mismatch = Pick<Problem, 'message' | 'fix'>;

/** False if a staff list could not be read to its end, so that anyone may be missing from it. */
export const isStaffListWhole = ({ sources }: Context): boolean =>
  !sources.list.some(({ reference, isCutShort }) => reference === 'staff' && isCutShort);

function agreedIn(rows: readonly StaffRow[], name: (typeof STAFF_FIELDS)[number]): number {
  const value = rows[0].at(name);
  for (let index = 1; index < rows.length; index++) if (rows[index].at(name) !== value) return DISPUTED;
  return value;
}

function fitsMask(row: StaffRow, mask: number): boolean {
  const ssn = row.at('ssn');
  return !isValue(mask) || ssn === INVALID || fitsSsnMask(ssn === BLANK ? -1 : ssn % SHORT_SSN, mask);
}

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
    const { list } = this;
    if (this.context.sources.at(block.at(ORIGIN, 0))?.form === 'ess') return block;
    const joined = block.without([]);
    const fallbacks = list.fields.map(fallbackColumn);
    for (const name of ['ssn', STAFF_ORIGIN, ...fallbacks] as const) joined.edit(name);
    const onlyEmployer = employers?.length === 1 ? employers[0] : BLANK;
    const left = new SureMatches(list, joined).join(onlyEmployer);
    if (left.length > 0) this.joinRows(addMemberKeys(joined), left, onlyEmployer, employers);
    for (const name of ['pid', ...fallbacks] as const) {
      const column = joined.column(name);
      if (typeof column !== 'number') joined.set(name, condense(column));
    }
    return joined.without([MEMBER, EMPLOYEE_KEY, SSN_MASK]);
  }

  private joinRows(joined: Block, chosen: Int32Array, onlyEmployer: number, employers?: readonly number[]): void {
    const { list } = this;
    const [named, members, masks, keys, origins] = (
      ['employer', MEMBER, SSN_MASK, EMPLOYEE_KEY, STAFF_ORIGIN] as const
    ).map((name) => joined.cells(name));
    const [ssns, pids] = [joined.edit('ssn'), joined.edit('pid')];
    const fallbacks = list.fields.map((name) => ({ name, cells: joined.cells(fallbackColumn(name)) }));
    for (const row of chosen) {
      const employer = isValue(named[row]) ? named[row] : onlyEmployer;
      // Until the row has its employer, only its CRA record can say which of several lists is the right one.
      const takesValues = employer !== BLANK || !list.isByEmployer;
      let rows: StaffRow[];
      if (ssns[row] <= 0 && (isValue(masks[row]) || (isValue(keys[row]) && !(pids[row] > 0)))) {
        const numbered = this.withNumber(keys[row], employer, employers);
        rows = numbered.filter((each) => fitsMask(each, masks[row]));
        const mismatch = this.mismatchOf(joined, row, numbered, rows);
        if (mismatch) this.report(joined, row, mismatch);
        ssns[row] = mismatch ? INVALID : rows[0].at('ssn');
        if (ssns[row] === BLANK) pids[row] = rows[0].at('pid');
        if (ssns[row] === INVALID) joined.markExplained(row);
        if (ssns[row] === INVALID || !takesValues) continue;
      } else {
        if (!takesValues || !list.serves(employer) || members[row] >= FIRST_UNKNOWN) continue;
        rows = list.find(MEMBER, members[row], employer);
        if (isValue(keys[row])) this.checkNumber(joined, row, rows, employer);
        // The list's whole SSN confirms one that has lost its leading zeros.
        if (ssns[row] >= SHORT_SSN && rows.some((each) => each.at('ssn') === members[row])) ssns[row] = members[row];
      }
      rows = narrowed(rows, joined, row);
      origins[row] = rows[0]?.at(ORIGIN) ?? 0;
      if (rows.length > 0) for (const { name, cells } of fallbacks) cells[row] = agreedIn(rows, name);
    }
  }

  /**
   * A row that is found by its SSN must not have the employee number of someone else. `listed` are its member's rows.
   */
  private checkNumber(block: Block, row: number, listed: readonly StaffRow[], employer: number): void {
    const key = block.at(EMPLOYEE_KEY, row);
    if (listed.length === 0 || listed.some((each) => each.at(EMPLOYEE_KEY) === key)) return;
    const other = this.withNumber(key, employer).find((each) => each.at(MEMBER) < FIRST_UNKNOWN);
    if (!other) return;
    const { findings, sources } = this.context;
    const [own, others] = [listed[0], other].map((each) => sources.describe(each.at(ORIGIN), block.at(ORIGIN, row)));
    const message = `The row has the SSN of one person in the staff list (${own}), and the employee number of another (${others}).`;
    findings.atRow(block, row, { rule: 'staff-unmatched', field: 'ssn', message });
  }

  private withNumber(key: number, employer: number, employers?: readonly number[]): StaffRow[] {
    const rows = isValue(key) ? this.list.find(EMPLOYEE_KEY, key, employer) : [];
    if (employer !== BLANK || !employers) return rows;
    return rows.filter((row) => row.at('employer') === BLANK || employers.includes(row.at('employer')));
  }

  /**
   * `numbered` are the list's rows with the row's employee number. `fitting` are those that also fit its masked SSN.
   */
  private mismatchOf(block: Block, row: number, numbered: StaffRow[], fitting: StaffRow[]): Mismatch | undefined {
    if (fitting.length === 1) return undefined;
    const placeOf = (listed: StaffRow): string =>
      this.context.sources.describe(listed.at(ORIGIN), block.at(ORIGIN, row));
    if (!isValue(block.at(EMPLOYEE_KEY, row)))
      return { message: 'The SSN is masked, and the row has no employee number to find it by.', fix: MASKED_FIX };
    if (numbered.length === 0)
      return { message: 'The row has no whole SSN, and the staff list has nobody with its employee number.' };
    if (fitting.length === 0)
      return {
        message: `The digits that the masked SSN shows are not those of this employee number's SSN in the staff list (${placeOf(numbered[0])}).`,
      };
    const other = fitting.find((listed) => listed.at(MEMBER) !== fitting[0].at(MEMBER));
    return (
      other && {
        message: `Two people in the staff list have this employee number: ${placeOf(fitting[0])} and ${placeOf(other)}.`,
        fix: EMPLOYER_FIX,
      }
    );
  }

  private report(block: Block, row: number, mismatch: Mismatch): void {
    const { findings, spec } = this.context;
    if (!this.isWhole || block.at(EXPLAINED, row) === 1 || hasNoPay(block, row, spec.layouts.contribution.money))
      return;
    // A row without an SSN cannot be written, however the rule is set.
    if (!findings.atRow(block, row, { rule: 'staff-unmatched', field: 'ssn', ...mismatch }))
      findings.atRow(block, row, { rule: 'field-required', field: 'ssn', ...mismatch });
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
