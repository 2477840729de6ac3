// What the page shows in place of a result.
import { type Content, html, type Markup } from '../report/html/markup.js';
import { withThousands } from '../values/cents.js';
import { messageOf, RsaEssError } from '../values/errors.js';
import { hideSsns } from '../values/identity.js';
import { MOST_MEGABYTES } from './places.js';

export function refusal(title: string, words: Content): Markup {
  return html`<div id="refusal" class="request error"><h2>${title}</h2>${words}</div>`;
}

export function tooLarge(bytes: number): Markup {
  return refusal(
    'These files are too large for this page',
    html`<p>They come to ${withThousands(Math.ceil(bytes / 1e6))} MB, and the page takes up to ${MOST_MEGABYTES} MB in all. Nothing was checked.</p>
<p>Remove some of them, or use the rsa-ess program, which checks files of any size:</p>
<p><code>rsa-ess check FILE --report report.html</code></p>`,
  );
}

export function missingFile(path: string): Markup {
  return refusal(
    `Add ${path}`,
    html`<p>Your configuration names this file, but a page can open only the files that you choose. Nothing was checked.</p>
<button type="button" class="primary" data-choose="/${path}">Choose the file</button>`,
  );
}

export function failure(error: unknown): Markup {
  const lines = hideSsns(messageOf(error)).split('\n');
  const advice =
    !(error instanceof RsaEssError) &&
    html`<p>This is a fault of the page or the browser, and not of your files. Try a current Edge or Chrome, or the command <code>rsa-ess check</code>.</p>`;
  return refusal('Nothing was checked', [lines.map((line) => html`<p>${line}</p>`), advice]);
}
