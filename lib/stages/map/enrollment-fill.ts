import type { Block } from '../../records/block.js';
import { deriveCells } from '../../records/classes.js';
import { MEMBER } from '../../records/column-names.js';
import { hasBlanks } from '../../records/columns.js';
import { type FieldName, wordsFor } from '../../records/fields.js';
import { MemberCursor } from '../../records/members.js';
import { agrees, BLANK, INVALID, isValue, mayBeEqual } from '../../values/cell.js';
import { lastDayOf, monthOf } from '../../values/dates.js';
import { quote } from '../../values/identity.js';
import type { Context } from '../context.js';
import type { Problem } from '../reporter.js';
import { isActiveDuring } from '../shared/references.js';

const FILLED = ['group', 'positionStatus', 'unitType', 'frequency'] as const;
const JOB = ['group', 'positionStatus'] as const;
const DATES = ['payDate', 'month', 'periodBegin', 'periodEnd'] as const;

type Days = [from: number, to: number];

/**
 * The days that a row's pay is for: its own period, or else the scheduled ones of its pay date or month. Without a
 * frequency, the days of that month up to the pay date count too.
 */
function daysPaidFor(context: Context, block: Block, row: number, frequency = BLANK): Days {
  const { given } = context.settings;
  const [payDate, month, begin, end] = DATES.map((name) =>
    isValue(block.at(name, row)) ? block.at(name, row) : (given.get(name) ?? BLANK),
  );
  if (isValue(begin) && isValue(end)) return [begin, end];
  const { schedule } = context.settings.of(block.at('employer', row));
  const paidIn = isValue(payDate) ? monthOf(payDate) : month;
  if (!isValue(paidIn)) return [BLANK, INVALID];
  const periods = isValue(payDate) ? schedule.on(payDate, frequency) : schedule.inMonth(paidIn, frequency);
  const days = periods.flatMap((period) => [period.begin, period.end]);
  if (frequency === BLANK) days.push(paidIn * 100 + 1, isValue(payDate) ? payDate : lastDayOf(paidIn));
  return [Math.min(...days), Math.max(...days)];
}

/** Narrows several enrollments to those of the row's period, and those to the ones in force at its end. */
function likeliest(
  context: Context,
  block: Block,
  row: number,
  enrollments: Block,
  candidates: number[],
): Record<'inPeriod' | 'atTheEnd', number[]> {
  const frequencyOf = (at: number): number => enrollments.at('frequency', at);
  const daysOf = (at: number): Days => daysPaidFor(context, block, row, frequencyOf(at));
  const isActiveAtTheEnd = (at: number): boolean => {
    const [scheduled, payDate] = [daysOf(at)[1], block.at('payDate', row)];
    const last = isValue(scheduled) ? scheduled : daysPaidFor(context, block, row)[1];
    const day = isValue(payDate) ? Math.min(payDate, last) : last;
    return isActiveDuring(enrollments, at, day, day);
  };
  const preferences = [
    (at: number) => agrees(block.at('frequency', row), frequencyOf(at)),
    // Pay in arrears is for the enrollment of its period, which may have ended by the pay date.
    (at: number) => isActiveDuring(enrollments, at, ...daysOf(at)),
    (at: number) => agrees(context.settings.given.get('frequency') ?? BLANK, frequencyOf(at)),
  ];
  const prefer = (rows: number[], test: (at: number) => boolean): number[] =>
    rows.some(test) ? rows.filter(test) : rows;
  const inPeriod = preferences.reduce(prefer, candidates);
  const found = prefer(inPeriod, isActiveAtTheEnd);
  // Of two open enrollments in one group and status, the later is in force. They come in that order.
  const isReplaced = (at: number, next?: number): boolean =>
    next !== undefined && JOB.every((name) => enrollments.at(name, at) === enrollments.at(name, next));
  return { inPeriod, atTheEnd: found.filter((at, index) => !isReplaced(at, found[index + 1])) };
}

/** A warning if the member had another job earlier in the period. The candidates agree in whatever the row says. */
function changeOfJob({ spec }: Context, enrollments: Block, inPeriod: number[], taken: number): Problem | undefined {
  for (const field of JOB) {
    const other = inPeriod.find((at) => !mayBeEqual(enrollments.at(field, at), enrollments.at(field, taken)));
    if (other === undefined) continue;
    const [used, unused] = [taken, other].map((at) => quote(spec.nameOf(field, enrollments.at(field, at))));
    const message = `The member's ${wordsFor(field)} is ${unused} for a part of this period, but the row does not say which it is for, so all its pay goes under ${used}.`;
    return { rule: 'enrollment-changed', message, field };
  }
  return undefined;
}

/** Fills what rows lack from the member's enrollment on that date. Both blocks are sorted by member. */
export function fillFromEnrollments(context: Context, block: Block, enrollments: Block): void {
  const wanted = enrollments.length > 0 ? FILLED.filter((name) => hasBlanks(block, name)) : [];
  if (wanted.length === 0) return;
  const [froms, tos] = [0, 1].map((side) => deriveCells(block, DATES, (row) => daysPaidFor(context, block, row)[side]));
  const filled = wanted.map((name) => [name, block.edit(name), enrollments.cells(name)] as const);
  const [members, groups, statuses] = ([MEMBER, ...JOB] as const).map((name) => block.cells(name));
  const cursor = new MemberCursor(enrollments);
  for (let row = 0; row < block.length; row++) {
    if (!cursor.seek(members[row])) continue;
    const isCandidate = (at: number): boolean =>
      agrees(groups[row], enrollments.at('group', at)) &&
      agrees(statuses[row], enrollments.at('positionStatus', at)) &&
      isActiveDuring(enrollments, at, froms[row], tos[row]);
    const candidates = cursor.rows().filter(isCandidate);
    const narrowed = candidates.length > 1 ? likeliest(context, block, row, enrollments, candidates) : undefined;
    const found = narrowed?.atTheEnd ?? candidates;
    let disputed: FieldName | undefined;
    for (const [name, cells, values] of found.length > 0 ? filled : []) {
      if (cells[row] !== BLANK) continue;
      const agree = found.every((at) => values[at] === values[found[0]]);
      cells[row] = agree ? values[found[0]] : INVALID;
      if (!agree) disputed ??= name;
    }
    if (disputed) {
      const message = `The member has ${found.length} enrollments that differ in the ${wordsFor(disputed)}.`;
      context.findings.atRow(block, row, { rule: 'enrollment-ambiguous', message, field: disputed });
    } else if (narrowed) {
      const problem = changeOfJob(context, enrollments, narrowed.inPeriod, found[0]);
      if (problem) context.findings.atRow(block, row, problem);
    }
  }
}
