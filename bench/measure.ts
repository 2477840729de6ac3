import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { createReadStream, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(__dirname, '..', '..', '..');
/** Every contender writes this file. */
export const OUTPUT = 'out.txt';

const quoted = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;
export const NODE = quoted(process.execPath);
export const RSA_ESS = `${NODE} ${quoted(join(ROOT, 'bin', 'rsa-ess.js'))}`;
export const contender = (name: string): string => `${NODE} ${quoted(join(__dirname, 'contenders', `${name}.js`))}`;
export const awk = (path: string): string => `mawk -f ${quoted(join(ROOT, 'bench', path))}`;
export const MAWK = awk('contenders/convert.awk');

/** Settings such as NODE_EXTRA_CA_CERTS slow every start of Node, which would flatter the small job. */
const ENVIRONMENT = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('NODE_')));

/** Runs a shell command in a fresh process, and returns its wall time in seconds. */
export function time(command: string, expectedStatus = 0, { keepsOutput = false } = {}): number {
  if (!keepsOutput) rmSync(OUTPUT, { force: true });
  const start = process.hrtime.bigint();
  const { status, stderr } = spawnSync('sh', ['-c', command], {
    env: ENVIRONMENT,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const seconds = Number(process.hrtime.bigint() - start) / 1e9;
  if (status !== expectedStatus) throw new Error(`${command} ended with ${status}:\n${stderr}`);
  return seconds;
}

export interface Measurement {
  seconds: number;
  mebibytes: number;
}

/** As `time`, with the peak resident memory of the command's first program, by GNU time. */
export function timeAndPeak(command: string, expectedStatus = 0): Measurement {
  const seconds = time(`/usr/bin/time -q -f %M -o peak.txt ${command}`, expectedStatus);
  return { seconds, mebibytes: Number(readFileSync('peak.txt', 'utf8')) / 1024 };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export async function digestOf(path: string): Promise<string> {
  const hash = createHash('sha1');
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(chunk);
  return hash.digest('hex');
}

export const verdictOf = (holds: boolean): string => (holds ? 'holds' : 'MISSED');

let tables = 0;
export const tablesPrinted = (): number => tables;

export function printTable(rows: readonly (readonly string[])[]): void {
  tables++;
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = [rows[0], widths.map((width) => '-'.repeat(width)), ...rows.slice(1)];
  console.log(
    `\n${lines.map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`).join('\n')}\n`,
  );
}
