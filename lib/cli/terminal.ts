// The standard streams. Node builds each on first use, at a cost that a small job would notice, so files are written directly.

import { fstatSync, writeSync } from 'node:fs';
import type { Writable } from 'node:stream';
import type { Report } from '../report/report.js';
import { describeFindings, describeRun } from '../report/terminal.js';
import type { InputSource } from '../storage/inputs.js';
import { type OutputTarget, openSink } from '../storage/sinks.js';
import { writeFully } from '../storage/temp-file.js';
import { systemCode, UsageError } from '../values/errors.js';

export function isTerminal(descriptor: 0 | 1 | 2): boolean {
  return (
    fstatSync(descriptor).isCharacterDevice() && (require('node:tty') as typeof import('node:tty')).isatty(descriptor)
  );
}

export function usesColour(descriptor: 1 | 2): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR || FORCE_COLOR === '0') return false;
  return Boolean(FORCE_COLOR) || (TERM !== 'dumb' && isTerminal(descriptor));
}

/** Set once standard error goes through Node's stream, and settled when that has written everything. */
let lastSaid: Promise<unknown> | undefined;

/** Writes to standard error. Nobody is left to tell if that fails. */
export function say(text: string): void {
  let rest = Buffer.from(text);
  try {
    while (rest.length > 0 && !lastSaid && !isTerminal(2)) rest = rest.subarray(writeSync(2, rest));
  } catch (error) {
    if (systemCode(error) !== 'EAGAIN') return;
  }
  if (rest.length === 0) return;
  if (!lastSaid) process.stderr.on('error', () => {});
  lastSaid = new Promise((written) => process.stderr.write(rest, written));
}

/** Ends the process at once: an input that is still open must not keep it alive, and tidying the heap only takes time. */
export async function exit(code: number): Promise<never> {
  await lastSaid;
  process.exit(code);
}

function standardOutput(): Writable {
  if (!fstatSync(1).isFile()) return process.stdout;
  // Node's own stream for a file takes a short write, as on a full disk, for a whole one.
  const write = (bytes: Buffer, _encoding: string, done: (error?: Error) => void): void => {
    try {
      writeFully(1, bytes);
    } catch (error) {
      done(error as Error);
      return;
    }
    done();
  };
  return Object.assign(new (require('node:stream') as typeof import('node:stream')).Writable({ write }), { fd: 1 });
}

/** `-o -` is standard output too. */
export function outputOf(path: string | undefined): string | Writable {
  return path === undefined || path === '-' ? standardOutput() : path;
}

let hasTakenInput = false;

export function inputOf(path: string): InputSource {
  if (path !== '-') return path;
  if (hasTakenInput) throw new UsageError('Standard input can be read only once.');
  hasTakenInput = true;
  return { name: 'stdin', bytes: process.stdin };
}

/** Without paths, standard input, unless that would leave someone waiting at a prompt. */
export function inputsOf(paths: readonly string[]): InputSource[] {
  if (paths.length === 0 && isTerminal(0)) throw new UsageError('Name a file or folder, or pipe one in.');
  return (paths.length > 0 ? paths : ['-']).map(inputOf);
}

/** An ESS file has no final line end, so where both streams go to one place the next message would join its footer. */
export function endSharedLine(): void {
  const [output, messages] = [fstatSync(1), fstatSync(2)];
  if (output.ino === messages.ino && output.dev === messages.dev) say('\n');
}

/** Shows the findings and perhaps the summary, and returns the exit code. */
export function conclude(report: Report, withSummary: boolean): number {
  const inColour = usesColour(2);
  say(describeFindings(report, inColour) + (withSummary ? describeRun(report, inColour) : ''));
  return report.ok ? 0 : 1;
}

/** Writes a whole text to a file or to standard output. */
export async function print(text: string, path?: string): Promise<void> {
  const sink = openSink(outputOf(path));
  try {
    await sink.write(Buffer.from(text));
    sink.commit();
  } finally {
    sink.discard();
  }
}

/** A line of progress would garble output that goes to the terminal. */
export function fillsScreen(output: OutputTarget | undefined): boolean {
  return typeof output === 'object' && isTerminal(1);
}
