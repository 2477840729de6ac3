// A state's year: against DuckDB, as a register, and through the other commands.
import { awk, OUTPUT, RSA_ESS } from './measure.js';
import type { BenchOptions } from './options.js';
import { type Comparison, type Contender, race } from './race.js';
import { DUCKDB_STATE, stateWorkspace } from './state-inputs.js';

export const CONVERT_STATE = `${RSA_ESS} convert cra --payroll payroll.csv --strict -o ${OUTPUT}`;
/** Fails unless the output has the details and the money that the generator paid. */
export const HAS_STATE_SUMS = `${awk('sums.awk')} ${OUTPUT} | cmp - sums.txt >&2`;

const DETAILS = '$(grep -c ^D ess.txt)';

const convert: Contender = { label: "rsa-ess, a state's year", command: CONVERT_STATE, equals: 'ess.txt' };
const duckDb: Contender = { label: "DuckDB, a state's year", command: DUCKDB_STATE, proof: HAS_STATE_SUMS };
const register: Contender = {
  label: 'rsa-ess, the year as a register with --staff',
  command: `${RSA_ESS} convert cra -c register.yaml --payroll register.csv --staff staff.csv --strict -o ${OUTPUT}`,
  equals: 'ess.txt',
};
const check: Contender = { label: 'rsa-ess check', command: `${RSA_ESS} check ess.txt --strict` };
const show: Contender = {
  label: 'rsa-ess show --to csv',
  command: `${RSA_ESS} show ess.txt --to csv -o ${OUTPUT}`,
  proof: `test $(wc -l < ${OUTPUT}) -eq $((${DETAILS} + 1))`,
};
const mask: Contender = {
  label: 'rsa-ess mask',
  command: `${RSA_ESS} mask ess.txt -o ${OUTPUT}`,
  proof: `test $(wc -c < ${OUTPUT}) -eq $(wc -c < ess.txt) && ! cmp -s ${OUTPUT} ess.txt`,
};
const diff: Contender = {
  label: 'rsa-ess diff, 1% of the details changed',
  command: `${RSA_ESS} diff ess.txt changed.txt > ${OUTPUT}`,
  proof: `test $(grep -c '^  ~' ${OUTPUT}) -eq $((${DETAILS} / 100))`,
  status: 1,
};

const PARTS: Record<string, Comparison[]> = {
  state: [[convert, [duckDb], 0.5]],
  register: [[register, [convert], 1.3]],
  tools: [
    [check, [convert], 0.5],
    [show, [convert], 1],
    [mask, [convert], 1],
    [diff, [convert], 2],
  ],
};

export const STATE_PARTS = Object.keys(PARTS);

/** The parts run together, since each needs the time of `convert`. Returns whether every target holds. */
export function benchState(parts: readonly string[], options: BenchOptions): Promise<boolean> {
  const comparisons = parts.flatMap((part) => PARTS[part] ?? []);
  return race(stateWorkspace(options, options.members), comparisons, options);
}
