import { type Content, html, type Markup } from '../report/html/markup.js';
import { withThousands } from '../values/cents.js';
import type { Place } from './places.js';

/** A box that takes files by a drop, or by its button. */
export function placeMarkup(id: string, place: Place, furtherButton?: Markup, limit?: string): Markup {
  const { title, hint, newFile } = place;
  const takesMany = newFile !== 'replaces all';
  const words = takesMany ? 'Choose files' : 'Choose a file';
  const heading = id === 'inputs' ? html`<h2>${title}</h2>` : html`<h3>${title}</h3>`;
  return html`<div class="drop" data-place="${id}" role="group" aria-label="${title}">${heading}<p class="purpose">${hint}</p>
<ol class="files"></ol>
<div class="buttons"><button type="button" class="${id === 'inputs' && 'primary'}" data-choose="${id}" aria-label="${words}: ${title}">${words}</button>${furtherButton}</div>
${limit && html`<p class="hint">${limit}</p>`}<input type="file" hidden ${takesMany && 'multiple'}></div>`;
}

const sizeInWords = (bytes: number): string =>
  bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} KB` : `${withThousands((bytes / 1e6).toFixed(1))} MB`;

/** The items of a place's list. */
export function fileItems({ isOrdered }: Place, files: readonly { name: string; size: number }[]): Markup {
  const items = files.map(({ name, size }, index): Content => {
    const move =
      isOrdered &&
      index > 0 &&
      html`<button type="button" class="link" data-earlier="${index}" aria-label="Move up ${name}">Move up</button>`;
    return html`<li><span class="name">${name} <span class="hint">${sizeInWords(size)}</span></span>${move}<button type="button" class="link" data-remove="${index}" aria-label="Remove ${name}">Remove</button></li>`;
  });
  const order =
    isOrdered &&
    files.length > 1 &&
    html`<li class="hint">Put the earliest first. A later file updates an earlier one.</li>`;
  return html`${items}${order}`;
}
