// What passes between the main thread and a worker. Rows and output bytes lie in shared memory or in temporary files,
// so only their places are copied.

import type { Finding, Severity } from '../../findings/finding.js';
import type { Coverage } from '../../records/coverage.js';
import type { FileKind } from '../../records/fields.js';
import type { Money } from '../../records/money.js';
import type { Source } from '../../records/sources.js';
import type { BatchSums, BlockSums } from '../../report/batch-sums.js';
import type { SettingsOptions } from '../../settings/config/settings.js';
import type { Faults } from '../../stages/context.js';
import type { TableToScan } from '../../stages/decode/decoder.js';
import type { Piece } from '../../stages/encode/encoder.js';
import type { ScratchOptions } from '../../storage/temp-file.js';
import type { SentRows, SentScan } from './sent-rows.js';

export interface Setup {
  settings: SettingsOptions;
  scratch: ScratchOptions;
  /** The kind of file to write. Without one, the worker only checks. */
  writes?: FileKind;
  separatesBatches: boolean;
  /** How many findings of each rule the report keeps; undefined if a listener may want to hear them all. */
  keptPerRule?: number;
}

export type NumberedSource = [id: number, source: Source];

/** All the rows of one pack of employers. */
export interface Task extends Partial<Record<'input' | 'payroll' | 'enrollment' | 'history', SentRows>> {
  employers: readonly number[];
  /** Whether its details are checked against enrollments, of which it may have none. */
  hasEnrollment: boolean;
  /** What had gone wrong before it. */
  faults: Faults;
  /** The inputs that only this task is sent. */
  sources: NumberedSource[];
}

export interface Packet {
  tasks: Task[];
  /** The sources and the long codes that this worker has not been sent yet. It keeps them for later packets. */
  sources: NumberedSource[];
  longCodes: string[];
}

/** Some lines of a large table. The table is described with the first lines that a worker gets of it. */
export interface ScanRequest {
  table?: TableToScan;
  text: string;
  lineCount: number;
}

export interface ScanAnswer {
  isLast: true;
  slot: number;
  scan?: SentScan;
}

/** A worker answers a packet in parts, so that it never holds much of a large employer's output or findings. */
export interface Outcome {
  isLast: boolean;
  /** The slot of the worker's output memory that this part holds until it is released. */
  slot: number;
  /** By the stage that found them. */
  findings: Record<'map' | 'check', Finding[]>;
  /** By rule, how many findings are not sent because no report would list them. */
  unsent: Record<Severity, Map<string, number>>;
  firstError?: Finding;
  pieces: Piece[];
  sums: BlockSums[];
  moneyIn: Money;
  members: number;
  /** For the progress display: about how many of the packet's rows this part completes. */
  rowsDone: number;
  coverage: Coverage;
}

/** A part of a worker's work. The checker and the encoder each take their share as it passes. */
export class WorkerResult {
  constructor(
    readonly outcome: Outcome,
    readonly batches: readonly BatchSums[],
    /** Frees the memory that holds its bytes. */
    readonly release: () => void,
  ) {}
}
