import type { CommandEntry } from './options.js';

export const SETUP_COMMANDS: Record<string, () => CommandEntry> = {};
