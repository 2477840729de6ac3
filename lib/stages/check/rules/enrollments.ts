import { ENROLLMENT_KEY, NAME_FIELDS, wordsFor } from '../../../records/fields.js';
import { formatDate, parseEssDate } from '../../../values/dates.js';
import type { Context } from '../../context.js';
import type { EnrollmentField } from '../member-fields.js';
import type { Row, Rows } from '../rows.js';

function checkDates(row: Row): void {
  const [begin, end, leave] = [row.value('enrollmentBegin'), row.value('enrollmentEnd'), row.value('loaDate')];
  if (begin === undefined) return;
  if (end !== undefined && end < begin) {
    const message = `The enrollment ends on ${formatDate(end)}, before it begins on ${formatDate(begin)}.`;
    row.report({ rule: 'enrollment-dates', message, field: 'enrollmentEnd' });
  }
  if (leave !== undefined && leave < begin) {
    const message = `The LOA date ${formatDate(leave)} is before the begin date ${formatDate(begin)}.`;
    row.report({ rule: 'loa-date', message, field: 'loaDate' });
  }
}

function checkRetiree({ spec }: Context, row: Row): void {
  const status = row.value('positionStatus');
  if (row.value('retired') !== 1 || status === undefined || status === spec.code('positionStatus', 'seasonal')) return;
  const message = `The member is retired, but the position status is ${spec.nameOf('positionStatus', status)}.`;
  row.report({ rule: 'retiree-status', message, field: 'positionStatus' });
}

/** A record may go on past the layout, so a lost line end would hide the next person in its tail. */
function checkTail({ spec }: Context, row: Row): void {
  const { detail, delimiter } = spec.layouts.enrollment;
  const tail = row.text('tail');
  if (delimiter || tail.length < detail.length) return;
  // Two records of one file are equally long, so the second starts at the middle of the line.
  const second = tail.slice((tail.length - detail.length) / 2);
  const begin = detail.fields.find(({ name }) => name === 'enrollmentBegin');
  if (second[0] === 'D' && begin && typeof parseEssDate(second.slice(begin.start, begin.end)) === 'number') {
    const message = 'The line holds a second detail.';
    row.report({ rule: 'record-length', message, fix: 'Put each record on a line of its own.' });
  }
}

export function checkEnrollments(context: Context, rows: Rows): void {
  for (const row of rows) {
    checkDates(row);
    checkRetiree(context, row);
    for (const field of NAME_FIELDS)
      if (row.text(field).includes('.'))
        row.report({ rule: 'name-period', message: `The ${wordsFor(field)} has a period.`, field });
    checkTail(context, row);
  }
}

export function checkRepeatedEnrollments(context: Context, rows: Rows<EnrollmentField>): void {
  for (const [row, earlier] of rows.repeats(ENROLLMENT_KEY)) {
    if (ENROLLMENT_KEY.some((name) => row.value(name) === undefined)) continue;
    // Between files that are only checked, a later record is an update and no repeat.
    if (!context.findings.isWriting && !row.isInFileOf(earlier)) continue;
    const message = `The member has the same group, position status and begin date on ${earlier.placeSeenFrom(row)}.`;
    row.report({ rule: 'enrollment-repeated', message, field: 'enrollmentBegin' });
  }
}

/** The records are sorted by member. Between files that are only checked, a later one may bring a new name. */
export function checkEnrolledNames({ findings }: Context, rows: Rows<EnrollmentField>): void {
  for (const [row, earlier] of rows.repeats([])) {
    if (!row.hasOtherNameThan(earlier) || (!findings.isWriting && !row.isInFileOf(earlier))) continue;
    const message = `The record has the ${row.value('ssn') === undefined ? 'PID' : 'SSN'} of ${earlier.placeSeenFrom(row)} but another name, so two people would be enrolled as one.`;
    row.report({ rule: 'ssn-shared', message, field: 'ssn' });
  }
}
