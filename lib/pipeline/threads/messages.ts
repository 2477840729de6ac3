// What passes between the main thread and a worker. Cells and output bytes lie in shared memory, so only their places are copied.

import type { Finding, Severity } from '../../findings/finding.js';
import { Block, joinBlocks } from '../../records/block.js';
import type { Coverage } from '../../records/coverage.js';
import type { FileKind } from '../../records/fields.js';
import type { Money } from '../../records/money.js';
import type { Source } from '../../records/sources.js';
import type { BatchSums } from '../../report/tally.js';
import type { SettingsOptions } from '../../settings/config/settings.js';
import type { Faults } from '../../stages/context.js';
import type { Piece } from '../../stages/encode/encoder.js';
import type { ScratchOptions } from '../../storage/temp-file.js';

export interface Setup {
  settings: SettingsOptions;
  scratch: ScratchOptions;
  /** The kind of file to write. Without one, the worker only checks. */
  writes?: FileKind;
  /** How many findings of each rule the report keeps; undefined if a listener may want to hear them all. */
  keptPerRule?: number;
}

/** A block without its methods, which a message cannot carry. */
type PackedRows = Pick<Block, 'kind' | 'length' | 'columns' | 'texts'>;

/** One employer, whole. */
export interface Task extends Partial<Record<'input' | 'payroll' | 'enrollment' | 'history', PackedRows>> {
  employer: number;
  /** Whether its details are checked against enrollments, of which it may have none. */
  hasEnrollment: boolean;
  /** What had gone wrong before it. */
  faults: Faults;
  /** How many of the run's source updates had been made when its rows were complete. */
  updateCount: number;
}

export interface Packet {
  tasks: Task[];

  output: SharedArrayBuffer;
  /** Those that this worker has not had. */
  sourceUpdates: [id: number, source: Source][];
  longCodes: string[];
}

export interface Outcome {
  /** By the stage that found them. */
  findings: Record<'map' | 'check', Finding[]>;
  /** By rule, how many findings are not sent because no report would list them. */
  unsent: Record<Severity, Map<string, number>>;
  firstError?: Finding;
  pieces: Piece[];
  batches: BatchSums[];
  moneyIn: Money;
  members: number;
  coverage: Coverage;
}

/** The work of a worker on some employers. The checker and the encoder each take their part as it passes. */
export class WorkerResult {
  constructor(
    readonly outcome: Outcome,
    /** Frees the shared memory that holds its bytes. */
    readonly release: () => void,
  ) {}
}

/** Copies the rows into the arena in use. */
export function pack(blocks: Iterable<Block>): PackedRows | undefined {
  const parts = [...blocks];
  if (parts.length === 0) return undefined;
  const { kind, length, columns, texts } = joinBlocks(parts);
  return { kind, length, columns, texts };
}

export function unpack(rows: PackedRows | undefined): Block[] {
  return rows ? [new Block(rows.kind, rows.length, rows.columns, rows.texts)] : [];
}
