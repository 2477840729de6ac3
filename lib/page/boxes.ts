// The boxes in which the page asks the clerk for something, or says why there is no result.
import { type Content, html, type Markup } from '../report/html/markup.js';

export interface Box {
  title: string;
  paragraphs: Content[];
  button?: Markup;
}

export const actionButton = (action: string, value: string, words: string): Markup =>
  html`<button type="button" class="primary" data-${action}="${value}">${words}</button>`;

const insideOf = ({ title, paragraphs, button }: Box): Markup =>
  html`<h2>${title}</h2>${paragraphs.map((words) => words && html`<p>${words}</p>`)}${button}`;

/** It stands above a result. */
export const promptBox = (box: Box): Markup => html`<div class="box warning">${insideOf(box)}</div>`;

/** It stands in place of a result. */
export const refusalBox = (box: Box): Markup => html`<div id="refusal" class="box error">${insideOf(box)}</div>`;
