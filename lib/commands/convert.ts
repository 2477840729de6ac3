import { EmployerQueue } from '../pipeline/employer-queue.js';
import type { Inputs, MapOptions, ReportOptions, ThreadOptions } from '../pipeline/options.js';
import type { Run } from '../pipeline/run.js';
import type { FileKind } from '../records/fields.js';
import type { Report } from '../report/report.js';
import { Gate } from '../stages/check/clean-batch-filter.js';
import { Gatherer } from '../stages/map/gatherer.js';
import { batchFieldNames, type Money } from '../stages/shared/batch-keys.js';
import type { References } from '../stages/shared/references.js';
import { type EssOutput, FileForEachBatch, OneFile, StagedFolder } from '../storage/ess-output.js';
import type { OutputTarget } from '../storage/sinks.js';
import { dollars } from '../values/cents.js';
import { UsageError } from '../values/errors.js';
import { Rejects } from './rejects.js';
import { looksShuffled, performHopefully, restart } from './unsorted-first.js';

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

export type EnrollOptions = Omit<ConvertOptions, 'payroll' | 'history' | 'payDate' | 'period' | 'deriveWages'>;

function openOutput(run: Run, { output, outDir }: ConvertOptions): EssOutput {
  if (output !== undefined && outDir !== undefined)
    throw new UsageError('Give an output file or an output folder, not both.');
  return outDir === undefined
    ? new OneFile(run.sink(output))
    : new FileForEachBatch(run.own(new StagedFolder(outDir, run.claims)));
}

/** The last guard of the promise that no cent is lost. The IRS split moves wages between two fields. */
function checkBalance(run: Run, moneyIn: Money): void {
  const sumOf = (money: Money, name: string): bigint =>
    (money[name] ?? 0n) + (name === 'wages' ? (money.excessWages ?? 0n) : 0n);
  for (const name of Object.keys({ ...moneyIn, ...run.tally.money }).filter((each) => each !== 'excessWages')) {
    const [read, written] = [sumOf(moneyIn, name), sumOf(run.tally.money, name)];
    if (read !== written)
      run.context.reportLine(
        'money-unbalanced',
        undefined,
        0,
        `${dollars(read)} of ${name} came in, but ${dollars(written)} would go out.`,
        { field: name },
      );
  }
}

async function writeEss(run: Run, kind: FileKind, inputs: Inputs, options: ConvertOptions): Promise<void> {
  const { context, scratch, reader, tally } = run;
  const { keepGoing, rules } = options;
  const [files] = run.open(inputs);
  const names = batchFieldNames(context.spec.layouts[kind]);
  const output = openOutput(run, options);
  const rejects = options.rejects === undefined ? undefined : new Rejects(run, options.rejects, names);
  const gate = keepGoing || rejects ? new Gate(context, scratch, names, rejects) : undefined;

  // The queue comes first, so that its workers start while these files are read.
  const references: References = {};
  const queue = new EmployerQueue(run, output, { kind, references, rules, gate, keepGoing });
  Object.assign(references, await reader.references(run.side));
  if (gate) gate.isShut = context.firstError !== undefined;
  const payroll = await reader.payroll(
    run.side,
    rejects !== undefined,
    files.map(({ name }) => name),
  );
  const isRegrouped = options.regroup || files.length > 1 || files[0].size !== undefined;
  const isHopeful = run.mayRestart && output.isStaged && !gate && !options.regroup;
  const gatherer = new Gatherer(context, scratch, {
    regroup: isRegrouped && !isHopeful,
    onReturn: isHopeful ? restart : undefined,
    waits: gate !== undefined,
    payroll,
    enrollment: references.enrollment,
  });
  for await (const block of reader.rows(files, {
    kind,
    tracksBatches: gate !== undefined,
    keepsRaw: rejects !== undefined,
  })) {
    if (isHopeful && looksShuffled(block)) restart();
    for (const employer of gatherer.push(block)) await queue.add(employer);
  }
  for (const _ of gatherer.settle()) await run.pacer.pause();
  const total = gatherer.waiting;
  let done = 0;
  for (const employer of gatherer.end()) {
    await queue.add(employer, done, total);
    done += employer.weight;
  }
  await queue.end();

  if (kind === 'contribution') run.moneyIn = queue.moneyIn;
  const wasClean = !context.firstError;
  if (wasClean) checkBalance(run, queue.moneyIn);
  rejects?.write();
  await run.pacer.yieldNow();
  if (tally.batches > 0 && (!context.firstError || (keepGoing && !wasClean))) {
    await output.finish();
    output.commit();
    run.written = true;
  }
  rejects?.commit();
}

/** Converts CRA files, payroll tables or ESS files to a Contribution file. Faults in the data are in the report. */
export function convert(inputs: Inputs, options: ConvertOptions = {}): Promise<Report> {
  return performHopefully('convert', options, (run) => writeEss(run, 'contribution', inputs, options));
}

/** Converts staff tables to an Enrollment file. Faults in the data are in the report. */
export function enroll(inputs: Inputs, options: EnrollOptions = {}): Promise<Report> {
  return performHopefully('enroll', options, (run) => writeEss(run, 'enrollment', inputs, options));
}
