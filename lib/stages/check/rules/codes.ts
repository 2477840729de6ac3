import { type FieldName, type TextFieldName, wordsFor } from '../../../records/fields.js';
import { quote } from '../../../values/identity.js';
import type { Context } from '../../context.js';
import type { Problem } from '../../reporter.js';
import type { Rows, Values } from '../rows.js';

type CodeField = Exclude<FieldName, TextFieldName>;

/** Fields without a table, such as the group, take any code. */
export function unknownCode({ spec }: Context, row: Values, field: FieldName): Problem | undefined {
  const table = spec.codes.get(field);
  const code = table && row.value(field as CodeField);
  if (!table || code === undefined || table.has(code)) return undefined;
  const message = `The ${wordsFor(field)} ${quote(spec.codeBook.textOf(code))} is none of the codes that we know: ${table.describe()}.`;
  return { rule: 'code-unknown', message, field };
}

export function checkCodes(context: Context, rows: Rows): void {
  for (const { name } of context.spec.layouts[rows.kind].detail.fields) {
    const table = context.spec.codes.get(name);
    if (table && rows.distinct(name as CodeField).some((code) => !table.has(code)))
      rows.reportWhere((row) => unknownCode(context, row, name));
  }
}
