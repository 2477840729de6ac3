import type { CommandEntry } from './options.js';

export const SETUP_COMMANDS: Record<string, () => CommandEntry> = {
  init: () => (require('./init.js') as typeof import('./init.js')).initCommand,
  spec: () => (require('./spec.js') as typeof import('./spec.js')).specCommand,
};
