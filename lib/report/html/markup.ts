import { withThousands } from '../../values/cents.js';
import { printable } from '../wording.js';

/** Text that is HTML already. Everything else is escaped on its way into a page. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join('');
  if (content === false || content === undefined) return '';
  return printable(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template whose values are escaped, so that no caller can forget to. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, index) => part + render(values[index])).join(''));
}

/** `-1234.50` as `−$1,234.50`. */
export function money(dollars: string): string {
  return withThousands(dollars).replace(/^-?/, (sign) => (sign ? '\u2212$' : '$'));
}

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** `2017-09-29` as `Sep 29` and `2017`. */
export function dayAndYear(date: string): [day: string, year: string] {
  const [year, month, day] = date.split('-');
  return [`${MONTHS[Number(month) - 1]} ${Number(day)}`, year];
}

export function longDate(date: string): string {
  return dayAndYear(date).join(', ');
}

/** A table that scrolls on a screen, by keyboard too, and is whole in print. */
export function scrollingTable(label: string, rows: Content): Markup {
  return html`<div class="scroll" role="region" tabindex="0" aria-label="${label}"><table>${rows}</table></div>`;
}
