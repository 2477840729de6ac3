import type { Finding } from '../findings/finding.js';
import type { SettingsOptions } from '../settings/config/settings.js';
import type { CustomRule } from '../stages/check/custom-rules.js';
import type { SplitOptions } from '../stages/split/unpack.js';
import type { InputSource } from '../storage/inputs.js';
import type { ScratchOptions } from '../storage/temp-file.js';

export type Inputs = InputSource | readonly InputSource[];

/** What every stage and every command's function takes. */
export interface CommonOptions extends SettingsOptions, SplitOptions, ScratchOptions {
  /** Hears every finding, also those that a report leaves out. */
  onFinding?: (finding: Finding) => void;
  /** Stops the work and removes its temporary files. */
  signal?: AbortSignal;
}

export interface RuleOptions extends CommonOptions {
  /** Enrollment files, earliest first; by default those of the configuration. */
  enrollment?: Inputs;
  /** Contribution files already sent; by default those of the configuration. */
  history?: Inputs;
  /** The titles of further columns that your stages and rules are to see, as `source.columns` of each record. */
  keepColumns?: readonly string[];
  /** Rules of your own, checked with the built-in ones. */
  rules?: readonly CustomRule[];
}

export interface MapOptions extends RuleOptions {
  /** Payroll exports that supply what CRA lacks. */
  payroll?: Inputs;
  /** Staff lists that supply what the rows lack; by default those of the configuration. */
  staff?: Inputs;
  /** Let an employer come back in a stream, at the cost of writing nothing until the stream ends. */
  regroup?: boolean;
}

export interface Progress {
  phase: 'reading' | 'processing';
  /** Bytes while reading, then records. */
  done: number;
  /** Unknown while reading a stream. */
  total?: number;
}

export interface ReportOptions {
  /** The path of a `.json`, `.csv` or `.html` report, which is written even when the run fails. */
  report?: string;
  /** How many findings of each rule the report keeps; by default 1,000. */
  maxFindings?: number;
  /** Called many times a second. */
  onProgress?: (progress: Progress) => void;
}

export interface ThreadOptions {
  /** The number of threads; by default chosen from the input's size. The bytes and the report are the same for any number. */
  jobs?: number;
}
