import { mapBriefly } from '../../records/arena.js';
import type { Block } from '../../records/block.js';
import { classify } from '../../records/classes.js';
import {
  BLANK_CONTRIBUTION,
  CLUES,
  COPY_OF,
  CRA_CONTRIBUTION,
  clueColumn,
  FAULTY,
  fallbackColumn,
  GROSS_PAY,
  HAS_COPY,
  HEADER,
  LARGEST_WAGES,
  NAME,
  POOL,
  RAW,
  RECORD,
  STAFF_ORIGIN,
  UNMATCHED,
  UNREAD,
} from '../../records/column-names.js';
import { allWithin, fillBlanks } from '../../records/columns.js';
import { DETAIL_KEY, type Field, type FieldName, STAFF_FIELDS } from '../../records/fields.js';
import { countMembers } from '../../records/members.js';
import { addMoney, type Money, moneyOfBlock } from '../../records/money.js';
import type { LayoutField } from '../../settings/spec/layout.js';
import { BLANK, INVALID, orZero } from '../../values/cell.js';
import type { Context } from '../context.js';
import { EmployerEnd } from '../employer-end.js';
import { markCopies } from '../shared/copies.js';
import { checkRequired } from '../shared/fit.js';
import type { EmployerRows } from '../shared/gatherer.js';
import { withoutCopies } from '../shared/history.js';
import type { Lineage } from '../shared/lineage.js';
import { MemberAligner } from '../shared/member-aligner.js';
import { PidLinks } from '../shared/pid-links.js';
import { latestEnrollments, type References, rowsOfEmployers } from '../shared/references.js';
import { RepeatedRows } from '../shared/repeated-rows.js';
import { Pause } from '../step.js';
import { Batches } from './batches.js';
import { Clues } from './clues.js';
import { combine, zeroNegativeUnits } from './combine.js';
import { fillFromEnrollments } from './enrollment-fill.js';
import { Filler } from './fill.js';
import { checkSharedSsns, dropSparePids, restoreShortSsns } from './identity.js';
import { splitAtIrsLimit } from './irs-split.js';
import { fillPayDates } from './pay-dates.js';
import { checkReplacedGroups } from './payroll/groups.js';
import { InputDates } from './payroll/input-dates.js';
import { Join } from './payroll/join.js';
import { OutsideRows } from './payroll/outside.js';
import { Pairing } from './payroll/pairing.js';
import { unmarkRealPayments } from './payroll/real-payments.js';
import { shareRecords } from './payroll/share.js';
import { NonParticipants, settleUnmatched } from './payroll/unmatched.js';
import { fillRegisterBlanks, placeDeductions } from './register/deductions.js';
import { checkGrossPay } from './register/gross.js';
import { withoutUnpaidRows } from './register/no-pay.js';
import { poolLoneContributions, sharePools } from './register/pools.js';
import { fillFromStaff } from './staff/staff-fill.js';
import { settleWages } from './wages.js';

/** The columns that are needed only until the rows are combined. */
const ONLY_FOR_ROWS = [
  ...([UNREAD, NAME, HAS_COPY, COPY_OF, CRA_CONTRIBUTION, GROSS_PAY, STAFF_ORIGIN] as const),
  ...CLUES.map(clueColumn),
  ...[...STAFF_FIELDS, 'contribution' as const].map(fallbackColumn),
];

/** Rows that differ in these are combined only after their contributions have been shared. */
const UNTIL_SHARED = [RECORD, POOL, BLANK_CONTRIBUTION] as const;

/** Turns each employer's input and payroll rows into its details, in output order. */
export class ContributionMapper {
  /** The money in the input of the pack that is being mapped. */
  private moneyIn: Money = {};
  private lineage?: Lineage;
  private readonly aligner: MemberAligner;
  private readonly batches: Batches;
  private readonly filler: Filler;
  private readonly outside: OutsideRows;
  private readonly repeated: RepeatedRows;
  private readonly nonParticipants: NonParticipants;
  private readonly pidLinks: PidLinks;
  private readonly clues: Clues;
  /** The employers whose input has wages. The wages in their payroll repeat those, and must not count again. */
  private readonly withOwnWages = new Set<number>();
  private readonly detailKey: FieldName[];
  private readonly money: readonly FieldName[];
  /**
   * `early` fields get their defaults in each row. Amounts get theirs `late`, after combining, so that each counts
   * once.
   */
  private readonly fields: { early: Field[]; late: LayoutField[] };
  private readonly inputDates: InputDates;

  constructor(
    private readonly context: Context,
    private readonly references: References,
  ) {
    const layout = context.spec.layouts.contribution;
    this.aligner = new MemberAligner(context);
    this.batches = new Batches(context);
    this.filler = new Filler(context);
    this.inputDates = new InputDates(context);
    this.outside = new OutsideRows(context, this.inputDates);
    this.repeated = new RepeatedRows(context, layout.batchKey);
    this.nonParticipants = new NonParticipants(context, this.filler);
    this.pidLinks = new PidLinks(context);
    this.clues = new Clues(context);
    this.detailKey = [...layout.batchKey, ...DETAIL_KEY];
    this.money = layout.money;
    this.fields = {
      early: layout.inputs.filter(
        ({ name, type }) => type !== 'amount' && !['employer', 'group', 'classification', 'payDate'].includes(name),
      ),
      late: layout.values.filter(({ type }) => type === 'amount'),
    };
  }

  *map(
    { employers, ...gathered }: EmployerRows,
    lineage?: Lineage,
    onMembers?: (details: Block) => void,
  ): Generator<Block | EmployerEnd | Pause> {
    this.moneyIn = {};
    this.lineage = lineage;
    this.clues.startPack();
    const { enrollment, history } = this.references;
    // The aligner reads each set to its end before the next. A later set relies on what the earlier ones have noted.
    const sets = [
      this.notingInput(gathered.input),
      this.notingPayroll(this.outside.inside(gathered.payroll, lineage)),
      rowsOfEmployers(enrollment, employers),
      this.pidLinks.continuing(rowsOfEmployers(history, employers), employers),
    ];
    let members = 0;
    yield* mapBriefly(this.aligner.align(sets, employers), (slices) => {
      const rows = this.mapMembers(slices, onMembers);
      members += countMembers(rows);
      return new Pause(rows.length);
    });
    this.batches.fail([...this.repeated.end(), ...this.nonParticipants.end()]);
    yield* this.batches.inOrder(employers);
    yield new EmployerEnd({ moneyIn: this.moneyIn, members, lineage });
  }

  /** Hands the details of some whole members to the batches, and returns their rows. */
  private mapMembers(
    [records, payrollRows, enrollments, history]: Block[],
    onMembers?: (details: Block) => void,
  ): Block {
    const { codeBook } = this.context.spec;
    const input = this.prepare(records);
    const payroll = this.prepare(payrollRows, input);
    if (input.length + payroll.length === 0) return input;
    const current = latestEnrollments(enrollments, codeBook);
    const rows = this.join(input, payroll, current);
    this.complete(rows, current);
    const details = this.toDetails(rows, withoutCopies(history, codeBook));
    onMembers?.(details);
    this.batches.add(details);
    return rows;
  }

  private get hasPayroll(): boolean {
    return this.context.sources.hasPayroll;
  }

  private *notingPayroll(payroll: Iterable<Block>): Generator<Block> {
    for (const block of payroll) {
      this.pidLinks.note(block, (employer) => !this.withOwnWages.has(employer));
      yield block;
    }
  }

  private *notingInput(input: Iterable<Block>): Generator<Block> {
    this.withOwnWages.clear();
    this.inputDates.clear();
    for (const block of input) {
      this.pidLinks.note(block);
      if (this.hasPayroll) {
        this.noteOwnWages(block);
        this.inputDates.note(block);
      }
      yield block;
    }
  }

  private noteOwnWages(input: Block): void {
    if (!input.has('wages')) return;
    const [employers, wages] = [input.cells('employer'), input.cells('wages')];
    for (let row = 0, last = Number.NaN; row < input.length; row++) {
      if (employers[row] === last || wages[row] === BLANK) continue;
      last = employers[row];
      this.withOwnWages.add(last);
    }
  }

  private countMoneyIn(block: Block, sign: 1 | -1 = 1): void {
    addMoney(this.moneyIn, moneyOfBlock(block, this.money), sign);
  }

  /** Takes the rows of the input or of the payroll as they were read. For the payroll, `records` are the input's. */
  private prepare(rows: Block, records?: Block): Block {
    const { context } = this;
    if (rows.length === 0) return rows;
    checkGrossPay(context, rows);
    const block = withoutUnpaidRows(context, rows, records);
    this.countMoneyIn(block);
    this.lineage?.noteRead(block);
    block.texts.delete(RAW);
    markCopies(block);
    this.clues.checkPay(block);
    placeDeductions(context, block);
    return block;
  }

  private join(records: Block, payroll: Block, enrollments: Block): Block {
    const { context, filler } = this;
    restoreShortSsns(context, records, [enrollments]);
    if (payroll.length === 0) {
      filler.groupsFromClassifications(records);
      return records;
    }
    restoreShortSsns(context, payroll, [records, enrollments]);
    const grouped = [records, payroll].map((block) => block.without([]));
    for (const block of grouped) filler.groupsFromClassifications(block);
    const pairs = new Pairing(context, grouped[0], grouped[1]).pairs();
    checkReplacedGroups(context, records, grouped[0], payroll, pairs);
    const payrollSaysGroup = payroll.has('group') || payroll.has('classification');
    // A group that the payroll states has priority over the group of a record's classification. So the groups of the
    // classifications are taken out here, and filled in again after the join.
    for (const [index, block] of [records, payroll].entries()) {
      if (payrollSaysGroup) grouped[index].set('group', block.column('group'));
      fillBlanks(grouped[index], FAULTY, block.column(FAULTY));
    }
    const { block, restated } = new Join(context, grouped[0], grouped[1], pairs);
    addMoney(this.moneyIn, restated, -1);
    filler.groupsFromClassifications(block);
    this.inputDates.fillUnmatched(block);
    return block;
  }

  private complete(rows: Block, enrollments: Block): void {
    const { context, filler } = this;
    dropSparePids(context, rows);
    if (rows.has(STAFF_ORIGIN)) {
      fillFromStaff(context, rows);
      filler.groupsFromClassifications(rows);
    }
    fillFromEnrollments(context, rows, enrollments);
    fillRegisterBlanks(context, rows);
    settleUnmatched(context, rows);
    filler.finishGroups(rows);
    filler.defaults(rows, this.fields.early);
    fillPayDates(context, rows, (row, problem) => this.batches.reportOnce(rows, row, problem));
    addMoney(this.moneyIn, { wages: BigInt(settleWages(context, rows, filler)) });
    poolLoneContributions(context, rows);
    // Combining would hide a blank among the rows of one detail.
    checkRequired(context, rows, 'contribution');
    fillBlanks(rows, 'contribution', INVALID);
    if (!this.money.includes('rsa1')) this.refuseUnsplitRsa1(rows);
    this.clues.checkDates(rows);
    checkSharedSsns(context, rows);
    unmarkRealPayments(context, rows);
    const { firstRows } = classify(rows, [...context.spec.layouts.contribution.batchKey, HEADER]);
    this.batches.checkSources(rows, firstRows);
    this.repeated.note(rows, firstRows);
    this.lineage?.notePlaced(rows);
  }

  private refuseUnsplitRsa1(rows: Block): void {
    if (allWithin(rows, 'rsa1', BLANK, BLANK)) return;
    for (let row = 0; row < rows.length; row++) {
      if (orZero(rows.at('rsa1', row)) === 0) continue;
      const message = 'The row has an RSA-1 amount, but the spec has no rsa1 field.';
      const fix = "Retitle the column after the spec's field for this amount. rsa-ess spec show lists the fields.";
      this.context.findings.atRow(rows, row, { rule: 'field-invalid', message, field: 'rsa1', fix });
    }
  }

  private toDetails(rows: Block, history: Block): Block {
    const { context, detailKey, lineage } = this;
    const apart = UNTIL_SHARED.filter((name) => rows.has(name) && (name !== BLANK_CONTRIBUTION || rows.has(POOL)));
    let details = combine(context, rows.without(ONLY_FOR_ROWS), [...detailKey, ...apart]);
    splitAtIrsLimit(context, details, history, (employer) => (this.references.history?.lengthOf([employer]) ?? 0) > 0);
    shareRecords(context, details, lineage);
    sharePools(context, details, lineage);
    if (apart.length > 0) details = combine(context, details, detailKey);
    zeroNegativeUnits(context, details);
    if (this.hasPayroll) this.nonParticipants.note(details);
    const { defaults } = context.settings.of(details.at('employer', 0));
    const hasFallback = (name: FieldName): boolean =>
      this.fields.late.some((each) => each.name === name && each.fallback);
    const defaulted = this.money.filter((name) => defaults.has(name) || hasFallback(name));
    if (defaulted.length > 0) this.countMoneyIn(details.only(defaulted), -1);
    this.filler.defaults(details, this.fields.late);
    if (defaulted.length > 0) this.countMoneyIn(details.only(defaulted));
    const shared = [...details.columns.keys()].filter((name) => name.startsWith('#shared'));
    return details.without([...shared, ...UNTIL_SHARED, UNMATCHED, LARGEST_WAGES]);
  }
}
