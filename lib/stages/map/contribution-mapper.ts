import { Block, pauseAfter, RAW } from '../../records/block.js';
import { classify, derive } from '../../records/classes.js';
import { allWithin, fillBlanks, sumOf } from '../../records/columns.js';
import { DETAIL_KEY } from '../../records/fields.js';
import type { LayoutField } from '../../settings/spec/layout.js';
import type { Scratch } from '../../storage/temp-file.js';
import { BLANK, INVALID, orZero } from '../../values/cell.js';
import type { Context } from '../context.js';
import { addMoney, batchFieldNames, type Money, moneyFields } from '../shared/batch-keys.js';
import { checkRequired } from '../shared/fit.js';
import { MemberAligner } from '../shared/member-aligner.js';
import { latestEnrollments, type References } from '../shared/references.js';
import type { Step } from '../step.js';
import { Batches } from './batches.js';
import { combine } from './combine.js';
import { fillFromEnrollments } from './enrollment-fill.js';
import { Filler } from './fill.js';
import type { EmployerRows } from './gatherer.js';
import { dropSparePids, restoreShortSsns } from './identity.js';
import { splitAtIrsLimit } from './irs-split.js';
import { fillPayDates } from './pay-dates.js';
import { Join, RECORD, UNMATCHED } from './payroll/join.js';
import { Pairing } from './payroll/pairing.js';
import { Sharing } from './payroll/share.js';
import { settleUnmatched, settleWages } from './wages.js';

/** Hears how input rows become details, in order to save the rows of failed batches. */
export interface Lineage {
  /** Rows as they were read, with their text. */
  read(block: Block): void;
  /** Rows that know their batch and are not yet combined. */
  placed(block: Block): void;
  /** Details among which one contribution was shared, so that they stand or fall together. */
  tied(block: Block, rows: readonly number[]): void;
}

export interface Mapper extends Step<EmployerRows, Block> {
  /** The money in the rows so far, with what was estimated or taken from a default. */
  readonly moneyIn: Money;
}

export function closingBlock(context: Context, kind: Block['kind']): Block {
  return Object.assign(new Block(kind, 0, context.sources), { closesEmployer: true });
}

/** Turns each employer's input and payroll rows into its details, in output order. */
export class ContributionMapper implements Mapper {
  readonly moneyIn: Money = {};
  private readonly aligner: MemberAligner;
  private readonly batches: Batches;
  private readonly filler: Filler;
  private readonly detailKey: string[];
  private readonly money: readonly string[];
  /** Amounts take their defaults once for each detail, and the rest for each row. */
  private readonly fields: Record<'early' | 'late', LayoutField[]>;
  /** The months and pay dates of this employer's input. */
  private readonly reported = { month: new Set<number>(), payDate: new Set<number>() };

  constructor(
    private readonly context: Context,
    scratch: Scratch,
    private readonly references: References,
    private readonly lineage?: Lineage,
  ) {
    const layout = context.spec.layouts.contribution;
    this.aligner = new MemberAligner(context, scratch);
    this.batches = new Batches(context, scratch, batchFieldNames(layout));
    this.filler = new Filler(context);
    this.detailKey = [...batchFieldNames(layout), ...DETAIL_KEY];
    this.money = moneyFields(layout);
    this.fields = {
      early: layout.inputs.filter(
        ({ name, type }) => type !== 'amount' && !['employer', 'group', 'classification', 'payDate'].includes(name),
      ) as LayoutField[],
      late: layout.values.filter(({ type }) => type === 'amount'),
    };
  }

  *push({ employer, input, payroll }: EmployerRows): Generator<Block> {
    const { enrollment, history } = this.references;
    const sets = [this.noting(input), payroll, enrollment?.rowsOf([employer]) ?? [], history?.rowsOf([employer]) ?? []];
    for (const [records, payrollRows, enrollments, past] of this.aligner.align(sets)) {
      if (records.length + payrollRows.length === 0) continue;
      const current = latestEnrollments(enrollments);
      const rows = this.join(records, payrollRows, current);
      this.complete(rows, current);
      this.batches.add(this.toDetails(rows, past));
      yield pauseAfter(rows.length, this.context.sources);
    }
    yield* this.batches.inOrder();
    yield closingBlock(this.context, 'contribution');
  }

  end(): Block[] {
    return [];
  }

  private *noting(input: Iterable<Block>): Generator<Block> {
    for (const values of Object.values(this.reported)) values.clear();
    for (const block of input) {
      for (const [name, values] of Object.entries(this.reported)) {
        if (values.size < 2) for (const row of classify(block, [name]).firstRows) values.add(block.at(name, row));
      }
      yield block;
    }
  }

  private count(block: Block, sign = 1): void {
    addMoney(this.moneyIn, Object.fromEntries(this.money.map((name) => [name, sign * sumOf(block, name)])));
  }

  private join(records: Block, payroll: Block, enrollments: Block): Block {
    const { context, filler } = this;
    for (const block of [records, payroll]) {
      if (block.length === 0) continue;
      this.count(block);
      this.lineage?.read(block);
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
    // A group that the payroll names outright comes before one that only follows from a classification.
    for (const [index, block] of [records, payroll].entries()) grouped[index].set('group', block.column('group'));
    const { block, restated } = new Join(context, grouped[0], grouped[1], pairs);
    for (const name in restated) addMoney(this.moneyIn, { [name]: -restated[name] });
    filler.groupsFromClassifications(block);
    for (const [name, values] of block.has(UNMATCHED) ? Object.entries(this.reported) : []) {
      const [only] = values;
      fillBlanks(
        block,
        name,
        derive(block, [UNMATCHED], (row) => (block.at(UNMATCHED, row) === 1 && values.size === 1 ? only : BLANK)),
      );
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
    addMoney(this.moneyIn, { wages: settleWages(context, rows, filler) });
    // Combining would hide a blank among the rows of one detail.
    checkRequired(context, rows, 'contribution');
    fillBlanks(rows, 'contribution', INVALID);
    if (!this.money.includes('rsa1')) this.refuseUnsplitRsa1(rows);
    this.batches.checkSources(rows);
    this.lineage?.placed(rows);
  }

  private refuseUnsplitRsa1(rows: Block): void {
    if (allWithin(rows, 'rsa1', BLANK, BLANK)) return;
    for (let row = 0; row < rows.length; row++) {
      if (orZero(rows.at('rsa1', row)) === 0) continue;
      this.context.report(
        'field-invalid',
        rows,
        row,
        'The row has an RSA-1 amount, but the spec has no rsa1 field.',
        'rsa1',
        'Give the amount in a column named after a field of the spec.',
      );
    }
  }

  private toDetails(rows: Block, history: Block): Block {
    const { context, detailKey, lineage } = this;
    let details = combine(context, rows, [...detailKey, RECORD]);
    splitAtIrsLimit(context, details, history);
    if (details.has(RECORD)) {
      new Sharing(context, details, lineage?.tied.bind(lineage)).run();
      details = combine(context, details, detailKey);
    }
    const defaulted = this.money.filter(
      (name) =>
        this.context.settings.of(details.at('employer', 0)).defaults.has(name) ||
        this.fields.late.some((field) => field.name === name && field.fallback),
    );
    if (defaulted.length > 0) this.count(details.only(defaulted), -1);
    this.filler.defaults(details, this.fields.late);
    if (defaulted.length > 0) this.count(details.only(defaulted));
    return details.without(
      [...details.columns.keys()].filter((name) => name.startsWith('#shared') || name === RECORD || name === UNMATCHED),
    );
  }
}
