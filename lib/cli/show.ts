import { Option } from 'commander';
import { type ShowOptions, show, VIEWS } from '../commands/show/show.js';
import { addOptions, type CommandDefinition, optionsOf, type SharedFlags, TOOL_OPTIONS } from './options.js';
import { withProgress } from './progress.js';
import { conclude, fillsScreen, inputsOf, outputOf, say } from './terminal.js';

export const showCommand: CommandDefinition<SharedFlags & Pick<ShowOptions, 'to' | 'keepGoing'>> = {
  name: 'show',
  summary: "an ESS file's totals with the sum to remit, or its records",
  examples: ['show ess.txt', 'show ess.txt --to table', 'show ess.txt --to csv -o ess.csv'],
  declare(command) {
    command
      .argument('[file...]', 'files or folders; - or none for standard input')
      .addOption(
        new Option('--to <view>', 'table masks SSNs; csv and jsonl hold all the data, for convert or enroll')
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
