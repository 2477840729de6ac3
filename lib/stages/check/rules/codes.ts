import type { FieldName, TextFieldName } from '../../../records/fields.js';
import { wordsFor } from '../../../records/fields.js';
import { quote } from '../../../values/identity.js';
import type { Context } from '../../context.js';
import type { Problem } from '../../reporter.js';
import type { Rows, Values } from '../rows.js';

/** Fields without a table, such as the group, take any code. */
export function unknownCode({ spec }: Context, row: Values, field: FieldName): Problem | undefined {
  const table = spec.codes.get(field);
  const code = table && row.value(field as Exclude<FieldName, TextFieldName>);
  if (!table || code === undefined || table.has(code)) return undefined;
  const message = `The ${wordsFor(field)} ${quote(spec.codeBook.textOf(code))} is none of the codes that we know: ${table.describe()}.`;
  return { rule: 'code-unknown', message, field };
}

export function checkCodes(context: Context, rows: Rows): void {
  for (const { name } of context.spec.layouts[rows.kind].detail.fields)
    if (context.spec.codes.has(name)) rows.reportWhere((row) => unknownCode(context, row, name));
}
