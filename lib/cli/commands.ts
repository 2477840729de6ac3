import type { CommandEntry } from './options.js';

/** A command's code is loaded only when it runs or the list of all is shown. */
export const COMMANDS: Record<string, () => CommandEntry> = {
  convert: () => (require('./convert.js') as typeof import('./convert.js')).convertCommand,
  check: () => (require('./check.js') as typeof import('./check.js')).checkCommand,
  enroll: () => (require('./convert.js') as typeof import('./convert.js')).enrollCommand,
  show: () => (require('./show.js') as typeof import('./show.js')).showCommand,
  diff: () => (require('./diff.js') as typeof import('./diff.js')).diffCommand,
  mask: () => (require('./mask.js') as typeof import('./mask.js')).maskCommand,
  sample: () => (require('./sample.js') as typeof import('./sample.js')).sampleCommand,
  init: () => (require('./init.js') as typeof import('./init.js')).initCommand,
  spec: () => (require('./spec.js') as typeof import('./spec.js')).specCommand,
  rules: () => (require('./rules.js') as typeof import('./rules.js')).rulesCommand,
};
