// The options that several commands share, and their way into the library's.

import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { CommonOptions, Inputs, ReportOptions } from '../pipeline/options.js';
import { SIDE_FILE_OPTIONS, type SideFileOption } from '../pipeline/side-file-lists.js';
import { ENCODINGS, type Encoding } from '../values/charsets.js';
import { simplify } from '../values/words.js';
import { inputOf } from './terminal.js';

/** A command: its help, and what it does with its arguments. It returns the exit code. */
export interface CommandDefinition<Flags = never> {
  name: string;
  summary: string;
  /** Sentences that follow the summary in the command's own help. */
  details?: string;
  examples: string[];
  /** Adds the arguments and options. */
  declare(command: Command): void;
  run(paths: string[], flags: Flags, signal: AbortSignal): Promise<number>;
}

export type CommandEntry =
  CommandDefinition | (Omit<CommandDefinition, 'declare' | 'run'> & { commands: CommandDefinition[] });

export type SharedFlags = Omit<CommonOptions, 'config' | 'spec'> &
  ReportOptions &
  Partial<Record<SideFileOption, string[] | false>> & {
    config?: string;
    spec?: string;
    output?: string;
    quiet?: boolean;
  };

const USUAL_CONFIGS = ['rsa-ess.yaml', 'rsa-ess.yml', 'rsa-ess.json'];
const ENCODING_ALIASES: Record<string, Encoding> = {
  cp1252: 'windows-1252',
  latin1: 'windows-1252',
  iso88591: 'windows-1252',
  ansi: 'windows-1252',
  ascii: 'utf-8',
  utf16: 'utf-16le',
  cp037: 'ebcdic',
  ibm037: 'ebcdic',
};

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const upTo = most < Number.MAX_SAFE_INTEGER ? `to ${most}` : 'up';
    throw new InvalidArgumentError(`It must be a whole number from ${least} ${upTo}.`);
  };
}

function encodingOf(text: string): Encoding {
  const encoding = ENCODINGS.find((known) => simplify(known) === simplify(text)) ?? ENCODING_ALIASES[simplify(text)];
  if (typeof encoding === 'string') return encoding;
  throw new InvalidArgumentError(`It must be one of ${ENCODINGS.join(', ')}.`);
}

const repeated = (path: string, earlier: unknown): string[] => [...((earlier || []) as string[]), path];

const OPTIONS = {
  config: ['-c, --config <file>', 'the configuration, in YAML or JSON (default: rsa-ess.yaml in this folder, if any)'],
  spec: ['--spec <file>', 'take the ESS layout from this spec file, or from an ESS file that RSA has accepted'],
  output: ['-o, --output <file>', 'the file to write (default: standard output); on Windows, use this and not >'],
  outDir: ['--out-dir <folder>', 'write one file for each batch into this folder'],
  payroll: ['--payroll <file>', 'a payroll export with the wages that CRA files lack (repeatable)', repeated],
  staff: ['--staff <file>', 'a staff list that fills in missing SSNs, rates of pay and groups (repeatable)', repeated],
  enrollment: [
    '--enrollment <file>',
    'an Enrollment file already sent, or a folder of them (repeatable, earliest first)',
    repeated,
  ],
  changesSince: [
    '--changes-since <file>',
    'write only what has changed since this Enrollment file or folder (repeatable)',
    repeated,
  ],
  noStaff: ['--no-staff', 'ignore the staff list that the configuration names'],
  noEnrollment: ['--no-enrollment', 'ignore the Enrollment files that the configuration names'],
  noHistory: ['--no-history', 'ignore the history that the configuration names'],
  history: [
    '--history <file>',
    'a Contribution file already sent, or a folder of them, to count toward the IRS limit and the overtime cap (repeatable)',
    repeated,
  ],
  employer: ['--employer <code>', 'the employer code, such as TXYZ, for inputs that have none'],
  payDate: ['--pay-date <date>', 'the pay date, such as 2017-09-29, for inputs that have none'],
  period: ['--period <begin..end>', 'the pay period, such as 2017-09-01..2017-09-30, for inputs that have none'],
  frequency: ['--frequency <name>', 'the pay frequency, such as biweekly, for inputs that have none'],
  deriveWages: ['--derive-wages', 'estimate missing wages from the contribution and its rate'],
  padSsn: ['--pad-ssn', 'restore the leading zeros that a spreadsheet has dropped from SSNs'],
  encoding: ['--encoding <name>', "the input's encoding; only ebcdic needs to be named", encodingOf],
  sheet: ['--sheet <name>', "the name or number of the workbook's sheet to read"],
  keepGoing: ['--keep-going', 'write the batches without errors, even if others have errors'],
  rejects: [
    '--rejects <file>',
    'save the input lines of the batches with errors in this file; end the name with / for a folder with a file for each input',
  ],
  regroup: ['--regroup', "accept piped input in which one employer's rows are not next to each other"],
  strict: ['--strict', 'treat warnings as errors'],
  report: ['--report <file>', 'save the findings and totals as a .json, .csv or .html file'],
  maxFindings: [
    '--max-findings <count>',
    'how many findings of each rule the report lists (default: 1000)',
    wholeNumber(1),
  ],
  jobs: ['-j, --jobs <count>', "number of threads (default: chosen from the input's size)", wholeNumber(1, 256)],
  tempDir: ['--temp-dir <folder>', "the folder for temporary files (default: the system's)"],
  quiet: ['-q, --quiet', 'print no summary and no progress'],
} satisfies Record<string, OptionDefinition>;

type OptionDefinition = [flags: string, help: string, parse?: (text: string, earlier: unknown) => unknown];

export function addOptions(command: Command, ...names: (keyof typeof OPTIONS)[]): Command {
  for (const name of names) {
    const [flags, help, parse]: OptionDefinition = OPTIONS[name];
    const option = new Option(flags, help).conflicts(name === 'outDir' ? 'output' : []);
    command.addOption(parse ? option.argParser(parse) : option);
  }
  return command;
}

/** The library's options for a command's flags. */
export function optionsOf<Flags extends SharedFlags>(
  flags: Flags,
  signal: AbortSignal,
): Omit<Flags, SideFileOption> & Partial<Record<SideFileOption, Inputs>> & { signal: AbortSignal } {
  const lists = SIDE_FILE_OPTIONS.map((name) => [name, flags[name] === false ? [] : flags[name]?.map(inputOf)]);
  const config = flags.config ?? USUAL_CONFIGS.find((name) => existsSync(name));
  return { ...flags, config, ...Object.fromEntries(lists), signal };
}

/** The end of the help for an argument that names inputs. */
export const OR_STANDARD_INPUT = '(- or no name reads standard input)';

export const REPORT_OPTIONS = ['strict', 'report', 'maxFindings'] as const;
export const WORK_OPTIONS = ['jobs', 'tempDir', 'quiet'] as const;
export const TOOL_OPTIONS = ['output', 'config', 'spec', ...REPORT_OPTIONS, 'encoding', 'tempDir', 'quiet'] as const;
