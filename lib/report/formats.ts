import { extname } from 'node:path';
import { csvLine, guardFormula } from '../values/csv.js';
import { UsageError } from '../values/errors.js';
import { coverageLines } from './coverage-lines.js';
import type { Report } from './report.js';
import { describeRemit, omissionOf, verdictOf } from './wording.js';

export type ReportFormat = 'json' | 'csv' | 'html';

const CSV_COLUMNS = [
  'severity',
  'rule',
  'file',
  'line',
  'columns',
  'field',
  'employer',
  'member',
  'message',
  'fix',
  'payDate',
  'employeeId',
] as const;

export function formatOfPath(path: string): ReportFormat {
  const format = extname(path).slice(1).toLowerCase().replace(/^htm$/, 'html');
  if (format === 'json' || format === 'csv' || format === 'html') return format;
  throw new UsageError(`The name of the report, ${path}, must end in .json, .csv or .html.`);
}

/** A row for each finding, then rows of severity `note` for the omitted findings, what the run covered, the totals and the verdict. */
function csvReport(report: Report): string {
  const { findings, rules, totals, failure, notes } = report;
  const omitted = Object.entries(rules).filter(([, count]) => count.omitted > 0);
  const sums = Object.entries(totals).map((entry) => entry.join(' '));
  const closing = [
    ...coverageLines(report),
    `Totals: ${sums.join(', ')}.`,
    ...[describeRemit(report) ?? []].flat(),
    ...notes,
    ...(failure ? [failure] : []),
    verdictOf(report),
  ];
  const rows: Partial<Record<(typeof CSV_COLUMNS)[number], string | number>>[] = [
    // A spreadsheet would take columns such as 11-19 for a date.
    ...findings.map((finding) => ({ ...finding, columns: finding.columns?.replace('-', ' to ') })),
    ...omitted.map(([rule, count]) => ({ severity: 'note', rule, message: omissionOf(count) })),
    ...closing.map((message) => ({ severity: 'note', message })),
  ];
  const lines = rows.map((row) => csvLine(CSV_COLUMNS.map((column) => guardFormula(String(row[column] ?? '')))));
  const text = csvLine(CSV_COLUMNS) + lines.join('');
  // Without the mark Excel reads UTF-8 as Windows-1252.
  return /[\u0080-\uffff]/.test(text) ? `\ufeff${text}` : text;
}

/** The text of a report file. */
export function formatReport(report: Report, format: ReportFormat): string {
  if (format === 'html')
    return (require('./html/document.js') as typeof import('./html/document.js')).htmlReport(report);
  if (format === 'csv') return csvReport(report);
  if (format === 'json') return `${JSON.stringify(report, undefined, 2)}\n`;
  throw new UsageError(`The format of a report is json, csv or html, not ${format}.`);
}
