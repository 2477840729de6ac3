import type { Block } from '../../records/block.js';
import { DETAIL_KEY, ENROLLMENT_KEY, type Field, type FieldName } from '../../records/fields.js';
import type { FileLayout } from '../../settings/spec/layout.js';
import { Rows } from '../../stages/check/rows.js';
import { checkRepeatedEnrollments } from '../../stages/check/rules/enrollments.js';
import type { Context } from '../../stages/context.js';
import { combine } from '../../stages/map/combine.js';
import { latestEnrollments } from '../../stages/shared/references.js';
import { dataFields } from '../readable.js';
import { Walk } from './walk.js';

export interface Place {
  block: Block;
  row: number;
}

/** A detail that was added, removed or changed. */
export interface Pair {
  old?: Place;
  new?: Place;
  /** The fields that differ, if both sides have the detail. */
  fields: Field[];
}

export interface MemberChange {
  change: 'added' | 'removed' | 'changed';
  pairs: Pair[];
}

/** Few enough that they and their text are gone before the garbage collector would have to move them. */
const CHANGES_AT_ONCE = 256;

/** The detail's place in the new file, or in the old one if it was removed. */
export const latestOf = (pair: Pair): Place => (pair.new ?? pair.old) as Place;

/** Matches the details of two versions of a file. */
export class Matcher {
  readonly members = { added: 0, removed: 0, changed: 0, same: 0 };
  /** With the employer and the member, these make a detail. */
  readonly keyFields: Field[];
  readonly compared: Field[];
  private readonly keys: FieldName[];

  constructor(
    private readonly context: Context,
    private readonly layout: FileLayout,
  ) {
    const fields = dataFields(layout);
    this.keys = layout.kind === 'enrollment' ? [...ENROLLMENT_KEY] : [...layout.batchKey.slice(1), ...DETAIL_KEY];
    this.keyFields = this.keys.flatMap((key) => fields.filter(({ name }) => name === key));
    this.compared = fields.filter(({ name }) => !['employer', 'ssn', ...this.keys].includes(name));
  }

  /** Repeated lines of pay add up, and a later file's enrollment replaces an earlier one's. */
  private detailsOf(rows: Block): Block {
    const { context, layout } = this;
    if (layout.kind !== 'enrollment') return combine(context, rows, this.keys);
    checkRepeatedEnrollments(context, new Rows(context, rows));
    return latestEnrollments(rows, layout.codeBook);
  }

  /** Both blocks are sorted by member, and cover the same members of one employer. */
  *changes(oldRows: Block, newRows: Block): Generator<MemberChange[]> {
    const { keys, compared, layout } = this;
    const walk = new Walk(this.detailsOf(oldRows), this.detailsOf(newRows), keys, compared, layout.codeBook);
    for (let changes = this.nextChanges(walk); changes.length > 0; changes = this.nextChanges(walk)) yield changes;
  }

  private nextChanges(walk: Walk): MemberChange[] {
    const changes: MemberChange[] = [];
    while (walk.member !== Number.POSITIVE_INFINITY && changes.length < CHANGES_AT_ONCE) {
      const { member, before, after } = walk;
      const change = before.member !== member ? 'added' : after.member !== member ? 'removed' : 'changed';
      let pair = walk.nextPair(member);
      this.members[pair ? change : 'same']++;
      if (!pair) continue;
      const pairs: Pair[] = [];
      for (; pair; pair = walk.nextPair(member)) pairs.push(pair);
      changes.push({ change, pairs });
    }
    return changes;
  }
}
