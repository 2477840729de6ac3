import type { Block } from '../../records/block.js';
import { newCoverage } from '../../records/coverage.js';
import { LINE_TOO_LONG, type Lines, lineAt } from '../../records/lines.js';
import { newSource, Sources } from '../../records/sources.js';
import type { Settings } from '../../settings/config/settings.js';
import type { Scratch } from '../../storage/temp-file.js';
import { LIMITS } from '../../values/limits.js';
import { type Context, createContext } from '../context.js';
import type { Step } from '../step.js';
import type { CraReaders } from './cra/layout-readers.js';
import { chooseReader, type Sample } from './format.js';
import { type FormatReader, INPUT_EMPTY, Input, type Purpose } from './input.js';
import { TableReader } from './table/delimited-reader.js';
import type { Scan } from './table/scan.js';

const SAMPLE_LINES = LIMITS.rowsAboveTitles;

/** What another thread needs in order to read a table as this one does. */
export interface TableToScan {
  name: string | undefined;
  purpose: Purpose;
  start: Sample;
}

export type Scanner = (text: string, lineCount: number) => Scan | undefined;

/** The decoder has reported what is wrong with the table's first lines, so the scanner reports nothing. */
export function scannerOf({ name, purpose, start }: TableToScan, settings: Settings, scratch: Scratch): Scanner {
  const shared = { settings, sources: new Sources(), scratch, coverage: newCoverage() };
  const { input } = new Decoder(createContext(shared, { isWriting: true, onFinding() {} }), name, purpose);
  const reader = chooseReader(input, start);
  return (text, lineCount) => (reader instanceof TableReader ? reader.scan(text, lineCount) : undefined);
}

/** Lines of one input to blocks of rows. The first lines decide the format. */
export class Decoder implements Step<Lines, Block> {
  readonly input: Input;
  /** Set once the input is known to be a table whose lines another thread can scan. */
  tableToScan?: TableToScan;
  private reader?: FormatReader;
  private waiting: Lines[] = [];
  private sample: string[] = [];
  private sampleText = '';

  /** The decoders of many inputs can share `craReaders`. */
  constructor(
    context: Context,
    name: string | undefined,
    purpose: Purpose,
    private readonly craReaders?: CraReaders,
  ) {
    this.input = new Input(context, newSource(name, 'table', purpose.role === 'payroll'), purpose);
    if (purpose.role === 'staff') this.input.source.reference = 'staff';
    if (purpose.role === 'reference')
      this.input.source.reference = purpose.kind === 'enrollment' ? 'enrollment' : 'history';
  }

  *push(lines: Lines, scan?: Scan): Generator<Block> {
    if (this.input.abandoned) return;
    if (lines.problem) {
      if (!this.reader) yield* this.start();
      if (!this.input.abandoned) this.input.abandon(lines.firstLine, lines.problem);
    } else if (scan && this.reader instanceof TableReader) {
      yield* this.counted(this.reader.push(lines, scan));
    } else if (this.reader) {
      yield* this.read(lines);
    } else {
      this.waiting.push(lines);
      this.addToSample(lines);
      if (this.hasSample) yield* this.start();
    }
  }

  private addToSample(lines: Lines): void {
    const { sample, sampleText } = this;
    const { text, starts } = lines;
    const room = LIMITS.lineLength - sampleText.length;
    let count = 0;
    for (; count < starts.length && sample.length < SAMPLE_LINES && starts[count] <= room; count++)
      sample.push(lineAt(lines, count));
    this.sampleText += text.slice(0, starts.at(count));
  }

  private get hasSample(): boolean {
    return this.sample.length >= SAMPLE_LINES || this.sampleText.length > LIMITS.lineLength;
  }

  *end(): Generator<Block> {
    const { input } = this;
    if (!this.reader && !input.abandoned) yield* this.start();
    if (this.reader && !input.abandoned) yield* this.counted(this.reader.end());
    const isEmpty = input.rowCount === 0 && !input.abandoned && !(input.hasFindings && input.source.form === 'ess');
    if (isEmpty && input.report(0, INPUT_EMPTY)) input.markCutShort();
  }

  private *start(): Generator<Block> {
    const { sample, sampleText, waiting } = this;
    if (sample.every((line) => line.trim() === '')) {
      const hasMore = waiting.some(({ text }) => text.trim() !== '');
      if (hasMore) {
        const message = `The first ${SAMPLE_LINES} lines are blank.`;
        this.input.abandon(1, {
          rule: 'limit-exceeded',
          message,
          fix: 'Delete the blank lines at the top of the file.',
        });
      }
      if (this.hasSample) this.waiting = [];
      return;
    }
    [this.waiting, this.sample, this.sampleText] = [[], [], ''];
    const { source, purpose } = this.input;
    const start = { lines: sample, text: sampleText, isWorkbook: waiting[0].facts.isWorkbook };
    this.reader = chooseReader(this.input, start, this.craReaders);
    if (this.reader instanceof TableReader && !purpose.keepsLines)
      this.tableToScan = { name: source.name, purpose, start };
    for (const lines of waiting) yield* this.read(lines);
  }

  private *read(lines: Lines): Generator<Block> {
    if (!this.reader || this.input.abandoned) return;
    if (lines.unbroken && this.input.source.form !== 'cra') this.input.abandon(lines.firstLine, LINE_TOO_LONG);
    else yield* this.counted(this.reader.push(lines));
  }

  private *counted(blocks: Iterable<Block>): Generator<Block> {
    for (const block of blocks) {
      this.input.rowCount += block.length;
      if (block.length > 0) yield block;
    }
  }
}
