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

export function chain<In, Between, Out>(first: Step<In, Between>, second: Step<Between, Out>): Step<In, Out> {
  return {
    *push(input) {
      for (const between of first.push(input)) yield* second.push(between);
    },
    *end() {
      for (const between of first.end()) yield* second.push(between);
      yield* second.end();
    },
  };
}
