import { RULES_BY_ID } from '../../findings/catalogue.js';
import type { Finding } from '../../findings/finding.js';
import type { RuleCount } from '../../findings/log.js';
import { withThousands } from '../../values/cents.js';
import { plural } from '../../values/words.js';
import type { Report } from '../report.js';
import { aboutMember, columnsOf, omissionOf } from '../wording.js';
import { type Content, html, type Markup, scrollingTable } from './markup.js';

export interface FindingsOptions {
  /** Adds something to a finding's row, after its place. `index` counts the report's findings. */
  afterPlace?(finding: Finding, index: number): Content;
}

function badges({ errors, warnings }: RuleCount): Content {
  return [
    errors > 0 && html` <span class="badge error">${plural(errors, 'error')}</span>`,
    warnings > 0 && html` <span class="badge warning">${plural(warnings, 'warning')}</span>`,
  ];
}

function findingRow(finding: Finding, afterPlace: Content, showsSeverity: boolean, showsFix: boolean): Markup {
  const { severity, file, line, employer, member, message, fix } = finding;
  const place = [line !== undefined && `line ${line}`, columnsOf(finding)].filter(Boolean).join(', ');
  return html`<tr data-employer="${employer}"><td>${file}<span class="place">${place}</span>${afterPlace}</td><td data-label="Employer">${employer}</td><td data-label="Member">${member}${aboutMember(finding).map((part) => html`<span class="place">${part}</span>`)}</td><td>${
    showsSeverity && html`<span class="badge ${severity}">${severity}</span> `
  }${message}${showsFix && fix && html`<span class="place"><b>Fix:</b> ${fix}</span>`}</td></tr>
`;
}

function ruleSection(id: string, count: RuleCount, all: readonly Finding[], { afterPlace }: FindingsOptions): Markup {
  const findings = all.filter(({ rule }) => rule === id);
  const rule = RULES_BY_ID.get(id);
  const fixes = [...new Set(findings.map(({ fix }) => fix))];
  const sharedFix = fixes.length <= 1 && (fixes[0] ?? rule?.fix);
  const hasBothSeverities = count.errors > 0 && count.warnings > 0;
  const rows = all.flatMap((finding, index) =>
    finding.rule === id ? findingRow(finding, afterPlace?.(finding, index), hasBothSeverities, fixes.length > 1) : [],
  );
  return html`<article class="rule ${count.errors > 0 ? 'error' : 'warning'}" data-rule="${id}">
<header><h3>${id}${badges(count)}</h3>
${rule && html`<p><b>Rule:</b> ${rule.checks} <span class="hint">Source: ${rule.source}.</span></p>`}
${sharedFix && html`<p><b>Fix:</b> ${sharedFix}</p>`}
${count.omitted > 0 && html`<p class="omitted">${omissionOf(count)} The command lists more with --max-findings.</p>`}</header>
${rows.length > 0 && scrollingTable(`Findings of ${id}`, html`<thead><tr><th>Where</th><th>Employer</th><th>Member</th><th>What is wrong</th></tr></thead><tbody>${rows}</tbody>`)}
</article>`;
}

/** Hidden until the page's script shows it, since it does nothing without one. */
function filters(rules: readonly [string, RuleCount][], findings: readonly Finding[]): Markup {
  const employers = [...new Set(findings.map(({ employer }) => employer ?? ''))].sort();
  return html`<form id="filters" hidden autocomplete="off">
<label>Rule <select name="rule"><option>All rules</option>${rules.map(
    ([id, { errors, warnings }]) => html`<option value="${id}">${id} (${withThousands(errors + warnings)})</option>`,
  )}</select></label>
<label>Employer <select name="employer"><option>All employers</option>${employers.map(
    (employer) => html`<option value="${employer}">${employer || 'No employer'}</option>`,
  )}</select></label>
<output name="shown" aria-live="polite"></output>
</form>`;
}

export function findingsSection({ findings, rules, failure }: Report, options: FindingsOptions): Markup {
  const errorsFirst = Object.entries(rules).sort(([, a], [, b]) => Math.sign(b.errors) - Math.sign(a.errors));
  const omitted = errorsFirst.reduce((sum, [, count]) => sum + count.omitted, 0);
  return html`<section id="findings"><h2>Findings</h2>
${errorsFirst.length === 0 && html`<p>${failure ? 'None before the run stopped.' : 'None.'}</p>`}
${omitted > 0 && html`<p class="omitted">This report lists ${plural(findings.length, 'finding')} and leaves out ${withThousands(omitted)} more, counted under each rule.</p>`}
${findings.length > 0 && filters(errorsFirst, findings)}
${errorsFirst.map(([id, count]) => ruleSection(id, count, findings, options))}
</section>`;
}
