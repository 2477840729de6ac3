import type { Block } from '../../records/block.js';
import { MEMBER } from '../../records/column-names.js';
import type { Field, FieldName } from '../../records/fields.js';
import type { CodeBook } from '../../values/codes.js';
import type { Pair, Place } from './pairs.js';

const valuesOf = (block: Block, name: FieldName): ArrayLike<unknown> => block.texts.get(name) ?? block.cells(name);
const valueAt = ({ block, row }: Place, name: FieldName): unknown =>
  block.texts.get(name)?.[row] ?? block.at(name, row);

/** One side's details of some members, in order, with the row that is next to compare. */
class Side {
  row = 0;
  readonly members: Float64Array;

  constructor(readonly block: Block) {
    this.members = block.cells(MEMBER);
  }

  get member(): number {
    return this.row < this.block.length ? this.members[this.row] : Number.POSITIVE_INFINITY;
  }

  next(): Place {
    return { block: this.block, row: this.row++ };
  }
}

/** The cells of one field on both sides. */
interface Columns<Cells> {
  old: Cells;
  new: Cells;
}

/** Walks the details of both sides in step. */
export class Walk {
  readonly before: Side;
  readonly after: Side;
  /** These leave out the columns that have one and the same value on both sides. */
  private readonly keys: Columns<Float64Array>[];
  private readonly numbers: Columns<Float64Array>[];
  private readonly texts: Columns<ArrayLike<unknown>>[];

  constructor(
    before: Block,
    after: Block,
    keys: readonly FieldName[],
    private readonly compared: readonly Field[],
    private readonly codeBook: CodeBook,
  ) {
    [this.before, this.after] = [new Side(before), new Side(after)];
    const columnsOf = (names: readonly FieldName[]): Columns<Float64Array>[] =>
      names
        .filter((name) => typeof before.column(name) !== 'number' || before.column(name) !== after.column(name))
        .map((name) => ({ old: before.cells(name), new: after.cells(name) }));
    const names = compared.map(({ name }) => name);
    this.keys = columnsOf(keys);
    this.numbers = [...this.keys, ...columnsOf(names)];
    this.texts = names
      .filter((name) => before.texts.has(name) || after.texts.has(name))
      .map((name) => ({ old: valuesOf(before, name), new: valuesOf(after, name) }));
  }

  /** The first member that either side has left, or Infinity. */
  get member(): number {
    return Math.min(this.before.member, this.after.member);
  }

  /** Passes the member's next details for as long as both sides have the same. */
  private skipEqual(member: number): void {
    const { before, after } = this;
    while (before.member === member && after.member === member && this.areEqual(before.row, after.row)) {
      before.row++;
      after.row++;
    }
  }

  private areEqual(oldRow: number, newRow: number): boolean {
    const { numbers, texts } = this;
    for (let index = 0; index < numbers.length; index++)
      if (numbers[index].old[oldRow] !== numbers[index].new[newRow]) return false;
    for (let index = 0; index < texts.length; index++)
      if (texts[index].old[oldRow] !== texts[index].new[newRow]) return false;
    return true;
  }

  private compareKeys(): number {
    const { keys, before, after } = this;
    for (let index = 0; index < keys.length; index++) {
      const first = keys[index].old[before.row];
      const second = keys[index].new[after.row];
      if (first !== second) return this.codeBook.compare(first, second);
    }
    return 0;
  }

  /** The member's next detail that was added, removed or changed. */
  nextPair(member: number): Pair | undefined {
    const { before, after } = this;
    this.skipEqual(member);
    if (before.member !== member && after.member !== member) return undefined;
    const order = before.member - after.member || this.compareKeys();
    if (order < 0) return { old: before.next(), fields: [] };
    if (order > 0) return { new: after.next(), fields: [] };
    const [was, is] = [before.next(), after.next()];
    return { old: was, new: is, fields: this.compared.filter(({ name }) => valueAt(was, name) !== valueAt(is, name)) };
  }
}
