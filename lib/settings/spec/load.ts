import { decodeWhole } from '../../values/charsets.js';
import { CodeBook } from '../../values/codes.js';
import { UsageError } from '../../values/errors.js';
import { gunzipStart } from '../../values/gzip.js';
import { LIMITS } from '../../values/limits.js';
import { type Document, documentOf, mistake } from '../documents/document.js';
import { documentFromText, readBytes, textOfBytes, withFile } from '../documents/read.js';
import { validate } from '../documents/validate.js';
import type { SpecData, SpecFile } from './schema.js';
import { Spec } from './spec.js';

export type SpecLoader = (source: string | SpecFile | undefined, codeBook?: CodeBook) => Spec;

/** An ESS file that was given as the spec. It is open, and has been read to the end of `start`. */
export interface OpenFile {
  path: string;
  descriptor: number;
  start: Buffer;
}

export const SPEC_EXPECTED =
  'A spec must be YAML or JSON, as rsa-ess spec show writes it, or a whole ESS file that RSA has accepted: a header (H), details (D) and a footer (F).';
const PEEKED_BYTES = 1024;

/** No key of a spec starts with a capital. */
function startsWithHeader(start: Buffer): boolean {
  const bytes = gunzipStart(start, 4 * PEEKED_BYTES);
  return /^\s*H/.test(decodeWhole(bytes.subarray(0, PEEKED_BYTES)));
}

function dataOf(document: Document): SpecData {
  // Most runs use the built-in spec, and are spared building the schema.
  const { specSchema } = require('./schema.js') as typeof import('./schema.js');
  return validate(specSchema, document);
}

function specOfFile({ path, start }: OpenFile, codeBook: CodeBook): Spec {
  let hasKeys = false;
  try {
    const text = textOfBytes(start, path, LIMITS.documentBytes);
    hasKeys = /^[\s{"']*[$a-z]\w*["' ]*:/m.test(text);
    const document = documentFromText(text, path);
    const data = dataOf(document);
    // A failed command leaves an empty file behind its >. Accepting it would use the built-in layout in silence.
    if (Object.keys(data).length === 0)
      throw mistake(document, [], 'is empty. Write it again, or go without a spec file');
    return new Spec(data, document, codeBook);
  } catch (error) {
    throw error instanceof UsageError && !hasKeys ? new UsageError(`${error.message}\n${SPEC_EXPECTED}`) : error;
  }
}

/** A file is opened once, since it may be a pipe. `learn` needs the stages, so it is handed in from above. */
export function loadSpec(
  source: string | SpecFile | undefined,
  codeBook = new CodeBook(),
  learn?: (file: OpenFile, codeBook: CodeBook) => Spec,
): Spec {
  if (source === undefined) return new Spec({}, undefined, codeBook);
  if (typeof source !== 'string') {
    const document = documentOf(source, 'the spec');
    return new Spec(dataOf(document), document, codeBook);
  }
  return withFile(source, (descriptor) => {
    const file = { path: source, descriptor, start: readBytes(source, descriptor, LIMITS.documentBytes + 1) };
    return learn && startsWithHeader(file.start) ? learn(file, codeBook) : specOfFile(file, codeBook);
  });
}
