import type { Command } from 'commander';
import { type ConvertOptions, convert, enroll } from '../commands/convert.js';
import {
  addOptions,
  type CommandDefinition,
  optionsOf,
  REPORT_OPTIONS,
  type SharedFlags,
  WORK_OPTIONS,
} from './options.js';
import { withProgress } from './progress.js';
import { conclude, endSharedLine, fillsScreen, inputsOf, outputOf, sayIfStale } from './terminal.js';

type Flags = SharedFlags & Pick<ConvertOptions, 'outDir' | 'keepGoing' | 'rejects' | 'regroup' | 'jobs'>;

const FILE_OPTIONS = ['config', 'spec', 'output', 'outDir'] as const;

function addWritingOptions(command: Command): void {
  addOptions(command, 'keepGoing', 'rejects', ...REPORT_OPTIONS);
  addOptions(command, 'padSsn', 'encoding', 'sheet', 'regroup', ...WORK_OPTIONS);
}

function runner(write: typeof convert): CommandDefinition<Flags>['run'] {
  return async (paths, flags, signal) => {
    const output = flags.outDir === undefined ? outputOf(flags.output) : undefined;
    const report = await withProgress(!flags.quiet && !fillsScreen(output), (onProgress) =>
      write(inputsOf(paths), { ...optionsOf(flags, signal), output, onProgress }),
    );
    if (typeof output === 'object' && report.totals.batches > 0 && !(flags.quiet && report.findings.length === 0))
      endSharedLine();
    const code = conclude(report, !flags.quiet);
    if (!report.written && typeof output === 'string') sayIfStale(output);
    return code;
  };
}

export const convertCommand: CommandDefinition<Flags> = {
  name: 'convert',
  summary: 'CRA files, payroll tables or ESS files to an ESS Contribution file',
  examples: [
    'convert TXYZ1709.txt --payroll pay.csv -o ess.txt',
    'convert cra --payroll pay.xlsx --out-dir upload --report report.html',
    'convert register.csv --staff staff.xlsx -o ess.txt',
    'convert august.txt september.txt -o merged.txt',
  ],
  declare(command) {
    command.argument('[input...]', 'files or folders; - or none for standard input');
    addOptions(
      command,
      ...FILE_OPTIONS,
      'payroll',
      'staff',
      'enrollment',
      'history',
      'noStaff',
      'noEnrollment',
      'noHistory',
    );
    addOptions(command, 'employer', 'payDate', 'period', 'frequency', 'deriveWages');
    addWritingOptions(command);
  },
  run: runner(convert),
};

export const enrollCommand: CommandDefinition<Flags> = {
  name: 'enroll',
  summary: 'a staff table to an ESS Enrollment file',
  examples: [
    'enroll roster.csv -o enrollment.txt',
    'enroll roster.csv --changes-since sent/enrollment -o changes.txt',
    'enroll staff.xlsx --employer TXYZ --spec ours.yaml -o enrollment.txt',
  ],
  declare(command) {
    command.description(
      `${this.summary}. The built-in layout stops at field 23, short of RSA's full record. Learn the rest from a file that RSA has accepted (rsa-ess spec learn FILE --staff TABLE -o ours.yaml), or declare the further fields in a spec file, and pass --spec.`,
    );
    command.argument('[roster...]', 'files or folders; - or none for standard input');
    addOptions(command, ...FILE_OPTIONS, 'changesSince', 'enrollment', 'noEnrollment', 'employer', 'frequency');
    addWritingOptions(command);
  },
  run: runner(enroll),
};
