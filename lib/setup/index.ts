export { importSpec } from './import/import-spec.js';
export { type InitOptions, initConfig } from './init/init-config.js';
export { learnSpec } from './learn/learn-spec.js';
export type { Draft, DraftOptions } from './session.js';
export { type ShowSpecOptions, showSpec } from './show-spec.js';
