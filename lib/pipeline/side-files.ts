// The files that stages read besides their input: payroll exports, staff lists, Enrollment files and the history.

import type { Finding } from '../findings/finding.js';
import type { Block } from '../records/block.js';
import { classify } from '../records/classes.js';
import { ORIGIN } from '../records/column-names.js';
import type { FileKind } from '../records/fields.js';
import { addFaults, type Context } from '../stages/context.js';
import { StaffJoin } from '../stages/map/staff/staff-join.js';
import { StaffList } from '../stages/map/staff/staff-list.js';
import { REFERENCE_COLUMNS, type References } from '../stages/shared/references.js';
import type { InputFile } from '../storage/inputs.js';
import { byEmployer, type Groups } from '../storage/sorting/groups.js';
import { BLANK, isValue } from '../values/cell.js';
import { readRows } from './read-files.js';
import { listSideFiles, type SideFile, type SideFileOption } from './side-file-lists.js';
import type { StageOptions } from './stage-options.js';
import type { StageWork } from './stage-work.js';
import type { Threads } from './threads/thread.js';

export interface ReferencesRead extends References {
  hasErrors: boolean;
}

function sideFilesOf({ wiring, options, context }: StageWork, name: SideFileOption): SideFile[] {
  const command = options.mode ?? 'convert';
  return wiring.sideFiles?.[name] ?? listSideFiles(name, { options, settings: context.settings, command });
}

/** Several employers of the configuration may name one folder. */
function distinctFiles(files: readonly SideFile[]): SideFile[] {
  const seen = new Set<string | undefined>();
  return files.filter(({ identity, employer }) => {
    const isRepeat = employer !== undefined && identity !== undefined && seen.has(identity);
    seen.add(identity);
    return !isRepeat;
  });
}

async function groupByEmployer(
  work: StageWork,
  blocks: AsyncIterable<Block>,
  change = (block: Block): Block => block,
): Promise<Groups> {
  const groups = byEmployer(work.context.scratch);
  for await (const block of blocks) {
    groups.add(change(block));
    await work.pause();
  }
  for (const _ of groups.settle()) await work.pause();
  return groups;
}

export function hasSameReferences(a: StageOptions, b: StageOptions): boolean {
  return JSON.stringify([a.enrollment, a.history]) === JSON.stringify([b.enrollment, b.history]);
}

/** A context of their own tells the errors of the files already sent from those of the input. */
function contextForSentFiles({ run, options, context }: StageWork, reportsFindings: boolean): Context {
  const onFinding = (finding: Finding): void => void (reportsFindings && context.findings.emit(finding));
  return run.contextFor(options, { known: context.settings, onFinding });
}

/** The Enrollment files of the option `changesSince`, with all their fields. */
export async function readSentEnrollments(work: StageWork): Promise<{ sent?: Groups; hasErrors: boolean }> {
  const { run, options } = work;
  const files = work.wiring.sideFiles?.changesSince ?? [];
  const context = contextForSentFiles(work, true);
  const rows = readRows({ run, context, options }, files, { role: 'reference', kind: 'enrollment' });
  const sent = files.length > 0 ? await groupByEmployer(work, rows) : undefined;
  return { sent, hasErrors: context.faults.firstError !== undefined };
}

async function loadReferences(work: StageWork, reportsFindings: boolean): Promise<ReferencesRead> {
  const { run, options } = work;
  const files = { enrollment: sideFilesOf(work, 'enrollment'), history: sideFilesOf(work, 'history') };
  const context = contextForSentFiles(work, reportsFindings);
  const load = async (name: 'enrollment' | 'history', kind: FileKind): Promise<Groups | undefined> => {
    if (files[name].length === 0) return undefined;
    const rows = readRows({ run, context, options }, distinctFiles(files[name]), { role: 'reference', kind });
    return groupByEmployer(work, rows, (block) => block.only(REFERENCE_COLUMNS[name]));
  };
  const enrolled = await load('enrollment', 'enrollment');
  // If no enrollment could be read, that has been reported. Comparing would also report every member as not enrolled.
  const enrollment = enrolled?.length === 0 && context.faults.firstError ? undefined : enrolled;
  const history = await load('history', 'contribution');
  addFaults(work.faults, context.faults);
  const owners = new Set(files.enrollment.map(({ employer = BLANK }) => employer));
  const enrolledEmployers = owners.has(BLANK) ? undefined : owners;
  return { enrollment, history, enrolledEmployers, hasErrors: context.faults.firstError !== undefined };
}

/** The first stage that needs these files reads them and reports their faults. The stages after it share the rows. */
export function readReferences(work: StageWork): Promise<ReferencesRead> {
  const { run, options } = work;
  const known = run.references && hasSameReferences(run.references.options, options) ? run.references : undefined;
  const rows = known?.rows ?? loadReferences(work, known === undefined);
  run.references = { options, rows };
  return rows;
}

/** Reads the staff lists of a mapper. */
export async function readStaff(work: StageWork): Promise<StaffJoin | undefined> {
  const files = work.options.mode === 'enroll' ? [] : sideFilesOf(work, 'staff');
  if (files.length === 0) return undefined;
  const { context } = work;
  const owners = new Set(files.map(({ employer = BLANK }) => employer));
  const list = new StaffList(context.scratch, owners, sideFilesOf(work, 'payroll').length > 0);
  for (const owner of owners) {
    const own = files.filter(({ employer = BLANK }) => employer === owner);
    const purpose = { role: 'staff', kind: 'contribution', employers: isValue(owner) ? [owner] : undefined } as const;
    for await (const block of readRows(work, own, purpose)) {
      list.add(block);
      await work.pause();
    }
  }
  for (const _ of list.settle()) await work.pause();
  return new StaffJoin(context, list);
}

/** The payroll exports of a mapper. */
export class Payroll {
  /**
   * Employers may have their own titles, codes and staff lists. A payroll row that names no employer must then read the same
   * for all that it could belong to, and those are known only when the input has ended.
   */
  readonly dependsOnEmployers: boolean;
  private readonly files: InputFile[];
  private readonly employers = new Set<number>();
  /** Whether every input so far is a CRA file of one employer. */
  private areAllNamedCraFiles = true;

  constructor(
    private readonly work: StageWork,
    private readonly staff?: StaffJoin,
  ) {
    this.files = sideFilesOf(work, 'payroll');
    const differs = work.context.settings.tableReaders.length > 1 || staff?.isByEmployer === true;
    this.dependsOnEmployers = this.files.length > 0 && differs;
  }

  noteInput(block: Block): void {
    if (!this.dependsOnEmployers) return;
    const source = this.work.context.sources.at(block.at(ORIGIN, 0));
    this.areAllNamedCraFiles &&= source?.form === 'cra' && !source.fields.has('employer');
    for (const row of classify(block, ['employer']).firstRows) this.employers.add(block.at('employer', row));
  }

  /** Undefined if the rows could belong to any employer of the configuration. */
  private possibleEmployers(): number[] | undefined {
    const { employer } = this.work.context.settings;
    const met = [...this.employers];
    if (this.areAllNamedCraFiles && met.length > 0 && met.every(isValue)) return met;
    return isValue(employer) ? [employer, ...met.filter(isValue)] : undefined;
  }

  /** Idle workers help to read a large export. */
  async read(threads?: Threads): Promise<Groups | undefined> {
    const { work, files } = this;
    if (files.length === 0) return undefined;
    const keepsLines = work.wiring.rejects !== undefined;
    const { staff } = this;
    const employers = this.possibleEmployers();
    const purpose = { role: 'payroll', kind: 'contribution', employers, keepsLines } as const;
    return groupByEmployer(
      work,
      readRows(work, files, purpose, threads),
      (block) => staff?.join(block, employers) ?? block,
    );
  }
}
