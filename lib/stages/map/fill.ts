import type { Block } from '../../records/block.js';
import { derive } from '../../records/classes.js';
import { EXPLAINED } from '../../records/column-names.js';
import { fillBlanks, hasBlanks } from '../../records/columns.js';
import type { FileKind } from '../../records/fields.js';
import type { Group } from '../../settings/config/employer-settings.js';
import type { LayoutField } from '../../settings/spec/layout.js';
import { parseSetting } from '../../settings/spec/parse-value.js';
import { BLANK, INVALID, isValue, Unreadable } from '../../values/cell.js';
import { UsageError } from '../../values/errors.js';
import { quote } from '../../values/identity.js';
import type { Context } from '../context.js';

const BUILT_IN_DEFAULTS: Record<string, string> = { context: 'scheduled', reason: 'regular', summer: '0', rsa1: '0' };

/** Fills the fields of one employer's rows from the options and the configuration. */
export class Filler {
  private readonly builtIn = new Map<string, number | string>();

  constructor(
    private readonly context: Context,
    kind: FileKind = 'contribution',
  ) {
    // A default of the Enrollment layout must not fill the Contribution field of the same name.
    const { contribution, enrollment } = context.spec.layouts;
    const fields = [...contribution.values, ...(kind === 'enrollment' ? enrollment.values : [])];
    for (const { name, fallback = BUILT_IN_DEFAULTS[name], type } of fields) {
      const value = fallback === undefined ? undefined : parseSetting(context.spec, name, fallback);
      // A spec may have renamed the code that a built-in default refers to.
      if (value instanceof Unreadable && !(type === 'code' && name in BUILT_IN_DEFAULTS))
        throw new UsageError(`The spec's default for ${name} ${value.reason}.`);
      if (value !== undefined && !(value instanceof Unreadable)) this.builtIn.set(name, value);
    }
  }

  groupOf(block: Block, row: number): Group | undefined {
    return this.context.settings.of(block.at('employer', row)).groupOf(block.at('classification', row));
  }

  groupsFromClassifications(block: Block): void {
    if (!block.has('classification') || !hasBlanks(block, 'group')) return;
    const codeOf = (row: number): number =>
      block.at('classification', row) === INVALID ? INVALID : (this.groupOf(block, row)?.code ?? BLANK);
    fillBlanks(block, 'group', derive(block, ['classification'], codeOf));
  }

  defaults(block: Block, fields: readonly Pick<LayoutField, 'name'>[]): void {
    const { settings } = this.context;
    const { defaults } = settings.of(block.at('employer', 0));
    for (const { name } of fields) {
      const value = settings.given.get(name) ?? defaults.get(name) ?? this.builtIn.get(name);
      if (typeof value === 'number') fillBlanks(block, name, value);
      else if (value) block.setTexts(name, (row) => block.textAt(name, row) || value);
    }
  }

  /** Fills the groups that are still blank from the defaults, and reports each classification that has no group. */
  finishGroups(block: Block): void {
    if (!hasBlanks(block, 'group')) return;
    this.defaults(block, [{ name: 'classification' }]);
    this.groupsFromClassifications(block);
    this.defaults(block, [{ name: 'group' }]);
    if (!hasBlanks(block, 'group') || !block.has('classification')) return;
    const groups = block.edit('group');
    const { findings, spec } = this.context;
    for (let row = 0; row < block.length; row++) {
      const classification = block.at('classification', row);
      if (groups[row] !== BLANK || !isValue(classification)) continue;
      groups[row] = INVALID;
      if (block.at(EXPLAINED, row) === 1) continue;
      const message = `The classification ${quote(spec.codeBook.textOf(classification))} has no contribution group.`;
      findings.atRow(block, row, { rule: 'group-unmapped', message, field: 'classification' });
    }
  }
}
