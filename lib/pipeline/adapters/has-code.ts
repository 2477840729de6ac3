import type { BUILT_IN } from '../../settings/spec/built-in.js';
import { specOfRecord } from '../../stages/shared/plain-records.js';
import { UsageError } from '../../values/errors.js';
import type { RecordInput } from './record-types.js';

type Codes = (typeof BUILT_IN)['codes'];

/** The names of a field's codes. A field that only a spec file gives codes to may have any. */
export type CodeName<Field extends string> = Field extends keyof Codes ? keyof Codes[Field] & string : string;

/**
 * Whether a field of a record has the code of this name, by the spec of the record's run.
 * A misspelt name does not compile. Pass a name that your own spec adds as a `string`.
 */
export function hasCode<Field extends keyof Codes | (string & {}), Name extends string>(
  record: Readonly<RecordInput>,
  field: Field,
  name: string extends Name ? Name : Name extends CodeName<Field> ? Name : CodeName<Field>,
): boolean {
  const spec = specOfRecord(record);
  if (!spec)
    throw new UsageError(
      'hasCode() needs a record that a stage has made, or a copy with the same source, since the codes depend on its spec.',
    );
  const table = spec.codes.get(field);
  if (!table)
    throw new UsageError(`${field} has no named codes. These fields do: ${[...spec.codes.keys()].join(', ')}.`);
  const code = table.named(name);
  if (code === undefined) throw new UsageError(`${field} has no code named ${name}. It has ${table.describe()}.`);
  // The value may have been set to a name or a number since.
  return table.find(String(record[field] ?? '')) === code;
}
