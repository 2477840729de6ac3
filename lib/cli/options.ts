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
  examples: string[];
  /** Adds the arguments and options. */
  declare(command: Command): void;
  run(paths: string[], flags: Flags, signal: AbortSignal): Promise<number>;
}

export type CommandEntry =
  CommandDefinition | { name: string; summary: string; examples: string[]; commands: CommandDefinition[] };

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
  config: ['-c, --config <file>', 'YAML or JSON; by default rsa-ess.yaml in this folder, if there is one'],
  spec: ['--spec <file>', 'your own layouts, codes and limits, or an ESS file that RSA has accepted'],
  output: ['-o, --output <file>', "write here, whole or not at all (safer than PowerShell's >)"],
  outDir: ['--out-dir <folder>', 'write one file for each batch'],
  payroll: ['--payroll <file>', 'a payroll export that supplies what CRA lacks; may repeat', repeated],
  staff: [
    '--staff <file>',
    'a staff list that supplies the SSNs, rates of pay and groups that rows lack; may repeat',
    repeated,
  ],
  enrollment: ['--enrollment <file>', 'an Enrollment file or a folder of them, earliest first; may repeat', repeated],
  changesSince: [
    '--changes-since <file>',
    'write only what is new since this Enrollment file or folder; may repeat',
    repeated,
  ],
  noStaff: ['--no-staff', 'do without the staff list that the configuration names'],
  noEnrollment: ['--no-enrollment', 'do without the Enrollment files that the configuration names'],
  noHistory: ['--no-history', 'do without the history that the configuration names'],
  history: [
    '--history <file>',
    'Contribution files already sent, for the IRS limit and the overtime cap; may repeat',
    repeated,
  ],
  employer: ['--employer <code>', 'for inputs that do not say, such as TXYZ'],
  payDate: ['--pay-date <date>', 'for inputs that do not say'],
  period: ['--period <begin..end>', 'for inputs that do not say'],
  frequency: ['--frequency <name>', 'for inputs that do not say'],
  deriveWages: ['--derive-wages', 'estimate missing wages from the contribution'],
  padSsn: ['--pad-ssn', 'restore the leading zeros of short SSNs'],
  encoding: ['--encoding <name>', 'needed only for ebcdic; the others are recognised', encodingOf],
  sheet: ['--sheet <name>', "a workbook's sheet, by name or number"],
  keepGoing: ['--keep-going', 'write the clean batches even if others have errors'],
  rejects: ['--rejects <file>', 'save the input lines of batches with errors; a folder gets a file for each input'],
  regroup: ['--regroup', "accept a pipe in which an employer's rows are not together"],
  strict: ['--strict', 'warnings count as errors'],
  report: ['--report <file>', 'findings and totals as .json, .csv or .html'],
  maxFindings: ['--max-findings <count>', 'findings of each rule that a report keeps (default: 1000)', wholeNumber(1)],
  jobs: ['-j, --jobs <count>', "number of threads (default: chosen from the input's size)", wholeNumber(1, 256)],
  tempDir: ['--temp-dir <folder>', 'where rows go that do not fit in memory'],
  quiet: ['-q, --quiet', 'no summary and no progress'],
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

export const REPORT_OPTIONS = ['strict', 'report', 'maxFindings'] as const;
export const WORK_OPTIONS = ['jobs', 'tempDir', 'quiet'] as const;
export const TOOL_OPTIONS = ['output', 'config', 'spec', ...REPORT_OPTIONS, 'encoding', 'tempDir', 'quiet'] as const;
