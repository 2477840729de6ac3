import type { Block } from '../../../records/block.js';
import { forRowsWhere } from '../../../records/classes.js';
import { isValue } from '../../../values/cell.js';
import { codeText } from '../../../values/codes.js';
import { quote } from '../../../values/identity.js';
import type { Context } from '../../context.js';

/** Fields without a table, such as the group, take any code. */
export function unknownCode(context: Context, name: string, code: number): string | undefined {
  const table = context.spec.codes.get(name);
  if (!table || !isValue(code) || table.has(code)) return undefined;
  return `${name} ${quote(codeText(code))} is none of the codes that we know: ${table.describe()}.`;
}

export function checkCodes(context: Context, block: Block): void {
  for (const { name } of context.spec.layouts[block.kind].detail.fields) {
    if (!context.spec.codes.has(name)) continue;
    forRowsWhere(
      block,
      [name],
      (row) => unknownCode(context, name, block.at(name, row)),
      (row, message) => context.report('code-unknown', block, row, message, name),
    );
  }
}
