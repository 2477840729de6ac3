// What the set-up commands share: inputs that can be read more than once, and one text as the result.

import type { Inputs } from '../pipeline/options.js';
import { Pacer } from '../pipeline/pacer.js';
import type { Lines } from '../records/lines.js';
import type { SpecFile } from '../settings/spec/schema.js';
import { type SplitOptions, splitBytes } from '../stages/split/unpack.js';
import { type InputFile, identityOf, listInputs } from '../storage/inputs.js';
import { Claims, type OutputTarget, openSink } from '../storage/sinks.js';
import { Scratch, type ScratchOptions } from '../storage/temp-file.js';
import { RsaEssError, UsageError } from '../values/errors.js';
import { hideSsns } from '../values/identity.js';
import { CHUNK_BYTES } from '../values/limits.js';

/** A spec or configuration for a person to review. */
export interface Draft {
  /** Commented YAML. */
  text: string;
  /** What was found, what is a guess, and what is left to do. */
  notes: string[];
}

export interface DraftOptions extends SplitOptions, Pick<ScratchOptions, 'tempDir'> {
  /** The spec to start from, or the path of its file; by default the built-in one. */
  spec?: SpecFile | string;
  /** Where the text goes besides the result. */
  output?: OutputTarget;
  /** Stops the work and removes its temporary files. */
  signal?: AbortSignal;
}

export interface Source {
  /** Safe to show. */
  name: string;
  /** Starts again with each call. */
  lines(): AsyncGenerator<Lines>;
}

/** An input from which nothing can be drafted. Line 0 is the whole of it. */
export function refusal({ name }: Pick<Source, 'name'>, line: number, problem: string): RsaEssError {
  return new RsaEssError('RSA_ESS_DATA', hideSsns(`${name}${line ? `:${line}` : ''}: ${problem}`));
}

export class Drafting {
  private readonly scratch: Scratch;
  private readonly pacer: Pacer;
  private readonly claims = new Claims();

  private constructor(private readonly options: DraftOptions) {
    this.scratch = new Scratch(options);
    this.pacer = new Pacer(options.signal);
    this.reads(options.spec);
  }

  /** Writes the draft that `work` makes, whole or not at all. */
  static async run(options: DraftOptions, work: (drafting: Drafting) => Promise<Draft>): Promise<Draft> {
    const drafting = new Drafting(options);
    try {
      const draft = await drafting.pacer.race(() => work(drafting));
      await drafting.write(draft.text);
      return draft;
    } finally {
      drafting.scratch.close();
    }
  }

  /** Keeps the paths among these from being the output. */
  reads(...paths: unknown[]): void {
    for (const path of paths) if (typeof path === 'string') this.claims.reads(identityOf(path));
  }

  open(inputs: Inputs): Source[] {
    return listInputs(inputs).map((file) => {
      this.claims.reads(file.identity);
      const name = hideSsns(file.name ?? 'the input');
      const chunks = file.size === undefined ? this.replayed(file) : file.chunks;
      return { name, lines: () => this.linesOf(name, chunks()) };
    });
  }

  openOne(input: Inputs): Source {
    const sources = this.open(input);
    if (sources.length !== 1) throw new UsageError(`Name one file, not ${sources.length}.`);
    return sources[0];
  }

  /** A pipe is copied to a temporary file. */
  private replayed(file: InputFile): InputFile['chunks'] {
    const { pacer } = this;
    const copy = this.scratch.file();
    let isCopied = false;
    return async function* () {
      for await (const chunk of isCopied ? [] : file.chunks()) {
        copy.append(chunk);
        await pacer.pause();
      }
      isCopied = true;
      for (let at = 0; at < copy.size; at += CHUNK_BYTES) {
        const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, copy.size - at));
        copy.read(chunk, at);
        yield chunk;
      }
    };
  }

  private async *linesOf(name: string, chunks: AsyncIterable<Buffer>): AsyncGenerator<Lines> {
    for await (const lines of splitBytes(chunks, name, this.options, this.scratch)) {
      const { problem } = lines;
      if (problem) throw refusal({ name }, 0, `${problem.rule}: ${problem.message} ${problem.fix ?? ''}`.trimEnd());
      yield lines;
      await this.pacer.pause();
    }
  }

  private async write(text: string): Promise<void> {
    const { output } = this.options;
    if (typeof output === 'string') this.claims.writes(output);
    const sink = openSink(output);
    try {
      await sink.write(Buffer.from(text));
      sink.commit();
    } finally {
      sink.discard();
    }
  }
}
