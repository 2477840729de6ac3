import type { Block } from '../../../records/block.js';
import { sumOfCells } from '../../../records/columns.js';
import { isMoney } from '../../../records/fields.js';
import { employeeIdOf } from '../../../records/members.js';
import { INVALID, isValue } from '../../../values/cell.js';
import { hideSsns } from '../../../values/identity.js';
import type { BadCell } from '../cells/field-reader.js';
import type { Input } from '../input.js';
import { isSkipCode } from '../register/pay-codes.js';
import { Register } from '../register/register.js';
import { TableFields } from './fields.js';
import { GROSS_PAY_FIELD, HAS_EARNINGS } from './helper-fields.js';
import type { GivenField, InputTitles } from './input-titles.js';
import { OtherColumns } from './other-columns.js';
import type { RowKind } from './row-kinds.js';
import type { ColumnEvidence } from './scan.js';
import type { Match } from './title-index.js';
import { ROW_CLASS, TableTotals } from './totals-rows.js';

const NO_SUM =
  'The totals row is left out unchecked: in the money columns that are read, it has no sums, or only formulas that were never calculated.';
const WHY_IGNORED: Partial<Record<Extract<RowKind, string>, string>> = {
  note: 'The row names no member and holds no amount, so it is left out.',
  numbers: 'The row names no member and holds the sums of the rows above it, so it is left out as their total.',
  total: NO_SUM,
  'member-total': NO_SUM,
};

const MAY_BE_MEMBER = {
  rule: 'row-ignored',
  message: 'The row has an employee number or PID, but is left out as a totals row because a cell says Total or Sum.',
  fix: "If it is a person's row, reword that cell, or give the row the whole SSN.",
} as const;

/** Whether a bad cell needs a finding. In a totals row only a garbled sum does, since it would go unchecked. */
function needsFinding({ field, text }: BadCell, kind: RowKind | undefined): boolean {
  if (kind === 'total' || kind === 'member-total') return isMoney(field) && /^[^a-z]*\d[^a-z]*$/i.test(text);
  return kind === undefined || kind === 'numbers' || kind === 'nameless';
}

/** The fields and the other columns that one set of titles gives. */
export interface Shape {
  matches: Match[];
  given: GivenField[];
  /** The columns that go to `OtherColumns`. */
  others: number[];
}

/** Some rows as a reader hands them over. */
export interface ReadRows {
  block: Block;
  bad: readonly BadCell[];
  /** The kind of each row that is not a member's. A broken row has been reported already. */
  kinds: ReadonlyMap<number, RowKind>;
  /** From `OtherColumns.scan`. */
  evidence: readonly ColumnEvidence[];
}

/** What every table goes through once its cells are read, whether it is delimited text, JSON Lines or objects. */
export class Table {
  readonly fields: TableFields;
  readonly others: OtherColumns;
  private readonly totals: TableTotals;
  private readonly register: Register;

  constructor(
    private readonly input: Input,
    private readonly index: InputTitles,
    /** Without one, a finding about a column is reported at the first row that shows the problem. */
    titleLine?: number,
  ) {
    this.fields = new TableFields(input);
    this.others = new OtherColumns(input, titleLine);
    this.totals = new TableTotals(input);
    this.register = new Register(input, this.fields);
  }

  shapeOf(titles: readonly string[]): Shape {
    const [matches, given, uses] = [
      this.index.match(titles),
      this.index.fields(titles),
      this.index.otherColumns(titles),
    ];
    this.others.noteTitles(titles, matches, uses);
    const hasEarnings = given.some(({ field }) => field === HAS_EARNINGS);
    for (const { field, columns } of given) {
      const own = columns.map((column) => titles[column]);
      // With a row for each kind of pay, a check's gross pay may stand on all its rows.
      const addsUp = field === GROSS_PAY_FIELD ? hasEarnings : field.earning?.field === 'wages';
      if (addsUp || this.fields.layout.money.includes(field.name)) this.totals.watch(field, own);
      this.register.note(field, own);
    }
    return { matches, given, others: [...uses.keys()] };
  }

  /** Reports the bad cells, checks the totals rows, and gives the records of the members' rows. */
  recordsOf({ block, bad, kinds, evidence }: ReadRows): Block {
    const { input, register } = this;
    const classes = register.classesOf(block);
    const reasons = block.cells('reason');
    const isLeftOut = (row: number): boolean =>
      classes[row] > 0 &&
      typeof kinds.get(row) !== 'object' &&
      (classes[row] >= ROW_CLASS.skipped || isSkipCode(reasons[row]));
    const isOfDeduction = ({ row, field }: BadCell): boolean =>
      classes[row] === ROW_CLASS.deduction && field.type === 'amount' && !isMoney(field);
    this.others.judge(block, evidence, (row) => !kinds.has(row) && !isLeftOut(row));
    input.reportCells(
      block,
      bad.filter((cell) => needsFinding(cell, kinds.get(cell.row)) && !isLeftOut(cell.row) && !isOfDeduction(cell)),
    );
    input.applySigns(
      block,
      this.fields.layout.inputs.filter(({ name }) => input.source.fields.has(name)),
    );
    const dropped = this.settleTotals(block, kinds, classes, isLeftOut);
    const hasLeftOut = sumOfCells(classes, 0, block.length) > 0;
    if (hasLeftOut) {
      const leftOut = block.filter((row) => isLeftOut(row) && !dropped.has(row)).without([]);
      input.rowCount += leftOut.length;
      register.countLeftOut(leftOut);
    }
    return register.toRecords(
      dropped.size > 0 || hasLeftOut ? block.filter((row) => !dropped.has(row) && !isLeftOut(row)) : block,
    );
  }

  /** Adds up the members' rows and checks the totals rows among them. Returns the rows to drop. */
  private settleTotals(
    block: Block,
    kinds: ReadRows['kinds'],
    classes: Float64Array,
    isLeftOut: (row: number) => boolean,
  ): Set<number> {
    const { input, totals } = this;
    const dropped = new Set<number>();
    let from = 0;
    for (const [row, kind] of kinds) {
      if (typeof kind === 'object') continue;
      totals.add(block, classes, from, row);
      const isMember = kind === 'nameless' || (kind === 'numbers' && !totals.isSum(block, row, 2));
      from = isMember ? row : row + 1;
      // A total that `skipRows` matches still counts as one if it is right.
      if (isLeftOut(row) && kind !== 'nothing' && (isMember || !totals.isSum(block, row, 1))) continue;
      if (isMember) {
        const total = kind === 'numbers' ? ', and its amounts are not the sums of the rows above it' : '';
        const message = `The row has no ${input.usesStaffList ? 'SSN, PID or employee number' : 'SSN or PID'}${total}.`;
        input.context.findings.atRow(block, row, { rule: 'identity-missing', message, field: 'ssn' });
        block.put('ssn', row, INVALID);
        continue;
      }
      const isDoubtful = kind === 'total' && this.mayBeMember(block, row);
      const isChecked = kind !== 'nothing' && kind !== 'note' && totals.check(block, row);
      const isHarmless = isLeftOut(row) || (kind === 'total' && input.purpose.role === 'staff');
      const why = (kind === 'numbers' || !isChecked) && !isHarmless ? WHY_IGNORED[kind] : undefined;
      if (why) input.report(input.lineAt(block, row), { rule: 'row-ignored', message: why });
      else if (isDoubtful && !isHarmless) input.report(input.lineAt(block, row), MAY_BE_MEMBER);
      dropped.add(row);
    }
    totals.add(block, classes, from, block.length);
    return dropped;
  }

  /**
   * Whether a totals row may be a person, such as one in the department Total Rewards who earns the same as the person
   * above. The column of employee numbers may also hold the label itself, or a count of the people.
   */
  private mayBeMember(block: Block, row: number): boolean {
    const id = (this.input.usesStaffList && employeeIdOf(block, row)) || '';
    // A packed employee number has a question mark for each space.
    const hasNumber = isValue(block.at('pid', row)) || (/\d/.test(id) && !/TOTAL|\?/.test(id));
    return hasNumber && !this.totals.repeatsMember(block, row) && !this.totals.isSum(block, row, 2);
  }

  /** `isWhole` is false if the table's last rows could not be read, so that its totals prove nothing. */
  end(isWhole = true): void {
    if (isWhole) this.totals.end();
    this.others.requireKeptColumns();
    this.register.end();
    this.fields.end();
    for (const title of this.index.missingTitles()) this.input.context.coverage.missingColumns.add(hideSsns(title));
  }
}
