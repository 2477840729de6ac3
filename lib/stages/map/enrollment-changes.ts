import { Block } from '../../records/block.js';
import { MEMBER, ORIGIN } from '../../records/column-names.js';
import { ENROLLMENT_KEY, type Field, type FieldName, wordsFor } from '../../records/fields.js';
import { countMembers, MemberCursor } from '../../records/members.js';
import { byEmployer, type Groups } from '../../storage/sorting/groups.js';
import { BLANK } from '../../values/cell.js';
import { formatDate } from '../../values/dates.js';
import type { Context } from '../context.js';
import { EmployerEnd } from '../employer-end.js';
import { MemberAligner } from '../shared/member-aligner.js';
import { type ByEmployer, latestEnrollments } from '../shared/references.js';

/** A field's cell or trimmed text. Either is BLANK if it is empty. */
function fieldValue(block: Block, row: number, { name, type }: Field): number | string {
  return type === 'text' ? block.textAt(name, row).trim() || BLANK : block.at(name, row);
}

function isSameEnrollment(rows: Block, row: number, sent: Block, at: number): boolean {
  return ENROLLMENT_KEY.every((name) => rows.at(name, row) === sent.at(name, at));
}

/** Compares each employer's enrollments with those already sent, and keeps the new and the changed ones. */
export class EnrollmentChanges {
  private readonly aligner: MemberAligner;
  private readonly held: Groups;
  private readonly reportedFields = new Set<FieldName>();
  private passed: Block['passed'] = {};

  constructor(
    private readonly context: Context,
    private readonly sent: ByEmployer | undefined,
    /** True if the files already sent have an error, so that nobody can say what has changed. */
    private readonly failsAll: boolean,
  ) {
    this.aligner = new MemberAligner(context);
    this.held = byEmployer(context.scratch);
  }

  *push(item: Block | EmployerEnd): Generator<Block | EmployerEnd> {
    if (item instanceof Block) {
      this.passed = item.passed;
      if (!this.failsAll) this.held.add(item);
      return;
    }
    const { context, held } = this;
    // After an error, a row may be missing only because it could not be read.
    const isWhole = this.passed.cleanBatchFilter === true || !context.faults.firstError;
    let members = 0;
    for (const { values } of held.list()) {
      for (const [rows, earlier] of this.aligner.align([held.rowsOf(values), this.sent?.rowsOf(values) ?? []])) {
        const sent = latestEnrollments(earlier, context.spec.codeBook);
        if (isWhole) this.reportVanished(rows, sent);
        const changed = this.changedRows(rows, sent);
        this.reportLostColumns(changed, sent);
        members += countMembers(changed);
        changed.passed = { ...this.passed };
        if (changed.length > 0) yield changed;
      }
    }
    held.clear();
    yield new EmployerEnd({ members });
  }

  private changedRows(rows: Block, sent: Block): Block {
    const { spec, coverage } = this.context;
    const cursor = new MemberCursor(sent);
    const isSame = (row: number, at: number): boolean =>
      spec.layouts.enrollment.values.every((field) => fieldValue(rows, row, field) === fieldValue(sent, at, field)) &&
      // A record may go on past the layout. A table without that part says nothing about it.
      ['', sent.textAt('tail', at).trimEnd()].includes(rows.textAt('tail', row).trimEnd());
    const changed = rows.filter(
      (row) => !(cursor.seek(rows.at(MEMBER, row)) && cursor.rows().some((at) => isSame(row, at))),
    );
    coverage.unchangedEnrollments += rows.length - changed.length;
    return changed;
  }

  /** A table that has lost a column would have RSA clear that field for everyone. Each field is reported once. */
  private reportLostColumns(changed: Block, sent: Block): void {
    const { findings, sources, spec } = this.context;
    const cursor = new MemberCursor(sent);
    for (let row = 0; row < changed.length; row++) {
      cursor.seek(changed.at(MEMBER, row));
      const at = cursor.rows().find((each) => isSameEnrollment(changed, row, sent, each));
      if (at === undefined) continue;
      const columns = sources.at(changed.at(ORIGIN, row))?.fields;
      for (const field of spec.layouts.enrollment.values) {
        const { name } = field;
        if (columns?.has(name) || this.reportedFields.has(name)) continue;
        if (fieldValue(changed, row, field) !== BLANK || fieldValue(sent, at, field) === BLANK) continue;
        this.reportedFields.add(name);
        const message = `The staff list has no column for the ${wordsFor(name)}, so it is now blank in records that were sent with it.`;
        const fix = 'Add the column to the staff list, or name it under headers in the configuration.';
        findings.atRow(changed, row, { rule: 'column-ignored', message, field: name, fix });
      }
    }
  }

  private reportVanished(rows: Block, sent: Block): void {
    const { findings, spec } = this.context;
    const cursor = new MemberCursor(rows);
    for (let at = 0; at < sent.length; at++) {
      if (sent.at('enrollmentEnd', at) !== BLANK) continue;
      const isListed = cursor.seek(sent.at(MEMBER, at));
      if (cursor.rows().some((row) => isSameEnrollment(rows, row, sent, at))) continue;
      const [group, status, begin] = sent.valuesAt(at, ENROLLMENT_KEY);
      const enrollment = `${spec.nameOf('group', group)}, ${spec.nameOf('positionStatus', status)}, from ${formatDate(begin)}`;
      const message = isListed
        ? `The staff list now has this member under another group, position status or begin date, but the enrollment already sent (${enrollment}) has no end date.`
        : `The member is no longer in the staff list, but the enrollment already sent (${enrollment}) has no end date.`;
      findings.atRow(sent, at, { rule: 'enrollment-vanished', message, field: 'enrollmentEnd' });
    }
  }
}
