// A named file may hold its employers in any order, but nearly every one keeps each together. So a command whose
// output can be taken back first assumes that, which spares it a sort, and starts again if an employer comes back.
import type { Finding } from '../findings/finding.js';
import type { Envelope } from '../pipeline/envelope.js';
import type { Stage } from '../pipeline/stage.js';
import type { StageOptions } from '../pipeline/stage-options.js';
import { decodeRecords } from '../pipeline/transforms/decode-records.js';
import type { Report } from '../report/report.js';
import type { InputFile } from '../storage/inputs.js';
import { HeldFindings } from './held-findings.js';
import { Job, type JobOptions, Restart } from './job.js';

export interface Attempt {
  job: Job;
  /** Whether the inputs could be read again, and no custom rule would see a record twice. Ask after `job.open`. */
  mayRestart(): boolean;
  /** Sends the files through the splitter, the decoder and `later`. With `wiring.restart`, that may end the attempt. */
  runStages(
    files: readonly InputFile[],
    later: ((options: StageOptions) => Stage)[],
    options: StageOptions,
    onEnvelope?: (envelope: Envelope) => Promise<void>,
  ): Promise<void>;
}

export function restart(): never {
  throw new Restart();
}

/**
 * Performs a command in at most two attempts. `onFinding` hears each finding once: those of reading at once, since
 * both attempts find the same, and the others when the attempt can no longer end.
 */
export async function tryUnsortedFirst(
  command: 'convert' | 'enroll' | 'check' | 'show',
  options: JobOptions,
  work: (attempt: Attempt) => Promise<void>,
): Promise<Report> {
  const { onFinding, rules } = options;
  let heardFromReading = 0;

  function attempt(job: Job, isFirst: boolean): Promise<Report> {
    let read = 0;
    const onReadingFinding = (finding: Finding): void => {
      if (++read <= heardFromReading) return;
      heardFromReading = read;
      onFinding?.(finding);
    };
    const runStages: Attempt['runStages'] = async (files, later, stageOptions, onEnvelope) => {
      const held = stageOptions.wiring?.restart && new HeldFindings(job.context.scratch);
      const listener = onFinding && held ? (finding: Finding) => held.add(finding) : onFinding;
      const stages = [decodeRecords(), ...later.map((stage) => stage({ onFinding: listener }))];
      const ofReading = { ...stageOptions, onFinding: onFinding && onReadingFinding };
      for await (const envelope of job.runStages(files, stages, ofReading)) await onEnvelope?.(envelope);
      for (const findings of held?.groups() ?? []) {
        for (const finding of findings) onFinding?.(finding);
        await job.pacer.pause();
      }
    };
    const mayRestart = (): boolean => isFirst && job.run.bytesRead.total !== undefined && !rules?.length;
    return job.perform(() => work({ job, mayRestart, runStages }));
  }

  const first = new Job(command, options);
  try {
    return await attempt(first, true);
  } catch (error) {
    if (!(error instanceof Restart)) throw error;
  }
  return attempt(new Job(command, options, first.context.settings), false);
}
