import { type SampleOptions, sample } from '../commands/sample/sample.js';
import { plural } from '../values/words.js';
import { addOptions, type CommandDefinition, wholeNumber } from './options.js';
import { withProgress } from './progress.js';
import { say } from './terminal.js';

export const sampleCommand: CommandDefinition<SampleOptions & { quiet?: boolean }> = {
  name: 'sample',
  summary: 'write made-up input files to try the other commands on',
  examples: [
    'sample demo',
    'sample faulty --faults',
    'sample large --employers 100 --members 5000 --seed 7',
    'sample year --state',
  ],
  declare(command) {
    command
      .argument('<folder>', 'the folder to write into; it is created if needed, and no file is overwritten')
      .option('--state', "write a year of a whole state's employers, and not one month of a few")
      .option('--employers <count>', 'how many employers (default: 2)', wholeNumber(1))
      .option(
        '--members <count>',
        'how many people each employer has (default: 50); with --state, how many in all (default: 110000)',
        wholeNumber(1),
      )
      .option(
        '--faults [count]',
        'put this many mistakes into the files (default count: one of each kind)',
        wholeNumber(0),
      )
      .option('--seed <number>', 'the same seed gives the same files (default: 1)', wholeNumber(0));
    addOptions(command, 'tempDir', 'quiet');
  },
  async run([folder], flags, signal) {
    const job = await withProgress(!flags.quiet, (onProgress) => sample(folder, { ...flags, signal, onProgress }));
    if (flags.quiet) return 0;
    const faults = Object.entries(job.faults).map(([rule, count]) => `${count} ${rule}`);
    const size = `${plural(job.employers, 'employer')} with ${plural(job.members, 'member')}`;
    say(
      `Wrote ${flags.state ? `a year of ${size} in all` : `files for ${size} each`} to ${folder}.\n` +
        'Its people, CRA columns and contribution groups are made up: never upload it.\n' +
        (faults.length > 0 ? `Faults planted: ${faults.join(', ')}.\n` : '') +
        'In that folder, try:\n' +
        '  rsa-ess convert cra --payroll payroll.csv -o ess.txt\n' +
        `  rsa-ess check ess.txt${flags.state ? '' : ' --enrollment enrollment.txt'}\n` +
        '  rsa-ess show ess.txt\n',
    );
    return 0;
  },
};
