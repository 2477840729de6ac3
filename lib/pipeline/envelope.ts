import type { Block } from '../records/block.js';
import type { Lines } from '../records/lines.js';
import type { Faults } from '../stages/context.js';
import type { EmployerEnd } from '../stages/employer-end.js';
import type { StageWork } from './stage-work.js';
import type { WorkerResult } from './threads/messages.js';

/** What the stages before the decoder send. */
export type LineItem = InputStart | Lines;

/** What the decoder and the stages after it send. */
export type RecordItem = Block | EmployerEnd | WorkerResult;

/** Announces that the lines of another input follow. */
export class InputStart {
  /** The decoder sets this when it can make nothing of the rest, and the splitter then stops reading. */
  isAbandoned = false;

  constructor(readonly name: string | undefined) {}
}

/** The chunk that goes from one stage to the next. Through `sender`, the next stage joins the run and inherits options. */
export class Envelope<Item extends LineItem | RecordItem = LineItem | RecordItem> {
  constructor(
    readonly sender: StageWork,
    readonly items: readonly Item[],
    /** What had gone wrong when the items were made. A later error must not depend on how far a stage has run ahead. */
    readonly faults: Readonly<Faults>,
    /** About how many lines or rows it holds. Never 0, so that no stream in between takes it for empty. */
    readonly length: number,
    /** Counts the sender's envelopes from 0, so that the next stage notices one that is lost on the way. */
    readonly number: number,
    readonly isLast = false,
  ) {}
}
