// What the page shows in place of a result.
import { html, type Markup } from '../report/html/markup.js';
import { withThousands } from '../values/cents.js';
import { messageOf, RsaEssError } from '../values/errors.js';
import { hideSsns } from '../values/identity.js';
import { actionButton, refusalBox } from './boxes.js';
import { MOST_MEGABYTES } from './places.js';

export function tooLarge(bytes: number): Markup {
  return refusalBox({
    title: 'These files are too large for this page',
    paragraphs: [
      `They come to ${withThousands(Math.ceil(bytes / 1e6))} MB, and the page takes up to ${MOST_MEGABYTES} MB in all. Nothing was checked.`,
      'Remove some of them, or use the rsa-ess program, which checks files of any size:',
      html`<code>rsa-ess check FILE --report report.html</code>`,
    ],
  });
}

export function missingFile(path: string): Markup {
  return refusalBox({
    title: `Add ${path}`,
    paragraphs: [
      'Your configuration names this file, but a page can open only the files that you choose. Nothing was checked.',
    ],
    button: actionButton('choose', `/${path}`, 'Choose the file'),
  });
}

export function stopped(): Markup {
  const button = actionButton('again', '', 'Check again');
  return refusalBox({ title: 'The check was stopped', paragraphs: ['There is no result.'], button });
}

export function failure(error: unknown): Markup {
  const advice =
    !(error instanceof RsaEssError) &&
    'This is a fault of the page or the browser, and not of your files. Try a current Edge or Chrome, or the command rsa-ess check.';
  return refusalBox({ title: 'Nothing was checked', paragraphs: [...hideSsns(messageOf(error)).split('\n'), advice] });
}
