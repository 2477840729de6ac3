import type { Block } from '../../records/block.js';
import { batchStarts } from '../../records/classes.js';
import { HEADER, ORIGIN } from '../../records/column-names.js';
import { lineOf } from '../../records/sources.js';
import { holdsValue } from '../../settings/spec/layout.js';
import type { Context } from '../../stages/context.js';
import { readableValue, safeText } from '../readable.js';
import { TextTable } from './text-table.js';
import type { View } from './view.js';

/** Each batch's header, then its details. The Enrollment tail is left out, since it holds personal details. */
export class TableView implements View {
  private batch?: { key: string; table: TextTable };

  constructor(private readonly context: Context) {}

  push(block: Block): string {
    const { spec, sources } = this.context;
    const layout = spec.layouts[block.kind];
    const names = layout.batchKey;
    const fields = layout.detail.fields.filter(holdsValue);
    const starts = batchStarts(block, names);
    let text = '';
    for (const [index, from] of starts.entries()) {
      const key = block.valuesAt(from, [HEADER, ...names]).join();
      if (key !== this.batch?.key) {
        const values = layout.batchFields.map((field) => readableValue(spec, block, field, from));
        const file = sources.at(block.at(ORIGIN, from))?.name;
        text += `${this.batch ? `${this.end()}\n` : ''}${values.join(' ').trim()}${file ? ` (${safeText(file)})` : ''}\n`;
        const columns = fields.map(({ name, type }) => ({ title: name, isNumber: type === 'amount' }));
        this.batch = { key, table: new TextTable([{ title: 'line', isNumber: true }, ...columns]) };
      }
      for (let row = from; row < (starts[index + 1] ?? block.length); row++) {
        const line = String(lineOf(block.at(ORIGIN, row)));
        this.batch.table.add([line, ...fields.map((field) => readableValue(spec, block, field, row))]);
      }
      text += this.batch.table.take();
    }
    return text;
  }

  end(): string {
    return this.batch?.table.end() ?? '';
  }
}
