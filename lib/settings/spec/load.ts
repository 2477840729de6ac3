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
  // A failed command leaves an empty file behind its >. Accepting it would use the built-in layout in silence.
  if (typeof source === 'string' && Object.keys(data).length === 0)
    throw mistake(document, [], 'is empty. Write it again, or go without a spec file');
  return new Spec(data, document, codeBook);
}
