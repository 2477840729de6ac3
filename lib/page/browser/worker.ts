// The page's worker. It runs one check, and then answers requests about it.
import { writeFileSync } from 'node:fs';
import type { Progress } from '../../pipeline/options.js';
import { systemCode } from '../../values/errors.js';
import { CheckedFiles } from '../checked-files.js';
import { loadFiles } from '../load.js';
import type { Answer, Request, Selection } from '../messages.js';
import { recordView } from '../record-view.js';
import { failure, missingFile } from '../refusals.js';
import { resultView, savedReport } from '../result.js';

const PROGRESS_EVERY_MS = 50;

const send = (answer: Answer): void => postMessage(answer);

let checked: CheckedFiles;
let lastProgressAt = 0;

function sendProgress({ phase, done, total }: Progress): void {
  if (!total || (Date.now() < lastProgressAt + PROGRESS_EVERY_MS && done < total)) return;
  lastProgressAt = Date.now();
  send({
    kind: 'progress',
    words: phase === 'reading' ? 'Reading the records' : 'Checking members',
    share: done / total,
  });
}

async function check(selection: Selection): Promise<Answer> {
  const loaded = await loadFiles(selection);
  for (const [name, bytes] of loaded.contents) writeFileSync(name, bytes);
  if (loaded.places.spec.length > 0) send({ kind: 'progress', words: 'Learning the columns' });
  checked = await CheckedFiles.check(loaded, sendProgress);
  return { kind: 'result', html: resultView(checked).text };
}

async function answerTo(request: Request): Promise<Answer> {
  if (request.kind === 'check') return check(request.selection);
  if (request.kind === 'save') return { kind: 'save', ...savedReport(checked, request.format) };
  const finding = checked.report.findings[request.finding];
  return { kind: 'record', html: recordView(checked.settings.spec, checked.fileOf(finding), finding).text };
}

/** All chosen files are there, so one that is missing can only be a file that the configuration names. */
function refusalOf(error: unknown): Answer {
  const cause = error instanceof Error ? error.cause : undefined;
  if (systemCode(cause) !== 'ENOENT') return { kind: 'refusal', html: failure(error).text };
  const missingPath = String((cause as NodeJS.ErrnoException).path).slice(1);
  return { kind: 'refusal', html: missingFile(missingPath).text, missingPath };
}

addEventListener('message', ({ data }: MessageEvent<Request>) => answerTo(data).catch(refusalOf).then(send));
