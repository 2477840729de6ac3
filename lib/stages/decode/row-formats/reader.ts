import type { Block } from '../../../records/block.js';
import { type Lines, lineAt, textsOf } from '../../../records/lines.js';
import { LIMITS } from '../../../values/limits.js';
import type { FormatReader, Input } from '../input.js';
import { type NumberedRow, ObjectReader } from '../table/object-reader.js';
import type { ParsedLine, RowFormat } from './row-format.js';

/** Reads an input in one of the row formats. */
export class RowFormatReader implements FormatReader {
  private readonly objects: ObjectReader;
  private readonly parse: (line: string) => ParsedLine;
  /** The headings above the first row, which a rejects file needs too. */
  private readonly headings: string[] = [];
  private hasRows = false;

  constructor(
    private readonly input: Input,
    private readonly format: RowFormat,
  ) {
    this.objects = new ObjectReader(input);
    this.parse = format.newParser();
  }

  push(lines: Lines): Block[] {
    const { input } = this;
    const rows: NumberedRow[] = [];
    for (const [index, raw] of textsOf(lines).entries()) {
      // biome-ignore lint/suspicious/noControlCharactersInRegex: joined files keep their Ctrl-Z
      const text = raw.replace(/^\x1a/, '').trim();
      if (text === '') continue;
      const [parsed, line] = [this.parse(text), lines.firstLine + index];
      if (parsed === undefined) {
        if (!this.hasRows && this.headings.push(raw) <= LIMITS.rowsAboveTitles)
          input.frame(0, { before: this.headings.join('\r\n') });
        continue;
      }
      if (typeof parsed === 'string') {
        input.report(line, { rule: 'field-invalid', message: parsed, fix: this.format.fix });
        input.markCutShort();
      }
      this.hasRows = true;
      rows.push({ values: typeof parsed === 'string' ? undefined : parsed, line });
    }
    return [this.objects.read(rows, (row) => lineAt(lines, rows[row].line - lines.firstLine))];
  }

  end(): Block[] {
    this.objects.end();
    return [];
  }
}
