// The page's own script. It starts a worker for each check, and shows what the worker answers.
import type { ReportFormat } from '../../report/formats.js';
import type { Answer, Request } from '../messages.js';
import { MOST_BYTES } from '../places.js';
import { failure, stopped, tooLarge } from '../refusals.js';
import { element, embeddedText, onButton, parseInPieces } from './elements.js';
import { Intake } from './intake.js';
import { shortenLongTables } from './long-tables.js';

const workerUrl = URL.createObjectURL(new Blob([embeddedText('worker-script')], { type: 'text/javascript' }));
const [result, working] = [element('#result'), element('#working')];
const dialog = element<HTMLDialogElement>('#record');
const intake = new Intake(startCheck);

let worker: Worker | undefined;
/** Whether the result is to be brought into view. It is not while the clerk works on the lists of further files. */
let goesToResult = false;

const ask = (request: Request): void => worker?.postMessage(request);

/** For those who use a screen reader. */
function announce(words: string): void {
  element('#status').textContent = words;
}

function showProgress(words: string, share?: number): void {
  const bar = element<HTMLProgressElement>('progress', working);
  working.hidden = false;
  if (share === undefined) bar.removeAttribute('value');
  else bar.value = share;
  element('span', working).textContent = share === undefined ? `${words}...` : `${words}: ${Math.floor(100 * share)}%`;
}

function showResult(content: string | Node[]): void {
  const wouldLoseFocus = working.contains(document.activeElement);
  working.hidden = true;
  if (typeof content === 'string') result.innerHTML = content;
  else result.replaceChildren(...content);
  // This starts the report's filters, and shortens the long tables.
  document.dispatchEvent(new Event('change'));
  announce([...result.querySelectorAll('.box h2, #verdict h2')].map(({ textContent }) => textContent).join(' - '));
  if (content === '' || !(goesToResult || wouldLoseFocus || result.querySelector('#refusal'))) return;
  result.focus({ preventScroll: true });
  result.scrollIntoView();
}

async function showReport(markup: string): Promise<void> {
  const source = worker;
  const nodes = await parseInPieces(markup);
  if (source === worker) showResult(nodes);
}

function showRecord(markup: string): void {
  element('#record-body').innerHTML = markup;
  if (!dialog.open) dialog.showModal();
  dialog.querySelector('.faulty')?.scrollIntoView({ block: 'center' });
}

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  // Some browsers read the blob only after they have asked where to save it.
  setTimeout(() => URL.revokeObjectURL(href), 600_000);
}

function take(answer: Answer): void {
  if (answer.kind === 'progress') showProgress(answer.words, answer.share);
  else if (answer.kind === 'result') void showReport(answer.html);
  else if (answer.kind === 'record') showRecord(answer.html);
  else if (answer.kind === 'save') download(answer.name, answer.text);
  else {
    if (answer.missingPath !== undefined) intake.askFor(answer.missingPath);
    showResult(answer.html);
  }
}

function stopWorker(): void {
  worker?.terminate();
  worker = undefined;
}

/** The old result goes at once, so that what is shown is always about the files that are listed. */
function startCheck(hasNewInputs: boolean): void {
  const { selection } = intake;
  const files = new Set([...Object.values(selection.places).flat(), ...selection.named.values()]);
  const bytes = [...files].reduce((sum, { size }) => sum + size, 0);
  stopWorker();
  dialog.close();
  goesToResult = hasNewInputs || result.contains(document.activeElement);
  showResult(bytes > MOST_BYTES ? tooLarge(bytes).text : '');
  if (bytes > MOST_BYTES || selection.places.inputs.length === 0) return;
  showProgress('Opening the files');
  announce('Checking.');
  const started = new Worker(workerUrl);
  started.onmessage = ({ data }: MessageEvent<Answer>) => worker === started && take(data);
  started.onerror = ({ message }) => showResult(failure(message || 'The browser did not start the check.').text);
  worker = started;
  ask({ kind: 'check', selection });
}

element('#stop').addEventListener('click', () => {
  stopWorker();
  showResult(stopped().text);
});
document.addEventListener('change', () => shortenLongTables(result));
onButton('again', () => startCheck(true));
onButton('print', () => print());
onButton('save', (format) => ask({ kind: 'save', format: format as ReportFormat }));
result.addEventListener('click', ({ target }) => {
  const button = (target as Element).closest('.rule tr')?.querySelector<HTMLElement>('[data-finding]');
  // A click anywhere in the row opens the record, unless it selects some text.
  if (!button || (target !== button && getSelection()?.isCollapsed === false)) return;
  button.focus({ preventScroll: true });
  ask({ kind: 'record', finding: Number(button.dataset.finding) });
});
element('#close').addEventListener('click', () => dialog.close());
// The second click of a double click on a finding lands beside the record that the first has opened.
dialog.addEventListener('click', ({ target, detail: clicks }) => target === dialog && clicks === 1 && dialog.close());

element('#no-script').hidden = true;
element('#places').hidden = false;
