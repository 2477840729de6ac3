import { RULES, RULES_BY_ID, type Rule } from '../findings/catalogue.js';
import { UsageError } from '../values/errors.js';
import { nearest } from '../values/words.js';
import type { CommandDefinition } from './options.js';
import { print } from './terminal.js';

/** With its label, a line stays within 80 columns. */
const LINE = /\S.{0,68}(?= |$)|\S+/g;

function entry(label: string, text: string): string {
  return `  ${label.padEnd(8)}${text.match(LINE)?.join(`\n${' '.repeat(10)}`)}\n`;
}

function describeRule({ id, severity, blocksWriting, checks, source, fix }: Rule): string {
  const level = blocksWriting ? 'error; cannot be turned off when a file is written' : severity;
  return `${id} (${level})\n${entry('Checks:', checks)}${entry('Source:', source)}${entry('Fix:', fix)}`;
}

export const rulesCommand: CommandDefinition<object> = {
  name: 'rules',
  summary: 'explain what each rule checks, and how to fix its findings',
  examples: ['rules', 'rules irs-limit'],
  declare: (command) => void command.argument('[id]', 'the name of one rule (default: all rules)'),
  async run([id]) {
    const rule = RULES_BY_ID.get(id?.toLowerCase());
    if (id !== undefined && !rule) {
      const ids = [...RULES_BY_ID.keys()];
      const containing = ids.filter((each) => each.includes(id.toLowerCase()));
      throw new UsageError(`There is no rule ${id}. Did you mean ${containing.join(' or ') || nearest(id, ids)}?`);
    }
    const headed = RULES.map(
      (each, index) =>
        (each.area === RULES[index - 1]?.area ? '' : `${each.area.toUpperCase()}\n\n`) + describeRule(each),
    );
    await print(rule ? describeRule(rule) : headed.join('\n'));
    return 0;
  },
};
