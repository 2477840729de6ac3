// Payroll rows without a CRA record.

import { newRows } from '../../../records/arena.js';
import type { Block } from '../../../records/block.js';
import { CellsMap } from '../../../records/cells-map.js';
import { classify, distinctValues, idsOf } from '../../../records/classes.js';
import { EXPLAINED, FAULTY, MEMBER, UNMATCHED } from '../../../records/column-names.js';
import { Sorter } from '../../../storage/sorting/sorter.js';
import { BLANK, INVALID, orZero } from '../../../values/cell.js';
import { dollars } from '../../../values/cents.js';
import { quote } from '../../../values/identity.js';
import { formatRate } from '../../../values/rates.js';
import type { Context } from '../../context.js';
import type { Filler } from '../fill.js';

const GROUP_KEY = ['employer', 'group'] as const;

/** A row with a group and no contribution is a non-participating employee's. Any other is reported. */
export function settleUnmatched(context: Context, block: Block): void {
  if (!block.has(UNMATCHED)) return;
  const contributions = block.edit('contribution');
  const isInputWhole = !context.faults.hasLostInput;
  for (let row = 0; row < block.length; row++) {
    if (block.at(UNMATCHED, row) !== 1) continue;
    if (contributions[row] === BLANK) contributions[row] = 0;
    const hasGroup = block.at('group', row) !== BLANK;
    // Its record may be among those that could not be read.
    if (isInputWhole && hasGroup && (contributions[row] === 0 || contributions[row] === INVALID)) continue;
    const message = `The payroll row has no CRA record in its month, ${hasGroup ? 'but it has a contribution' : 'and no contribution group'}.`;
    if (isInputWhole && block.at(EXPLAINED, row) !== 1 && block.at('ssn', row) !== INVALID)
      context.findings.atRow(block, row, { rule: 'payroll-unmatched', message, field: 'ssn' });
    block.markExplained(row);
  }
}

/** Tells a pack's non-participating employees from the members whose CRA record is missing. */
export class NonParticipants {
  /** Whether a group contributes may show only in the employer's last record, so these wait for the end. */
  private readonly waiting: Sorter;
  /** By employer and group. */
  private readonly contributing = new CellsMap<boolean>();

  constructor(
    private readonly context: Context,
    private readonly filler: Filler,
  ) {
    this.waiting = new Sorter(MEMBER, context.scratch);
  }

  /** Takes details that have been split at the IRS limit. */
  note(details: Block): void {
    this.noteContributing(details);
    if (!details.has(UNMATCHED)) return;
    const isOpen = (row: number): boolean => details.at(UNMATCHED, row) === 1 && details.at(FAULTY, row) !== 1;
    for (let row = 0; row < details.length; row++) {
      const rates = isOpen(row) ? this.configuredRates(details, row) : [];
      if (rates.length === 0 || rates.includes(0) || !this.bearsContribution(details, row)) continue;
      this.report(details, row, `contributes ${rates.map(formatRate).join(' or ')}`);
      // A zero would get a second finding, about its rate.
      details.put('contribution', row, INVALID);
    }
    this.waiting.add(details.filter(isOpen).without([]));
  }

  /** Notes the groups that have a contribution. Only a group without a configured rate is looked up later. */
  private noteContributing(details: Block): void {
    const { ratesOfGroup } = this.context.settings.of(details.at('employer', 0));
    if (distinctValues(details, 'group').every((group) => ratesOfGroup.get(group)?.length)) return;
    const classes = classify(details, GROUP_KEY);
    const [ids, contributions] = [idsOf(classes, details.length), details.cells('contribution')];
    const contributes = newRows(classes.firstRows.length).fill(0);
    for (let row = 0; row < details.length; row++) if (orZero(contributions[row]) !== 0) contributes[ids[row]] = 1;
    for (const [id, row] of classes.firstRows.entries())
      if (contributes[id]) this.contributing.set(details.valuesAt(row, GROUP_KEY), true);
  }

  private configuredRates(details: Block, row: number): number[] {
    const [own, group] = [this.filler.groupOf(details, row), details.at('group', row)];
    if (own?.code === group && own.rates.length > 0) return own.rates;
    return this.context.settings.of(details.at('employer', row)).ratesOfGroup.get(group) ?? [];
  }

  private bearsContribution(details: Block, row: number): boolean {
    return (
      orZero(details.at('wages', row)) !== 0 && !this.context.spec.nonPensionable.includes(details.at('reason', row))
    );
  }

  private report(details: Block, row: number, evidence: string): void {
    const group = quote(this.context.spec.codeBook.textOf(details.at('group', row)));
    const message = `The payroll row has no CRA record in its month, but it has wages of ${dollars(details.at('wages', row))} and its group ${group} ${evidence}.`;
    this.context.findings.atRow(details, row, { rule: 'payroll-unmatched', message, field: 'ssn' });
  }

  /** Counts the non-participating employees. Returns the keys of the batches that lack a member's record. */
  end(): string[] {
    const { coverage, spec } = this.context;
    const failed = new Set<string>();
    let counted = BLANK;
    for (const details of this.waiting.length > 0 ? this.waiting.all() : []) {
      for (let row = 0; row < details.length; row++) {
        const contributes =
          this.contributing.get(details.valuesAt(row, GROUP_KEY)) && this.configuredRates(details, row).length === 0;
        if (contributes && this.bearsContribution(details, row)) {
          this.report(details, row, 'has contributions in other records');
          failed.add(details.valuesAt(row, spec.layouts.contribution.batchKey).join());
        } else if (details.at(MEMBER, row) !== counted) {
          counted = details.at(MEMBER, row);
          coverage.nonParticipating++;
        }
      }
    }
    this.waiting.clear();
    this.contributing.clear();
    return [...failed];
  }
}
