import { checkCommand } from '../check.js';
import { convertCommand, enrollCommand } from '../convert.js';
import { diffCommand } from '../diff.js';
import { initCommand } from '../init.js';
import { main } from '../main.js';
import { maskCommand } from '../mask.js';
import { pageCommand } from '../page.js';
import { rulesCommand } from '../rules.js';
import { sampleCommand } from '../sample.js';
import { showCommand } from '../show.js';
import { specCommand } from '../spec.js';

export function start(words: string[]): Promise<void> {
  const tools = [pageCommand, showCommand, diffCommand, maskCommand, sampleCommand];
  return main(words, [convertCommand, checkCommand, enrollCommand, ...tools, initCommand, specCommand, rulesCommand]);
}
