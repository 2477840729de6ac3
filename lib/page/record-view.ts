// What the page shows when a finding is chosen.
import type { Finding } from '../findings/finding.js';
import { type Content, html, type Markup } from '../report/html/markup.js';
import type { Spec } from '../settings/spec/spec.js';
import type { CutLine, EssFile } from './ess-file.js';
import { hideDigits, type ShownField, shownFields } from './shown-fields.js';

/** A space in a fixed-width field counts, so it is made visible. */
const withVisibleSpaces = (text: string): Content =>
  text.split(/( +)/).map((part) => (part.startsWith(' ') ? html`<span class="spaces">${part}</span>` : part));

function fieldRow({ label, place, text, meaning }: ShownField, mark: string | undefined): Markup {
  return html`<tr class="${mark && 'faulty'}"><th scope="row">${label}${mark && html` <span class="badge">${mark}</span>`}</th><td class="columns">${place}</td><td><code>${withVisibleSpaces(text)}</code></td><td>${meaning}</td></tr>`;
}

/** The words that mark a field, if the finding is about it. A finding of a wrong length names no field. */
function markOf(field: ShownField, finding: Finding, line: CutLine, hasDoubt: boolean): string | undefined {
  if (finding.field !== undefined) return field.name === finding.field ? finding.severity : undefined;
  if (finding.rule === 'record-order' && field.name === 'recordType') return finding.severity;
  if (finding.rule !== 'record-length' || line.hasRightLength) return undefined;
  if (hasDoubt) return field.startsDoubt ? 'look from here' : undefined;
  return field.name === 'tail' ? finding.severity : undefined;
}

function recordTable(spec: Spec, line: CutLine, number: number, finding: Finding): Markup {
  const fields = shownFields(spec, line);
  const hasDoubt = fields.some(({ startsDoubt }) => startsDoubt);
  return html`<h3>Line ${number} is a ${line.record} record</h3>
${hasDoubt && html`<p class="hint">Some values are not in their columns. Their digits could be part of an SSN, so they are shown as stars.</p>`}
<table><thead><tr><th>Field</th><th class="columns">${line.layout.delimiter ? 'Number' : 'Columns'}</th><th>In the file</th><th>Meaning</th></tr></thead>
<tbody>${fields.map((field) => fieldRow(field, markOf(field, finding, line, hasDoubt)))}</tbody></table>`;
}

function recordsOf(spec: Spec, file: EssFile, finding: Finding, number: number): Content {
  const found = file.find(number);
  if (!found?.text.trim()) return html`<h3>Line ${number} is empty</h3>`;
  const line = file.cut(found.text);
  if (!line)
    return html`<h3>Line ${number} is not a record</h3><p><code>${withVisibleSpaces(hideDigits(found.text))}</code></p>
<p class="hint">Its digits could be part of an SSN, so they are shown as stars.</p>`;
  // A finding about a member may be about the pay date or the frequency, which stand in the batch's header.
  const isInHeader = line.record === 'detail' && line.layout.batchFields.some(({ name }) => name === finding.field);
  const header = isInHeader && found.header && file.cut(found.header[1]);
  return [
    header && found.header && recordTable(spec, header, found.header[0], finding),
    recordTable(spec, line, number, finding),
  ];
}

export function recordView(spec: Spec, file: EssFile, finding: Finding): Markup {
  const { rule, severity, line = 1, message, fix } = finding;
  return html`<div class="${severity}"><div class="finding">
<h2 id="record-title">${finding.file}, line ${line} <span class="badge">${severity}: ${rule}</span></h2>
<p>${message}</p>${fix && html`<p><b>Fix:</b> ${fix}</p>`}</div>
<div class="fields" role="region" tabindex="0" aria-label="The record, field by field">${recordsOf(spec, file, finding, line)}</div></div>`;
}
