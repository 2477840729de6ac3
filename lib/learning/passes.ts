// Learning reads an accepted file several times, but opens no file itself. Its caller supplies the lines.

import { type Lines, withLongLineRefused } from '../records/lines.js';
import { RsaEssError } from '../values/errors.js';

/** Work that yields once for each pass over a file. What it yields is to be called with all the file's lines. */
export type Passes<Result> = Generator<(lines: Lines) => void, Result, void>;

export interface Named {
  /** Safe to show. */
  name: string;
}

/** `lines` starts again with each call. */
export function runPasses<Result>(passes: Passes<Result>, lines: () => Iterable<Lines>): Result {
  for (let pass = passes.next(); ; pass = passes.next()) {
    if (pass.done) return pass.value;
    for (const some of lines()) pass.value(some);
  }
}

export async function runPassesAsync<Result>(
  passes: Passes<Result>,
  lines: () => AsyncIterable<Lines>,
): Promise<Result> {
  for (let pass = passes.next(); ; pass = passes.next()) {
    if (pass.done) return pass.value;
    for await (const some of lines()) pass.value(some);
  }
}

/** The error for an input from which nothing can be drafted. Line 0 is the whole input. */
export function refusal({ name }: Named, line: number, problem: string): RsaEssError {
  return new RsaEssError('RSA_ESS_DATA', `${name}${line ? `:${line}` : ''}: ${problem}`);
}

/** Refuses lines that the splitter could not read. */
export function soundLines(source: Named, lines: Lines): Lines {
  const { problem } = withLongLineRefused(lines);
  if (problem) throw refusal(source, 0, `${problem.rule}: ${problem.message} ${problem.fix ?? ''}`.trimEnd());
  return lines;
}
