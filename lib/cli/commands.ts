import type { CommandEntry } from './options.js';
import { SETUP_COMMANDS } from './setup-commands.js';
import { TOOL_COMMANDS } from './tool-commands.js';

/** A command's code is loaded only when it runs or the list of all is shown. */
export const COMMANDS: Record<string, () => CommandEntry> = {
  convert: () => (require('./convert.js') as typeof import('./convert.js')).convertCommand,
  check: () => (require('./check.js') as typeof import('./check.js')).checkCommand,
  enroll: () => (require('./convert.js') as typeof import('./convert.js')).enrollCommand,
  ...TOOL_COMMANDS,
  ...SETUP_COMMANDS,
  rules: () => (require('./rules.js') as typeof import('./rules.js')).rulesCommand,
};
