// A named file may hold its employers in any order, but nearly every one keeps each together. So a run whose output
// can be taken back reads it once on that hope, without waiting for its end, and starts again if an employer returns.

import { Restart, Run, type RunOptions } from '../pipeline/run.js';
import type { Block } from '../records/block.js';
import { runStarts } from '../records/classes.js';
import type { Report } from '../report/report.js';

/** With thousands of employers it may take long for one to return, and that work would be wasted. */
export function looksShuffled(block: Block): boolean {
  return block.length >= 200 && runStarts(block, ['employer']).length > block.length / 2;
}

export function restart(): never {
  throw new Restart();
}

/** `work` may call `restart` when `run.mayRestart` is true. */
export async function performHopefully(
  command: string,
  options: RunOptions,
  work: (run: Run) => Promise<void>,
): Promise<Report> {
  const writing = command !== 'check';
  const first = new Run(command, options, writing);
  try {
    return await first.perform(() => work(first));
  } catch (error) {
    if (!(error instanceof Restart)) throw error;
  }
  const second = new Run(command, options, writing, first);
  return second.perform(() => work(second));
}
