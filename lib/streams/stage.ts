import type { Transform } from 'node:stream';
import { idsOfCustomRules } from '../check/custom.js';
import { Settings } from '../config/settings.js';
import { DataError, type Finding } from '../findings/finding.js';
import type { References } from '../group/references.js';
import { Scratch } from '../group/temp-file.js';
import type { MapOptions } from '../pipelines/options.js';
import { Pacer } from '../pipelines/pacer.js';
import { FileReader, listSideFiles } from '../pipelines/reading.js';
import { Block } from '../records/block.js';
import { Context } from '../records/context.js';
import type { Sources } from '../records/sources.js';
import { UsageError } from '../values/errors.js';
import { GeneratorTransform } from './generator-transform.js';

/** A stage takes the options that concern it, and from the stage before it any that it is not given. */
export interface StageOptions extends Omit<MapOptions, 'enrollment' | 'history'> {
  /** The paths of Enrollment files, earliest first. The mapper and the checker each read them. */
  enrollment?: string | readonly string[];
  /** The paths of Contribution files already sent. */
  history?: string | readonly string[];
  /** The input's name, for findings and for the employer and month of a CRA file. */
  fileName?: string;
  /** Which command to read like: by default `convert`. `check` takes only ESS files, and repairs nothing. */
  mode?: 'convert' | 'enroll' | 'check';
}

/** A stream that emits a `finding` event for each fault that it finds. */
export type Stage<Stream = Transform> = {
  on(event: 'finding', listener: (finding: Finding) => void): Stage<Stream>;
} & Stream;

const SETTINGS_KEYS = [
  'config',
  'spec',
  'employer',
  'payDate',
  'period',
  'frequency',
  'strict',
  'deriveWages',
  'padSsn',
] as const;
/** Blocks are large, so few wait between two stages. */
const BLOCKS_WAITING = 2;
const workOfSources = new WeakMap<Sources, StageWork>();

/** What the body of one stage works with. */
export class StageWork {
  readonly context: Context;
  readonly scratch: Scratch;
  readonly pacer: Pacer;
  readonly reader: FileReader;
  /** The Enrollment and history files that this stage or one before it has read. */
  referencesRead?: string;
  private isQuiet = false;
  private hasAnnounced = false;

  constructor(
    stream: Transform,
    readonly options: StageOptions,
    settings = new Settings(options, idsOfCustomRules(options.rules)),
  ) {
    const onFinding = (finding: Finding): void => {
      if (this.isQuiet) return;
      options.onFinding?.(finding);
      stream.emit('finding', finding);
    };
    const closing = new AbortController();
    this.context = new Context(settings, onFinding, options.mode !== 'check');
    this.scratch = new Scratch(options);
    this.pacer = new Pacer(closing.signal);
    this.reader = new FileReader(this.context, this.scratch, options, () => this.pacer.pause());
    workOfSources.set(this.context.sources, this);
    stream.once('close', () => {
      closing.abort();
      this.scratch.close();
    });
  }

  /** The faults of these files are reported by the first stage that reads them. */
  async references(): Promise<References> {
    const { enrollment, history } = this.options;
    const key = JSON.stringify([enrollment, history]);
    this.isQuiet = key === this.referencesRead;
    this.referencesRead = key;
    const references = await this.reader.references(listSideFiles({ enrollment, history }));
    this.isQuiet = false;
    return references;
  }

  /** Takes over a block of the stage before. */
  receive(block: Block): Block {
    this.context.firstError ??= block.failure;
    return Object.assign(this.context.adopt(block), { isChecked: block.isChecked });
  }

  /** Passes blocks on, after word of the first error so that the encoder can stop. */
  async *send(blocks: Iterable<Block>): AsyncGenerator<Block> {
    for (const block of blocks) {
      yield* this.announce();
      if (block.length > 0 || block.closesEmployer) yield block;
      await this.pacer.pause();
    }
    yield* this.announce();
  }

  private announce(): Block[] {
    const { firstError: failure, sources } = this.context;
    if (!failure || this.hasAnnounced) return [];
    this.hasAnnounced = true;
    return [Object.assign(new Block('contribution', 0, sources), { failure })];
  }

  failIfFaulty(): void {
    if (this.context.firstError) throw new DataError(this.context.firstError);
  }
}

type Side = 'bytes' | 'blocks' | 'records';

export function transformOf<In, Out>(
  options: StageOptions,
  [writes, reads]: [Side, Side],
  body: (inputs: AsyncIterable<In>) => AsyncIterable<Out>,
): Stage {
  return new GeneratorTransform(body, {
    signal: options.signal,
    writableObjectMode: writes !== 'bytes',
    readableObjectMode: reads !== 'bytes',
    writableHighWaterMark: writes === 'blocks' ? BLOCKS_WAITING : undefined,
    readableHighWaterMark: reads === 'blocks' ? BLOCKS_WAITING : undefined,
  }) as unknown as Stage;
}

function blockOf(input: unknown): Block {
  if (input instanceof Block) return input;
  throw new UsageError('This stage takes blocks of records. Put decodeRecords() or fromRecords() before it.');
}

/** A stage that takes blocks. Its work begins with the first, which brings the options of the stages before. */
export function blockStage<Out>(
  options: StageOptions,
  reads: Side,
  body: (blocks: AsyncIterable<Block>, work: StageWork) => AsyncIterable<Out>,
): Stage {
  const given: StageOptions = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const stream: Stage = transformOf(options, ['blocks', reads], async function* (inputs: AsyncIterable<unknown>) {
    const iterator = inputs[Symbol.asyncIterator]();
    let next = await iterator.next();
    const before = next.done ? undefined : workOfSources.get(blockOf(next.value).sources);
    const isSame = before && SETTINGS_KEYS.every((key) => !(key in given) || given[key] === before.options[key]);
    const work = new StageWork(stream, { ...before?.options, ...given }, isSame ? before.context.settings : undefined);
    work.referencesRead = before?.referencesRead;
    async function* blocks(): AsyncGenerator<Block> {
      for (; !next.done; next = await iterator.next()) yield work.receive(blockOf(next.value));
    }
    yield* body(blocks(), work);
  });
  return stream;
}
