import type { Commands } from './options.js';

/** The commands that run many times a day, and so are in the bundle. */
export const BULK_COMMANDS: Commands = {
  convert: () => (require('./convert.js') as typeof import('./convert.js')).convertCommand,
  check: () => (require('./check.js') as typeof import('./check.js')).checkCommand,
  enroll: () => (require('./convert.js') as typeof import('./convert.js')).enrollCommand,
};
