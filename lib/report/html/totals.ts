import { formatCents, withThousands } from '../../values/cents.js';
import { plural } from '../../values/words.js';
import type { Amounts, BatchTotals, Report } from '../report.js';
import { centsOf, hasMoney, moneyOf, totalRemit } from '../wording.js';
import { type Content, html, longDate, type Markup, money, scrollingTable } from './markup.js';

const TITLES = new Map([
  ['wages', 'Wages'],
  ['excessWages', 'Above IRS limit'],
  ['contribution', 'Contributions'],
  ['rsa1', 'RSA-1'],
]);

const amountIn = (amounts: Amounts, name: string): string => amounts[name as keyof Amounts] ?? '0.00';

/** The usual amounts, then those that a spec adds. */
function amountNames(report: Report): string[] {
  return hasMoney(report) ? [...new Set([...TITLES.keys(), ...Object.keys(moneyOf(report))])] : [];
}

const amountTitles = (names: readonly string[]): Content =>
  names.map((name) => html`<th class="number">${TITLES.get(name) ?? name}</th>`);

const amountCell = (title: string, dollars: string): Markup =>
  html`<td class="number" data-label="${title}">${money(dollars)}</td>`;

const amountCells = (names: readonly string[], amounts: Amounts): Content =>
  names.map((name) => amountCell(TITLES.get(name) ?? name, amountIn(amounts, name)));

/** The IRS split moves wages between two fields, so only their sum must balance. */
function balanceOf(report: Report, moneyIn: Amounts): Markup {
  const names = amountNames(report).filter((name) => name !== 'excessWages');
  const row = (title: string, amounts: Amounts): Markup => {
    const wages = formatCents(centsOf(amounts.wages) + centsOf(amounts.excessWages));
    return html`<tr><th scope="row">${title}</th>${amountCells(names, { ...amounts, wages })}</tr>`;
  };
  const out = report.written
    ? row('Money out', report.totals)
    : html`<tr><th scope="row">Money out</th><td class="number" colspan="${names.length}">None was written.</td></tr>`;
  return html`<div id="balance" class="cards">${scrollingTable(
    'Money in and out',
    html`<thead><tr><td></td>${amountTitles(names)}</tr></thead><tbody>${row('Money in', moneyIn)}${out}</tbody>`,
  )}<p class="hint">Wages in this table include the part above the IRS limit.</p></div>`;
}

export function totalsSection(report: Report): Markup {
  const { totals, moneyIn, ok } = report;
  const remit = totalRemit(report);
  const tile = (title: string, value: string, remark?: string): Markup =>
    html`<div><dt>${title}</dt><dd>${value}</dd>${remark && html`<dd class="hint">${remark}</dd>`}</div>`;
  const share =
    totals.employerShare && tile("Employer's share", money(totals.employerShare), "An estimate of RSA's invoice");
  const shown = amountNames(report).filter(
    (name) => name === 'wages' || name === 'contribution' || amountIn(totals, name) !== '0.00',
  );
  return html`<section id="totals"><h2>Totals</h2>
<p class="hint">${plural(totals.batches, 'batch', 'batches')}, ${plural(totals.members, 'member')}, ${plural(totals.details, 'detail record')}.${!ok && ' The totals may change once the errors are corrected.'}</p>
${hasMoney(report) && html`<dl class="tiles">${shown.map((name) => tile(TITLES.get(name) ?? name, money(amountIn(totals, name))))}${remit && tile('To remit', money(remit), "Without the employer's share")}${share}</dl>`}
${moneyIn && hasMoney(report) && balanceOf(report, moneyIn)}
</section>`;
}

function batchRow(batch: BatchTotals, names: readonly string[]): Markup {
  const { kind, employer = 'Unknown', payDate, frequency, context, details, remit } = batch;
  const count = html`<td class="number" data-label="Details">${withThousands(details)}</td>`;
  if (kind === 'enrollment') {
    const [span, rest] = names.length > 0 ? [2, html`<td colspan="${names.length + 1}"></td>`] : [1, undefined];
    return html`<tr><th scope="row">${employer}</th><td colspan="${span}">Enrollment</td>${count}${rest}</tr>
`;
  }
  const payroll = [frequency, context !== 'scheduled' && context].filter(Boolean).join(', ');
  return html`<tr><th scope="row">${employer}</th><td data-label="Pay date">${payDate ? longDate(payDate) : 'Unknown'}</td><td class="wraps" data-label="Payroll">${payroll}</td>${count}${amountCells(names, batch)}${amountCell('To remit', remit)}</tr>
`;
}

export function batchesSection(report: Report): Markup {
  const { batches, totals } = report;
  const names = amountNames(report);
  const isPaid = names.length > 0;
  const remit = totalRemit(report);
  const omitted = totals.batches - batches.length;
  const rows = html`<thead><tr><th>Employer</th>${isPaid ? html`<th>Pay date</th><th>Payroll</th>` : html`<th>File</th>`}<th class="number">Details</th>${amountTitles(names)}${isPaid && html`<th class="number">To remit</th>`}</tr></thead>
<tbody>${batches.map((batch) => batchRow(batch, names))}</tbody>
<tfoot><tr><th scope="row" colspan="${isPaid ? 3 : 2}">Total of ${plural(totals.batches, 'batch', 'batches')}</th><td class="number" data-label="Details">${withThousands(totals.details)}</td>${amountCells(names, totals)}${isPaid && (remit ? amountCell('To remit', remit) : html`<td></td>`)}</tr></tfoot>`;
  return html`<section id="batches" class="cards"><h2>Batches</h2>
${isPaid && html`<p class="hint">To remit is the members' contributions and RSA-1. The employer's own share is in no ESS file.</p>`}
${omitted > 0 && html`<p class="omitted">This table leaves out ${plural(omitted, 'more batch', 'more batches')}. The total includes every batch.</p>`}
${scrollingTable('Totals of each batch', rows)}
</section>`;
}
