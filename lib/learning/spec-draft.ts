import type { FileKind } from '../records/fields.js';
import { documentOf } from '../settings/documents/document.js';
import { formatColumns, parseColumns } from '../settings/documents/scalars.js';
import { RECORD_NAMES, type WholeSpec } from '../settings/spec/merge.js';
import type { Mark } from '../settings/spec/schema.js';
import { Spec } from '../settings/spec/spec.js';
import { specData } from '../settings/spec/spec-data.js';
import { UsageError } from '../values/errors.js';
import { describeChanges } from './other-kind.js';
import { type Named, refusal } from './passes.js';

/** A whole spec that is being changed to suit a user's file, with the notes on those changes. */
export class SpecDraft {
  readonly whole: WholeSpec;
  readonly notes: string[] = [];

  constructor(
    readonly source: Named,
    readonly base: Spec,
  ) {
    // A copy in which no two fields are one object.
    this.whole = JSON.parse(JSON.stringify(base.whole));
  }

  nameOfCode(field: string, code: string): string | undefined {
    return Object.entries(this.whole.codes[field] ?? {}).find(([, entry]) => entry.code === code)?.[0];
  }

  /** Gives a name its code, which any other name loses. */
  setCode(field: string, name: string, code: string, mark: Mark): void {
    this.whole.codes[field] ??= {};
    const table = this.whole.codes[field];
    const holder = this.nameOfCode(field, code);
    if (holder === name && (mark === 'assumed' || table[name].mark === 'confirmed')) return;
    if (holder !== undefined && holder !== name) delete table[holder];
    table[name] = { code, mark };
  }

  /** Adds or drops leading zeros so that a field's codes have this length, and drops the codes that are still longer. */
  resizeCodes(field: string, length: number): void {
    const table = this.whole.codes[field] ?? {};
    let hasChanged = false;
    for (const [name, { code }] of Object.entries(table)) {
      const resized = /^\d+$/.test(code) ? code.replace(/^0+(?=.)/, '').padStart(length, '0') : code;
      hasChanged ||= resized !== code;
      if (resized.length > length) delete table[name];
      else if (resized !== code) table[name] = { code: resized, mark: 'assumed' };
    }
    if (hasChanged) this.notes.push(`The codes of ${field} are rewritten with a length of ${length}, as a guess.`);
  }

  /** Both files share the code tables, so a longer code needs room in records whose columns are still assumed. */
  private makeRoomForCodes(): void {
    for (const kind of ['contribution', 'enrollment'] as const) {
      for (const record of RECORD_NAMES) {
        let shift = 0;
        for (const [name, field] of Object.entries(this.whole[kind][record])) {
          const { start, end } = parseColumns(field.columns);
          const lengths = Object.values(this.whole.codes[name] ?? {}).map(({ code }) => code.length);
          const growth = field.mark === 'assumed' ? Math.max(0, Math.max(...lengths) - (end - start)) : 0;
          if (growth > 0) this.notes.push(`${kind}.${record}.${name} is widened to hold its codes, as a guess.`);
          const columns = formatColumns({ start: start + shift, end: end + shift + growth });
          if (shift + growth > 0) Object.assign(field, { columns, mark: 'assumed' });
          shift += growth;
        }
      }
    }
  }

  /** What is wrong with a drafted spec is the fault of the file that it was drafted from. */
  blamingSource<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof UsageError ? refusal(this.source, 0, error.message) : error;
    }
  }

  compile(): Spec {
    this.makeRoomForCodes();
    const data = specData(this.whole);
    return this.blamingSource(() => new Spec(data, documentOf(data, 'its layout cannot be used')));
  }

  /** Says what the draft does to a kind of file that it was not drafted from. */
  noteChangesBeyond(kinds: readonly FileKind[]): void {
    this.makeRoomForCodes();
    for (const kind of ['contribution', 'enrollment'] as const)
      if (!kinds.includes(kind)) this.notes.push(...describeChanges(this.base.whole, this.whole, kind));
  }
}
