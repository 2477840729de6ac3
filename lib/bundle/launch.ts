// Loading some hundred modules would take longer than a small job does, so the command runs from one bundle, with
// the code that V8 compiled from it when it was built. V8 refuses that code under another version of Node, and compiles again.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const BUNDLE = join(__dirname, 'bundle.js');
const CODE_CACHE = join(__dirname, `bundle.${process.version}-${process.platform}-${process.arch}.cache`);

function readCache(): Buffer | undefined {
  try {
    return readFileSync(CODE_CACHE);
  } catch {
    return undefined;
  }
}

export function loadBundle(): typeof import('./entry.js') & { saveCodeCache(): void } {
  const script = new Script(readFileSync(BUNDLE, 'utf8'), { filename: BUNDLE, cachedData: readCache() });
  const bundle = { exports: {} as typeof import('./entry.js') };
  script.runInThisContext()(bundle, require, __dirname);
  return { ...bundle.exports, saveCodeCache: () => writeFileSync(CODE_CACHE, script.createCachedData()) };
}

/** The names in the bundle are shortened, so debugging goes without it. */
export function launch(words: string[], isDebugging: boolean): Promise<void> {
  if (['convert', 'check', 'enroll'].includes(words[0]) && !isDebugging) return loadBundle().main(words);
  const { COMMANDS } = require('../cli/commands.js') as typeof import('../cli/commands.js');
  return (require('../cli/main.js') as typeof import('../cli/main.js')).main(words, COMMANDS);
}
