import type { Block } from '../../records/block.js';
import { HEADER, isKeptColumn, NAME, RAW, UNREAD } from '../../records/column-names.js';
import { ENROLLMENT_KEY, fieldNamed, NAME_FIELDS, wordsFor } from '../../records/fields.js';
import { countMembers, orderWithinMembers } from '../../records/members.js';
import { isPrintableAscii, toAscii } from '../../values/ascii.js';
import { BLANK, INVALID } from '../../values/cell.js';
import type { Context } from '../context.js';
import { EmployerEnd } from '../employer-end.js';
import type { EmployerRows } from '../shared/gatherer.js';
import type { Lineage } from '../shared/lineage.js';
import { MemberAligner } from '../shared/member-aligner.js';
import { type References, rowsOfEmployers } from '../shared/references.js';
import { applyFieldForms } from './field-forms.js';
import { Filler } from './fill.js';
import { dropSparePids, restoreShortSsns } from './identity.js';

/** Replaces an accent that was typed for an apostrophe, and removes invisible characters. */
function withoutTypingSlips(text: string): string {
  return text.replaceAll('\u00b4', "'").replace(/\p{Cf}/gu, '');
}

/** Turns each employer's staff list into its Enrollment details, in member order. */
export class EnrollmentMapper {
  private readonly aligner: MemberAligner;
  private readonly filler: Filler;

  constructor(
    private readonly context: Context,
    private readonly references: References,
  ) {
    this.aligner = new MemberAligner(context);
    this.filler = new Filler(context, 'enrollment');
  }

  *map({ employers, input }: EmployerRows, lineage?: Lineage): Generator<Block | EmployerEnd> {
    let members = 0;
    const { context, filler } = this;
    const fields = context.spec.layouts.enrollment.values.filter(({ name }) => !['employer', 'group'].includes(name));
    const enrolled = rowsOfEmployers(this.references.enrollment, employers);
    for (const [rows, enrollments] of this.aligner.align([input, enrolled], employers)) {
      if (rows.length === 0) continue;
      lineage?.noteRead(rows);
      rows.texts.delete(RAW);
      restoreShortSsns(context, rows, [enrollments]);
      dropSparePids(context, rows);
      filler.groupsFromClassifications(rows);
      filler.finishGroups(rows);
      filler.defaults(rows, fields);
      this.fillLeave(rows);
      this.tidyTexts(rows);
      applyFieldForms(rows, fields);
      lineage?.notePlaced(rows);
      members += countMembers(rows);
      const details = orderWithinMembers(rows, ENROLLMENT_KEY, context.spec.codeBook).without([HEADER, UNREAD, NAME]);
      details.passed.mapper = true;
      yield details;
    }
    yield new EmployerEnd({ members, lineage });
  }

  /** Someone never on leave has status "none" from the begin date. A leave with no date or status stays blank. */
  private fillLeave(rows: Block): void {
    const none = this.context.spec.code('loaStatus', 'none');
    const [dates, statuses, begins] = [rows.edit('loaDate'), rows.edit('loaStatus'), rows.cells('enrollmentBegin')];
    for (let row = 0; row < rows.length && !Number.isNaN(none); row++) {
      if (statuses[row] === BLANK && (dates[row] === BLANK || dates[row] === begins[row])) statuses[row] = none;
      if (dates[row] === BLANK && statuses[row] === none) dates[row] = begins[row] === BLANK ? INVALID : begins[row];
    }
  }

  private tidyTexts(rows: Block): void {
    for (const [name, texts] of rows.texts) {
      if (name === 'tail' || isKeptColumn(name)) continue;
      const isName = (NAME_FIELDS as readonly string[]).includes(name);
      rows.setTexts(name, (row) => {
        const text = texts[row];
        const plain = isPrintableAscii(text) ? text : toAscii(withoutTypingSlips(text)).trim();
        if (plain !== text && isPrintableAscii(plain)) {
          const message = `The ${wordsFor(name)} has accents or other special characters, and is written with plain letters.`;
          this.context.findings.atRow(rows, row, { rule: 'name-transliterated', message, field: fieldNamed(name) });
        }
        return isName && plain.includes('.') ? plain.replaceAll('.', '').replace(/ +/g, ' ').trim() : plain;
      });
    }
  }
}
