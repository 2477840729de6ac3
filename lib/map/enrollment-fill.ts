import { isActiveDuring } from '../group/references.js';
import { type Block, MEMBER } from '../records/block.js';
import { deriveCells } from '../records/classes.js';
import { hasBlanks } from '../records/columns.js';
import type { Context } from '../records/context.js';
import { MemberCursor } from '../records/members.js';
import { BLANK, INVALID, isValue } from '../values/cell.js';
import { lastDayOf, monthOf } from '../values/dates.js';

const FILLED = ['group', 'positionStatus', 'unitType', 'frequency'];
const DATES = ['payDate', 'month', 'periodBegin', 'periodEnd'];

/** The days that a row's pay is for, as far as they are known before its frequency is. */
function daysPaidFor(context: Context, block: Block, row: number): [from: number, to: number] {
  const { given } = context.settings;
  const [payDate, month, begin, end] = DATES.map((name) =>
    isValue(block.at(name, row)) ? block.at(name, row) : (given.get(name) ?? BLANK),
  );
  if (isValue(begin) && isValue(end)) return [begin, end];
  const { schedule } = context.settings.of(block.at('employer', row));
  const paidIn = isValue(payDate) ? monthOf(payDate) : month;
  if (!isValue(paidIn)) return [BLANK, INVALID];
  const periods = isValue(payDate) ? schedule.on(payDate, BLANK) : schedule.inMonth(paidIn, BLANK);
  const last = isValue(payDate) ? payDate : lastDayOf(paidIn);
  return [
    Math.min(paidIn * 100 + 1, ...periods.map((period) => period.begin)),
    Math.max(last, ...periods.map((period) => period.end)),
  ];
}

/** Fills what rows lack from the member's enrollment on that date. Both blocks go by member. */
export function fillFromEnrollments(context: Context, block: Block, enrollments: Block): void {
  const wanted = enrollments.length > 0 ? FILLED.filter((name) => hasBlanks(block, name)) : [];
  if (wanted.length === 0) return;
  const [froms, tos] = [0, 1].map((side) => deriveCells(block, DATES, (row) => daysPaidFor(context, block, row)[side]));
  const filled = wanted.map((name) => [name, block.edit(name), enrollments.cells(name)] as const);
  const [members, groups, statuses, frequencies] = [MEMBER, 'group', 'positionStatus', 'frequency'].map((name) =>
    block.cells(name),
  );
  const fits = (own: number, name: string, at: number): boolean => !isValue(own) || own === enrollments.at(name, at);
  const prefer = (rows: number[], test: (at: number) => boolean): number[] =>
    rows.length > 1 && rows.some(test) ? rows.filter(test) : rows;
  const cursor = new MemberCursor(enrollments);
  for (let row = 0; row < block.length; row++) {
    if (!cursor.seek(members[row])) continue;
    let found = cursor
      .rows()
      .filter(
        (at) =>
          fits(groups[row], 'group', at) &&
          fits(statuses[row], 'positionStatus', at) &&
          isActiveDuring(enrollments, at, froms[row], tos[row]),
      );
    if (found.length > 1) {
      found = prefer(found, (at) => fits(frequencies[row], 'frequency', at));
      const day = isValue(block.at('payDate', row)) ? Math.min(block.at('payDate', row), tos[row]) : tos[row];
      found = prefer(found, (at) => isActiveDuring(enrollments, at, day, day));
      // Of two open enrollments in one group and status, the later is in force. They come in that order.
      found = found.filter((at, index) =>
        ['group', 'positionStatus'].some(
          (name) => index + 1 === found.length || enrollments.at(name, at) !== enrollments.at(name, found[index + 1]),
        ),
      );
    }
    let disputed: string | undefined;
    for (const [name, cells, values] of found.length > 0 ? filled : []) {
      if (cells[row] !== BLANK) continue;
      const agree = found.every((at) => values[at] === values[found[0]]);
      cells[row] = agree ? values[found[0]] : INVALID;
      if (!agree) disputed ??= name;
    }
    if (disputed)
      context.report(
        'enrollment-ambiguous',
        block,
        row,
        `The member has ${found.length} enrollments that differ in ${disputed}.`,
        disputed,
      );
  }
}
