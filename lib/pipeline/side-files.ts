// The files that stages read besides their input: payroll exports, Enrollment files and the history.

import type { Finding } from '../findings/finding.js';
import { type Block, type ColumnName, ORIGIN } from '../records/block.js';
import { classify } from '../records/classes.js';
import type { FileKind } from '../records/fields.js';
import { addFaults } from '../stages/context.js';
import { REFERENCE_COLUMNS, type References } from '../stages/shared/references.js';
import { type InputFile, listInputs } from '../storage/inputs.js';
import { byEmployer, type Groups } from '../storage/sorting/groups.js';
import { isValue } from '../values/cell.js';
import { UsageError } from '../values/errors.js';
import type { MapOptions } from './options.js';
import { readRows } from './read-files.js';
import type { StageOptions } from './stage-options.js';
import type { StageWork } from './stage-work.js';

export type SideFiles = Record<'payroll' | 'enrollment' | 'history', InputFile[]>;

export interface ReferencesRead extends References {
  hasErrors: boolean;
}

export function listSideFiles(options: MapOptions): SideFiles {
  const files = {
    payroll: listInputs(options.payroll),
    enrollment: listInputs(options.enrollment),
    history: listInputs(options.history),
  };
  for (const list of [files.payroll, files.history]) {
    const seen = new Set<string>();
    for (const { name, identity } of list) {
      if (identity === undefined) continue;
      if (seen.has(identity)) throw new UsageError(`${name} is given twice, which would count its money twice.`);
      seen.add(identity);
    }
  }
  return files;
}

async function groupByEmployer(
  work: StageWork,
  blocks: AsyncIterable<Block>,
  columns?: readonly ColumnName[],
): Promise<Groups> {
  const groups = byEmployer(work.context.scratch);
  for await (const block of blocks) {
    groups.add(columns ? block.only(columns) : block);
    await work.pause();
  }
  for (const _ of groups.settle()) await work.pause();
  return groups;
}

export function hasSameReferences(a: StageOptions, b: StageOptions): boolean {
  return JSON.stringify([a.enrollment, a.history]) === JSON.stringify([b.enrollment, b.history]);
}

async function loadReferences(work: StageWork, reportsFindings: boolean): Promise<ReferencesRead> {
  const { run, options } = work;
  const files = work.wiring.sideFiles ?? listSideFiles({ enrollment: options.enrollment, history: options.history });
  // A context of their own tells the errors of these files from those of the input.
  const onFinding = (finding: Finding): void => void (reportsFindings && work.context.findings.emit(finding));
  const context = run.contextFor(options, { known: work.context.settings, onFinding });
  const load = async (name: 'enrollment' | 'history', kind: FileKind): Promise<Groups | undefined> => {
    if (files[name].length === 0) return undefined;
    const rows = readRows({ run, context, options }, files[name], { role: 'reference', kind });
    return groupByEmployer(work, rows, REFERENCE_COLUMNS[name]);
  };
  const enrolled = await load('enrollment', 'enrollment');
  // If no enrollment could be read, that has been reported. Comparing would also report every member as not enrolled.
  const enrollment = enrolled?.length === 0 && context.faults.firstError ? undefined : enrolled;
  const history = await load('history', 'contribution');
  addFaults(work.faults, context.faults);
  return { enrollment, history, hasErrors: context.faults.firstError !== undefined };
}

/** The first stage that needs these files reads them and reports their faults. The stages after it share the rows. */
export function readReferences(work: StageWork): Promise<ReferencesRead> {
  const { run, options } = work;
  const known = run.references && hasSameReferences(run.references.options, options) ? run.references : undefined;
  const rows = known?.rows ?? loadReferences(work, known === undefined);
  run.references = { options, rows };
  return rows;
}

/** The payroll exports of a mapper. */
export class Payroll {
  /**
   * Employers may have their own `headers` and `values`. A payroll row that names no employer must then read the same
   * for all that it could belong to, and those are known only when the input has ended.
   */
  readonly dependsOnEmployers: boolean;
  private readonly files: InputFile[];
  private readonly employers = new Set<number>();
  /** Whether every input so far is a CRA file of one employer. */
  private areAllNamedCraFiles = true;

  constructor(private readonly work: StageWork) {
    this.files = (work.wiring.sideFiles ?? listSideFiles({ payroll: work.options.payroll })).payroll;
    this.dependsOnEmployers = this.files.length > 0 && work.context.settings.tableReaders.length > 1;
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

  async read(): Promise<Groups | undefined> {
    const { work, files } = this;
    if (files.length === 0) return undefined;
    const keepsLines = work.wiring.rejects !== undefined;
    const purpose = { role: 'payroll', kind: 'contribution', employers: this.possibleEmployers(), keepsLines } as const;
    return groupByEmployer(work, readRows(work, files, purpose));
  }
}
