import type { Block } from '../../records/block.js';
import { fillBlanks } from '../../records/columns.js';
import type { LayoutField } from '../../settings/spec/layout.js';
import { inForm } from '../../settings/spec/text-form.js';

/** Applies the spec's `sameAs` to Enrollment fields, which fills a blank from another field, and then its `form`. */
export function applyFieldForms(rows: Block, fields: readonly LayoutField[]): void {
  for (const { name, type, sameAs } of fields) {
    if (sameAs && type === 'text') rows.setTexts(name, (row) => rows.textAt(name, row) || rows.textAt(sameAs, row));
    else if (sameAs) fillBlanks(rows, name, rows.column(sameAs));
  }
  for (const { name, form, width } of fields)
    if (form && rows.texts.has(name)) rows.setTexts(name, (row) => inForm(rows.textAt(name, row), form, width));
}
