// The second pass: the product's own reader and writer must turn the file back into itself.

import type { Block } from '../records/block.js';
import { newCoverage } from '../records/coverage.js';
import type { FileKind } from '../records/fields.js';
import { type Lines, textsOf } from '../records/lines.js';
import { Sources } from '../records/sources.js';
import { Settings } from '../settings/config/settings.js';
import type { FileLayout } from '../settings/spec/layout.js';
import type { Spec } from '../settings/spec/spec.js';
import { type Context, createContext } from '../stages/context.js';
import { Decoder } from '../stages/decode/decoder.js';
import { Encoder, Framer } from '../stages/encode/encoder.js';
import { type Named, type Passes, refusal } from './passes.js';

const UNPROVED = 'The best layout that was found does not reproduce this record.';

function fieldAtFault(given: string, written: string, layout: FileLayout): string | undefined {
  const { fields } = given[0] === 'H' ? layout.header : given[0] === 'F' ? layout.footer : layout.detail;
  let column = 0;
  while (column < given.length && given[column] === written[column]) column++;
  const index = layout.delimiter
    ? given.slice(0, column).split(layout.delimiter).length - 1
    : fields.findIndex(({ end }) => end > column);
  return fields[index]?.name;
}

/** The records that have been read and not yet written again. */
class Backlog {
  matched = 0;
  private readonly waiting: { text: string; line: number }[] = [];

  constructor(
    private readonly source: Named,
    private readonly layout: FileLayout,
  ) {}

  add(lines: Lines): void {
    for (const [index, text] of textsOf(lines).entries()) {
      // The writer has no form for a batch without details.
      if (text[0] === 'F' && this.waiting.at(-1)?.text[0] === 'H') this.waiting.pop();
      else if (text.trim() !== '') this.waiting.push({ text, line: lines.firstLine + index });
    }
  }

  match(output: string): void {
    const records = output.split(this.layout.lineEnd).filter(Boolean);
    const given = this.waiting.splice(0, records.length);
    for (const [index, written] of records.entries()) {
      const { text, line } = given[index] ?? { text: '', line: 0 };
      if (text === written || (this.layout.kind === 'enrollment' && text.padEnd(written.length) === written)) continue;
      const field = fieldAtFault(text, written, this.layout) ?? 'its length';
      throw refusal(this.source, line, `${UNPROVED} It differs in ${field}.`);
    }
    this.matched += records.length;
  }

  end(): void {
    if (this.waiting.length > 0) throw refusal(this.source, this.waiting[0].line, UNPROVED);
  }
}

/** An accepted file, and what the stages need to read it. */
export interface Accepted extends Pick<Context, 'scratch'> {
  source: Named;
  kind: FileKind;
}

/** Returns how many records were written back. `onBlock` sees every detail. */
export function* prove(
  { source, kind, scratch }: Accepted,
  spec: Spec,
  onBlock?: (block: Block) => void,
): Passes<number> {
  const settings = new Settings({ spec: spec.given, config: { rules: { 'batch-empty': 'off' } } }, [], spec.codeBook);
  const shared = { settings, coverage: newCoverage(), sources: new Sources(), scratch };
  const context = createContext(shared, { isWriting: false, onFinding() {} });
  const decoder = new Decoder(context, source.name, { role: 'reference', kind });
  const [encoder, framer] = [new Encoder(context), new Framer()];
  const backlog = new Backlog(source, spec.layouts[kind]);
  const rewrite = (blocks: Iterable<Block>): void => {
    for (const block of blocks) {
      for (const piece of encoder.push(block))
        backlog.match(framer.opening(piece) + Buffer.from(piece.bytes).toString('latin1'));
      onBlock?.(block);
    }
    const { firstError } = context.faults;
    if (firstError) throw refusal(source, firstError.line ?? 0, `${UNPROVED} ${firstError.message}`);
  };
  yield (lines) => {
    backlog.add(lines);
    rewrite(decoder.push(lines));
  };
  rewrite(decoder.end());
  backlog.match(framer.closing());
  backlog.end();
  return backlog.matched;
}
