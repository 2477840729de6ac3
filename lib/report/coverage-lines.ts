// What a run covered, in the sentences that the terminal, the CSV report and the page all show.
import { wordsFor } from '../records/fields.js';
import { withThousands } from '../values/cents.js';
import { listOrCount, plural } from '../values/words.js';
import type { LeftOutRows, Report, ReportCoverage } from './report.js';
import { describeMoney, printable } from './wording.js';

const MOST_NAMED = 3;
const MOST_TITLES_NAMED = 20;

function firstFew(names: readonly string[], count: number, most: number): string {
  const shown = names.slice(0, most);
  return shown.join(', ') + (count > shown.length ? ` and ${withThousands(count - shown.length)} more` : '');
}

function describeInputs({ inputs }: ReportCoverage): string {
  const parts = inputs.map(({ role, count, files }) => {
    const names = files.length === 0 ? plural(count, 'stream') : firstFew(files, count, MOST_NAMED);
    const isOrdered = role === 'enrollment' && count > 1 && files.length === count;
    return role === 'input' ? names : `${role} ${names}${isOrdered ? ` (taken as the latest: ${files.at(-1)})` : ''}`;
  });
  return `Read: ${parts.join('; ')}`;
}

function describeScope({ payDates }: Report, { employers }: ReportCoverage): string {
  const dates = listOrCount(
    payDates.map(({ payDate }) => payDate),
    'date',
  );
  return `Covered: ${listOrCount(employers, 'employer')}${dates && `, paid ${payDates.length > MOST_NAMED ? 'on ' : ''}${dates}`}`;
}

function describeLeftOut({ rows, reason, ...amounts }: LeftOutRows): string {
  const hasMoney = Object.values(amounts).some((dollars) => dollars !== '0.00');
  return `Left out: ${plural(rows, 'row')} (${reason})${hasMoney ? `, ${describeMoney(amounts)}` : ''}`;
}

export function coverageLines(report: Report): string[] {
  const { coverage } = report;
  if (!coverage) return [];
  const { inputs, employers, unreadColumns, defaultedFields, hiddenRows, leftOut, nonParticipating, skippedChecks } =
    coverage;
  const { unreadSheets = [], missingColumns = [], roundedFields = [], unchangedEnrollments = 0 } = coverage;
  const gaps = coverage.missingMonths.map(({ employer, month }) => `${employer} in ${month}`);
  const defaulted = defaultedFields.map(({ field, file }) => wordsFor(field) + (file ? ` in ${file}` : ''));
  const lines = [
    inputs.length > 0 && describeInputs(coverage),
    employers.length > 0 && describeScope(report, coverage),
    gaps.length > 0 &&
      `No batch: ${gaps.slice(0, MOST_NAMED).join(', ')}${gaps.length > MOST_NAMED ? ' and more' : ''}`,
    unreadColumns.length > 0 && `Not read: ${firstFew(unreadColumns, unreadColumns.length, MOST_TITLES_NAMED)}`,
    unreadSheets.length > 0 && `Sheets not read: ${firstFew(unreadSheets, unreadSheets.length, MOST_NAMED)}`,
    defaulted.length > 0 && `No column: ${defaulted.join(', ')}; the default is used`,
    missingColumns.length > 0 &&
      `Not found: ${firstFew(missingColumns, missingColumns.length, MOST_TITLES_NAMED)}; counted as empty`,
    roundedFields.length > 0 && `Rounded to two decimals: ${roundedFields.map(wordsFor).join(', ')}`,
    hiddenRows > 0 && `Also read: ${plural(hiddenRows, 'row')} that the workbook hides or filters out`,
    coverage.repeatedInHistory > 0 &&
      `History: ${plural(coverage.repeatedInHistory, 'batch', 'batches')} more than once; equal details count once, and the others add up`,
    ...leftOut.map(describeLeftOut),
    nonParticipating > 0 && `No CRA record: ${withThousands(nonParticipating)} non-participating, with no contribution`,
    unchangedEnrollments > 0 &&
      `Unchanged: ${plural(unchangedEnrollments, 'enrollment')} already sent, and not written again`,
    ...skippedChecks.map(({ message }) => `Not checked: ${message}`),
  ];
  return lines.filter((line) => line !== false).map(printable);
}
