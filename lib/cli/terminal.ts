// The standard streams.

import type { Writable } from 'node:stream';
import { isatty } from 'node:tty';
import type { Report } from '../report/report.js';
import { describeFindings, describeRun } from '../report/terminal.js';
import { printable } from '../report/wording.js';
import { identityOf, statsOfDescriptor } from '../storage/identity.js';
import type { InputSource } from '../storage/inputs.js';
import { ownDescriptorAt } from '../storage/outputs/links.js';
import { Outputs } from '../storage/outputs/outputs.js';
import { type OutputTarget, writableOf } from '../storage/outputs/sink.js';
import { writeFully } from '../storage/temp-file.js';
import { UsageError } from '../values/errors.js';
import { hideSsns } from '../values/identity.js';

export function usesColour(descriptor: 1 | 2): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR || FORCE_COLOR === '0') return false;
  return Boolean(FORCE_COLOR) || (TERM !== 'dumb' && isatty(descriptor));
}

/** Settles when standard error has taken everything said so far. */
let lastSaid: Promise<unknown> | undefined;

/** Writes to standard error. If that fails, there is nowhere left to report it. */
export function say(text: string): void {
  if (!lastSaid) process.stderr.on('error', () => {});
  lastSaid = new Promise((written) => process.stderr.write(text, written));
}

export async function allSaid(): Promise<void> {
  await lastSaid;
}

function standardOutput(): Writable {
  if (!statsOfDescriptor(1)?.isFile()) return process.stdout;
  // Node's own stream for a file takes a short write, as on a full disk, for a whole one.
  const stream = writableOf((bytes) => writeFully(1, bytes));
  return Object.assign(stream, { fd: 1 });
}

/** `-o -` is standard output too, and so is a path such as /dev/stdout. */
export function outputOf(path: string | undefined): string | Writable {
  return path === undefined || path === '-' || ownDescriptorAt(path) === 1 ? standardOutput() : path;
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
  if (paths.length === 0 && isatty(0)) throw new UsageError('Name a file or folder, or pipe one in.');
  return (paths.length > 0 ? paths : ['-']).map(inputOf);
}

/** An ESS file has no final line end, so where both streams go to one place the next message would join its footer. */
export function endSharedLine(): void {
  const [output, messages] = [statsOfDescriptor(1), statsOfDescriptor(2)];
  // Windows gives its consoles and pipes no numbers.
  const isOneFile = Boolean(output?.ino) && output?.ino === messages?.ino && output?.dev === messages?.dev;
  if (isOneFile || (isatty(1) && isatty(2))) say('\n');
}

/** Shows the findings and perhaps the summary, and returns the exit code. */
export function conclude(report: Report, withSummary: boolean): number {
  const inColour = usesColour(2);
  say(describeFindings(report, inColour) + (withSummary ? describeRun(report, inColour) : ''));
  return report.ok ? 0 : 1;
}

/** A run that writes nothing leaves the earlier file of that name, which is easily uploaded by mistake. */
export function sayIfStale(path: string): void {
  if (identityOf(path) !== undefined && ownDescriptorAt(path) === undefined)
    say(`${printable(hideSsns(path))} is from before this run: do not upload it.\n`);
}

export function print(text: string): Promise<void> {
  return new Outputs().writeWhole(standardOutput(), text);
}

/** Shows the notes of a draft, and returns the exit code. */
export function sayNotes(notes: readonly string[], isQuiet = false): number {
  if (!isQuiet) say(notes.map((note) => `- ${note}\n`).join(''));
  return 0;
}

/** A line of progress would garble output that goes to the terminal. */
export function fillsScreen(output: OutputTarget | undefined): boolean {
  return typeof output === 'object' && isatty(1);
}
