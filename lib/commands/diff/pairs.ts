import { type Block, MEMBER } from '../../records/block.js';
import { DETAIL_KEY, ENROLLMENT_KEY, type Field, type FieldName } from '../../records/fields.js';
import type { FileLayout } from '../../settings/spec/layout.js';
import { Rows } from '../../stages/check/rows.js';
import { checkRepeatedEnrollments } from '../../stages/check/rules/enrollments.js';
import type { Context } from '../../stages/context.js';
import { combine } from '../../stages/map/combine.js';
import { latestEnrollments } from '../../stages/shared/references.js';
import type { CodeBook } from '../../values/codes.js';
import { dataFields } from '../readable.js';

export interface Place {
  block: Block;
  row: number;
}

/** A detail that the two sides do not share as it is. */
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

export const latestOf = (pair: Pair): Place => (pair.new ?? pair.old) as Place;

/** One side's details of some members, in order, with the row that is next to compare. */
class Side {
  row = 0;
  readonly members: Float64Array;
  readonly keys: Float64Array[];
  readonly values: (Float64Array | string[])[];

  constructor(
    readonly block: Block,
    keys: readonly FieldName[],
    compared: readonly Field[],
  ) {
    this.members = block.cells(MEMBER);
    this.keys = keys.map((name) => block.cells(name));
    this.values = compared.map(({ name }) => block.texts.get(name) ?? block.cells(name));
  }

  get member(): number {
    return this.row < this.block.length ? this.members[this.row] : Number.POSITIVE_INFINITY;
  }

  next(): Place {
    return { block: this.block, row: this.row++ };
  }
}

function compareKeys(a: Side, b: Side, codeBook: CodeBook): number {
  for (let index = 0; index < a.keys.length; index++) {
    const [first, second] = [a.keys[index][a.row], b.keys[index][b.row]];
    if (first !== second) return codeBook.compare(first, second);
  }
  return 0;
}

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
  private sideOf(rows: Block): Side {
    const { context, layout } = this;
    if (layout.kind === 'enrollment') checkRepeatedEnrollments(context, new Rows(context, rows));
    const details =
      layout.kind === 'enrollment' ? latestEnrollments(rows, layout.codeBook) : combine(context, rows, this.keys);
    return new Side(details, this.keys, this.compared);
  }

  /** Both blocks are sorted by member, and cover the same members of one employer. */
  *changes(oldRows: Block, newRows: Block): Generator<MemberChange[]> {
    const [before, after] = [this.sideOf(oldRows), this.sideOf(newRows)];
    const changes: MemberChange[] = [];
    while (before.row < before.block.length || after.row < after.block.length) {
      const member = Math.min(before.member, after.member);
      const change = before.member !== member ? 'added' : after.member !== member ? 'removed' : 'changed';
      const pairs = this.pairsOf(member, before, after);
      this.members[pairs.length > 0 ? change : 'same']++;
      if (pairs.length > 0) changes.push({ change, pairs });
      if (changes.length === CHANGES_AT_ONCE) yield changes.splice(0);
    }
    if (changes.length > 0) yield changes;
  }

  private pairsOf(member: number, before: Side, after: Side): Pair[] {
    const pairs: Pair[] = [];
    while (before.member === member || after.member === member) {
      const order = before.member - after.member || compareKeys(before, after, this.layout.codeBook);
      if (order < 0) pairs.push({ old: before.next(), fields: [] });
      else if (order > 0) pairs.push({ new: after.next(), fields: [] });
      else {
        const fields = this.compared.filter(
          (_, index) => before.values[index][before.row] !== after.values[index][after.row],
        );
        const pair = { old: before.next(), new: after.next(), fields };
        if (fields.length > 0) pairs.push(pair);
      }
    }
    return pairs;
  }
}
