import type { Command } from 'commander';
import { type ConvertOptions, convert, enroll } from '../commands/convert.js';
import {
  addOptions,
  type CommandDefinition,
  OR_STANDARD_INPUT,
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
  summary: 'turn CRA files and payroll exports into an ESS Contribution file',
  examples: [
    'convert TXYZ1709.txt --payroll pay.csv -o ess.txt',
    'convert cra --payroll pay.xlsx --out-dir upload --report report.html',
    'convert register.csv --staff staff.xlsx -o ess.txt',
    'convert august.txt september.txt -o merged.txt',
  ],
  declare(command) {
    command.argument('[input...]', `CRA files, payroll tables or ESS files, or folders of them ${OR_STANDARD_INPUT}`);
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
  summary: 'turn a staff list into an ESS Enrollment file',
  examples: [
    'enroll staff.csv -o enrollment.txt',
    'enroll staff.csv --changes-since sent/enrollment -o changes.txt',
    'enroll staff.xlsx --employer TXYZ --spec ours.yaml -o enrollment.txt',
  ],
  details:
    "The built-in layout stops at field 23, short of RSA's full record. To add the other fields, run rsa-ess spec learn FILE --staff TABLE -o ours.yaml on a file that RSA has accepted, or declare them in a spec file. Then pass --spec ours.yaml.\n\nTo write only the changes, use --changes-since. --enrollment only helps to restore SSNs that have lost their leading zeros.",
  declare(command) {
    command.argument('[staff...]', `staff lists or Enrollment files, or folders of them ${OR_STANDARD_INPUT}`);
    addOptions(command, ...FILE_OPTIONS, 'changesSince', 'enrollment', 'noEnrollment', 'employer', 'frequency');
    addWritingOptions(command);
  },
  run: runner(enroll),
};
