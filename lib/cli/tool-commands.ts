import type { CommandEntry } from './options.js';

export const TOOL_COMMANDS: Record<string, () => CommandEntry> = {
  sample: () => (require('./sample.js') as typeof import('./sample.js')).sampleCommand,
};
