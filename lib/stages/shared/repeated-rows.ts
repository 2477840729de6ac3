import type { Block } from '../../records/block.js';
import { CellsMap } from '../../records/cells-map.js';
import { classify } from '../../records/classes.js';
import {
  COPY_OF,
  type ColumnName,
  EMPLOYEE_ID,
  HAS_COPY,
  MEMBER,
  ORIGIN,
  PAYROLL_ORIGIN,
  REGISTER_ROW,
} from '../../records/column-names.js';
import { sourceIdOf } from '../../records/sources.js';
import { Sorter } from '../../storage/sorting/sorter.js';
import { BLANK } from '../../values/cell.js';
import type { Context } from '../context.js';

const WHOLE_FIX =
  'Delete the second copy of the rows, or export the file again. If they are all real payments, add to the configuration: rules: { row-repeated: warning }';

/**
 * Reports the rows that `markCopies` has marked in a pack of employers. A copy is an error if its whole batch or input
 * is repeated. That is known only at the end, so the copies wait until then.
 */
export class RepeatedRows {
  private readonly copies: Sorter;
  /** The batches that have a row without a copy. */
  private readonly withSingleRow = new CellsMap<boolean>();
  /** For each batch with copies, the member that has them, or NaN if several do. */
  private readonly memberWithCopies = new Map<string, number>();
  /** By employer and source, the payroll exports that have a row which no earlier input has. */
  private readonly withOwnRow = new CellsMap<boolean>();

  constructor(
    private readonly context: Context,
    private readonly batchKey: readonly ColumnName[],
  ) {
    this.copies = new Sorter(ORIGIN, context.scratch);
  }

  /** Takes rows that know their batch, sorted by member. `firstRows` has a row of each batch among them. */
  note(block: Block, firstRows: readonly number[]): void {
    const noteSingle = (row: number): boolean => this.withSingleRow.set(block.valuesAt(row, this.batchKey), true);
    if (this.context.sources.payrolls.length > 1) this.notePayrolls(block);
    if (!block.has(HAS_COPY)) {
      for (const row of firstRows) noteSingle(row);
      return;
    }
    for (const row of classify(block, [HAS_COPY, ...this.batchKey]).firstRows)
      if (block.at(HAS_COPY, row) !== 1) noteSingle(row);
    const copies = block.filter((row) => block.at(COPY_OF, row) !== BLANK);
    for (let row = 0; row < copies.length; row++) {
      const [key, member] = [copies.valuesAt(row, this.batchKey).join(), copies.at(MEMBER, row)];
      const isAlone = (this.memberWithCopies.get(key) ?? member) === member;
      this.memberWithCopies.set(key, isAlone ? member : Number.NaN);
    }
    this.copies.add(
      copies.only([ORIGIN, PAYROLL_ORIGIN, COPY_OF, EMPLOYEE_ID, REGISTER_ROW, 'ssn', 'pid', ...this.batchKey]),
    );
  }

  private notePayrolls(block: Block): void {
    const [origins, originals] = [block.cells(PAYROLL_ORIGIN), block.cells(COPY_OF)];
    const employers = block.cells('employer');
    for (let row = 0, noted = -1; row < block.length; row++) {
      const source = sourceIdOf(origins[row]);
      if (originals[row] !== BLANK && sourceIdOf(originals[row]) !== source) continue;
      if (noted >= 0 && employers[noted] === employers[row] && sourceIdOf(origins[noted]) === source) continue;
      this.withOwnRow.set([employers[row], source], true);
      noted = row;
    }
  }

  /** Returns the keys of the batches in which a copy is an error. */
  end(): string[] {
    const failed = new Set<string>();
    for (const block of this.copies.length > 0 ? this.copies.all() : []) {
      for (let row = 0; row < block.length; row++) {
        const key = block.valuesAt(row, this.batchKey).join();
        if (this.report(block, row, key)) failed.add(key);
      }
    }
    for (const each of [this.copies, this.withSingleRow, this.memberWithCopies, this.withOwnRow]) each.clear();
    return [...failed];
  }

  private report(block: Block, row: number, batch: string): boolean {
    const { sources, findings } = this.context;
    const original = block.at(COPY_OF, row);
    const origin = block.at(sources.at(original)?.isPayroll ? PAYROLL_ORIGIN : ORIGIN, row);
    const isInputCopy =
      sourceIdOf(original) !== sourceIdOf(origin) &&
      !this.withOwnRow.get([block.at('employer', row), sourceIdOf(origin)]);
    const isBatchCopy =
      !this.withSingleRow.get(block.valuesAt(row, this.batchKey)) && Number.isNaN(this.memberWithCopies.get(batch));
    const message = `The row equals ${sources.describe(original, origin)} in every cell, so its pay would count twice.`;
    if (isInputCopy) {
      const fix = 'One of the two files is a copy. Take it out of the command, or out of the folder.';
      return findings.atRow(block, row, { rule: 'row-repeated', severity: 'error', message, fix, origin });
    }
    const ofBatch = {
      severity: 'error',
      message: `${message} Every row of the batch is repeated.`,
      fix: WHOLE_FIX,
    } as const;
    return findings.atRow(block, row, { rule: 'row-repeated', message, origin, ...(isBatchCopy && ofBatch) });
  }
}
