// Learns the Enrollment layout by finding each person's cells of a staff list in that person's record.

import { learnEnrollmentFrame } from '../../learning/layout.js';
import { refusal, runPassesAsync } from '../../learning/passes.js';
import { prove } from '../../learning/proof.js';
import { SpecDraft } from '../../learning/spec-draft.js';
import { Survey } from '../../learning/survey.js';
import { knownField } from '../../records/fields.js';
import { Settings, type SettingsOptions } from '../../settings/config/settings.js';
import type { SpecLoader } from '../../settings/spec/load.js';
import { Spec } from '../../settings/spec/spec.js';
import { BLANK } from '../../values/cell.js';
import { withThousands } from '../../values/cents.js';
import { packEmployer } from '../../values/codes.js';
import { UsageError } from '../../values/errors.js';
import { plural } from '../../values/words.js';
import type { Draft, Drafting, Source } from '../drafting.js';
import { finishSpec } from '../finish-spec.js';
import { arrange } from './arrange.js';
import { placeDetail } from './detail-fields.js';
import { Grid, sampleOf } from './grid.js';
import { pairUp } from './pairs.js';
import { type Placement, placementsOf, type Search } from './placements.js';
import { learnCodes } from './record-codes.js';
import { rewrite } from './rewrite.js';
import { columnsOf, type Person, peopleOf, readingSpec, titlesOf } from './staff-columns.js';
import { MOST_PEOPLE, readStaff, TOO_MANY_PEOPLE } from './staff-rows.js';
import { settleUnexplained } from './unexplained.js';

/** These must be found in the record. Without them, the rest of the layout would be guesswork. */
const LANDMARKS = ['enrollmentBegin', 'firstName', 'lastName'];

interface Options extends Pick<SettingsOptions, 'config' | 'spec' | 'employer'> {
  load: SpecLoader;
}

async function detailsOf(source: Source): Promise<{ survey: Survey; texts: string[]; lines: number[] }> {
  const [texts, lines]: [string[], number[]] = [[], []];
  const keep = (text: string, line: number): void => {
    if (texts.push(text) > MOST_PEOPLE) throw refusal(source, 0, TOO_MANY_PEOPLE);
    lines.push(line);
  };
  const survey = await runPassesAsync(Survey.of(source, keep), source.lines);
  if (survey.kind === 'enrollment') return { survey, texts, lines };
  throw new UsageError(
    `${source.name}: A staff list goes with an Enrollment file, whose header starts like HE01. Learn from a Contribution file without one.`,
  );
}

/** The employer of a file that has only one, or BLANK. */
function employerOf({ samples, delimiter }: Survey, { layouts }: Spec): number {
  const { fields } = layouts.enrollment.header;
  const at = fields.findIndex(({ name }) => name === 'employer');
  const codeIn = (text: string): string =>
    delimiter ? text.split(delimiter)[at] : text.slice(fields[at].start, fields[at].end);
  const [code, ...others] = new Set(samples.header.texts.map(codeIn));
  return others.length === 0 ? packEmployer(code.trim()) : BLANK;
}

function findFields(search: Search, source: Source, staff: Source): Placement[] {
  const chosen = arrange([...placementsOf(search)], search.columns, search.grid);
  const advice =
    'Is it the table that the file was written from? If a column has another title, name it under headers in the configuration.';
  if (!Array.isArray(chosen)) {
    const problem = `No columns of the details can be the ${chosen.name}, with the fields before it in RSA's order and dates as MMDDYYYY.`;
    throw refusal(source, 0, `${problem} Take the layout from RSA's table with rsa-ess spec import.`);
  }
  const missing = LANDMARKS.filter((name) => !chosen.some(({ slot, from }) => from && (slot ?? from).name === name));
  if (missing.length === 0) return chosen;
  const titles = missing.map((name) => `"${knownField(name)?.titles[0]}"`).join(' and ');
  throw refusal(
    source,
    0,
    `The details were expected to hold each person's ${titles} as ${staff.name} has it, but most do not. ${advice}`,
  );
}

export async function learnEnrollment(
  source: Source,
  table: Source,
  options: Options,
  drafting: Drafting,
): Promise<Draft> {
  const { survey, texts, lines } = await detailsOf(source);
  const titles = await titlesOf(table);
  // The configuration may name the spec to start from, so only the loader learns which it is. The loader then returns
  // a wider spec, under which every column of the table is read.
  let base = new Spec();
  const { config, spec, employer } = options;
  const settings = new Settings({ config, spec, employer, padSsn: true }, [], undefined, (given, codeBook) => {
    base = options.load(given, codeBook);
    return readingSpec(base, columnsOf(base, titles));
  });
  drafting.protect(...settings.files);
  const columns = columnsOf(base, titles);
  const draft = new SpecDraft(source, base);
  draft.whole.enrollment.format.align = { value: 'left', mark: survey.delimiter ? 'assumed' : 'user' };
  learnEnrollmentFrame(survey, draft);

  const { scratch } = drafting;
  const staff = { source: table, scratch, employer: employerOf(survey, draft.compile()) };
  const people: Person[] = [];
  const { given } = await readStaff(staff, settings, (rows) => people.push(...peopleOf(rows, settings.spec)));
  const grid = new Grid(texts, survey.delimiter);
  const paired = pairUp(grid.rows, people, columns);
  if (!paired.some(Boolean))
    throw refusal(
      source,
      0,
      `No detail has the SSN or PID of anyone in ${table.name}. The table must have the people that the file was written from, with their whole SSNs.`,
    );

  const chosen = findFields(
    { grid, sample: sampleOf(grid, paired), columns, given, spec: settings.spec },
    source,
    table,
  );
  const taken = [...columns.map(({ name }) => name), ...Object.keys(base.whole.contribution.detail)];
  const fields = placeDetail(chosen, taken, grid, draft);
  for (const field of fields)
    if (field.type === 'code' || field.type === 'label') learnCodes(field, grid.valuesIn(field), paired, draft);
  settleUnexplained(fields, { grid, paired, columns, given }, draft);
  draft.noteChangesBeyond(['enrollment']);

  const learned = draft.compile();
  await runPassesAsync(prove({ source, kind: 'enrollment', scratch }, learned), source.lines);
  const proving = new Settings({ ...settings.portable, spec: learned.given });
  const { same, notes } = await rewrite({ survey, texts, lines, paired }, staff, proving);
  draft.notes.unshift(...notes);
  draft.notes.push(...survey.notes);
  const count = same === texts.length ? 'its' : `${withThousands(same)} of its`;
  const summary = `Learned from ${source.name} and ${table.name}: with this spec, the table gives ${count} ${plural(texts.length, 'detail')} byte for byte.`;
  return finishSpec(draft, summary);
}
