import { loadSpec, type OpenFile, SPEC_EXPECTED, type SpecLoader } from '../settings/spec/load.js';
import { Spec } from '../settings/spec/spec.js';
import type { ScratchOptions } from '../storage/temp-file.js';
import type { CodeBook } from '../values/codes.js';
import { FileError, messageOf, systemCode, UsageError } from '../values/errors.js';

/** In the command, the code that learns is a bundle with classes of its own. So its spec and errors are made again. */
function learn(file: OpenFile, codeBook: CodeBook, tempDir?: string): Spec {
  const { specOfAcceptedFile } = require('./accepted-file.js') as typeof import('./accepted-file.js');
  try {
    const { given, notes } = specOfAcceptedFile(file, tempDir);
    const spec = new Spec(given, undefined, codeBook);
    spec.notes.push(...notes);
    return spec;
  } catch (error) {
    const [code, message] = [systemCode(error), messageOf(error)];
    if (code === 'RSA_ESS_DATA')
      throw new UsageError(`The file given as the spec cannot serve as one. ${message}\n${SPEC_EXPECTED}`);
    if (code === 'RSA_ESS_USAGE') throw new UsageError(message);
    throw code === 'RSA_ESS_FILE' ? new FileError(message, (error as Error).cause) : error;
  }
}

/** Loads a spec, or learns one from an accepted ESS file. Only a run that learns loads the code for it. */
export function specLoader({ tempDir }: ScratchOptions): SpecLoader {
  return (source, codeBook) => loadSpec(source, codeBook, (file, book) => learn(file, book, tempDir));
}
