// The parts of a report, which the report file and the checking page both show.
import { coverageLines } from '../coverage-lines.js';
import type { Report } from '../report.js';
import { verdictOf } from '../wording.js';
import { chartSection } from './chart.js';
import { type FindingsOptions, findingsSection } from './findings.js';
import { html, type Markup } from './markup.js';
import { batchesSection, totalsSection } from './totals.js';

function adviceOf({ ok, warnings, failure }: Report): string {
  if (failure) return 'This report is incomplete. Remove the cause and run the command again.';
  if (!ok) return 'Correct the errors below and try again before you upload.';
  if (warnings > 0) return 'Read the warnings below before you upload.';
  return "No rule found a fault. RSA's portal makes its own checks when you upload.";
}

function verdictSection(report: Report): Markup {
  const { ok, warnings, failure } = report;
  const [tone, mark] = !ok ? ['error', '\u2715'] : warnings > 0 ? ['warning', '!'] : ['passed', '\u2713'];
  return html`<section id="verdict" class="${tone}"><span class="mark" aria-hidden="true">${mark}</span><div>
<h2>${verdictOf(report)}</h2>${failure && html`<p><b>${failure}</b></p>`}<p>${adviceOf(report)}</p></div></section>`;
}

function coverageSection(lines: readonly string[]): Markup {
  const rows = lines
    .map((line) => line.split(/: (.*)/))
    .map(([label, text]) => html`<dt>${label}</dt><dd>${text}</dd>`);
  return html`<section id="coverage"><h2>What the run covered</h2><dl>${rows}</dl></section>`;
}

export function reportBody(report: Report, options: FindingsOptions = {}): Record<'nav' | 'main' | 'footer', Markup> {
  const { command, batches, payDates, notes } = report;
  const covered = coverageLines(report);
  const now = new Date().toISOString();
  const sections = [
    { id: 'totals', name: 'Totals', markup: batches.length > 0 && totalsSection(report) },
    { id: 'coverage', name: 'Coverage', markup: covered.length > 0 && coverageSection(covered) },
    { id: 'chart', name: 'Chart', markup: payDates.length > 0 && chartSection(payDates) },
    { id: 'findings', name: 'Findings', markup: findingsSection(report, options) },
    { id: 'batches', name: 'Batches', markup: batches.length > 0 && batchesSection(report) },
  ].filter(({ markup }) => markup);
  return {
    nav: html`<nav>${sections.map(({ id, name }) => html`<a href="#${id}">${name}</a> `)}</nav>`,
    main: html`${verdictSection(report)}
${notes.map((note) => html`<p class="note">${note}</p>`)}
${sections.map(({ markup }) => markup)}`,
    footer: html`<footer>Made by rsa-ess ${command} on <time>${now.slice(0, 10)} ${now.slice(11, 16)}</time> UTC. A member is shown by the last four digits of the SSN or PID.</footer>`,
  };
}
