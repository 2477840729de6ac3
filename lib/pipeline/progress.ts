import type { Checker } from '../stages/check/checker.js';
import type { EmployerEnd } from '../stages/employer-end.js';
import { Pause } from '../stages/step.js';
import type { ReportOptions } from './options.js';

/** Shorter phases would only make the progress line flicker. */
const LONG_PHASE_ROWS = 200_000;

/** Tells of the records done in a phase that follows the reading. */
export function reportProcessing({ onProgress }: ReportOptions, done: number, total: number): void {
  if (total >= LONG_PHASE_ROWS) onProgress?.({ phase: 'processing', done, total });
}

/** The checker's last step, with its progress reported. */
export function* checkWaitingMembers(checker: Checker, options: ReportOptions): Generator<EmployerEnd | Pause> {
  const total = checker.waiting;
  let done = 0;
  for (const item of checker.end()) {
    if (item instanceof Pause) {
      done += item.length;
      reportProcessing(options, done, total);
    }
    yield item;
  }
}
