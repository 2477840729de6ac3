import type { Block } from '../records/block.js';
import type { Lines } from '../records/lines.js';
import type { Context } from '../stages/context.js';
import { employersInNames } from '../stages/decode/cra/file-name.js';
import { Decoder } from '../stages/decode/decoder.js';
import type { Purpose } from '../stages/decode/input.js';
import { REFERENCE_COLUMNS, type References } from '../stages/shared/references.js';
import { splitBytes } from '../stages/split/unpack.js';
import { type InputFile, listInputs } from '../storage/inputs.js';
import { byEmployer, type Groups } from '../storage/sorting/groups.js';
import type { Scratch } from '../storage/temp-file.js';
import { UsageError } from '../values/errors.js';
import type { CommonOptions, MapOptions } from './options.js';

/** The files beside a run's main inputs. */
export type SideFiles = Record<'payroll' | 'enrollment' | 'history', InputFile[]>;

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

/** Reads files as lines or rows. */
export class FileReader {
  constructor(
    private readonly context: Context,
    private readonly scratch: Scratch,
    private readonly options: CommonOptions,
    /** Hears of each chunk, and of 0 bytes during a merge. It may pause or stop the reading. */
    private readonly onBytes: (count: number) => Promise<void> | undefined,
  ) {}

  private async *counted(file: InputFile): AsyncGenerator<Buffer> {
    for await (const chunk of file.chunks()) {
      await this.onBytes(chunk.length);
      yield chunk;
    }
  }

  lines(file: InputFile): AsyncGenerator<Lines> {
    return splitBytes(this.counted(file), file.name ?? 'the input', this.options, this.scratch);
  }

  async *rows(files: readonly InputFile[], purpose: Purpose): AsyncGenerator<Block> {
    for (const file of files) {
      const decoder = new Decoder(this.context, file.name, purpose);
      for await (const lines of this.lines(file)) {
        for (const block of decoder.push(lines)) yield block;
        if (decoder.input.abandoned) break;
      }
      for (const block of decoder.end()) yield block;
    }
  }

  /** Undefined without files. `columns` are the only ones kept. */
  async byEmployer(
    files: readonly InputFile[],
    purpose: Purpose,
    columns?: readonly string[],
  ): Promise<Groups | undefined> {
    if (files.length === 0) return undefined;
    const groups = byEmployer(this.scratch);
    for await (const block of this.rows(files, purpose)) groups.add(columns ? block.only(columns) : block);
    for (const _ of groups.settle()) await this.onBytes(0);
    return groups;
  }

  async references({ enrollment, history }: SideFiles): Promise<References> {
    const enrolled = await this.byEmployer(
      enrollment,
      { kind: 'enrollment', essOnly: true },
      REFERENCE_COLUMNS.enrollment,
    );
    return {
      // Files that could not be read have their error. Every member would seem to lack an enrollment.
      enrollment: enrolled?.length === 0 && this.context.firstError ? undefined : enrolled,
      history: await this.byEmployer(history, { kind: 'contribution', essOnly: true }, REFERENCE_COLUMNS.history),
    };
  }

  payroll(
    { payroll }: SideFiles,
    keepsRaw = false,
    inputNames?: readonly (string | undefined)[],
  ): Promise<Groups | undefined> {
    const { settings } = this.context;
    const employers =
      inputNames && settings.tableReaders.length > 1 ? employersInNames(inputNames, settings) : undefined;
    return this.byEmployer(payroll, { kind: 'contribution', isPayroll: true, keepsRaw, employers });
  }
}
