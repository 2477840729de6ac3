import type { Block, Column } from '../../../records/block.js';
import type { NumberStyle } from '../../../values/cents.js';
import type { LatestRow } from './row-kinds.js';

/** What the cells of a column that gives no field show. */
export interface ColumnEvidence {
  title: string;
  /** For each of its suspicions. */
  shown: Column[];
  /** The rows in which a formula without a result hides a value that may matter. */
  formulaRows: number[];
}

/**
 * Some lines of a table as they read without the lines before them, which is most of the work and can be done on any
 * thread. Only ordinary rows of members get a scan: lines with a total, a bad cell or an open quote are read in order.
 */
export interface Scan {
  block: Block;
  evidence: ColumnEvidence[];
  firstRowText: string;
  lastRow: LatestRow;
  /** What reading these cells, and perhaps others of the table, has shown. */
  numberStyle: NumberStyle;
  roundedFields: string[];
  longCodes: string[];
}
