// What the commands that read ESS files and write text share.
import type { OutputTarget } from '../io/sinks.js';
import { isTerminal } from './terminal.js';

export const TOOL_OPTIONS = [
  'output',
  'config',
  'spec',
  'strict',
  'report',
  'maxFindings',
  'encoding',
  'tempDir',
  'quiet',
] as const;

/** A line of progress would garble output that goes to the terminal. */
export function fillsScreen(output: OutputTarget | undefined): boolean {
  return typeof output === 'object' && isTerminal(1);
}
