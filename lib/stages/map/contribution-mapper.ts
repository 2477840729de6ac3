import { type Block, RAW, RECORD, UNMATCHED } from '../../records/block.js';
import { classify, derive } from '../../records/classes.js';
import { allWithin, fillBlanks } from '../../records/columns.js';
import { DETAIL_KEY, type FieldName } from '../../records/fields.js';
import { countMembers } from '../../records/members.js';
import { addMoney, type Money, moneyOfBlock } from '../../records/money.js';
import type { LayoutField } from '../../settings/spec/layout.js';
import { BLANK, INVALID, orZero } from '../../values/cell.js';
import type { Context } from '../context.js';
import { EmployerEnd } from '../employer-end.js';
import { checkRequired } from '../shared/fit.js';
import type { Lineage } from '../shared/lineage.js';
import { MemberAligner } from '../shared/member-aligner.js';
import { latestEnrollments, type References } from '../shared/references.js';
import { Pause } from '../step.js';
import { Batches } from './batches.js';
import { combine } from './combine.js';
import { fillFromEnrollments } from './enrollment-fill.js';
import { Filler } from './fill.js';
import type { EmployerRows } from './gatherer.js';
import { dropSparePids, restoreShortSsns } from './identity.js';
import { splitAtIrsLimit } from './irs-split.js';
import { fillPayDates } from './pay-dates.js';
import { Join } from './payroll/join.js';
import { Pairing } from './payroll/pairing.js';
import { Sharing } from './payroll/share.js';
import { settleUnmatched, settleWages } from './wages.js';

/** Turns each employer's input and payroll rows into its details, in output order. */
export class ContributionMapper {
  /** Of the employer that is being mapped. */
  private moneyIn: Money = {};
  private lineage?: Lineage;
  private readonly aligner: MemberAligner;
  private readonly batches: Batches;
  private readonly filler: Filler;
  private readonly detailKey: FieldName[];
  private readonly money: readonly FieldName[];
  /** `early` fields get their defaults in each row. Amounts get theirs `late`, after combining, so that each counts once. */
  private readonly fields: Record<'early' | 'late', LayoutField[]>;
  /** The months and pay dates of this employer's input. */
  private readonly reported = new Map([
    ['month', new Set<number>()],
    ['payDate', new Set<number>()],
  ] as const);

  constructor(
    private readonly context: Context,
    private readonly references: References,
  ) {
    const layout = context.spec.layouts.contribution;
    this.aligner = new MemberAligner(context);
    this.batches = new Batches(context);
    this.filler = new Filler(context);
    this.detailKey = [...layout.batchKey, ...DETAIL_KEY];
    this.money = layout.money;
    this.fields = {
      early: layout.inputs.filter(
        ({ name, type }) => type !== 'amount' && !['employer', 'group', 'classification', 'payDate'].includes(name),
      ) as LayoutField[],
      late: layout.values.filter(({ type }) => type === 'amount'),
    };
  }

  *map({ employer, input, payroll }: EmployerRows, lineage?: Lineage): Generator<Block | EmployerEnd | Pause> {
    this.moneyIn = {};
    this.lineage = lineage;
    let members = 0;
    const { enrollment, history } = this.references;
    const references = [enrollment, history].map((rows) => rows?.rowsOf([employer]) ?? []);
    const sets = [this.notingDates(input), payroll, ...references];
    for (const [records, payrollRows, enrollments, past] of this.aligner.align(sets)) {
      if (records.length + payrollRows.length === 0) continue;
      const current = latestEnrollments(enrollments, this.context.spec.codeBook);
      const rows = this.join(records, payrollRows, current);
      this.complete(rows, current);
      this.batches.add(this.toDetails(rows, past));
      members += countMembers(rows);
      yield new Pause(rows.length);
    }
    yield* this.batches.inOrder();
    yield new EmployerEnd({ moneyIn: this.moneyIn, members, lineage });
  }

  private *notingDates(input: Iterable<Block>): Generator<Block> {
    for (const values of this.reported.values()) values.clear();
    for (const block of input) {
      for (const [name, values] of this.reported) {
        if (values.size < 2) for (const row of classify(block, [name]).firstRows) values.add(block.at(name, row));
      }
      yield block;
    }
  }

  private count(block: Block, sign: 1 | -1 = 1): void {
    addMoney(this.moneyIn, moneyOfBlock(block, this.money), sign);
  }

  private join(records: Block, payroll: Block, enrollments: Block): Block {
    const { context, filler } = this;
    for (const block of [records, payroll]) {
      if (block.length === 0) continue;
      this.count(block);
      this.lineage?.noteRead(block);
      block.texts.delete(RAW);
    }
    restoreShortSsns(context, records, [enrollments]);
    if (payroll.length === 0) {
      filler.groupsFromClassifications(records);
      return records;
    }
    restoreShortSsns(context, payroll, [records, enrollments]);
    const grouped = [records, payroll].map((block) => block.without([]));
    for (const block of grouped) filler.groupsFromClassifications(block);
    const pairs = new Pairing(context, grouped[0], grouped[1]).pairs();
    // A group that the payroll states must win over one that follows from a classification, so those are filled later.
    for (const [index, block] of [records, payroll].entries()) grouped[index].set('group', block.column('group'));
    const { block, restated } = new Join(context, grouped[0], grouped[1], pairs);
    addMoney(this.moneyIn, restated, -1);
    filler.groupsFromClassifications(block);
    for (const [name, values] of block.has(UNMATCHED) ? this.reported : []) {
      const [only] = values;
      const dateOf = (row: number): number => (block.at(UNMATCHED, row) === 1 && values.size === 1 ? only : BLANK);
      fillBlanks(block, name, derive(block, [UNMATCHED], dateOf));
    }
    return block;
  }

  private complete(rows: Block, enrollments: Block): void {
    const { context, filler } = this;
    dropSparePids(context, rows);
    fillFromEnrollments(context, rows, enrollments);
    settleUnmatched(context, rows);
    filler.finishGroups(rows);
    filler.defaults(rows, this.fields.early);
    fillPayDates(context, rows);
    addMoney(this.moneyIn, { wages: BigInt(settleWages(context, rows, filler)) });
    // Combining would hide a blank among the rows of one detail.
    checkRequired(context, rows, 'contribution');
    fillBlanks(rows, 'contribution', INVALID);
    if (!this.money.includes('rsa1')) this.refuseUnsplitRsa1(rows);
    this.batches.checkSources(rows);
    this.lineage?.notePlaced(rows);
  }

  private refuseUnsplitRsa1(rows: Block): void {
    if (allWithin(rows, 'rsa1', BLANK, BLANK)) return;
    for (let row = 0; row < rows.length; row++) {
      if (orZero(rows.at('rsa1', row)) === 0) continue;
      const message = 'The row has an RSA-1 amount, but the spec has no rsa1 field.';
      const fix = 'Give the amount in a column named after a field of the spec.';
      this.context.findings.atRow(rows, row, { rule: 'field-invalid', message, field: 'rsa1', fix });
    }
  }

  private toDetails(rows: Block, history: Block): Block {
    const { context, detailKey, lineage } = this;
    let details = combine(context, rows, [...detailKey, RECORD]);
    splitAtIrsLimit(context, details, history);
    if (details.has(RECORD)) {
      new Sharing(context, details, lineage).run();
      details = combine(context, details, detailKey);
    }
    const { defaults } = context.settings.of(details.at('employer', 0));
    const hasFallback = (name: FieldName): boolean =>
      this.fields.late.some((each) => each.name === name && each.fallback);
    const defaulted = this.money.filter((name) => defaults.has(name) || hasFallback(name));
    if (defaulted.length > 0) this.count(details.only(defaulted), -1);
    this.filler.defaults(details, this.fields.late);
    if (defaulted.length > 0) this.count(details.only(defaulted));
    const shared = [...details.columns.keys()].filter((name) => name.startsWith('#shared'));
    return details.without([...shared, RECORD, UNMATCHED]);
  }
}
