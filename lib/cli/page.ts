import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Outputs } from '../storage/outputs/outputs.js';
import { attempt, UsageError } from '../values/errors.js';
import { addOptions, type CommandDefinition } from './options.js';
import { fillsScreen, outputOf, say } from './terminal.js';

/** The build puts the page at the top of dist. */
const PAGE = join(__dirname, '..', '..', 'check.html');

export const pageCommand: CommandDefinition<{ output?: string; quiet?: boolean }> = {
  name: 'page',
  summary: 'write a web page that checks ESS files with nothing installed',
  details:
    'The page is one HTML file, and applies the same rules as rsa-ess check. It needs no server and sends nothing anywhere, so you can e-mail it to a payroll office.',
  examples: ['page -o check.html'],
  declare: (command) => void addOptions(command, 'output', 'quiet'),
  async run(_paths, flags, signal) {
    const output = outputOf(flags.output);
    if (fillsScreen(output)) throw new UsageError('Name the file to write, as in: rsa-ess page -o check.html');
    const page = attempt(`read ${PAGE}`, () => readFileSync(PAGE, 'utf8'));
    await new Outputs(undefined, signal).writeWhole(output, page);
    if (typeof output === 'string' && !flags.quiet)
      say(`Wrote ${output}. Open it in a browser, or send it to someone.\n`);
    return 0;
  },
};
