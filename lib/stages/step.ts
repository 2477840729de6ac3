/** The synchronous core of a stage. The caller must use up what one call returns before it makes the next. */
export interface Step<In, Out> {
  push(input: In): Iterable<Out>;
  end(): Iterable<Out>;
}

/** Sends nothing on. It marks a point in a long step at which other work may be let in. */
export class Pause {
  /** `length` is the number of rows done since the pause before. */
  constructor(readonly length: number) {}
}
