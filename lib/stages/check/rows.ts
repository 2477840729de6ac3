// What a built-in rule sees of a block. A blank or unreadable cell is `undefined`, so the compiler makes the rule deal
// with it. `Name` is the fields that the block holds, so a rule cannot read one that was not kept for it.

import type { Block, Column } from '../../records/block.js';
import { classify, derive, distinctValues, idsOf, refine } from '../../records/classes.js';
import { BATCH_NUMBER, COPY_OF, type ColumnName, MEMBER, NAME, ORIGIN } from '../../records/column-names.js';
import { rowComparer, rowsAboveLimit } from '../../records/columns.js';
import type { FieldName, FileKind, TextFieldName } from '../../records/fields.js';
import {
  FIRST_UNKNOWN,
  hasRepeatedMembers,
  MemberCursor,
  orderOfRowsWithinMembers,
  range,
} from '../../records/members.js';
import { sourceIdOf } from '../../records/sources.js';
import { BLANK, INVALID, isValue, orZero } from '../../values/cell.js';
import { planLetterOf } from '../../values/codes.js';
import type { Context } from '../context.js';
import type { Problem } from '../reporter.js';

type NumberName<Name> = Exclude<Name, TextFieldName>;

const valueOrNothing = (cell: number): number | undefined => (isValue(cell) ? cell : undefined);

/** The values of a row: cents, dates as YYYYMMDD, SSNs, flags as 0 or 1, and packed codes. */
export interface Values<Name extends FieldName = FieldName> {
  value(name: NumberName<Name>): number | undefined;
  /** An employer with the settings and the plan of the row's own. A result that needs no more serves all of them. */
  similarEmployer(): number | undefined;
}

export class Row<Name extends FieldName = FieldName> implements Values<Name> {
  constructor(
    private readonly context: Context,
    private readonly block: Block,
    private readonly index: number,
  ) {}

  value(name: NumberName<Name>): number | undefined {
    return valueOrNothing(this.block.at(name, this.index));
  }

  similarEmployer(): number | undefined {
    return valueOrNothing(this.block.at('employer', this.index));
  }

  /** Whether the input gave a value that could not be read. A finding has said so. */
  isUnreadable(name: NumberName<Name>): boolean {
    return this.block.at(name, this.index) === INVALID;
  }

  text(name: Extract<Name, TextFieldName>): string {
    return this.block.textAt(name, this.index);
  }

  /** The member's key, or undefined if the row has no SSN or PID. Only rows sorted by member have keys. */
  get member(): number | undefined {
    const key = this.block.at(MEMBER, this.index);
    return key >= 0 && key < FIRST_UNKNOWN ? key : undefined;
  }

  /** Whether an earlier row equals it in every cell. Only the member rules know. */
  get isCopy(): boolean {
    return this.block.at(COPY_OF, this.index) !== BLANK;
  }

  /** Whether both rows have a name, and the two differ. Only the member rules know. */
  hasOtherNameThan(other: Row<never>): boolean {
    const [own, theirs] = [orZero(this.block.at(NAME, this.index)), orZero(other.block.at(NAME, other.index))];
    return own !== 0 && theirs !== 0 && own !== theirs;
  }

  isInFileOf(other: Row<never>): boolean {
    return sourceIdOf(this.block.at(ORIGIN, this.index)) === sourceIdOf(other.block.at(ORIGIN, other.index));
  }

  /** Where this row is, for a message about `other`. */
  placeSeenFrom(other: Row<never>): string {
    return this.context.sources.describe(this.block.at(ORIGIN, this.index), other.block.at(ORIGIN, other.index));
  }

  /** Returns whether the finding is an error. */
  report(problem: Problem): boolean {
    return this.context.findings.atRow(this.block, this.index, problem);
  }
}

/** One field of all the rows, for a loop that must be fast. */
class FieldValues {
  constructor(private readonly cells: Float64Array) {}

  at(index: number): number | undefined {
    return valueOrNothing(this.cells[index]);
  }
}

/** A result for each distinct combination of values, and for each row the index of its result. */
export interface Distinct<Result> {
  results: Result[];
  ids: Int32Array;
}

export class Rows<Name extends FieldName = FieldName> {
  readonly length: number;
  readonly kind: FileKind;
  private cursor?: MemberCursor;
  private similar?: Column;

  constructor(
    private readonly context: Context,
    private readonly block: Block,
  ) {
    this.length = block.length;
    this.kind = block.kind;
  }

  at(index: number): Row<Name> {
    return new Row(this.context, this.block, index);
  }

  *[Symbol.iterator](): Generator<Row<Name>> {
    for (let index = 0; index < this.length; index++) yield this.at(index);
  }

  /** False means that no row has the field. */
  mayHave(name: NumberName<Name>): boolean {
    return this.block.has(name);
  }

  values(name: NumberName<Name>): FieldValues {
    return new FieldValues(this.block.cells(name));
  }

  /** For each row, the block's first employer with the same settings and plan. */
  private similarEmployers(): Column {
    const { block, context } = this;
    const firsts: number[] = [];
    this.similar ??= derive(block, ['employer'], (row) => {
      const own = block.at('employer', row);
      if (!isValue(own)) return BLANK;
      const isSimilar = (other: number): boolean =>
        planLetterOf(other) === planLetterOf(own) && context.settings.of(other) === context.settings.of(own);
      return firsts.find(isSimilar) ?? firsts[firsts.push(own) - 1];
    });
    return this.similar;
  }

  /**
   * Works something out for every row, calling `compute` once for each distinct combination of the values that it
   * reads. It finds out which those are by watching, and starts again whenever a further field turns out to vary.
   */
  perDistinct<Result>(compute: (row: Values<Name>) => Result): Distinct<Result> {
    const { block } = this;
    const varying: Float64Array[] = [];
    let index = 0;
    const read = (column: Column): number | undefined => {
      if (typeof column === 'number') return valueOrNothing(column);
      if (!varying.includes(column)) varying.push(column);
      return valueOrNothing(column[index]);
    };
    const row: Values<Name> = {
      value: (name) => read(block.column(name)),
      similarEmployer: () => read(this.similarEmployers()),
    };
    let [classes, known] = [classify(block, []), 0];
    let results: Result[] = [];
    while (results.length < classes.firstRows.length) {
      index = classes.firstRows[results.length];
      results.push(compute(row));
      if (varying.length === known) continue;
      while (known < varying.length) classes = refine(classes, varying[known++]);
      results = [];
    }
    return { results, ids: idsOf(classes, block.length) };
  }

  /** The values that a field has, without the blank and the unreadable. */
  distinct(name: NumberName<Name>): number[] {
    return distinctValues(this.block, name).filter(isValue);
  }

  /**
   * The indexes of the rows whose amount is above a limit, which is fast. `classes` is from `perDistinct`, and
   * `limitOf` gives the limit for each of its results. With `times`, the limit is multiplied by that field.
   */
  above<Result>(
    name: NumberName<Name>,
    classes: Distinct<Result>,
    limitOf: (result: Result) => number,
    times?: NumberName<Name>,
  ): number[] {
    return rowsAboveLimit(this.block, name, classes.results.map(limitOf), classes.ids, times);
  }

  /** The indexes of the rows that have this value. */
  indexesWith(name: NumberName<Name>, value: number): number[] {
    const column = this.block.column(name);
    if (typeof column === 'number') return column === value ? range(0, this.length) : [];
    const indexes: number[] = [];
    for (let index = 0; index < column.length; index++) if (column[index] === value) indexes.push(index);
    return indexes;
  }

  /** The indexes of the rows whose amount is above zero. */
  positive(name: NumberName<Name>): number[] {
    return rowsAboveLimit(this.block, name, [0], idsOf({ firstRows: [0] }, this.length));
  }

  /** Reports each row in which `find` finds a problem. It is fast for fields with few values, such as codes. */
  reportWhere(find: (row: Values<Name>) => Problem | undefined): void {
    const { results, ids } = this.perDistinct(find);
    if (!results.some(Boolean)) return;
    for (let index = 0; index < this.length; index++) {
      const problem = results[ids[index]];
      if (problem) this.at(index).report(problem);
    }
  }

  private runAround(index: number, second: ColumnName): [from: number, to: number] {
    const members = this.block.cells(MEMBER);
    const others = this.block.column(second);
    let from = index;
    let to = index + 1;
    const cells = typeof others === 'number' ? members : others;
    while (from > 0 && members[from - 1] === members[index] && cells[from - 1] === cells[index]) from--;
    while (to < this.length && members[to] === members[index] && cells[to] === cells[index]) to++;
    return [from, to];
  }

  /** The rows of this row's member. Only for rows that are sorted by member. */
  memberAround(index: number): [from: number, to: number] {
    return this.runAround(index, MEMBER);
  }

  /** The rows of this row's member in its batch. Only for rows that are sorted by member, then by batch. */
  batchOfMemberAround(index: number): [from: number, to: number] {
    return this.runAround(index, BATCH_NUMBER);
  }

  /** Only for rows that are sorted by member. */
  indexesOf(member: number): number[] {
    if (!this.cursor || this.cursor.hasPassed(member)) this.cursor = new MemberCursor(this.block);
    this.cursor.seek(member);
    return this.cursor.rows();
  }

  ofMember(member: number): Row<Name>[] {
    return this.indexesOf(member).map((index) => this.at(index));
  }

  /**
   * Pairs each row with an earlier row of its member that agrees in the named columns, and counts the rows that agree
   * so far. Needs rows sorted by member.
   */
  *repeats(
    names: readonly (NumberName<Name> | typeof BATCH_NUMBER)[],
  ): Generator<[row: Row<Name>, earlier: Row<Name>, count: number]> {
    const { block } = this;
    if (!hasRepeatedMembers(block)) return;

    const order = orderOfRowsWithinMembers(block, names, this.context.spec.codeBook);
    const differ = rowComparer(block, [MEMBER, ...names], () => 1);
    for (let at = 1, count = 1; at < block.length; at++) {
      const earlier = order ? order[at - 1] : at - 1;
      const row = order ? order[at] : at;
      count = differ(earlier, row) === 0 ? count + 1 : 1;
      if (count > 1) yield [this.at(row), this.at(earlier), count];
    }
  }
}
