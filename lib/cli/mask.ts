import { type MaskOptions, type MaskReport, mask } from '../commands/mask/mask.js';
import { describeFindings } from '../report/terminal.js';
import { plural } from '../values/words.js';
import { addOptions, type CommandDefinition, OR_STANDARD_INPUT, optionsOf, type SharedFlags } from './options.js';
import { withProgress } from './progress.js';
import { endSharedLine, fillsScreen, inputsOf, outputOf, say, usesColour } from './terminal.js';

const WHAT_STAYS = 'Amounts, dates, groups and employer codes stay as they are, and could still point to a person.';

function describeMasking({ lines, blurredLines }: MaskReport): string {
  const blurred = `${plural(blurredLines, 'line')} could not be parsed: there, X and 9 stand for whatever might identify someone.\n`;
  return `Masked ${plural(lines, 'line')}: SSNs, PIDs, names and other personal fields are made up.\n${blurredLines > 0 ? blurred : ''}${WHAT_STAYS}\n`;
}

export const maskCommand: CommandDefinition<SharedFlags & Pick<MaskOptions, 'outDir'>> = {
  name: 'mask',
  summary: 'copy an ESS file with made-up names and SSNs, to send to support',
  details: `The copy has the same faults. ${WHAT_STAYS}`,
  examples: ['mask ess.txt -o masked.txt', 'mask ess.txt enrollment.txt --out-dir masked'],
  declare(command) {
    command.argument('[file...]', `ESS files, or folders of them ${OR_STANDARD_INPUT}`);
    addOptions(command, 'output').option(
      '--out-dir <folder>',
      'write each file into this folder; a person gets the same made-up identity in all of them',
    );
    addOptions(command, 'config', 'spec', 'encoding', 'quiet');
  },
  async run(paths, flags, signal) {
    const output = flags.outDir === undefined ? outputOf(flags.output) : flags.output;
    const report = await withProgress(!flags.quiet && !fillsScreen(output), (onProgress) =>
      mask(inputsOf(paths), { ...optionsOf(flags, signal), output, onProgress }),
    );
    if (typeof output === 'object' && !(flags.quiet && report.ok)) endSharedLine();
    if (!report.ok) say(`${describeFindings(report, usesColour(2))}No complete file was written.\n`);
    else if (!flags.quiet) say(describeMasking(report));
    return report.ok ? 0 : 1;
  },
};
