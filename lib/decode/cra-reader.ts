import type { CraLayout } from '../config/employer-settings.js';
import { formatColumns } from '../documents/scalars.js';
import { Block, RAW } from '../records/block.js';
import { fillBlanks } from '../records/columns.js';
import { endsWithLineEnd, type Lines, lineAt, linesOf } from '../records/lines.js';
import { inputParser } from '../spec/parse-value.js';
import { INVALID, Unreadable } from '../values/cell.js';
import { type Bytes, bytesOf, cellAt, fixedCells } from './cells.js';
import { type CraColumn, CraShape } from './cra-shape.js';
import { type BadCell, FieldReader } from './field-reader.js';
import type { NameFacts } from './file-name.js';
import { digitsReader } from './quick.js';
import { blankOut, type FormatReader, type Input } from './reader.js';

/** Reads fixed-width records whose columns the configuration gives. */
export class CraReader implements FormatReader {
  private readonly columns: CraColumn[];
  private readonly readers: FieldReader[];
  private readonly shape: CraShape;
  /** For a file without line ends: its record length, the text not yet cut, and the next record's number. */
  private readonly unbroken?: { length: number; rest: string; next: number; last?: Lines };

  constructor(
    private readonly input: Input,
    layout: CraLayout,
    private readonly name: NameFacts,
    sample: readonly string[],
  ) {
    const { settings, spec } = input.context;
    const dialect = {
      form: 'cra',
      spec,
      layout: spec.layouts.contribution,
      planOf: settings.planOf,
      translations: settings.of(input.employer).translations,
    } as const;
    this.columns = layout.columns.map((column) => ({ ...column, parse: inputParser(column, dialect) }));
    this.readers = this.columns.map((column) => {
      const quick = column.type === 'amount' ? digitsReader(1) : column.type === 'ssn' ? digitsReader(9, 9) : undefined;
      return new FieldReader(column, column.parse, dialect.translations.has(column.name) ? undefined : quick);
    });
    for (const column of this.columns) input.source.fields.set(column.name, formatColumns(column));
    this.shape = new CraShape(this.columns, layout);
    const filled = sample.filter((line) => line.trim() !== '');
    const length = filled.length === 1 ? this.shape.recordLengthOf(filled[0]) : undefined;
    this.unbroken = length === undefined ? undefined : { length, rest: '', next: 1 };
    this.shape.learn(length === undefined ? filled : [filled[0].slice(0, length)]);
    this.shape.hasTrimmedSigns = filled.every(
      (line) => /\d$/.test(line.trimEnd()) === (line.trimEnd().length === this.shape.length - 1),
    );
    this.checkEmployer();
  }

  private checkEmployer(): void {
    const { input, name } = this;
    if (input.source.fields.has('employer') || input.employer > 0) return;
    if (name.employer instanceof Unreadable)
      input.report(
        'employer-code',
        0,
        `The employer "${name.code}" in the file's name ${name.employer.reason}.`,
        'employer',
      );
    else
      input.report(
        'field-required',
        0,
        "Nothing says whose records these are, and the file's name does not.",
        'employer',
        'Name the file like TXYZ1709.txt, set cra.fileName, or pass --employer.',
      );
    input.employer = INVALID;
  }

  push(lines: Lines): Block[] {
    if (!this.unbroken && lines.unbroken) {
      this.input.abandon(
        'limit-exceeded',
        1,
        'The file has no line ends, and its records do not fit the configured columns.',
        'Set cra.recordLength, or check cra.columns.',
      );
      return [];
    }
    return this.read(this.unbroken ? this.cut(lines, false) : lines);
  }

  end(): Block[] {
    return this.unbroken?.last ? this.read(this.cut({ ...this.unbroken.last, text: '' }, true)) : [];
  }

  private cut(lines: Lines, isLast: boolean): Lines {
    const state = this.unbroken as NonNullable<CraReader['unbroken']>;
    const text = state.rest + lines.text.replace(/[\r\n]/g, '');
    const records: string[] = [];
    let at = 0;
    for (; at + state.length <= text.length || (isLast && at < text.length); at += state.length)
      records.push(`${text.slice(at, at + state.length)}\n`);
    const cut = linesOf(records.join(''), state.next, lines.facts);
    Object.assign(state, { rest: text.slice(at), next: state.next + records.length, last: lines });
    return cut;
  }

  private read(lines: Lines): Block[] {
    const { starts, ends } = lines;
    const source = bytesOf(lines.text);
    const { usualLength } = this.shape;
    let regular = source.isAscii;
    for (let row = 0; row < starts.length && regular; row++) {
      // A line that starts and ends with a space may be blank.
      regular =
        ends[row] - starts[row] === usualLength && (source.bytes[starts[row]] > 32 || lineAt(lines, row).trim() !== '');
    }
    if (starts.length === 0) return [];
    return regular ? [this.build(source, starts, lines.firstLine, lines, [])] : this.reshape(lines);
  }

  private reshape(lines: Lines): Block[] {
    const texts: string[] = [];
    const numbers: number[] = [];
    const broken: [row: number, problem: string][] = [];
    for (let index = 0; index < lines.starts.length; index++) {
      const raw = lineAt(lines, index);
      // biome-ignore lint/suspicious/noControlCharactersInRegex: Ctrl-Z and NUL mark the end of old files
      if (/^[\s\x1a\0]*$/.test(raw)) continue;
      const isCutOff =
        index === lines.starts.length - 1 && !endsWithLineEnd(lines) && this.shape.usualLength === this.shape.length;
      const shaped = this.shape.shape(isCutOff ? raw.trimEnd() : raw);
      if (typeof shaped !== 'string') broken.push([texts.length, shaped.problem]);
      texts.push(typeof shaped === 'string' ? shaped : raw.padEnd(this.shape.length));
      numbers.push(lines.firstLine + index);
    }
    if (texts.length === 0) return [];
    const shaped = linesOf(texts.join('\n'), 0, lines.facts);
    return [this.build(bytesOf(shaped.text), shaped.starts, numbers, lines, broken)];
  }

  private build(
    source: Bytes,
    starts: Int32Array,
    numbers: number | number[],
    lines: Lines,
    broken: [row: number, problem: string][],
  ): Block {
    const { input } = this;
    const block = new Block('contribution', starts.length, input.context.sources);
    const bad: BadCell[] = [];
    input.place(block, numbers, 0);
    for (const [index, column] of this.columns.entries()) {
      const cells = fixedCells(source, starts, column);
      if (column.type === 'text')
        block.texts.set(
          column.name,
          Array.from(starts, (_, row) => cellAt(cells, row).trim()),
        );
      else block.set(column.name, this.readers[index].read(cells, bad));
    }
    fillBlanks(block, 'employer', input.employer);
    fillBlanks(block, 'month', this.name.month);
    const brokenRows = new Set(broken.map(([row]) => row));
    for (const [row, problem] of broken) input.context.report('record-length', block, row, problem);
    const unknown = input.context.spec.layouts.contribution.detail.fields.filter(
      ({ name, type }) => type === 'amount' || name === 'group',
    );
    blankOut(
      block,
      [...brokenRows],
      unknown.map(({ name }) => name),
    );
    input.reportCells(
      block,
      bad.filter(({ row }) => !brokenRows.has(row)),
    );
    input.applySigns(
      block,
      this.columns.filter(({ type }) => type === 'sign'),
    );
    if (input.purpose.keepsRaw)
      block.texts.set(
        RAW,
        Array.from(starts, (_, row) => lineAt(lines, input.lineAt(block, row) - lines.firstLine)),
      );
    return block;
  }
}
