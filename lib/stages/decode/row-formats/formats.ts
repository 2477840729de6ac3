import { jsonLines } from './json-lines.js';
import type { RowFormat } from './row-format.js';

/** Add a format here. The decoder, `--rejects` and `init` all go by this list. */
export const ROW_FORMATS: readonly RowFormat[] = [jsonLines];
