// Stages that are joined in a way that cannot work. Each such mistake is a UsageError that names its cause.

import type { Writable } from 'node:stream';
import type { Block } from '../records/block.js';
import { ORIGIN } from '../records/column-names.js';
import { knownField, wordsFor } from '../records/fields.js';
import type { Context } from '../stages/context.js';
import { UsageError } from '../values/errors.js';
import { Envelope } from './envelope.js';
import type { Content, StageDefinition } from './stage.js';
import type { StageWork } from './stage-work.js';

type Taker = Pick<StageDefinition, 'name' | 'takes'>;

const WORDS: Record<Content, string> = {
  bytes: 'bytes',
  objects: 'plain objects',
  lines: 'blocks of lines',
  records: 'blocks of records',
};
const ADVICE: Record<Content, string> = {
  bytes: 'It comes first, after a stream of bytes. Rows that are objects go to fromRecords() or convert().',
  objects: 'It comes first, in place of splitLines() and decodeRecords().',
  lines: 'Put splitLines() before it, and decodeRecords() once.',
  records: 'Put decodeRecords() or fromRecords() before it, and encodeEss() or toRecords() last.',
};
const OWN_STREAMS =
  'A stream of your own between two stages must be in object mode, and pass on every block once, unchanged and in order. To change or drop records, use mapRecords(), filterRecords() or mapLines().';

export function wrongContent({ name, takes }: Taker, given: Content, giver?: string): UsageError {
  const mayBeOwn = giver === undefined && (takes === 'lines' || takes === 'records');
  return new UsageError(
    `${name}() takes ${WORDS[takes]}, but was given ${WORDS[given]}${giver ? ` by ${giver}()` : ''}. ${ADVICE[takes]}${mayBeOwn ? ` ${OWN_STREAMS}` : ''}`,
  );
}

export const isBytes = (chunk: unknown): boolean => typeof chunk === 'string' || ArrayBuffer.isView(chunk);

export function wrongChunk(taker: Taker, chunk: unknown): UsageError {
  if (!(chunk instanceof Envelope)) return wrongContent(taker, isBytes(chunk) ? 'bytes' : 'objects');
  const { gives, name } = chunk.sender.stream.definition;
  return wrongContent(taker, gives, name);
}

export function pipedIntoBytes({ name, gives }: StageDefinition): UsageError {
  const advice = gives === 'objects' ? 'Turn them into text first.' : `End the stages with encodeEss(). ${OWN_STREAMS}`;
  return new UsageError(`${name}() gives ${WORDS[gives]}, but is piped into a stream that takes bytes. ${advice}`);
}

/** Node would throw a TypeError for an object, from where no listener can catch it. */
export function refuseObjects(stream: Writable, name: string): void {
  const write = stream.write.bind(stream) as (...values: unknown[]) => boolean;
  stream.write = (chunk: unknown, ...rest: unknown[]): boolean => {
    if (isBytes(chunk) || chunk === null) return write(chunk, ...rest);
    stream.destroy(wrongChunk({ name, takes: 'bytes' }, chunk));
    return false;
  };
}

/** Checks that a stage gets every envelope of each stage before it: once, in order and as it was sent. */
export class Arrivals {
  /** For each stage that has yet to send its last envelope, the number of its next. */
  private readonly expected = new Map<StageWork, number>();
  private readonly ended = new WeakSet<StageWork>();
  private hasAny = false;

  constructor(private readonly taker: Taker) {}

  private broken(what: string): UsageError {
    return new UsageError(`A stream before ${this.taker.name}() has ${what}. ${OWN_STREAMS}`);
  }

  accept(chunk: unknown): Envelope {
    if (!(chunk instanceof Envelope) || chunk.sender.stream.definition.gives !== this.taker.takes) {
      const isCopy = !(chunk instanceof Envelope) && 'sender' in Object(chunk) && 'items' in Object(chunk);
      throw isCopy ? this.broken('passed on a copy of a block') : wrongChunk(this.taker, chunk);
    }
    const { sender, number, isLast } = chunk;
    const field = Object.keys(chunk).find((key) => knownField(key));
    if (field) throw this.broken(`set ${field} on a block, which is not one record but many`);
    const expected = this.expected.get(sender) ?? 0;
    if (number < expected || this.ended.has(sender)) throw this.broken('passed on a block twice');
    if (number > expected) throw this.broken('dropped a block, or changed the order of blocks');
    this.hasAny = true;
    this.expected.set(sender, number + 1);
    if (isLast) {
      this.expected.delete(sender);
      this.ended.add(sender);
    }
    return chunk;
  }

  /** Even a stage without records sends an envelope, so if none has come, they were dropped or there was no stage. */
  end(mayHaveNoStage: boolean): void {
    if (this.expected.size > 0) throw this.broken('dropped the last blocks, or ended before the stage that feeds it');
    if (!this.hasAny && !mayHaveNoStage) throw this.broken('passed on no block at all');
  }
}

/** Records that lack a whole field, which mapCra would fill in, have left it out or met it too late. */
export function requireMapped({ spec, sources }: Context, block: Block, stage: 'checkRules' | 'encodeEss'): void {
  const source = block.passed.mapper ? undefined : sources.at(block.at(ORIGIN, 0));
  if (!source || source.form === 'ess') return;
  const lacking = spec.layouts[block.kind].values.find(
    ({ name, required, type }) => required && type !== 'text' && !block.has(name) && !source.fields.has(name),
  );
  if (lacking)
    throw new UsageError(
      `Records reached ${stage}() without their ${wordsFor(lacking.name)}, which mapCra() fills in. The order is decodeRecords(), mapCra(), checkRules(), encodeEss().`,
    );
}
