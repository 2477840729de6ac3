// What the set-up commands share: inputs that can be read more than once, and one text as the result.

import { soundLines } from '../learning/passes.js';
import type { Inputs } from '../pipeline/options.js';
import { Pacer } from '../pipeline/pacer.js';
import { newCoverage } from '../records/coverage.js';
import type { Lines } from '../records/lines.js';
import type { SpecFile } from '../settings/spec/schema.js';
import { type SplitOptions, splitBytes } from '../stages/split/unpack.js';
import { identityOf } from '../storage/identity.js';
import { type InputFile, listInputs } from '../storage/inputs.js';
import { Outputs } from '../storage/outputs/outputs.js';
import type { OutputTarget } from '../storage/outputs/sink.js';
import { Scratch, type ScratchOptions } from '../storage/temp-file.js';
import { UsageError } from '../values/errors.js';
import { hideSsns } from '../values/identity.js';

/** A spec or configuration for a person to review. */
export interface Draft {
  /** Commented YAML. */
  text: string;
  /** What was found, what is a guess, and what is left to do. */
  notes: string[];
}

export interface DraftOptions extends SplitOptions, Pick<ScratchOptions, 'tempDir'> {
  /** The spec to start from, or the path of its file or of an accepted ESS file; by default the built-in one. */
  spec?: SpecFile | string;
  /** Where the text goes besides the result. */
  output?: OutputTarget;
  /** Stops the work and removes its temporary files. */
  signal?: AbortSignal;
}

/** An input that can be read more than once. */
export interface Source {
  /** Safe to show. */
  name: string;
  /** Its chunks start again with each call. */
  file: InputFile;
  /** Starts again with each call. */
  lines(): AsyncGenerator<Lines>;
}

export class Drafting {
  readonly scratch: Scratch;
  private readonly pacer: Pacer;
  /** The identities of the files that the output must not overwrite. */
  private readonly inputFiles = new Set<string | undefined>();

  private constructor(private readonly options: DraftOptions) {
    this.scratch = new Scratch(options);
    this.pacer = new Pacer(options.signal);
    this.protect(options.spec);
  }

  /** Writes the draft that `work` makes, whole or not at all. */
  static async run(options: DraftOptions, work: (drafting: Drafting) => Promise<Draft>): Promise<Draft> {
    const drafting = new Drafting(options);
    try {
      const draft = await drafting.pacer.race(() => work(drafting));
      await new Outputs(drafting.inputFiles, options.signal).writeWhole(options.output, draft.text);
      return draft;
    } finally {
      drafting.scratch.close();
    }
  }

  /** Keeps the output from overwriting these files. Whatever is not a path is ignored. */
  protect(...paths: unknown[]): void {
    for (const path of paths) if (typeof path === 'string') this.inputFiles.add(identityOf(path));
  }

  open(inputs: Inputs): Source[] {
    return listInputs(inputs).map((file) => {
      this.inputFiles.add(file.identity);
      const name = hideSsns(file.name ?? 'the input');
      const chunks = file.size === undefined ? this.replayed(file) : file.chunks;
      return { name, file: { ...file, chunks }, lines: () => this.linesOf(name, chunks()) };
    });
  }

  openOne(input: Inputs): Source {
    const sources = this.open(input);
    if (sources.length !== 1) throw new UsageError(`Name one file, not ${sources.length}.`);
    return sources[0];
  }

  /** A pipe is copied to a temporary file. */
  private replayed(file: InputFile): InputFile['chunks'] {
    const { pacer, options } = this;
    const copy = this.scratch.file();
    let isCopied = false;
    return async function* () {
      for await (const chunk of isCopied ? [] : file.chunks(options.signal)) {
        copy.append(chunk);
        await pacer.pause();
      }
      isCopied = true;
      yield* copy.chunks();
    };
  }

  private async *linesOf(name: string, chunks: AsyncIterable<Buffer>): AsyncGenerator<Lines> {
    for await (const lines of splitBytes(chunks, name, this.options, {
      scratch: this.scratch,
      coverage: newCoverage(),
    })) {
      yield soundLines({ name }, lines);
      await this.pacer.pause();
    }
  }
}
