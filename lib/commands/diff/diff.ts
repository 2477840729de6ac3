import type { Inputs } from '../../pipeline/options.js';
import { reportProcessing } from '../../pipeline/progress.js';
import { readRows } from '../../pipeline/read-files.js';
import { mapBriefly } from '../../records/arena.js';
import type { Block } from '../../records/block.js';
import { ENROLLMENT_KEY, type FileKind } from '../../records/fields.js';
import { addMoney, type Money, moneyOfBlock } from '../../records/money.js';
import type { Amounts, Report } from '../../report/report.js';
import { amountsOf } from '../../report/tally.js';
import type { Context } from '../../stages/context.js';
import { checkFit, checkRequired } from '../../stages/shared/fit.js';
import { MemberAligner } from '../../stages/shared/member-aligner.js';
import { type EssRecord, plainRecords } from '../../stages/shared/plain-records.js';
import type { InputFile } from '../../storage/inputs.js';
import type { OutputTarget } from '../../storage/outputs/sink.js';
import { byEmployer, type Groups } from '../../storage/sorting/groups.js';
import { UsageError } from '../../values/errors.js';
import { Job } from '../job.js';
import type { ToolOptions } from '../options.js';
import { Adjustments } from './adjustments.js';
import { ChangeLister } from './listing.js';
import { Matcher, type Pair, type Place } from './pairs.js';
import { SideRepeats } from './side-repeats.js';

/** A detail that only one side has, or that the sides give differently. Its records hold whole SSNs. */
export interface Change {
  old?: EssRecord;
  new?: EssRecord;
  /** The names of the fields that differ, if both sides have the detail. */
  fields: string[];
}

export interface DiffOptions extends ToolOptions {
  /** For the listing of changes, in which SSNs are masked. */
  output?: OutputTarget;
  /** For the Contribution file of increases and decreases that takes the old details to the new. */
  adjustments?: OutputTarget;
  onChange?: (change: Change) => void;
}

/** Its totals and batches are those of the adjustments, and `written` says whether there is a file of them. */
export interface DiffReport extends Report {
  /** How many members of each sort there are. Absent if an input could not be read, and so nothing was compared. */
  members?: { added: number; removed: number; changed: number; same: number };
  /** The new money less the old, for Contribution files that were compared. */
  net?: Amounts;
}

/** What one slice of an employer's members has for the listing and for `onChange`. */
interface Found {
  listed: Buffer[];
  changes: Change[];
  /** How many rows were compared. */
  rows: number;
}

/** Both versions of the file, by employer. */
class Versions {
  kind?: FileKind;
  readonly sides: Groups[] = [];
  readonly net: Money = {};

  constructor(private readonly job: Job) {}

  async read(files: readonly InputFile[], sign: 1 | -1): Promise<void> {
    const { context } = this.job;
    const side = byEmployer(context.scratch);
    this.sides.push(side);
    for await (const block of readRows(this.job, files, { role: 'view' })) {
      this.kind ??= block.kind;
      if (block.kind !== this.kind)
        throw new UsageError('A Contribution file cannot be compared with an Enrollment file.');
      // A fault in a name may be just what the new Enrollment file corrects, so only the keys must be there.
      if (block.kind === 'contribution') checkFit(context, block);
      else for (const name of ENROLLMENT_KEY) checkRequired(context, block, name);
      addMoney(this.net, moneyOfBlock(block, context.spec.layouts[block.kind].money), sign);
      if (!context.faults.firstError) side.add(block);
    }
  }

  /** In the order of first appearance. */
  employers(): number[] {
    return [...new Set(this.sides.flatMap((side) => side.list().map(({ values }) => values[0])))];
  }
}

function changeOf(context: Context, pair: Pair): Change {
  const recordAt = (place?: Place): EssRecord | undefined =>
    place && plainRecords(context, place.block.slice(place.row, place.row + 1))[0];
  return { old: recordAt(pair.old), new: recordAt(pair.new), fields: pair.fields.map(({ name }) => name) };
}

/** Compares two versions of a Contribution or Enrollment file, whatever the order of their lines. */
export async function diff(older: Inputs, newer: Inputs, options: DiffOptions = {}): Promise<DiffReport> {
  const job = new Job('diff', options);
  const result: Pick<DiffReport, 'members' | 'net'> = {};
  const report = await job.perform(async () => {
    const { context } = job;
    const [oldFiles, newFiles] = job.open(older, newer);
    const listing = job.outputs.open(options.output);
    const adjustments =
      options.adjustments === undefined ? undefined : new Adjustments(job, job.outputs.open(options.adjustments));
    const versions = new Versions(job);
    await versions.read(oldFiles, -1);
    if (adjustments && versions.kind === 'enrollment')
      throw new UsageError('Adjustments are for Contribution files. To change an enrollment, send its new record.');
    await versions.read(newFiles, 1);
    if (context.faults.firstError || !versions.kind) return;

    const matcher = new Matcher(context, context.spec.layouts[versions.kind]);
    const lister = new ChangeLister(context, matcher);
    const aligner = new MemberAligner(context);
    const repeats = versions.sides.map(() => new SideRepeats(context));
    const compare = ([before, after]: Block[]): Found => {
      const found: Found = { listed: [], changes: [], rows: before.length + after.length };
      repeats[0].note(before);
      repeats[1].note(after);
      for (const members of matcher.changes(before, after)) {
        if (options.output !== undefined)
          found.listed.push(Buffer.from(members.map((member) => lister.describe(member)).join('')));
        if (options.onChange)
          for (const { pairs } of members) for (const pair of pairs) found.changes.push(changeOf(context, pair));
        adjustments?.add(members);
      }
      return found;
    };
    const total = versions.sides.reduce((sum, { length }) => sum + length, 0);
    let done = 0;
    for (const employer of versions.employers()) {
      const sides = versions.sides.map((side, index) => repeats[index].survey(side.rowsOf([employer])));
      for (const found of mapBriefly(aligner.align(sides), compare)) {
        for (const text of found.listed) await listing.write(text);
        for (const change of found.changes) options.onChange?.(change);
        done += found.rows;
        reportProcessing(options, done, total);
        await job.pacer.pause();
      }
      for (const side of repeats) side.endEmployer();
      await adjustments?.endEmployer();
    }
    result.members = matcher.members;
    if (versions.kind === 'contribution') result.net = amountsOf(context.spec, versions.net);
    await job.pacer.yieldNow();
    if (context.faults.firstError) return;
    await adjustments?.finish();
    job.outputs.keep(listing);
  });
  return { ...report, ...result };
}
