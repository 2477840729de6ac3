import { Option } from 'commander';
import { type ShowOptions, show, VIEWS } from '../commands/show/show.js';
import {
  addOptions,
  type CommandDefinition,
  OR_STANDARD_INPUT,
  optionsOf,
  type SharedFlags,
  TOOL_OPTIONS,
} from './options.js';
import { withProgress } from './progress.js';
import { conclude, fillsScreen, inputsOf, outputOf, say } from './terminal.js';

export const showCommand: CommandDefinition<SharedFlags & Pick<ShowOptions, 'to' | 'keepGoing'>> = {
  name: 'show',
  summary: "print an ESS file's totals and the sum to remit, or its records",
  examples: ['show ess.txt', 'show ess.txt --to table', 'show ess.txt --to csv -o ess.csv'],
  declare(command) {
    command
      .argument('[file...]', `ESS files, or folders of them ${OR_STANDARD_INPUT}`)
      .addOption(
        new Option('--to <view>', 'what to print; table masks the SSNs, but csv and jsonl have them in full')
          .choices(Object.keys(VIEWS))
          .default('totals'),
      )
      .option('--keep-going', 'complete the output even if the input has errors');
    addOptions(command, ...TOOL_OPTIONS);
  },
  async run(paths, flags, signal) {
    const output = outputOf(flags.output);
    const report = await withProgress(!flags.quiet && !fillsScreen(output), (onProgress) =>
      show(inputsOf(paths), { ...optionsOf(flags, signal), output, onProgress }),
    );
    const code = conclude(report, false);
    if (!report.written && typeof output === 'string' && report.totals.batches > 0)
      say(`${output} was not written. Add --keep-going to write it with the errors.\n`);
    return code;
  },
};
