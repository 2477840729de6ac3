// What the page tells the clerk, or asks for, above the result.
import { hideSsns } from '../values/identity.js';
import { listOrCount } from '../values/words.js';
import { actionButton, type Box } from './boxes.js';
import type { CheckedFiles } from './checked-files.js';
import { PLACES } from './places.js';

export interface Prompt extends Box {
  /** Says how far the verdict can be trusted. It comes first in the box, and a saved report has it too. */
  caution?: string;
}

const CHOOSE_ACCEPTED = actionButton('choose', 'spec', 'Choose an accepted file');

const namesOf = (names: readonly string[]): string => listOrCount(names.map(hideSsns), 'file');

function askForLayout(checked: CheckedFiles): Prompt[] {
  const { places } = checked.loaded;
  const faulty = new Set(checked.report.findings.map(({ file }) => file));
  const misfits = [...new Set([...places.inputs, ...places.enrollment, ...places.history])].flatMap((name) => {
    const file = checked.file(name);
    const record = faulty.has(hideSsns(name)) ? file.recordInOtherLayout() : undefined;
    return record ? { name, record, kind: file.layout?.kind } : [];
  });
  if (misfits.length === 0) return [];
  const [{ record }] = misfits;
  const names = namesOf(misfits.filter((misfit) => misfit.record === record).map(({ name }) => name));
  const noneFits = `No ${record === 'detail' ? 'record' : record} of ${names} fits the columns`;
  const isBuiltIn = Object.keys(checked.settings.spec.given).length === 0;
  const caution = isBuiltIn
    ? `${noneFits} that this page assumes. We do not have RSA's official column widths, so your file may well be right, and the errors may be false alarms.`
    : `${noneFits} of the accepted file or the spec that you gave. Either your payroll program has changed its layout, or you gave a Contribution file for an Enrollment file, or the other way round.`;
  const paragraphs = [
    'Choose an earlier file that your payroll program made and RSA accepted. The page learns the columns from it, and checks again.',
    misfits.some((misfit) => misfit.kind === 'enrollment' && misfit.record === 'detail') &&
      'The page cannot learn the columns of an Enrollment record from that file alone. They need a spec file, which someone who has the rsa-ess program can make with rsa-ess spec learn FILE --staff TABLE.',
  ];
  return [{ title: 'Add a file that RSA has accepted', caution, paragraphs, button: CHOOSE_ACCEPTED }];
}

function warnOfOwnLayout({ loaded: { places, contents } }: CheckedFiles): Prompt[] {
  const accepted = contents.get(places.spec[0]);
  const name = accepted && places.inputs.find((each) => contents.get(each)?.equals(accepted));
  if (!name) return [];
  const caution = `The columns were learned from ${hideSsns(name)} itself, so this check cannot show that they are the right ones.`;
  const paragraphs = ['Unless RSA has accepted this very file, choose one that it has accepted.'];
  return [{ title: 'This file is compared with itself', caution, paragraphs, button: CHOOSE_ACCEPTED }];
}

function explainOtherFiles({ loaded, report }: CheckedFiles): Prompt[] {
  const unknown = new Set(report.findings.filter(({ rule }) => rule === 'format-unknown').map(({ file }) => file));
  const names = loaded.places.inputs.filter((name) => unknown.has(hideSsns(name)));
  if (names.length === 0) return [];
  const paragraphs = [
    `This page checks only the ESS files that you upload to RSA, and not CRA files or payroll exports. Remove ${namesOf(names)} from "${PLACES.inputs.title}". A configuration or a spec file has a place of its own above.`,
  ];
  return [{ title: 'Not every file is an ESS file', paragraphs }];
}

function offerToCompare(checked: CheckedFiles): Prompt[] {
  const { places, chosenNames } = checked.loaded;
  if (!checked.report.coverage?.skippedChecks.some(({ needs }) => needs === 'enrollment')) return [];
  const names = places.inputs.filter((name) => checked.file(name).layout?.kind === 'enrollment');
  const paragraphs = [
    `Each file was checked by itself. If ${namesOf(names)} lists all of your members, and not only the changes, the page can also check that everyone who is paid is enrolled.`,
  ];
  const button = actionButton('compare', JSON.stringify(names.map((name) => chosenNames.get(name))), 'Compare them');
  return [{ title: 'Compare the contributions with the enrollments?', paragraphs, button }];
}

function askForSentFiles({ settings, loaded }: CheckedFiles): Prompt[] {
  return (['enrollment', 'history'] as const)
    .filter((key) => settings.names(key) && loaded.places[key].length === 0)
    .map((key) => ({
      title: `This check is incomplete: add the ${PLACES[key].title}`,
      caution: `Your configuration names files under ${key}, but a page can open only the files that you choose. This check went without them, so it may have missed errors.`,
      paragraphs: [],
      button: actionButton('choose', key, 'Choose the files'),
    }));
}

function tellOfDroppedFiles({ loaded: { dropped } }: CheckedFiles): Prompt[] {
  if (dropped.length === 0) return [];
  return [{ title: 'Only one of two files was used', caution: hideSsns(dropped.join(' ')), paragraphs: [] }];
}

export function promptsFor(checked: CheckedFiles): Prompt[] {
  const makers = [
    tellOfDroppedFiles,
    explainOtherFiles,
    askForLayout,
    warnOfOwnLayout,
    askForSentFiles,
    offerToCompare,
  ];
  return makers.flatMap((make) => make(checked));
}
