// A pool is the rows of one member and pay date that share one contribution.

import { newRows } from '../../../records/arena.js';
import type { Block } from '../../../records/block.js';
import {
  BLANK_CONTRIBUTION,
  BLANK_CONTRIBUTIONS,
  EXPLAINED,
  MEMBER,
  ORIGIN,
  POOL,
  RECORD,
  REGISTER_ROW,
  REGISTER_ROWS,
  UNMATCHED,
} from '../../../records/column-names.js';
import { addCells, hasBlanks } from '../../../records/columns.js';
import { BLANK, INVALID, isValue } from '../../../values/cell.js';
import { shareCents } from '../../../values/rates.js';
import type { Context } from '../../context.js';
import type { Lineage } from '../../shared/lineage.js';
import { isAtRate, ratesOf } from '../../shared/rates.js';
import { rowsByPayDate } from './pay-date-rows.js';
import { PlainPools } from './plain-pools.js';

/** Keeps these pools apart from those that the decoder and the deductions have numbered. */
const LONE_POOL = 0.5;

/**
 * Where only one of a pay date's rows, or one pool, has a contribution, pools it with the rows on which it is blank.
 * Whether it is for them all can be told only after the split at the IRS limit. The block is sorted by member.
 */
export function poolLoneContributions({ sources }: Context, block: Block): void {
  if (!block.has('contribution') || !(block.has(BLANK_CONTRIBUTION) || hasBlanks(block, 'contribution'))) return;
  const before = block.only(['contribution', BLANK_CONTRIBUTION]);
  const [contributions, marks] = [before.edit('contribution'), before.edit(BLANK_CONTRIBUTION)];
  const isBlank = (row: number): boolean => contributions[row] === BLANK || marks[row] !== BLANK;
  const isOpen = (row: number): boolean =>
    block.at(UNMATCHED, row) !== 1 &&
    (isValue(block.at(RECORD, row)) || sources.at(block.at(ORIGIN, row))?.form === 'table');
  for (const all of rowsByPayDate(block, isBlank)) {
    // Someone who does not contribute has only blanks, and so nothing to share.
    if (all.every(isBlank)) continue;
    const rows = all.filter(isOpen);
    const filled = rows.filter((row) => !isBlank(row));
    const isOfOneRecord = rows.every((row) => block.at(RECORD, row) === block.at(RECORD, rows[0]));
    const pool = filled.length > 0 ? block.at(POOL, filled[0]) : BLANK;
    const isLone = pool === BLANK ? filled.length === 1 : filled.every((row) => block.at(POOL, row) === pool);
    const isAwaited = (row: number): boolean => isBlank(row) && block.at(REGISTER_ROW, row) !== REGISTER_ROWS.deduction;
    if (!isLone || !rows.some(isAwaited) || !isOfOneRecord || !filled.every((row) => isValue(contributions[row])))
      continue;
    for (const row of rows) {
      block.put(POOL, row, LONE_POOL);
      if (contributions[row] !== BLANK) continue;
      block.put('contribution', row, 0);
      block.put(BLANK_CONTRIBUTION, row, BLANK_CONTRIBUTIONS.needsShare);
    }
  }
}

/** The wages that bear a contribution. */
export function pensionableWagesOf({ spec }: Context, block: Block, rows: readonly number[]): number[] {
  return rows.map((row) => {
    const reason = block.at('reason', row);
    return reason === INVALID ? INVALID : spec.nonPensionable.includes(reason) ? 0 : block.at('wages', row);
  });
}

/** Whether a lone contribution is at the rate on all the wages, and not at another rate on its own row's. */
function fitsAllRows(
  context: Context,
  block: Block,
  rows: readonly number[],
  weights: readonly number[],
  contribution: number,
): boolean {
  const isOwn = rows.map((row) => block.at(BLANK_CONTRIBUTION, row) === BLANK);
  const ownWages = weights.reduce((sum, weight, index) => (isOwn[index] ? sum + weight : sum), 0);
  const [employer, group, payDate] = block.valuesAt(rows[isOwn.indexOf(true)], ['employer', 'group', 'payDate']);
  if (!isValue(employer) || !isValue(payDate)) return false;
  const { rates, areConfigured } = ratesOf(context, employer, group, [payDate]);
  const tolerance = context.settings.of(employer).toleranceCents;
  const fitting = (wages: number): number[] => rates.filter((rate) => isAtRate(contribution, wages, rate, tolerance));
  const ofAll = fitting(weights.reduce((sum, weight) => sum + weight));
  if (contribution === 0) return !areConfigured || ofAll.length > 0;
  return ofAll.length > 0 && fitting(ownWages).every((rate) => ofAll.includes(rate));
}

function sharePool(
  context: Context,
  block: Block,
  rows: number[],
  lineage: Lineage | undefined,
  mustFit: boolean,
): void {
  const { ratesOfGroup } = context.settings.of(block.at('employer', rows[0]));
  const contributes = (row: number): boolean => ratesOfGroup.get(block.at('group', row))?.join() !== '0';
  const isMixed = rows.some((row) => block.at('group', row) !== block.at('group', rows[0]));
  const weights = pensionableWagesOf(context, block, rows).map((weight, index) =>
    isMixed && !contributes(rows[index]) ? 0 : weight,
  );
  const total = rows.reduce((sum, row) => addCells(sum, block.at('contribution', row)), 0);
  if (!isValue(total) || !weights.every(isValue)) {
    for (const row of rows) block.put('contribution', row, INVALID);
    return;
  }
  if (mustFit && !fitsAllRows(context, block, rows, weights, total)) {
    const own = rows.filter((row) => block.at(BLANK_CONTRIBUTION, row) === BLANK);
    for (const row of rows)
      if (block.at(BLANK_CONTRIBUTION, row) === BLANK_CONTRIBUTIONS.needsShare) reportBlank(context, block, row);
    if (own.length > 1) sharePool(context, block, own, lineage, false);
    return;
  }
  // With no wages to share it by, it stays where it is, and the rate rule reports it.
  if (weights.reduce((sum, weight) => sum + weight) === 0) return;
  lineage?.noteTied(block, rows);
  for (const [index, share] of shareCents(total, weights).entries()) block.put('contribution', rows[index], share);
}

function reportBlank({ findings }: Context, block: Block, row: number): void {
  const message =
    "There is no value for the contribution. Another row of this pay date has one, but nothing shows that it is for this row's pay too.";
  const fix =
    'Type the contribution, with 0 where none was withheld. If the other row has it for both, give the group its rate under groups in the configuration.';
  if (block.at(EXPLAINED, row) !== 1)
    findings.atRow(block, row, { rule: 'field-required', message, field: 'contribution', fix });
  block.put('contribution', row, INVALID);
}

/** Shares the contribution of each pool among its details. They are sorted by member, and split at the IRS limit. */
export function sharePools(context: Context, details: Block, lineage?: Lineage): void {
  if (!details.has(POOL)) return;
  const [members, payDates, pools] = [details.cells(MEMBER), details.cells('payDate'), details.cells(POOL)];
  const [isShared, rows] = [newRows(details.length).fill(0), newRows(details.length)];
  const plainPools = lineage ? undefined : new PlainPools(details, context.spec.nonPensionable);
  const others: number[][] = [];
  for (let first = 0; first < details.length; first++) {
    if (pools[first] === BLANK || isShared[first]) continue;
    let count = 0;
    for (
      let row = first;
      row < details.length && members[row] === members[first] && payDates[row] === payDates[first];
      row++
    ) {
      if (pools[row] !== pools[first]) continue;
      rows[count++] = row;
      isShared[row] = 1;
    }
    if (count > 1 && (pools[first] === LONE_POOL || !plainPools?.share(rows, count)))
      others.push(Array.from(rows.subarray(0, count)));
  }
  for (const pool of others) sharePool(context, details, pool, lineage, pools[pool[0]] === LONE_POOL);
}
