import type { CommandDefinition } from './options.js';

export type CommandEntry =
  CommandDefinition | { name: string; summary: string; examples: string[]; commands: CommandDefinition[] };

/** A command's code is loaded only when it runs or the list of all is shown. */
export const COMMANDS: Record<string, () => CommandEntry> = {
  convert: () => (require('./convert.js') as typeof import('./convert.js')).convertCommand,
  check: () => (require('./check.js') as typeof import('./check.js')).checkCommand,
  enroll: () => (require('./convert.js') as typeof import('./convert.js')).enrollCommand,

  rules: () => (require('./rules.js') as typeof import('./rules.js')).rulesCommand,
};
