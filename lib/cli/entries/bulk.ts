// Most of a small job's time goes to compiling code, so the commands that scripts run most have a smaller bundle.

import { checkCommand } from '../check.js';
import { convertCommand, enrollCommand } from '../convert.js';
import { main } from '../main.js';

export function start(words: string[]): Promise<void> {
  return main(words, [convertCommand, checkCommand, enrollCommand]);
}
