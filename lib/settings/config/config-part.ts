import type { Field } from '../../records/fields.js';
import { Unreadable } from '../../values/cell.js';
import { type Document, type KeyPath, mistake } from '../documents/document.js';
import { unknownKey } from '../documents/validate.js';
import { parseSetting } from '../spec/parse-value.js';
import type { Spec } from '../spec/spec.js';

/** Columns that say who a row's member is. They go into no Contribution file, but serve the findings. */
export const PERSON_COLUMNS = ['name', 'employeeId'] as const;
export type PersonColumn = (typeof PERSON_COLUMNS)[number];

/** The top level of the configuration or one employer's part of it, for reading its names and values. */
export class ConfigPart {
  private readonly fields: Map<string, Field>;

  constructor(
    readonly spec: Spec,
    private readonly document: Document,
    /** Where the part stands in the document. */
    private readonly prefix: KeyPath,
  ) {
    const inputs = Object.values(spec.layouts).flatMap((layout) => layout.inputs);
    this.fields = new Map(inputs.map((field) => [field.name, field]));
  }

  fail(path: KeyPath, problem: string): Error {
    return mistake(this.document, [...this.prefix, ...path], problem);
  }

  /** Whether the name is one of `others`. If a spec adds a field of that name, the name means the field. */
  isOneOf<Name extends string>(others: readonly Name[], name: string): name is Name {
    return others.some((other) => other === name) && !this.fields.has(name);
  }

  /** `others` are the further names that are allowed here, for the advice about a misspelt one. */
  field(path: KeyPath, name: string, others: readonly string[] = []): Field {
    const field = this.fields.get(name);
    if (!field) throw this.fail([...path, name], unknownKey(name, [...this.fields.keys(), ...others]));
    return field;
  }

  value(path: KeyPath, name: string, text: string): number | string {
    const value = parseSetting(this.spec, name, text);
    if (value instanceof Unreadable) throw this.fail(path, value.reason);
    return value;
  }
}
