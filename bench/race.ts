// Checks the contenders' outputs, times them in turns, and compares the times with the targets.
import { digestOf, median, OUTPUT, printTable, time, timeAndPeak, verdictOf } from './measure.js';
import type { BenchOptions } from './options.js';
import type { Workspace } from './workspace.js';

export interface Contender {
  label: string;
  command: string;
  /** The input that its output must equal. */
  equals?: string;
  /** For an output that equals no file, a shell command that fails unless the output is right. */
  proof?: string;
  /** Its exit code, if not 0. */
  status?: number;
  /** By default 1. A quick contender runs more often, and a slow one less. */
  runsPerTurn?: number;
}

/** Ours against the fastest of the peers. Rows without a target show what else to expect. */
export type Comparison = [ours: Contender, peers: Contender[], target?: number];

const DEFAULT_RUNS = 7;

/** Returns the peak memory of the run. */
async function checkOutput({ label, command, equals, proof, status }: Contender): Promise<number> {
  const { mebibytes } = timeAndPeak(command, status);
  if (equals && (await digestOf(OUTPUT)) !== (await digestOf(equals)))
    throw new Error(`The output of "${label}" differs from ${equals}.`);
  if (proof) time(proof, 0, { keepsOutput: true });
  return mebibytes;
}

/** Returns whether every target holds. */
export async function race(
  workspace: Workspace,
  all: readonly Comparison[],
  { only, runs = DEFAULT_RUNS }: BenchOptions,
): Promise<boolean> {
  const comparisons = all.filter(([ours]) => only.test(ours.label));
  const contenders = [...new Set(comparisons.flatMap(([ours, peers]) => [ours, ...peers]))];
  if (contenders.length === 0) return true;
  workspace.prepare(...contenders.flatMap(({ command, equals = '', proof = '' }) => [command, equals, proof]));
  const peaks: number[] = [];
  for (const contender of contenders) peaks.push(await checkOutput(contender));
  console.log('The outputs agree.');
  const times = contenders.map((): number[] => []);
  // Taking turns spreads the machine's slow spells over all of them.
  for (let run = 1; run <= runs; run++) {
    for (const [index, { command, status, runsPerTurn = 1 }] of contenders.entries())
      while (times[index].length < run * runsPerTurn) times[index].push(time(`exec ${command}`, status));
  }
  workspace.keepOnlyFor();
  printTable([
    ['Contender', 'Median (s)', 'Range (s)', 'Peak (MiB)'],
    ...contenders.map(({ label }, index) => [
      label,
      median(times[index]).toFixed(3),
      `${Math.min(...times[index]).toFixed(2)}-${Math.max(...times[index]).toFixed(2)}`,
      peaks[index].toFixed(0),
    ]),
  ]);
  const secondsOf = (contender: Contender): number => median(times[contenders.indexOf(contender)]);
  const results = comparisons.map(([ours, peers, target]) => {
    const [peer] = peers.toSorted((a, b) => secondsOf(a) - secondsOf(b));
    const ratio = secondsOf(ours) / secondsOf(peer);
    const holds = target === undefined || ratio <= target;
    const goal = target === undefined ? ['', ''] : [target.toFixed(3), verdictOf(holds)];
    return { cells: [ours.label, peer.label, ratio.toFixed(3), ...goal], holds };
  });
  printTable([['Ours', 'Against', 'Ratio', 'Target', ''], ...results.map(({ cells }) => cells)]);
  return results.every(({ holds }) => holds);
}
