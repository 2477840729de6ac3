import { check } from '../commands/check.js';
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
import { conclude, inputsOf } from './terminal.js';

export const checkCommand: CommandDefinition<SharedFlags> = {
  name: 'check',
  summary: "check ESS Contribution and Enrollment files against RSA's rules",
  details: 'The exit code is 0 if there are no errors, and 1 if there are.',
  examples: [
    'check ess.txt',
    'check september.txt --enrollment enrollment.txt --history august.txt --report report.html',
  ],
  declare(command) {
    command.argument('[file...]', `ESS files, or folders of them ${OR_STANDARD_INPUT}`);
    addOptions(
      command,
      'config',
      'spec',
      'enrollment',
      'history',
      'noEnrollment',
      'noHistory',
      ...REPORT_OPTIONS,
      'encoding',
      ...WORK_OPTIONS,
    );
  },
  async run(paths, flags, signal) {
    const report = await withProgress(!flags.quiet, (onProgress) =>
      check(inputsOf(paths), { ...optionsOf(flags, signal), onProgress }),
    );
    return conclude(report, !flags.quiet);
  },
};
