import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { FileError, messageOf, RsaEssError, systemCode } from '../values/errors.js';
import { hideSsns } from '../values/identity.js';
import { capitalised } from '../values/words.js';
import type { CommandEntry } from './options.js';
import { Stopping } from './signals.js';
import { allSaid, print, say } from './terminal.js';
import { tuneForInputs } from './tuning.js';

const EXIT_CODES = { RSA_ESS_DATA: 1, RSA_ESS_USAGE: 2, RSA_ESS_FILE: 3, RSA_ESS_WORKER: 3 };

const CLOSED_PIPE = 141;
const ABOUT =
  'Makes and checks the pension files that employers upload to Employer Self Service (ESS), the portal of the Retirement Systems of Alabama (RSA). It reads payroll exports, and the files of the older Contributions Reporting Application (CRA).';
const EXAMPLES = ['sample demo', 'convert cra --payroll payroll.csv -o ess.txt', 'check ess.txt --report report.html'];

function examplesOf(examples: readonly string[]): string {
  return `\nExamples:\n${examples.map((example) => `  rsa-ess ${example}`).join('\n')}`;
}

function addCommand(parent: Command, entry: CommandEntry, stopping: Stopping): void {
  const command = parent
    .command(entry.name)
    .summary(entry.summary)
    .description(`${capitalised(entry.summary)}. ${entry.details ?? ''}`.trimEnd())
    .addHelpText('after', examplesOf(entry.examples));
  if ('commands' in entry) {
    for (const inner of entry.commands) addCommand(command, inner, stopping);
    return;
  }
  entry.declare(command);
  command.action(async () => {
    tuneForInputs(command.args);
    const running = entry.run(command.args, command.opts() as never, stopping.signal);
    // A command first reads its configuration, and if that is a silent pipe, no listener would ever be called.
    stopping.listen();
    process.exitCode = await running;
  });
}

async function parseAndRun(words: string[], commands: readonly CommandEntry[], stopping: Stopping): Promise<void> {
  let help = '';
  const writeOut = (text: string): void => {
    help += text;
  };
  const program = new Command('rsa-ess')
    .exitOverride()
    .configureOutput({ writeOut, writeErr: say })
    .showHelpAfterError('Add --help to see the usage.');
  const named = commands.find(({ name }) => name === words[0]);
  if (!named) {
    const { version } = JSON.parse(readFileSync(join(__dirname, '..', '..', '..', 'package.json'), 'utf8'));
    program.version(version).description(ABOUT);
    program.addHelpText('after', examplesOf(EXAMPLES));
  }
  for (const entry of named ? [named] : commands) addCommand(program, entry, stopping);
  try {
    await program.parseAsync(words, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_CODES.RSA_ESS_USAGE;
    if (help) await print(help);
  }
}

function fail(error: unknown, stopping: Stopping): number {
  const { signal } = stopping;
  if (signal.aborted) {
    // A failure while the outputs took their places says itself what state they are in.
    const isOfFiles = error instanceof FileError && systemCode(error.cause) !== 'EPIPE';
    const state = isOfFiles ? error.message : 'No output was completed, and earlier files are as they were.';
    say(`rsa-ess: stopped by ${signal.reason}. ${state}\n`);
    return stopping.exitCode;
  }
  if (error instanceof RsaEssError) {
    if (systemCode(error.cause) === 'EPIPE') return CLOSED_PIPE;
    say(`rsa-ess: ${hideSsns(error.message)}\n`);
    return EXIT_CODES[error.code];
  }
  const detail =
    process.env.RSA_ESS_DEBUG && error instanceof Error
      ? error.stack
      : `${messageOf(error)}\nSet RSA_ESS_DEBUG=1 to see where.`;
  say(`rsa-ess: this is a fault in rsa-ess, and no output was completed: ${hideSsns(detail ?? '')}\n`);
  return EXIT_CODES.RSA_ESS_FILE;
}

/** Runs the command line, and ends the process. */
export async function main(words: string[], commands: readonly CommandEntry[]): Promise<void> {
  const stopping = new Stopping();
  try {
    await parseAndRun(words, commands, stopping);
  } catch (error) {
    process.exitCode = fail(error, stopping);
  }
  await stopping.exit(Number(process.exitCode ?? 0), allSaid());
}
