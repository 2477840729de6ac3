import type { Block } from '../../records/block.js';
import type { Field, FileKind } from '../../records/fields.js';
import type { Settings } from '../../settings/config/settings.js';
import { UsageError } from '../../values/errors.js';
import { ByteBuffer } from '../byte-buffer.js';
import { dataFields } from '../readable.js';
import { type DataFormat, UNREADABLE } from './data-formats.js';
import { RowWriter } from './row-writer.js';
import type { View } from './view.js';

/** All the data, a line for each row. */
export class RecordsView implements View {
  private shown?: { kind: FileKind; fields: Field[]; writer: RowWriter };
  private readonly output = new ByteBuffer();

  constructor(
    private readonly format: DataFormat,
    private readonly settings: Settings,
  ) {}

  push(block: Block): Buffer {
    const { format, settings, output } = this;
    if (!this.shown) {
      const fields = dataFields(settings.spec.layouts[block.kind]);
      this.shown = { kind: block.kind, fields, writer: new RowWriter(format, settings, fields) };
      output.add(Buffer.from(format.titles(fields)));
    }
    if (block.kind !== this.shown.kind)
      throw new UsageError('One table cannot hold both contributions and enrollments. Show each kind by itself.');
    this.shown.writer.write(block, output);
    return output.take();
  }

  /** A last row that cannot be read, so that a pipe into `convert` cannot turn a cut-off file into a whole one. */
  end(hasErrors: boolean): string {
    if (!hasErrors || !this.shown) return '';
    const { fields } = this.shown;
    const cells = fields.map(({ type }) => (type === 'amount' ? '0.00' : UNREADABLE));
    return this.format.line(cells, fields);
  }
}
