import type { CommandEntry } from './options.js';

export const TOOL_COMMANDS: Record<string, () => CommandEntry> = {};
