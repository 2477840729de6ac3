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

/** Tells of the rows that are still to do when the reading has ended. */
export class RowProgress {
  private unfinished = 0;
  private total = 0;
  private done = 0;

  constructor(private readonly options: ReportOptions) {}

  noteStarted(rows: number): void {
    this.unfinished += rows;
  }

  /** `waiting` are the rows that have not been started. */
  startReporting(waiting: number): void {
    [this.total, this.done] = [Math.round(this.unfinished) + waiting, 0];
  }

  readonly noteDone = (rows: number): void => {
    this.unfinished -= rows;
    this.done += rows;
    reportProcessing(this.options, Math.min(this.total, Math.round(this.done)), this.total);
  };
}
