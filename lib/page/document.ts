// The checking page as one file. The build calls this with the two bundles of the folder `browser`.
import { htmlDocument } from '../report/html/document.js';
import { html, Markup } from '../report/html/markup.js';
import { placeMarkup } from './place-markup.js';
import { MOST_MEGABYTES, PLACES } from './places.js';
import { PAGE_STYLE } from './style.js';

export interface PageParts {
  /** The script of the page itself, and that of its worker. */
  script: string;
  workerScript: string;
  /** The made-up file to try. */
  example: string;
  /** The licences of the packages in the scripts. */
  notices: string;
  version: string;
}

/** Text for an element that the browser does not run, and that the text cannot end. */
const asJson = (text: string): Markup => new Markup(JSON.stringify(text).replaceAll('<', '\\u003c'));

export function checkingPage({ script, workerScript, example, notices, version }: PageParts): string {
  const { inputs, ...optional } = PLACES;
  const tryExample = html`<button type="button" id="try-example">Try a made-up file</button>`;
  const body = html`<header><h1>ESS file check</h1></header>
<main>
<div id="intake">
<p class="lead">Find the mistakes in your Contribution and Enrollment files before you upload them to Employer Self Service (ESS), the portal of the Retirement Systems of Alabama (RSA).</p>
<p id="privacy"><b>Your files stay on this computer.</b> This page's content security policy tells your browser to block every connection, so it works without the internet too.</p>
<p id="no-script" class="box error">This page cannot work in a preview, or with JavaScript turned off. Save it on your computer, and open it in a current Edge, Chrome or Firefox.</p>
<div id="places" hidden>
${placeMarkup('inputs', inputs, tryExample, `A file that you add again replaces the one of the same name. The page takes up to ${MOST_MEGABYTES} MB in all.`)}
<h2>Optional: check more</h2>
<div id="optional">${Object.entries(optional).map(([id, place]) => placeMarkup(id, place))}</div>
</div>
</div>
<div id="working" hidden><progress aria-label="Progress of the check"></progress><span></span><button type="button" id="stop">Stop</button></div>
<p id="status" role="status"></p>
<div id="result" tabindex="-1" role="region" aria-label="Result"></div>
</main>
<div id="about" class="hint"><p>This page is part of rsa-ess ${version}. It is not RSA's, and much of the file layout that it uses is assumed. Only RSA can accept a file.</p>
<details><summary>Licences</summary><pre>${notices.split('\n').map((line) => html`${line}\n`)}</pre></details></div>
<dialog id="record" aria-labelledby="record-title"><button type="button" id="close">Close</button><div id="record-body"></div></dialog>
<script type="application/json" id="worker-script">${asJson(workerScript)}</script>
<script type="application/json" id="example">${asJson(example)}</script>`;
  // A worker that is made from a blob is bound by the page's policy.
  const policy = ["connect-src 'none'", "base-uri 'none'", 'worker-src blob:'];
  return htmlDocument({ title: 'ESS file check', body, style: PAGE_STYLE, script, policy });
}
