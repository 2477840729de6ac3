// What the page shows and saves when a check has ended.
import type { Finding } from '../findings/finding.js';
import { formatReport, type ReportFormat } from '../report/formats.js';
import { reportBody } from '../report/html/body.js';
import { type Content, html, type Markup } from '../report/html/markup.js';
import type { Report, SkippedCheck } from '../report/report.js';
import { hideSsns } from '../values/identity.js';
import { promptBox } from './boxes.js';
import type { CheckedFiles } from './checked-files.js';
import { PLACES } from './places.js';
import { promptsFor } from './prompts.js';

/** These take the place of the last sentence of a skipped check, which names an option of the command. */
const ADVICE: Partial<Record<SkippedCheck['needs'], string>> = {
  schedule: 'Add a configuration that has your pay schedule.',
  enrollment: `Add it under "${PLACES.enrollment.title}".`,
  history: `Add them under "${PLACES.history.title}".`,
};

/** The command's report, with advice that can be followed on the page. */
function reportForPage({ report }: CheckedFiles): Report {
  if (!report.coverage) return report;
  const skippedChecks = report.coverage.skippedChecks.map(({ needs, message }) => ({
    needs,
    message: message.replace(/(?<=\. )[^.]*\.$/, (own) => ADVICE[needs] ?? own),
  }));
  return { ...report, coverage: { ...report.coverage, skippedChecks } };
}

function recordButton({ file, line }: Finding, index: number): Content {
  if (line === undefined) return undefined;
  return html`<button type="button" class="link" data-finding="${index}" aria-label="Show the record on line ${line} of ${file}">Show the record</button>`;
}

function aboutCommands({ findings }: Report): Content {
  if (!findings.some(({ fix }) => /rsa-ess |--[a-z]/.test(fix))) return undefined;
  return html`<p class="note about-commands">Some fixes name a command that starts with rsa-ess, which needs the rsa-ess program. You can also correct the file in your payroll program and export it again. Where a fix says --enrollment, --history or --spec, add that file at the top of this page.</p>`;
}

export function resultView(checked: CheckedFiles): Markup {
  const { nav, main, footer } = reportBody(reportForPage(checked), { afterPlace: recordButton });
  const prompts = promptsFor(checked).map((prompt) =>
    promptBox({ ...prompt, paragraphs: [prompt.caution, ...prompt.paragraphs] }),
  );
  return html`${prompts}
<div class="toolbar"><div class="buttons"><button type="button" data-print>Print</button>
<button type="button" data-save="html">Save the report</button>
<span class="hint">or save it as <button type="button" class="link" data-save="csv">CSV</button> or <button type="button" class="link" data-save="json">JSON</button></span></div>${nav}</div>
${main}${aboutCommands(checked.report)}${footer}`;
}

export function savedReport(checked: CheckedFiles, format: ReportFormat): { name: string; text: string } {
  const stem = hideSsns(checked.loaded.places.inputs[0]).replace(/\.[^.]*$/, '');
  const report = reportForPage(checked);
  const notes = [...promptsFor(checked).flatMap(({ caution }) => caution ?? []), ...report.notes];
  return { name: `${stem}-report.${format}`, text: formatReport({ ...report, notes }, format) };
}
