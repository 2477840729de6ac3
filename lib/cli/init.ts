import { initConfig } from '../setup/init/init-config.js';
import { addOptions, type CommandDefinition, optionsOf, type SharedFlags } from './options.js';
import { inputsOf, outputOf, sayNotes } from './terminal.js';

export const initCommand: CommandDefinition<SharedFlags & { copybook?: string }> = {
  name: 'init',
  summary: 'propose a configuration from your own CRA files and payroll export',
  examples: ['init TXYZ1709.txt payroll.csv', 'init cra payroll.xlsx --copybook cra.cpy -o county.yaml'],
  declare(command) {
    command
      .argument('[file...]', 'CRA files, payroll exports and staff lists, or folders of them (- reads standard input)')
      .option(
        '-o, --output <file>',
        'the file to write, which must be new; - is standard output (default: rsa-ess.yaml)',
      )
      .option('--copybook <file>', 'take the CRA columns from a COBOL copybook');
    addOptions(command, 'spec', 'encoding', 'sheet', 'tempDir', 'quiet');
  },
  async run(paths, flags, signal) {
    // A new rsa-ess.yaml would hide an rsa-ess.json, so that one is refused in its place.
    const path = flags.output ?? optionsOf(flags, signal).config ?? 'rsa-ess.yaml';
    const inputs = paths.length === 0 && flags.copybook ? [] : inputsOf(paths);
    const { notes } = await initConfig(inputs, { ...flags, output: outputOf(path), signal });
    return sayNotes(path === '-' ? notes : [`Wrote ${path}.`, ...notes], flags.quiet);
  },
};
