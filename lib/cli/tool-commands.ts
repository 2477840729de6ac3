import type { CommandEntry } from './options.js';

export const TOOL_COMMANDS: Record<string, () => CommandEntry> = {
  show: () => (require('./show.js') as typeof import('./show.js')).showCommand,
  diff: () => (require('./diff.js') as typeof import('./diff.js')).diffCommand,
  mask: () => (require('./mask.js') as typeof import('./mask.js')).maskCommand,
  sample: () => (require('./sample.js') as typeof import('./sample.js')).sampleCommand,
};
