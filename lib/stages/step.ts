/** The synchronous core of a stage. The caller must use up what one call returns before it makes the next. */
export interface Step<In, Out> {
  push(input: In): Iterable<Out>;
  end(): Iterable<Out>;
}

export async function* through<In, Out>(
  inputs: AsyncIterable<In> | Iterable<In>,
  step: Step<In, Out>,
): AsyncGenerator<Out> {
  for await (const input of inputs) for (const output of step.push(input)) yield output;
  for (const output of step.end()) yield output;
}

/** Sends nothing on. It marks a point in a long step at which other work may be let in. */
export class Pause {
  /** `length` is the number of rows done since the pause before. */
  constructor(readonly length: number) {}
}
