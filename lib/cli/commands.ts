import { BULK_COMMANDS } from './bulk-commands.js';
import type { Commands } from './options.js';

export const COMMANDS: Commands = {
  ...BULK_COMMANDS,
  show: () => (require('./show.js') as typeof import('./show.js')).showCommand,
  diff: () => (require('./diff.js') as typeof import('./diff.js')).diffCommand,
  mask: () => (require('./mask.js') as typeof import('./mask.js')).maskCommand,
  sample: () => (require('./sample.js') as typeof import('./sample.js')).sampleCommand,
  init: () => (require('./init.js') as typeof import('./init.js')).initCommand,
  spec: () => (require('./spec.js') as typeof import('./spec.js')).specCommand,
  rules: () => (require('./rules.js') as typeof import('./rules.js')).rulesCommand,
};
