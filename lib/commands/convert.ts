import { FileForEachBatch, OneFile } from '../pipeline/ess-output.js';
import type { Inputs, MapOptions, ReportOptions, ThreadOptions } from '../pipeline/options.js';
import type { Stage } from '../pipeline/stage.js';
import { purposeOf, type StageOptions } from '../pipeline/stage-options.js';
import { checkRules } from '../pipeline/transforms/check-rules.js';
import { encodeEss } from '../pipeline/transforms/encode-ess.js';
import { keepChanges } from '../pipeline/transforms/keep-changes.js';
import { mapCra } from '../pipeline/transforms/map-cra.js';
import type { Report } from '../report/report.js';
import { type AnyInputs, withRowsAsOne } from '../storage/inputs.js';
import { type Output, StagedFolder } from '../storage/outputs/outputs.js';
import type { OutputTarget } from '../storage/outputs/sink.js';
import type { Job } from './job.js';
import { type Attempt, restart, tryUnsortedFirst } from './optimistic.js';
import { refuseTwoOutputs } from './options.js';
import { Rejects } from './rejects.js';

export interface ConvertOptions extends MapOptions, ReportOptions, ThreadOptions {
  /** Without this or `outDir`, the run only checks. */
  output?: OutputTarget;
  /** A folder that gets one file for each batch. */
  outDir?: string;
  /** Write the clean batches even if others have errors. */
  keepGoing?: boolean;
  /** A file for the input lines of the batches with errors, or a folder, which gets a file for each input. */
  rejects?: string;
}

export type EnrollOptions = Omit<
  ConvertOptions,
  'payroll' | 'staff' | 'history' | 'payDate' | 'period' | 'deriveWages'
> & {
  /** The Enrollment files already sent, earliest first. Only the records that are new or differ are then written. */
  changesSince?: Inputs;
};

function openTarget({ outputs }: Job, { output, outDir }: ConvertOptions): Output {
  refuseTwoOutputs({ output, outDir });
  return outDir === undefined ? outputs.open(output) : outputs.openFolder(outDir);
}

async function writeEss(
  attempt: Attempt,
  inputs: AnyInputs,
  options: ConvertOptions,
  filters: ((options: StageOptions) => Stage)[] = [],
): Promise<void> {
  const { job, mayRestart, runStages } = attempt;
  const [files] = job.open(withRowsAsOne(inputs));
  const target = openTarget(job, options);
  const output = target instanceof StagedFolder ? new FileForEachBatch(target) : new OneFile(target);
  const rejects = options.rejects === undefined ? undefined : new Rejects(job, options.rejects);
  const assumesGrouped = mayRestart() && output.isStaged && !options.keepGoing && !rejects && !options.regroup;
  // A pipe's output starts before its input ends. Rows have no need of that, and may come in any order.
  const isOnePipe = files.length === 1 && files[0].size === undefined && !(await files[0].streamed?.holdsRows());
  const purpose = { ...purposeOf(job.options), keepsLines: rejects !== undefined };
  await runStages(files, [mapCra, checkRules, ...filters, encodeEss], {
    regroup: options.regroup || !(isOnePipe || assumesGrouped),
    wiring: { purpose, output, rejects, restart: assumesGrouped ? restart : undefined },
  });
  if (output.isFinished) job.keepResult(target);
  await rejects?.write();
  await job.pacer.yieldNow();
}

// A program may use `typeof convert` for functions that take only `Inputs`, such as `check`. So rows come in by a
// signature of their own. The compiler accepts such functions only while both signatures have the same type parameter.

/** Converts CRA files, payroll tables, rows or ESS files to a Contribution file. Faults in the data are in the report. */
export function convert<Given extends AnyInputs>(inputs: Given, options?: ConvertOptions): Promise<Report>;
export function convert<_Given extends AnyInputs>(inputs: Inputs, options?: ConvertOptions): Promise<Report>;
export function convert(inputs: AnyInputs, options: ConvertOptions = {}): Promise<Report> {
  return tryUnsortedFirst('convert', options, (attempt) => writeEss(attempt, inputs, options));
}

/** Converts staff lists to an Enrollment file. Faults in the data are in the report. */
export function enroll<Given extends AnyInputs>(inputs: Given, options?: EnrollOptions): Promise<Report>;
export function enroll<_Given extends AnyInputs>(inputs: Inputs, options?: EnrollOptions): Promise<Report>;
export function enroll(inputs: AnyInputs, options: EnrollOptions = {}): Promise<Report> {
  const filters = options.changesSince === undefined ? [] : [keepChanges];
  return tryUnsortedFirst('enroll', options, (attempt) => writeEss(attempt, inputs, options, filters));
}
