// What the bundle holds. Each thread loads only its own half.
import { BULK_COMMANDS } from '../cli/bulk-commands.js';

export function main(words: string[]): Promise<void> {
  return (require('../cli/main.js') as typeof import('../cli/main.js')).main(words, BULK_COMMANDS);
}

export function serve(): void {
  (require('../pipeline/threads/serve.js') as typeof import('../pipeline/threads/serve.js')).serve();
}
