// Writes the details again from the staff list under the learned spec, and says where they differ from the file's.

import type { Survey } from '../../learning/survey.js';
import { ORIGIN } from '../../records/column-names.js';
import type { Settings } from '../../settings/config/settings.js';
import { renderField, renderRecord } from '../../stages/encode/render.js';
import { checkFit } from '../../stages/shared/fit.js';
import { Counts } from '../../values/counts.js';
import { plural } from '../../values/words.js';
import type { Person } from './staff-columns.js';
import { readStaff, type StaffTable } from './staff-rows.js';

const LINES_NAMED = 5;

interface AcceptedDetails {
  survey: Survey;
  texts: readonly string[];
  lines: readonly number[];
  paired: readonly (Person | undefined)[];
}

interface Rewritten {
  /** How many details came out byte for byte. */
  same: number;
  notes: string[];
}

function linesInWords(lines: readonly number[]): string {
  const first = [...lines].sort((a, b) => a - b).slice(0, LINES_NAMED);
  return `${lines.length > 1 ? 'lines' : 'line'} ${first.join(', ')}${lines.length > LINES_NAMED ? ' and others' : ''}`;
}

export async function rewrite(accepted: AcceptedDetails, staff: StaffTable, settings: Settings): Promise<Rewritten> {
  const { survey, texts, lines, paired } = accepted;
  const layout = settings.spec.layouts.enrollment;
  const { delimiter, detail } = layout;
  const detailOf = new Map(paired.flatMap((person, index) => (person ? [[person.origin, index]] : [])));
  const [differing, fields] = [[] as number[], new Counts<string>()];
  let [same, onlyInTable, last, isInOrder, hasSameHeaders] = [0, 0, -1, true, true];
  const facts = await readStaff(staff, settings, (rows, context) => {
    checkFit(context, rows);
    for (let row = 0; row < rows.length; row++) {
      const index = detailOf.get(rows.at(ORIGIN, row));
      if (index === undefined) {
        onlyInTable++;
        continue;
      }
      isInOrder &&= index > last;
      last = index;
      hasSameHeaders &&= survey.samples.header.texts.includes(renderRecord(layout.header, rows, row, layout));
      const text = delimiter ? texts[index] : texts[index].padEnd(detail.length);
      if (renderRecord(detail, rows, row, layout) === text) {
        same++;
        continue;
      }
      differing.push(lines[index]);
      const cells = delimiter ? text.split(delimiter) : detail.fields.map(({ start, end }) => text.slice(start, end));
      for (const [at, field] of detail.fields.entries())
        if (renderField(field, rows, row, layout) !== cells[at]) fields.add(field.name);
    }
  });
  const onlyInFile = lines.filter((_, index) => !paired[index]);
  const { firstError, errors } = facts;
  const where = fields.ranked.map((name) => `${name} (${fields.of(name)})`).join(', ');
  const notes = [
    differing.length > 0 &&
      `The table and the file differ for ${plural(differing.length, 'detail')} (${linesInWords(differing)}), in ${where}. If a field differs for a few people, their data has changed since. If it differs for most, it was not learned correctly.`,
    onlyInFile.length > 0 &&
      `The table has no row for ${plural(onlyInFile.length, 'detail')} of the file (${linesInWords(onlyInFile)}).`,
    onlyInTable > 0 && `The file has no detail for ${plural(onlyInTable, 'row')} of the table.`,
    !hasSameHeaders && "The header that enroll writes from the table differs from the file's.",
    !isInOrder && 'The file has its details in another order than enroll, which sorts them by SSN.',
    facts.lacksEmployer && 'The table does not name the employer, so pass --employer to enroll.',
    facts.hasShortSsns && 'Some SSNs in the table have lost their leading zeros, so pass --pad-ssn to enroll.',
    // The finding's own message may quote a person's cell.
    firstError &&
      `enroll finds ${plural(errors, 'error')} in the table as it is. The first is ${firstError.rule}${firstError.field ? ` in ${firstError.field}` : ''}${firstError.line ? ` on line ${firstError.line}` : ''}.`,
  ];
  return { same, notes: notes.filter((note) => typeof note === 'string') };
}
