// Ten states against one. DuckDB would need many GB for ten, so the outputs are compared with the generator's sums.
import { type Measurement, median, printTable, time, timeAndPeak, verdictOf } from './measure.js';
import type { BenchOptions } from './options.js';
import { CONVERT_STATE, HAS_STATE_SUMS } from './state.js';
import { stateWorkspace } from './state-inputs.js';

const STATES = 10;
const DEFAULT_RUNS = 3;
const MOST_TIME_GROWTH = 12;
const MOST_MEBIBYTES = 256;
const MOST_PEAK_GROWTH = 1.25;

/** Returns whether every target holds. */
export function benchScale(options: BenchOptions): boolean {
  const sizes = [options.members, STATES * options.members].map((members) => ({
    workspace: stateWorkspace(options, members),
    runs: [] as Measurement[],
  }));
  for (const { workspace } of sizes) workspace.prepare(CONVERT_STATE, HAS_STATE_SUMS);
  for (let run = 0; run < (options.runs ?? DEFAULT_RUNS); run++) {
    for (const { workspace, runs } of sizes) {
      workspace.prepare();
      const result = timeAndPeak(CONVERT_STATE);
      // These runs are long, so the one whose output is checked counts too.
      if (run === 0) time(HAS_STATE_SUMS, 0, { keepsOutput: true });
      runs.push(result);
    }
  }
  for (const { workspace } of sizes) workspace.keepOnlyFor();
  const [one, ten] = sizes.map(({ runs }) => ({
    seconds: median(runs.map(({ seconds }) => seconds)),
    mebibytes: median(runs.map(({ mebibytes }) => mebibytes)),
  }));
  const [timeGrowth, peakGrowth] = [ten.seconds / one.seconds, ten.mebibytes / one.mebibytes];
  const isLinear = timeGrowth <= MOST_TIME_GROWTH;
  const isFlat = ten.mebibytes <= MOST_MEBIBYTES && peakGrowth <= MOST_PEAK_GROWTH;
  printTable([
    ['Median', 'One state', 'Ten states', 'Growth', 'Target', ''],
    [
      'Time (s)',
      one.seconds.toFixed(2),
      ten.seconds.toFixed(2),
      timeGrowth.toFixed(2),
      `${MOST_TIME_GROWTH} times`,
      verdictOf(isLinear),
    ],
    [
      'Peak (MiB)',
      one.mebibytes.toFixed(0),
      ten.mebibytes.toFixed(0),
      peakGrowth.toFixed(2),
      `${MOST_PEAK_GROWTH} times, ${MOST_MEBIBYTES} MiB`,
      verdictOf(isFlat),
    ],
  ]);
  return isLinear && isFlat;
}
