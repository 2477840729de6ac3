import { type Block, FAULTY, HEADER, MEMBER, ORIGIN } from '../../records/block.js';
import { classify, derive } from '../../records/classes.js';
import { fillBlanks } from '../../records/columns.js';
import { lineOf } from '../../records/sources.js';
import { Groups } from '../../storage/sorting/groups.js';
import type { Scratch } from '../../storage/temp-file.js';
import { BLANK, isValue } from '../../values/cell.js';
import { formatCents } from '../../values/cents.js';
import { formatDate } from '../../values/dates.js';
import { plural } from '../../values/words.js';
import type { Context } from '../context.js';
import { batchValues, compareBatches } from '../shared/batch-keys.js';
import { DERIVED_MARGIN } from './wages.js';

/** Marks the rows of inputs that could not be read whole, so that no batch made from them counts as clean. */
export function markSpoiled(context: Context, block: Block): void {
  const hasLostPayroll = context.sources.payrolls.some(({ isCutShort }) => isCutShort);
  const isSpoiled = (header: number): boolean => {
    const source = context.sources.at(header);
    return hasLostPayroll || source?.isCutShort || source?.spoiled?.has(lineOf(header)) || false;
  };
  fillBlanks(
    block,
    FAULTY,
    derive(block, [HEADER], (row) => (isSpoiled(block.at(HEADER, row)) ? 1 : BLANK)),
  );
}

/** Turns one employer's details from member order into batch order. */
export class Batches {
  private readonly groups: Groups;
  /** For each batch, the headers of the inputs that it came from. */
  private readonly headers = new Map<string, number[]>();
  private hasDerived = false;

  constructor(
    private readonly context: Context,
    scratch: Scratch,
    private readonly names: readonly string[],
  ) {
    this.groups = new Groups(names, scratch);
  }

  /** Looks at rows before they are combined, which would hide that they came from two inputs. */
  checkSources(block: Block): void {
    const { context, names } = this;
    markSpoiled(context, block);
    const rows = classify(block, [...names, HEADER]).firstRows.toSorted(
      (a, b) => block.at(HEADER, a) - block.at(HEADER, b) || 0,
    );
    for (const row of rows) {
      const [values, header] = [batchValues(block, row, names), block.at(HEADER, row)];
      if (header === BLANK || !values.slice(0, 2).every(isValue)) continue;
      const known = this.headers.get(values.join()) ?? [];
      if (known.includes(header)) continue;
      this.headers.set(values.join(), [...known, header]);
      if (known.length === 0) continue;
      const message = `The batch of ${formatDate(block.at('payDate', row))} is also in ${context.describe(known[0], block.at(ORIGIN, row))}.`;
      context.reportBatch('batch-repeated', block, row, message);
    }
  }

  add(details: Block): void {
    this.hasDerived ||= details.has(DERIVED_MARGIN);
    this.groups.add(details.without([HEADER, MEMBER]));
  }

  *inOrder(): Generator<Block> {
    for (const { values } of this.groups.list().sort((a, b) => compareBatches(a.values, b.values))) {
      const isFaulty = this.hasDerived && this.announceDerived(values);
      for (const block of this.groups.rowsOf(values)) {
        if (isFaulty) block.set(FAULTY, 1);
        yield block;
      }
    }
    this.groups.clear();
    this.headers.clear();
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
    this.context.reportBatch('wages-derived', derived.block.without([]), derived.row, message, 'wages');
    return this.context.severityOf('wages-derived', batch[0]) === 'error';
  }
}
