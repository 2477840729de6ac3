import type { Severity } from '../../findings/finding.js';
import { OneFile } from '../../pipeline/ess-output.js';
import { Block, type Column, condense } from '../../records/block.js';
import { type ColumnName, ORIGIN } from '../../records/column-names.js';
import { type FieldName, wordsFor } from '../../records/fields.js';
import type { Tally } from '../../report/tally.js';
import type { FileLayout, LayoutField } from '../../settings/spec/layout.js';
import { Checker } from '../../stages/check/checker.js';
import { type Context, createContext } from '../../stages/context.js';
import { EmployerEnd } from '../../stages/employer-end.js';
import { Encoder } from '../../stages/encode/encoder.js';
import { Batches } from '../../stages/map/batches.js';
import type { Sink } from '../../storage/outputs/sink.js';
import { BLANK, isValue, orZero } from '../../values/cell.js';
import { dollars } from '../../values/cents.js';
import type { Job } from '../job.js';
import { describeField } from './listing.js';
import { latestOf, type MemberChange, type Pair, type Place } from './pairs.js';

const RULES_NOT_APPLIED: unknown[] = ['contribution-rate', 'wages-implausible', 'overtime-cap', 'batch-already-sent'];

/** In an adjustment the amounts are differences, so the rules that compare them with something else are relaxed. */
function severityInAdjustments(rule: unknown, severity: Severity | 'off', isStrict?: boolean): Severity | 'off' {
  if (RULES_NOT_APPLIED.includes(rule)) return 'off';
  return rule === 'contribution-on-excess' && severity === 'error' && !isStrict ? 'warning' : severity;
}

/** A pair with the differences in its summed fields. */
interface PairChange {
  pair: Pair;
  differences: Adjustment['differences'];
  /** A field whose decrease was subtracted from the increases in the member's other details. */
  netted?: FieldName;
}

/** A line of the correcting file: a detail of either side, with other amounts. */
interface Adjustment extends Place {
  /** For each summed field; undefined where the difference cannot be written. */
  differences: (number | undefined)[];
}

const cellAt = (place: Place | undefined, name: ColumnName): number =>
  place ? place.block.at(name, place.row) : BLANK;

/** Writes the Contribution file that corrects the old details to the new, one employer after another. */
export class Adjustments {
  private readonly context: Context;
  private readonly layout: FileLayout;
  /** The amounts that an adjustment gives as differences. It gives every other field with its new value. */
  private readonly summed: LayoutField[];
  private readonly batches: Batches;
  private readonly checker: Checker;
  private readonly tally: Tally;
  private readonly encoder: Encoder;
  private readonly output: OneFile;

  constructor(
    private readonly job: Job,
    private readonly sink: Sink,
  ) {
    this.output = new OneFile(sink);
    const { settings, spec, findings } = job.context;
    this.context = createContext(job.context, {
      isWriting: true,
      onFinding: (finding) => findings.emit(finding),
      adjustSeverity: (rule, severity) => severityInAdjustments(rule, severity, settings.options.strict),
    });
    this.layout = spec.layouts.contribution;
    const names = [...this.layout.money, 'actualUnits'];
    this.summed = this.layout.values.filter(({ name }) => names.includes(name));
    this.batches = new Batches(this.context);
    this.checker = new Checker(this.context, { references: {} });
    this.tally = job.run.newTally(settings);
    this.encoder = new Encoder(this.context);
  }

  private cannotWrite(pair: Pair, field: FieldName | undefined, message: string): void {
    const { block, row } = latestOf(pair);
    this.context.findings.atRow(block, row, { rule: 'adjustment-unwritable', message, field });
  }

  /** The new amount less the old, or undefined if the two cannot be compared. */
  private differenceOf(pair: Pair, { name }: LayoutField): number | undefined {
    const [before, after] = [cellAt(pair.old, name), cellAt(pair.new, name)];
    if (before === BLANK && after === BLANK) return BLANK;
    if (name === 'actualUnits' && pair.fields.some((field) => field.name === 'unitType') && (before || after)) {
      this.cannotWrite(pair, name, 'The type of units changes, so the difference in actual units cannot be written.');
      return undefined;
    }
    return orZero(after) - orZero(before);
  }

  /** A field without a sign flag cannot be negative, so a decrease is subtracted from the member's increases. */
  private net(changes: readonly PairChange[], { name }: LayoutField, at: number): void {
    const unitOf = ({ pair }: PairChange): number => (name === 'actualUnits' ? cellAt(latestOf(pair), 'unitType') : 0);
    const payDateOf = ({ pair }: PairChange): number => cellAt(latestOf(pair), 'payDate');
    for (const falling of changes) {
      let fall = -orZero(falling.differences[at] ?? 0);
      if (fall <= 0) continue;
      const rising = changes.filter(
        (other) => orZero(other.differences[at] ?? 0) > 0 && unitOf(other) === unitOf(falling),
      );
      const isElsewhere = (other: PairChange): number => Number(payDateOf(other) !== payDateOf(falling));
      for (const other of rising.sort((a, b) => isElsewhere(a) - isElsewhere(b))) {
        const taken = Math.min(fall, other.differences[at] ?? 0);
        other.differences[at] = (other.differences[at] ?? 0) - taken;
        fall -= taken;
      }
      falling.differences[at] = fall > 0 ? undefined : 0;
      if (fall > 0)
        this.cannotWrite(
          falling.pair,
          name,
          `The member has ${dollars(fall)} less in ${wordsFor(name)}, but that field cannot hold a decrease.`,
        );
      else falling.netted = name;
    }
  }

  /** Reports the changes in fields that a line gives as new values, if no line can carry them. */
  private reportUnwritableFields(pair: Pair, hasLine: boolean): void {
    const { old: before, new: after } = pair;
    if (!before || !after) return;
    for (const field of pair.fields) {
      const { name } = field;
      if (this.summed.some((each) => each.name === name)) continue;
      const change = describeField(this.context.spec, before, after, field);
      if (!hasLine)
        this.cannotWrite(pair, name, `This change cannot be written, because no amount changes with it: ${change}.`);
      else if (name === 'fullTimeUnits' && cellAt(after, name) < cellAt(before, name))
        this.cannotWrite(
          pair,
          name,
          `The adjustment gives the new value, but cannot cancel the value already sent: ${change}.`,
        );
    }
  }

  private nettedChangesOf({ pairs }: MemberChange): PairChange[] {
    const changes = pairs.map(
      (pair): PairChange => ({ pair, differences: this.summed.map((field) => this.differenceOf(pair, field)) }),
    );
    this.summed.forEach((field, at) => {
      if (!field.signed && changes.some(({ differences }) => orZero(differences[at] ?? 0) < 0))
        this.net(changes, field, at);
    });
    return changes;
  }

  private adjustmentOf({ pair, differences, netted }: PairChange): Adjustment | undefined {
    const hasLine = !pair.old || differences.some((difference) => orZero(difference ?? 0) !== 0);
    this.reportUnwritableFields(pair, hasLine);
    if (!hasLine && netted)
      this.cannotWrite(
        pair,
        netted,
        `Some ${wordsFor(netted)} moved from this detail to another. The member's sum is the same, so no line shows it.`,
      );
    else if (!hasLine && !pair.new && !differences.includes(undefined))
      this.cannotWrite(
        pair,
        undefined,
        'The detail is removed, but it has no amount that an adjustment could reverse.',
      );
    if (!hasLine) return undefined;
    const { block, row } = latestOf(pair);
    return { block, row, differences };
  }

  private columnOf(lines: readonly Adjustment[], name: ColumnName): Column {
    const summed = this.summed.findIndex((field) => field.name === name);
    const cells = new Float64Array(lines.length);
    for (let index = 0; index < lines.length; index++) {
      const line = lines[index];
      if (summed >= 0) cells[index] = line.differences[summed] ?? 0;
      else cells[index] = name === 'pid' && isValue(cellAt(line, 'ssn')) ? BLANK : cellAt(line, name);
    }
    return condense(cells);
  }

  /** Takes one employer's members, in order. */
  add(members: readonly MemberChange[]): void {
    const lines: Adjustment[] = [];
    for (const member of members) {
      for (const change of this.nettedChangesOf(member)) {
        const line = this.adjustmentOf(change);
        if (line) lines.push(line);
      }
    }
    const details = new Block('contribution', lines.length);
    for (const { name, type } of [...this.layout.values, { name: ORIGIN, type: undefined } as const]) {
      if (type === 'text') details.setTexts(name, (index) => lines[index].block.textAt(name, lines[index].row));
      else details.set(name, this.columnOf(lines, name));
    }
    this.batches.add(details);
  }

  async endEmployer(): Promise<void> {
    const { job, checker } = this;
    for (const block of this.batches.inOrder()) {
      checker.checkRecords(block);
      this.tally.add(block);
      for (const piece of this.encoder.push(block)) await this.output.write(piece);
      await job.pacer.pause();
    }
    for (const item of checker.end()) {
      if (item instanceof EmployerEnd) this.tally.add(item);
      await job.pacer.pause();
    }
  }

  /** An ESS file cannot be empty, so without a line there is no file. */
  async finish(): Promise<void> {
    this.tally.end();
    if (this.tally.batches === 0) return;
    await this.output.finish();
    this.job.keepResult(this.sink);
  }
}
