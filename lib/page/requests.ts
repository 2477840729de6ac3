// What the page asks the clerk for, above the result.
import { type Content, html, type Markup } from '../report/html/markup.js';
import { hideSsns } from '../values/identity.js';
import { listOrCount } from '../values/words.js';
import type { CheckedFiles } from './checked-files.js';
import { PLACES, type PlaceId } from './places.js';

export function requestBox(title: string, words: Content, button?: Markup): Markup {
  return html`<div class="request warning"><h2>${title}</h2>${words}${button}</div>`;
}

export const chooseButton = (place: string, words: string): Markup =>
  html`<button type="button" class="primary" data-choose="${place}">${words}</button>`;

const namesOf = (names: readonly string[]): string => listOrCount(names.map(hideSsns), 'file');

function askForLayout(checked: CheckedFiles): Content {
  const { places } = checked.loaded;
  const faulty = new Set(checked.report.findings.map(({ file }) => file));
  const names = [...new Set([...places.inputs, ...places.enrollment, ...places.history])].filter(
    (name) => faulty.has(hideSsns(name)) && checked.file(name).hasOtherLayout(),
  );
  if (names.length === 0) return undefined;
  const isBuiltIn = Object.keys(checked.settings.spec.given).length === 0;
  const hasEnrollment = names.some((name) => checked.file(name).layout?.kind === 'enrollment');
  const why = isBuiltIn
    ? html`<p>No record of ${namesOf(names)} fits the columns that this page assumes. We do not have RSA's official column widths, so <b>your file may well be right</b>, and the errors below may be false alarms.</p>`
    : html`<p>No record of ${namesOf(names)} fits the columns of the accepted file or the spec that you gave. Either the layout of your files has changed, or that file is of the other kind.</p>`;
  const what = html`<p>Choose an earlier file that your payroll program made and RSA accepted. The page learns the columns from it, and checks again.</p>`;
  const limit =
    hasEnrollment &&
    html`<p>The page cannot learn the columns of an Enrollment record from that file alone. They need a spec file, which someone who has the rsa-ess program can make with <code>rsa-ess spec learn FILE --staff TABLE</code>.</p>`;
  const button = chooseButton('spec', 'Choose an accepted file');
  return requestBox('Add a file that RSA has accepted', [why, what, limit], button);
}

function warnOfOwnLayout({ loaded: { places, contents } }: CheckedFiles): Content {
  const accepted = contents.get(places.spec[0]);
  const name = accepted && places.inputs.find((each) => contents.get(each)?.equals(accepted));
  if (!name) return undefined;
  const words = html`<p>The columns were learned from ${namesOf([name])} itself, so this check cannot show that they are the right ones. Unless RSA has accepted this very file, choose one that it has accepted.</p>`;
  return requestBox('This file is compared with itself', words, chooseButton('spec', 'Choose an accepted file'));
}

function offerToCompare(checked: CheckedFiles): Content {
  if (!checked.report.coverage?.skippedChecks.some(({ needs }) => needs === 'enrollment')) return undefined;
  const names = checked.loaded.places.inputs.filter((name) => checked.file(name).layout?.kind === 'enrollment');
  const words = html`<p>Each file was checked by itself. If ${namesOf(names)} lists all of your members, and not only the changes, the page can also check that everyone who is paid is enrolled.</p>`;
  const button = html`<button type="button" class="primary" data-compare="${JSON.stringify(names)}">Compare them</button>`;
  return requestBox('Compare the contributions with the enrollments?', words, button);
}

/** The keys of the configuration that name files already sent, which a page cannot open, and which were not chosen. */
export function unopenedKeys({ settings, loaded }: CheckedFiles): ('enrollment' | 'history')[] {
  return (['enrollment', 'history'] as const).filter((key) => settings.names(key) && loaded.places[key].length === 0);
}

function askForSentFiles(place: PlaceId): Markup {
  const words = html`<p>Your configuration says where they are, but a page can open only the files that you choose. This check went without them.</p>`;
  return requestBox(`Add the ${PLACES[place].title}`, words, chooseButton(place, 'Choose the files'));
}

export function requestsFor(checked: CheckedFiles): Content {
  return [
    askForLayout(checked),
    warnOfOwnLayout(checked),
    offerToCompare(checked),
    unopenedKeys(checked).map(askForSentFiles),
  ];
}
