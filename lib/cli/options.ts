// The options that several commands share, and their way into the library's.

import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { CommonOptions, MapOptions, ReportOptions } from '../pipeline/options.js';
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

type ListName = 'payroll' | 'enrollment' | 'history';

export type SharedFlags = Omit<CommonOptions, 'config' | 'spec'> &
  ReportOptions &
  Partial<Record<ListName, string[]>> & { config?: string; spec?: string; output?: string; quiet?: boolean };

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
    throw new InvalidArgumentError(
      `It must be a whole number from ${least}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : ' up'}.`,
    );
  };
}

function encodingOf(text: string): Encoding {
  const encoding = ENCODINGS.find((known) => simplify(known) === simplify(text)) ?? ENCODING_ALIASES[simplify(text)];
  if (typeof encoding === 'string') return encoding;
  throw new InvalidArgumentError(`It must be one of ${ENCODINGS.join(', ')}.`);
}

const repeatable = (flags: string, help: string): Option =>
  new Option(flags, `${help}; may repeat`).argParser((path: string, earlier: string[] = []) => [...earlier, path]);

const OPTIONS = {
  config: () =>
    new Option('-c, --config <file>', 'YAML or JSON; by default rsa-ess.yaml in this folder, if there is one'),
  spec: () => new Option('--spec <file>', 'layouts, codes and limits that replace the built-in ones'),
  output: () => new Option('-o, --output <file>', "write here, whole or not at all (safer than PowerShell's >)"),
  outDir: () => new Option('--out-dir <folder>', 'write one file for each batch').conflicts('output'),
  payroll: () => repeatable('--payroll <file>', 'a payroll export that supplies what CRA lacks'),
  enrollment: () => repeatable('--enrollment <file>', 'an Enrollment file, earliest first'),
  history: () => repeatable('--history <file>', 'a Contribution file already sent, for the IRS limit'),
  employer: () => new Option('--employer <code>', 'for inputs that do not say, such as TXYZ'),
  payDate: () => new Option('--pay-date <date>', 'for inputs that do not say'),
  period: () => new Option('--period <begin..end>', 'for inputs that do not say'),
  frequency: () => new Option('--frequency <name>', 'for inputs that do not say'),
  deriveWages: () => new Option('--derive-wages', 'estimate missing wages from the contribution'),
  padSsn: () => new Option('--pad-ssn', 'restore the leading zeros of short SSNs'),
  encoding: () =>
    new Option('--encoding <name>', 'needed only for ebcdic; the others are recognised').argParser(encodingOf),
  sheet: () => new Option('--sheet <name>', "a workbook's sheet, by name or number"),
  keepGoing: () => new Option('--keep-going', 'write the clean batches even if others have errors'),
  rejects: () =>
    new Option('--rejects <file>', 'save the input lines of batches with errors; a folder gets a file for each input'),
  regroup: () => new Option('--regroup', 'let an employer come back on a pipe'),
  strict: () => new Option('--strict', 'warnings count as errors'),
  report: () => new Option('--report <file>', 'findings and totals as .json, .csv or .html'),
  maxFindings: () =>
    new Option('--max-findings <count>', 'how many findings of each rule a report keeps (default: 1000)').argParser(
      wholeNumber(1),
    ),
  jobs: () =>
    new Option('-j, --jobs <count>', 'how many threads to use (default: depends on the size of the input)').argParser(
      wholeNumber(1, 256),
    ),
  tempDir: () => new Option('--temp-dir <folder>', 'where rows go that do not fit in memory'),
  quiet: () => new Option('-q, --quiet', 'no summary and no progress'),
};

export function addOptions(command: Command, ...names: (keyof typeof OPTIONS)[]): Command {
  for (const name of names) command.addOption(OPTIONS[name]());
  return command;
}

/** The library's options for a command's flags. */
export function optionsOf<Flags extends SharedFlags>(
  flags: Flags,
  signal: AbortSignal,
): Omit<Flags, ListName> & Pick<MapOptions, ListName | 'signal'> {
  const [payroll, enrollment, history] = [flags.payroll, flags.enrollment, flags.history].map((paths) =>
    paths?.map(inputOf),
  );
  return {
    ...flags,
    config: flags.config ?? USUAL_CONFIGS.find((name) => existsSync(name)),
    payroll,
    enrollment,
    history,
    signal,
  };
}

export const TOOL_OPTIONS = [
  'output',
  'config',
  'spec',
  'strict',
  'report',
  'maxFindings',
  'encoding',
  'tempDir',
  'quiet',
] as const;
