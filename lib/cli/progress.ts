import { isatty } from 'node:tty';
import type { Progress } from '../pipeline/options.js';
import { withThousands } from '../values/cents.js';
import { say } from './terminal.js';
import { tuneForProgress } from './tuning.js';

const QUIET_MS = 1000;
const REDRAW_MS = 200;
const CLEAR_LINE = '\r\x1b[K';

export function describeProgress({ phase, done, total }: Progress, seconds: number): string {
  const amount = (count: number): string =>
    phase === 'reading' ? `${(count / 1e6).toFixed(0)} MB` : `${withThousands(Math.round(count))} records`;
  const rate = done / Math.max(seconds, 0.001);
  const left = total && done > 0 ? `, ${Math.ceil(Math.max(0, total - done) / rate)} s left` : '';
  const share = total ? ` (${Math.min(100, Math.floor((100 * done) / total))}%)` : '';
  return `${phase === 'reading' ? 'Reading' : 'Processing'}: ${amount(done)}${share}, ${amount(rate)}/s${left}`;
}

/** Runs work that reports progress, which shows on one line of a terminal once the run has proved long. */
export async function withProgress<T>(
  isWanted: boolean,
  work: (onProgress: (progress: Progress) => void) => Promise<T>,
): Promise<T> {
  if (!isWanted || process.env.TERM === 'dumb' || !isatty(2)) return work(tuneForProgress);
  let current = { phase: 'reading', since: Date.now() };
  let nextDraw = Date.now() + QUIET_MS;
  let hasDrawn = false;
  try {
    return await work((progress) => {
      tuneForProgress(progress);
      const now = Date.now();
      if (progress.phase !== current.phase) current = { phase: progress.phase, since: now };
      if (now < nextDraw || now - current.since < REDRAW_MS) return;
      [nextDraw, hasDrawn] = [now + REDRAW_MS, true];
      const text = describeProgress(progress, (now - current.since) / 1000);
      say(CLEAR_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
    });
  } finally {
    if (hasDrawn) say(CLEAR_LINE);
  }
}
