import { RULES_BY_ID } from '../../findings/catalogue.js';
import type { Severity } from '../../findings/finding.js';
import type { Block } from '../../records/block.js';
import { EXPLAINED } from '../../records/column-names.js';
import { type FileKind, fieldNamed } from '../../records/fields.js';
import { UsageError } from '../../values/errors.js';
import type { Context } from '../context.js';
import { type EssRecord, plainRecords } from '../shared/plain-records.js';

/** A rule of your own. The configuration can set its severity like any other's. */
export interface CustomRule {
  id: string;
  /** By default `error`. */
  severity?: Severity;
  /** The kind of records that it sees; by default `contribution`. */
  kind?: FileKind;
  /** The field that its findings point to. */
  field?: string;
  /** What to do about a finding. */
  fix?: string;
  /** Returns what is wrong with the record, or nothing. */
  check(record: Readonly<EssRecord>): string | undefined | null | false;
}

export function idsOfCustomRules(rules: readonly CustomRule[] = []): string[] {
  return rules.map(({ id, check, severity = 'error', kind = 'contribution' }) => {
    if (typeof id !== 'string' || id === '' || typeof check !== 'function')
      throw new UsageError('A custom rule needs an id and a check function.');
    if (RULES_BY_ID.has(id)) throw new UsageError(`The custom rule ${id} has the id of a built-in one.`);
    if (severity !== 'error' && severity !== 'warning')
      throw new UsageError(`The severity of the custom rule ${id} must be error or warning.`);
    if (kind !== 'contribution' && kind !== 'enrollment')
      throw new UsageError(`The kind of the custom rule ${id} must be contribution or enrollment.`);
    return id;
  });
}

export function checkCustomRules(context: Context, block: Block, rules: readonly CustomRule[]): void {
  const ofKind = rules.filter(({ kind = 'contribution' }) => kind === block.kind);
  if (ofKind.length === 0) return;
  for (const [row, record] of plainRecords(context, block).entries()) {
    // A line that could not be read has its finding, and no fields to judge.
    if (block.at(EXPLAINED, row) === 1) continue;
    for (const rule of ofKind) {
      const message = rule.check(record);
      if (!message) continue;
      if (typeof message !== 'string')
        throw new UsageError(`The check of the rule ${rule.id} must return a message or nothing, and cannot be async.`);
      const { id, severity = 'error', fix = '' } = rule;
      const field = rule.field === undefined ? undefined : fieldNamed(rule.field);
      context.findings.atRow(block, row, { rule: { id, severity, fix }, message, field });
    }
  }
}
