import { loadSpec, type SpecLoader } from '../settings/spec/load.js';
import type { ScratchOptions } from '../storage/temp-file.js';

/** Loads a spec, or learns one from an accepted ESS file. Only a run that learns loads the code for it. */
export function specLoader({ tempDir }: ScratchOptions): SpecLoader {
  return (source, codeBook) =>
    loadSpec(source, codeBook, (file, book) =>
      (require('./accepted-file.js') as typeof import('./accepted-file.js')).specOfAcceptedFile(file, book, tempDir),
    );
}
