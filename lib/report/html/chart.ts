// The chart has no viewBox: widths are percentages and heights pixels, so its text keeps one size on any page.

import { plural } from '../../values/words.js';
import type { Report } from '../report.js';
import { dayAndYear, html, longDate, type Markup, money, scrollingTable } from './markup.js';

type PayDates = Report['payDates'];

const TOP = 22;
const PLOT_HEIGHT = 170;
const HEIGHT = TOP + PLOT_HEIGHT + 44;
const MOST_DATE_LABELS = 12;
/** How many labels fit side by side on a phone. */
const MOST_NARROW_LABELS = 4;
/** What fits across a printed page. */
const MOST_CHARACTERS_ACROSS = 80;
const WIDEST_BAR_PERCENT = 12;

const rounded = (value: number): number => Number(value.toFixed(3));

/** Round values that span the amounts and zero. */
function ticksOf(amounts: readonly number[]): number[] {
  const low = amounts.reduce((least, amount) => Math.min(least, amount), 0);
  const high = amounts.reduce((most, amount) => Math.max(most, amount), low < 0 ? 0 : 1);
  const rough = Math.max(1, (high - low) / 5);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** 2,500,000 as `$2.5M`. */
function shortMoney(dollars: number): string {
  const thousands = Math.min(4, Math.floor(Math.log10(Math.max(1, Math.abs(dollars))) / 3));
  return money(String(rounded(dollars / 1000 ** thousands))) + ['', 'K', 'M', 'B', 'T'][thousands];
}

function drawing(payDates: PayDates): Markup {
  const amounts = payDates.map(({ contribution }) => Number(contribution));
  const ticks = ticksOf(amounts);
  const [low, high] = [ticks[0], ticks[ticks.length - 1]];
  const yOf = (dollars: number): number => rounded(TOP + (PLOT_HEIGHT * (high - dollars)) / (high - low));
  const slot = 100 / payDates.length;
  const width = Math.min(WIDEST_BAR_PERCENT, slot * 0.72);
  const labelStep = Math.ceil(payDates.length / MOST_DATE_LABELS);
  const narrowStep = labelStep * Math.ceil(Math.ceil(payDates.length / labelStep) / MOST_NARROW_LABELS);
  const hasRoomForCents = payDates.every(
    ({ contribution }) => money(contribution).length * payDates.length <= MOST_CHARACTERS_ACROSS,
  );

  const grid = ticks.map(
    (tick) =>
      html`<line class="${tick === 0 ? 'zero' : 'grid'}" x1="0" x2="100%" y1="${yOf(tick)}" y2="${yOf(tick)}"/><text class="tick" x="-8" y="${yOf(tick) + 4}">${shortMoney(tick)}</text>`,
  );
  const bars = payDates.map(({ payDate, contribution }, index) => {
    const amount = amounts[index];
    const middle = rounded(slot * (index + 0.5));
    // The smallest amount still shows.
    const height = amount === 0 ? 0 : Math.max(1.5, rounded(Math.abs(yOf(amount) - yOf(0))));
    const top = rounded(amount < 0 ? yOf(0) : yOf(0) - height);
    const [day, year] = dayAndYear(payDate);
    const bottom = TOP + PLOT_HEIGHT;
    return [
      html`<rect class="${amount < 0 ? 'decrease' : 'increase'}" x="${rounded(middle - width / 2)}%" y="${top}" width="${rounded(width)}%" height="${height}"><title>${longDate(payDate)}: ${money(contribution)}</title></rect>`,
      labelStep === 1 &&
        html`<text class="amount ${payDates.length > 2 && 'wide'}" x="${middle}%" y="${top - 6}">${hasRoomForCents ? money(contribution) : shortMoney(Number(amount.toPrecision(3)))}</text>`,
      index % labelStep === 0 &&
        html`<g class="date ${index % narrowStep !== 0 && 'wide'}"><line class="zero" x1="${middle}%" x2="${middle}%" y1="${bottom + 3}" y2="${bottom + 8}"/><text x="${middle}%" y="${bottom + 23}">${day}</text><text x="${middle}%" y="${bottom + 38}">${year}</text></g>`,
    ];
  });
  return html`<svg width="100%" height="${HEIGHT}" role="img" aria-label="Bar chart of the contributions of ${plural(payDates.length, 'pay date')}">${grid}${bars}</svg>`;
}

export function chartSection(payDates: PayDates): Markup {
  const hasDecrease = payDates.some(({ contribution }) => contribution.startsWith('-'));
  const figures = html`<thead><tr><th>Pay date</th><th class="number">Contributions</th></tr></thead><tbody>${payDates.map(
    ({ payDate, contribution }) =>
      html`<tr><td>${longDate(payDate)}</td><td class="number">${money(contribution)}</td></tr>`,
  )}</tbody>`;
  return html`<section id="chart"><h2>Contributions by pay date</h2>
<p class="hint">One bar for each pay date, over all employers.${hasDecrease && ' A bar below the line is a net decrease.'}</p>
<div class="plot">${drawing(payDates)}</div>
<details><summary>The figures of ${plural(payDates.length, 'pay date')}</summary>${scrollingTable('Contributions by pay date', figures)}</details>
</section>`;
}
