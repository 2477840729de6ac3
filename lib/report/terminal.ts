import { createColors } from 'picocolors';
import { type Finding, placeOf } from '../findings/finding.js';
import { withThousands } from '../values/cents.js';
import { plural } from '../values/words.js';
import { coverageLines } from './coverage-lines.js';
import type { Report } from './report.js';
import {
  aboutMember,
  columnsOf,
  describeMoney,
  describeRemit,
  hasMoney,
  moneyOf,
  printable,
  verdictOf,
} from './wording.js';

const SHOWN_PER_RULE = 5;

function whereOf(finding: Finding): string {
  const place = finding.file === undefined && finding.line !== undefined ? `line ${finding.line}` : placeOf(finding);
  return [place, columnsOf(finding), finding.member, ...aboutMember(finding)].filter(Boolean).join(', ');
}

/** The first few findings of each rule, errors last so that they stay on the screen. */
export function describeFindings({ findings, rules }: Pick<Report, 'findings' | 'rules'>, inColour: boolean): string {
  const { bold, dim, red, yellow, cyan } = createColors(inColour);
  const sections = Object.entries(rules).sort(([, a], [, b]) => Math.sign(a.errors) - Math.sign(b.errors));
  const lines = sections.flatMap(([rule, { errors, warnings }]) => {
    // A rule can be a warning for one employer and an error for another.
    const shown = findings
      .filter((finding) => finding.rule === rule)
      .sort((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'))
      .slice(0, SHOWN_PER_RULE);
    const rest = errors + warnings - shown.length;
    const counts = [errors > 0 && red(plural(errors, 'error')), warnings > 0 && yellow(plural(warnings, 'warning'))];
    return [
      `${bold(printable(rule))}: ${counts.filter(Boolean).join(', ')}`,
      ...shown.map(
        (finding) => `  ${whereOf(finding) && `${cyan(printable(whereOf(finding)))}: `}${printable(finding.message)}`,
      ),
      ...(rest > 0 && shown.length > 0 ? [dim(`  and ${withThousands(rest)} more`)] : []),
      ...[...new Set(shown.map(({ fix }) => fix))].filter(Boolean).map((fix) => `  ${bold('Fix:')} ${printable(fix)}`),
      '',
    ];
  });
  return lines.map((line) => `${line}\n`).join('');
}

/** The lines that end a run. */
export function describeRun(report: Report, inColour: boolean): string {
  const { bold, dim, green, red } = createColors(inColour);
  const { batches, details, members } = report.totals;
  const money = moneyOf(report);
  const lines = [
    ...coverageLines(report),
    `${plural(batches, 'batch', 'batches')}, ${plural(members, 'member')}, ${plural(details, 'detail')}.`,
    report.moneyIn && `Money in:  ${describeMoney(report.moneyIn)}`,
    report.moneyIn && `Money out: ${report.written ? describeMoney(money) : 'none'}`,
    !report.moneyIn && hasMoney(report) && `Money: ${describeMoney(money)}`,
    (report.written || (report.ok && !report.moneyIn)) && describeRemit(report),
    ...report.notes.map(dim),
    bold((report.ok ? green : red)(verdictOf(report))),
  ];
  return lines.flatMap((line) => (line ? `${line}\n` : [])).join('');
}
