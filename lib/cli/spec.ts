import { Option } from 'commander';
import { importSpec } from '../setup/import/import-spec.js';
import { learnSpec } from '../setup/learn/learn-spec.js';
import { showSpec } from '../setup/show-spec.js';
import {
  addOptions,
  type CommandDefinition,
  type CommandEntry,
  OR_STANDARD_INPUT,
  optionsOf,
  type SharedFlags,
} from './options.js';
import { inputOf, inputsOf, outputOf, sayNotes } from './terminal.js';

type Definition = CommandDefinition<SharedFlags>;
type LearnFlags = Omit<SharedFlags, 'staff'> & { staff?: string };

const baseOption = (): Option =>
  new Option('--spec <file>', 'the spec or accepted ESS file to start from, in place of the built-in one');

const showCommand: Definition = {
  name: 'show',
  summary: 'print the spec in use as a file that you can edit',
  details: 'Each value is marked as confirmed, as assumed, or as given by the user.',
  examples: ['spec show -o ours.yaml', 'spec show --spec ours.yaml'],
  declare: (command) => void addOptions(command, 'config', 'spec', 'output', 'quiet'),
  async run(_paths, flags, signal) {
    const { notes } = await showSpec({ ...optionsOf(flags, signal), output: outputOf(flags.output) });
    return sayNotes(notes, flags.quiet);
  },
};

const learnCommand: CommandDefinition<LearnFlags> = {
  name: 'learn',
  summary: 'work out the layout from a file that RSA has accepted',
  details: 'For an Enrollment file, also pass the staff list that it was made from, as --staff.',
  examples: [
    'spec learn accepted.txt -o ours.yaml',
    'spec learn enrollment.txt --staff staff.csv --spec ours.yaml -o both.yaml',
  ],
  declare(command) {
    command
      .argument('[file]', `the accepted Contribution or Enrollment file ${OR_STANDARD_INPUT}`)
      .option('--staff <table>', 'the staff list that the Enrollment file was made from; it is read as enroll reads it')
      .addOption(baseOption());
    addOptions(command, 'config', 'output', 'employer', 'encoding', 'sheet', 'tempDir', 'quiet');
  },
  async run(paths, flags, signal) {
    const staff = flags.staff === undefined ? undefined : inputOf(flags.staff);
    // Only a staff list needs the folder's configuration.
    const { config } = staff === undefined ? flags : optionsOf({ config: flags.config }, signal);
    const options = { ...flags, staff, config, output: outputOf(flags.output), signal };
    return sayNotes((await learnSpec(inputsOf(paths)[0], options)).notes, flags.quiet);
  },
};

const importCommand: Definition = {
  name: 'import',
  summary: 'take the layout from a table of RSA\'s "Employer File Format"',
  examples: ['spec import contribution.txt -o ours.yaml', 'spec import enrollment.csv --spec ours.yaml -o both.yaml'],
  declare(command) {
    command.argument('[table]', `the table as pasted text, CSV or xlsx ${OR_STANDARD_INPUT}`).addOption(baseOption());
    addOptions(command, 'output', 'encoding', 'sheet', 'tempDir', 'quiet');
  },
  async run(paths, flags, signal) {
    const { notes } = await importSpec(inputsOf(paths)[0], { ...flags, output: outputOf(flags.output), signal });
    return sayNotes(notes, flags.quiet);
  },
};

export const specCommand: CommandEntry = {
  name: 'spec',
  summary: 'show or change the spec: the ESS layouts, codes and limits',
  examples: [showCommand, learnCommand, importCommand].map(({ examples }) => examples[0]),
  commands: [showCommand, learnCommand, importCommand],
};
