import { type DiffReport, diff } from '../commands/diff/diff.js';
import { withThousands } from '../values/cents.js';
import { plural } from '../values/words.js';
import { addOptions, type CommandDefinition, optionsOf, type SharedFlags, TOOL_OPTIONS } from './options.js';
import { withProgress } from './progress.js';
import { conclude, fillsScreen, inputOf, outputOf, say, sayIfStale } from './terminal.js';

function describeMembers({ members, net }: DiffReport): string {
  if (!members) return 'Nothing was compared, since an input has errors.\n';
  const counts = Object.entries(members).map(([sort, count]) => `${withThousands(count)} ${sort}`);
  const steps = Object.entries(net ?? {})
    .filter(([, amount]) => amount !== '0.00')
    .map(([name, amount]) => `${name} ${amount.startsWith('-') ? '' : '+'}${withThousands(amount)}`);
  return `Members: ${counts.join(', ')}.\n${steps.length > 0 ? `Net change: ${steps.join(', ')}.\n` : ''}`;
}

function describeAdjustments({ ok, written, totals }: DiffReport): string {
  if (written)
    return `Adjustments: ${plural(totals.details, 'detail')} in ${plural(totals.batches, 'batch', 'batches')}.\n`;

  return `${ok ? 'No amount can be adjusted' : 'There are errors'}, so no file of adjustments was written.\n`;
}

export const diffCommand: CommandDefinition<SharedFlags & { adjustments?: string }> = {
  name: 'diff',
  summary: 'show what changed for each member between two ESS files',
  details: 'The exit code is 1 if they differ.',
  examples: ['diff sent.txt corrected.txt', 'diff sent.txt corrected.txt --adjustments fix.txt'],
  declare(command) {
    command
      .argument('<old>', 'the file that was sent, or a folder of files (- reads standard input)')
      .argument('<new>', 'the corrected file, or a folder of files (- reads standard input)')
      .option('--adjustments <file>', 'write the differences as a Contribution file of increases and decreases');
    addOptions(command, ...TOOL_OPTIONS);
  },
  async run(paths, flags, signal) {
    const [older, newer] = paths.map(inputOf);
    const adjustments = flags.adjustments === undefined ? undefined : outputOf(flags.adjustments);
    const listing = outputOf(flags.output);
    // Standard output holds one or the other.
    const output = typeof adjustments === 'object' && typeof listing === 'object' ? undefined : listing;
    const report = await withProgress(!flags.quiet && !fillsScreen(listing), (onProgress) =>
      diff(older, newer, { ...optionsOf(flags, signal), output, adjustments, onProgress }),
    );
    const code = conclude(report, false);
    if (!flags.quiet) say(describeMembers(report));
    if (flags.adjustments !== undefined && !(flags.quiet && report.written)) say(describeAdjustments(report));
    if (typeof adjustments === 'string' && !report.written) sayIfStale(adjustments);
    const { added = 0, removed = 0, changed = 0 } = report.members ?? {};
    return added + removed + changed > 0 ? 1 : code;
  },
};
