import { type Block, cellsOf } from '../../../records/block.js';
import { classify, derive, deriveCells, idsOf } from '../../../records/classes.js';
import { fallbackColumn, GROSS_PAY, REGISTER_ROW, REGISTER_ROWS } from '../../../records/column-names.js';
import { addColumns, fillBlanks } from '../../../records/columns.js';
import { noteLeftOut } from '../../../records/coverage.js';
import type { FieldName } from '../../../records/fields.js';
import { moneyOfBlock } from '../../../records/money.js';
import { SKIP, type TableSettings } from '../../../settings/config/table-settings.js';
import { BLANK, orZero } from '../../../values/cell.js';
import { hideSsns } from '../../../values/identity.js';
import type { Input } from '../input.js';
import { VOID_STATUS } from '../table/evidence.js';
import type { TableFields } from '../table/fields.js';
import { HAS_EARNINGS, HAS_PAY_CODE, type TableField, withoutHelpers } from '../table/helper-fields.js';
import { ROW_CLASS } from '../table/totals-rows.js';
import { DeductionWatch } from './deduction-watch.js';
import { Earnings } from './earnings.js';
import { checkBlankCodes, isOtherThanPay, isSkipCode, readPayCodes } from './pay-codes.js';
import { type Amount, VoidPairs } from './void-pairs.js';

const MOST_CODES_NAMED = 8;

function describeSkipCodes({ otherPayCodes }: TableSettings): string {
  const codes = [...otherPayCodes.values()].filter(({ meaning }) => meaning === SKIP).map(({ code }) => code);
  const more = codes.length > MOST_CODES_NAMED ? ' or another' : '';
  return `the pay code is ${codes.slice(0, MOST_CODES_NAMED).join(', ')}${more}, which means skip`;
}

function hasDecrease(amounts: readonly Float64Array[], row: number): boolean {
  for (let index = 0; index < amounts.length; index++) if (orZero(amounts[index][row]) < 0) return true;
  return false;
}

/** What the configuration says about the rows of one table: which to leave out, and how they hold their pay. */
export class Register {
  private readonly skipFields = new Set<FieldName>();
  private readonly earnings: Earnings;
  private readonly voids: VoidPairs;
  private readonly deductions: DeductionWatch;
  private hasContributionColumn = false;

  constructor(
    private readonly input: Input,
    private readonly fields: TableFields,
  ) {
    this.earnings = new Earnings(input.context);
    this.voids = new VoidPairs(input);
    this.deductions = new DeductionWatch(input);
  }

  note(field: TableField, titles: readonly string[]): void {
    if (field.skipColumn !== undefined) this.skipFields.add(field.name);
    this.hasContributionColumn ||= field.name === 'contribution';
    this.earnings.note(field, titles);
  }

  /** The entry of `skipRows` that a row matches, if any. */
  private skipRuleAt(block: Block, row: number): { title: string; value: string } | undefined {
    for (const name of this.skipFields) {
      const place = orZero(block.at(name, row));
      if (place > 0) return this.fields.parsers.skipped[place - 1];
    }
    return undefined;
  }

  /** For each row, its sum of `ROW_CLASS`. */
  classesOf(block: Block): Float64Array {
    const names = block.has(HAS_PAY_CODE.name) ? [...this.skipFields, 'reason' as const] : [...this.skipFields];
    return deriveCells(
      block,
      names,
      (row) =>
        (this.skipRuleAt(block, row) ? ROW_CLASS.skipped : 0) +
        (isOtherThanPay(block.at('reason', row)) ? ROW_CLASS.deduction : 0),
    );
  }

  /** Counts rows that `skipRows` or their pay code leaves out. */
  countLeftOut(block: Block): void {
    const { context } = this.input;
    const classes = classify(block, [...this.skipFields, 'reason', 'employer']);
    const rules = classes.firstRows.map((row) =>
      isSkipCode(block.at('reason', row)) ? undefined : this.skipRuleAt(block, row),
    );
    const reasons = classes.firstRows.map((row, id) => {
      const rule = rules[id];
      return rule
        ? `${rule.title} is ${rule.value || 'empty'}`
        : describeSkipCodes(this.fields.settingsAt(block, row).tables);
    });
    readPayCodes(context, block);
    fillBlanks(block, 'wages', this.earnings.sumOf(block));
    const ids = idsOf(classes, block.length);
    for (const reason of new Set(reasons)) {
      const rows = block.filter((row) => reasons[ids[row]] === reason);
      const money = moneyOfBlock(rows, this.fields.layout.money);
      noteLeftOut(context.coverage, hideSsns(reason), { rows: rows.length, money });
    }
    const isVoid = rules.map((rule) => rule && (VOID_STATUS.test(rule.value) || /void|revers/i.test(rule.title)));
    for (let row = 0; row < block.length; row++) {
      const amount = rules[ids[row]] && this.amountAt(block, row, block.at('wages', row));
      if (amount?.cents) this.voids.noteSkipped(block, row, amount, isVoid[ids[row]] === true);
    }
  }

  private amountAt(block: Block, row: number, wages: number): Amount {
    const isDeduction = block.at(REGISTER_ROW, row) === REGISTER_ROWS.deduction;
    const field = isDeduction && this.fields.layout.money.find((name) => orZero(block.at(name, row)) !== 0);
    return field ? { field, cents: block.at(field, row) } : { field: 'wages', cents: orZero(wages) };
  }

  private noteDecreases(block: Block): void {
    const wages = cellsOf(addColumns(block.column('wages'), this.earnings.sumOf(block), block.length), block.length);
    const amounts = this.fields.layout.money.map((name) => block.cells(name));
    for (let row = 0; row < block.length; row++) {
      if (wages[row] > 0 || (orZero(wages[row]) === 0 && !hasDecrease(amounts, row))) continue;
      const amount = this.amountAt(block, row, wages[row]);
      if (amount.cents < 0) this.voids.noteKeptDecrease(block, row, amount);
    }
  }

  /** A register leaves a deduction blank, or has no row for it, where nothing was withheld. */
  private allowBlankContributions(block: Block): void {
    const isListed = (row: number): boolean => {
      if (block.at(REGISTER_ROW, row) === BLANK) return false;
      if (block.at(REGISTER_ROW, row) === REGISTER_ROWS.earning) return this.hasContributionColumn;
      const codes = [...this.fields.settingsAt(block, row).tables.otherPayCodes.values()];
      return !this.hasContributionColumn && codes.some(({ meaning }) => meaning === 'contribution');
    };
    const areAllEarnings = block.column(REGISTER_ROW) === REGISTER_ROWS.earning;
    block.set(
      fallbackColumn('contribution'),
      derive(block, areAllEarnings ? [] : [REGISTER_ROW, 'employer'], (row) => (isListed(row) ? 0 : BLANK)),
    );
  }

  /** Takes the rows of members that are not left out, and gives a row for each payment reason and deduction. */
  toRecords(block: Block): Block {
    const { context } = this.input;
    if (block.length === 0) return block;
    readPayCodes(context, block);
    checkBlankCodes(context, block);
    if (this.skipFields.size > 0) this.noteDecreases(block);
    if (block.has(HAS_EARNINGS.name) && !block.has(GROSS_PAY)) context.coverage.hasUnprovedEarnings = true;
    const records = withoutHelpers(this.earnings.split(block));
    if (records.has(REGISTER_ROW)) this.allowBlankContributions(records);
    this.deductions.note(records, this.fields.settingsAt(block, 0));
    return records;
  }

  end(): void {
    this.voids.end();
    this.deductions.end();
  }
}
