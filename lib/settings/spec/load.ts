import { CodeBook } from '../../values/codes.js';
import { documentOf, mistake } from '../documents/document.js';
import { readDocument } from '../documents/read.js';
import { validate } from '../documents/validate.js';
import type { SpecFile } from './schema.js';
import { Spec } from './spec.js';

export function loadSpec(source: string | SpecFile | undefined, codeBook = new CodeBook()): Spec {
  if (source === undefined) return new Spec({}, undefined, codeBook);
  const document = typeof source === 'string' ? readDocument(source) : documentOf(source, 'the spec');
  // Most runs use the built-in spec, and are spared building the schema.
  const { specSchema } = require('./schema.js') as typeof import('./schema.js');
  const data = validate(specSchema, document);
  // A command that failed leaves such a file behind its >, and the built-in layout must not pass for the user's.
  if (typeof source === 'string' && Object.keys(data).length === 0)
    throw mistake(document, [], 'is empty. Write it again, or go without a spec file');
  return new Spec(data, document, codeBook);
}
