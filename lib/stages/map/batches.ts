import type { Block } from '../../records/block.js';
import { CellsMap } from '../../records/cells-map.js';
import { DERIVED_MARGIN, FAULTY, HEADER, MEMBER, ORIGIN } from '../../records/column-names.js';
import type { FieldName } from '../../records/fields.js';
import { Groups } from '../../storage/sorting/groups.js';
import { BLANK, isValue } from '../../values/cell.js';
import { formatCents } from '../../values/cents.js';
import { formatDate } from '../../values/dates.js';
import { plural } from '../../values/words.js';
import type { Context } from '../context.js';
import type { Problem } from '../reporter.js';

/** Turns the details of a pack of employers from member order into batch order. */
export class Batches {
  private readonly groups: Groups;
  /** For each batch, the headers of the inputs that it came from. */
  private readonly headers = new CellsMap<number[]>();
  private hasDerived = false;
  /** The batches that have an error although none of their rows is marked as faulty. */
  private readonly failed = new Set<string>();
  private readonly reported = new Set<string>();
  private readonly names: readonly FieldName[];

  constructor(private readonly context: Context) {
    this.names = context.spec.layouts.contribution.batchKey;
    this.groups = new Groups(this.names, context.scratch);
  }

  private compare(a: readonly number[], b: readonly number[]): number {
    const index = a.findIndex((value, at) => value !== b[at]);
    return index < 0 ? 0 : this.context.spec.codeBook.compare(a[index], b[index]);
  }

  /**
   * Reports a batch that is in two inputs. It takes the rows before they are combined, which would hide that.
   * `firstRows` has one row for each batch and header.
   */
  checkSources(block: Block, firstRows: readonly number[]): void {
    const { context, names } = this;
    const rows = firstRows.toSorted((a, b) => block.at(HEADER, a) - block.at(HEADER, b) || 0);
    for (const row of rows) {
      const [values, header] = [block.valuesAt(row, names), block.at(HEADER, row)];
      if (header === BLANK || !isValue(values[0]) || !isValue(values[1])) continue;
      const known = this.headers.get(values) ?? this.headers.set(values, []);
      if (known.includes(header) || known.push(header) === 1) continue;
      const message = `The batch of ${formatDate(block.at('payDate', row))} is also in ${context.sources.describe(known[0], block.at(ORIGIN, row))}.`;
      context.findings.atBatch(block, row, { rule: 'batch-repeated', message });
    }
  }

  fail(keys: Iterable<string>): void {
    for (const key of keys) this.failed.add(key);
  }

  /** Reports a problem of a row's batch, once for each batch. */
  readonly reportOnce = (block: Block, row: number, problem: Problem): void => {
    const key = block.valuesAt(row, this.names).join();
    if (this.reported.has(`${problem.rule} ${key}`)) return;
    this.reported.add(`${problem.rule} ${key}`);
    if (this.context.findings.atBatch(block, row, problem)) this.failed.add(key);
  };

  add(details: Block): void {
    this.hasDerived ||= details.has(DERIVED_MARGIN);
    this.groups.add(details.without([HEADER, MEMBER]));
  }

  /** A block may hold several batches. The employers come in the given order. */
  *inOrder(employers: readonly number[] = []): Generator<Block> {
    const places = new Map(employers.map((employer, place) => [employer, place]));
    const placeOf = ([employer]: number[]): number => places.get(employer) ?? 0;
    const batches = this.groups.list().map(({ values }) => values);
    batches.sort((a, b) => (a[0] === b[0] ? this.compare(a, b) : placeOf(a) - placeOf(b)));
    // To mark a whole batch as faulty, its blocks must hold no other batch.
    const goOneByOne = this.hasDerived || this.failed.size > 0;
    for (const some of goOneByOne ? batches.map((values) => [values]) : [batches]) {
      const isFaulty =
        goOneByOne && ((this.hasDerived && this.announceDerived(some[0])) || this.failed.has(some[0].join()));
      for (const block of this.groups.rowsOfEach(some)) {
        if (isFaulty) block.set(FAULTY, 1);
        block.passed.mapper = true;
        yield block;
      }
    }
    this.groups.clear();
    for (const each of [this.headers, this.failed, this.reported]) each.clear();
    this.hasDerived = false;
  }

  /** Returns whether the batch has estimated wages and that is an error. */
  private announceDerived(batch: number[]): boolean {
    let derived: { block: Block; row: number; count: number; margin: number } | undefined;
    for (const block of this.groups.rowsOf(batch)) {
      const margins = block.cells(DERIVED_MARGIN);
      for (let row = 0; row < block.length; row++) {
        if (margins[row] === BLANK) continue;
        derived ??= { block, row, count: 0, margin: 0 };
        derived.count++;
        derived.margin = Math.max(derived.margin, margins[row]);
      }
    }
    if (!derived) return false;
    const message =
      `The wages of ${plural(derived.count, 'detail')} are estimated from the contribution. Each may be off by ${formatCents(derived.margin)} from rounding, ` +
      'and by any pay that bore no contribution or another rate.';
    const { block, row } = derived;
    return this.context.findings.atBatch(block.without([]), row, { rule: 'wages-derived', message, field: 'wages' });
  }
}
