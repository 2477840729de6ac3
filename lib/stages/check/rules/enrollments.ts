import { type Block, MEMBER, ORIGIN } from '../../../records/block.js';
import { rowComparer } from '../../../records/columns.js';
import { ENROLLMENT_KEY, NAME_FIELDS } from '../../../records/fields.js';
import { orderWithinMembers } from '../../../records/members.js';
import { sourceIdOf } from '../../../records/sources.js';
import { isValue } from '../../../values/cell.js';
import { formatDate, parseEssDate } from '../../../values/dates.js';
import type { Context } from '../../context.js';

export function checkEnrollments(context: Context, block: Block): void {
  const [begins, ends, leaves, retired, statuses] = [
    'enrollmentBegin',
    'enrollmentEnd',
    'loaDate',
    'retired',
    'positionStatus',
  ].map((name) => block.cells(name));
  const seasonal = context.spec.code('positionStatus', 'seasonal');
  for (let row = 0; row < block.length; row++) {
    const isEarly = (date: number): boolean => isValue(date) && isValue(begins[row]) && date < begins[row];
    if (isEarly(ends[row]))
      context.report(
        'enrollment-dates',
        block,
        row,
        `The enrollment ends on ${formatDate(ends[row])}, before it begins on ${formatDate(begins[row])}.`,
        'enrollmentEnd',
      );
    if (isEarly(leaves[row]))
      context.report(
        'loa-date',
        block,
        row,
        `The LOA date ${formatDate(leaves[row])} is before the begin date ${formatDate(begins[row])}.`,
        'loaDate',
      );
    if (retired[row] === 1 && isValue(statuses[row]) && statuses[row] !== seasonal) {
      context.report(
        'retiree-status',
        block,
        row,
        `The member is retired, but the position status is ${context.spec.nameOf('positionStatus', statuses[row])}.`,
        'positionStatus',
      );
    }
  }
  for (const name of NAME_FIELDS) {
    for (const [row, text] of block.texts.get(name)?.entries() ?? [])
      if (text.includes('.')) context.report('name-period', block, row, `${name} has a period.`, name);
  }
  checkTails(context, block);
}

/** A record may go on past the layout, so a lost line end would hide the next person in its tail. */
function checkTails(context: Context, block: Block): void {
  const { detail, delimiter } = context.spec.layouts.enrollment;
  const begin = detail.fields.find(({ name }) => name === 'enrollmentBegin');
  if (delimiter || !begin) return;
  for (const [row, tail] of block.texts.get('tail')?.entries() ?? []) {
    // Two records of one file are equally long, so the second starts at the middle of the line.
    const second = tail.length < detail.length ? '' : tail.slice((tail.length - detail.length) / 2);
    if (second[0] !== 'D' || typeof parseEssDate(second.slice(begin.start, begin.end)) !== 'number') continue;
    const fix = 'Put each record on a line of its own.';
    context.report('record-length', block, row, 'The line holds a second detail.', undefined, fix);
  }
}

/** The block goes by member. Between files that are only checked, a later record is an update and no repeat. */
export function checkRepeatedEnrollments(context: Context, unordered: Block): Block {
  const block = orderWithinMembers(unordered, ENROLLMENT_KEY);
  const differ = rowComparer(block, [MEMBER, ...ENROLLMENT_KEY], () => 1);
  const origins = block.cells(ORIGIN);
  for (let row = 1; row < block.length; row++) {
    if (differ(row - 1, row) !== 0 || !ENROLLMENT_KEY.every((name) => isValue(block.at(name, row)))) continue;
    if (!context.writing && sourceIdOf(origins[row]) !== sourceIdOf(origins[row - 1])) continue;
    const message = `The member has the same group, position status and begin date on ${context.describe(origins[row - 1], origins[row])}.`;
    context.report('enrollment-repeated', block, row, message, 'enrollmentBegin');
  }
  return block;
}
