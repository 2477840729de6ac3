import { basename } from 'node:path';
import { InputStart, type LineItem } from '../../pipeline/envelope.js';
import type { Inputs } from '../../pipeline/options.js';
import { type Lines, textsOf, withLongLineRefused } from '../../records/lines.js';
import { newSource } from '../../records/sources.js';
import type { Report } from '../../report/report.js';
import { essLayoutOf } from '../../stages/decode/format.js';
import { INPUT_EMPTY } from '../../stages/decode/input.js';
import type { InputFile } from '../../storage/inputs.js';
import type { OutputTarget, Sink } from '../../storage/outputs/sink.js';
import { requireKnownEncoding } from '../../values/charsets.js';
import { UsageError } from '../../values/errors.js';
import { hideSsns } from '../../values/identity.js';
import { LIMITS } from '../../values/limits.js';
import { writeReused } from '../byte-buffer.js';
import { Job } from '../job.js';
import { refuseTwoOutputs, type ToolOptions } from '../options.js';
import { ENCODERS } from './encoding.js';
import { LineMasker } from './lines.js';
import { Pseudonyms } from './pseudonyms.js';
import { TextMasker } from './texts.js';

export interface MaskOptions
  extends Pick<ToolOptions, 'config' | 'spec' | 'encoding' | 'onFinding' | 'onProgress' | 'signal'> {
  /** For one input. */
  output?: OutputTarget;
  /** A folder that gets each input under its own name. A person is the same made-up person in all of them. */
  outDir?: string;
}

/** Its findings say why a file could not be masked. The faults that the masked file keeps are not among them. */
export interface MaskReport extends Pick<Report, 'ok' | 'written' | 'errors' | 'warnings' | 'rules' | 'findings'> {
  lines: number;
  /** Lines that could not be parsed, in which other values than identities are replaced too. */
  blurredLines: number;
}

type Problem = NonNullable<Lines['problem']>;

const NOT_ESS: Problem = {
  rule: 'format-unknown',
  message: 'This is not an ESS file, so mask cannot tell where its SSNs and names are.',
  fix: 'Mask the ESS file that convert or enroll makes from it.',
};
const NO_LINE_ENDS: Problem = { rule: 'limit-exceeded', message: 'The file has no line ends.' };
const SAMPLE_LINES = LIMITS.rowsAboveTitles;

/** Masks the files of one run, with one set of made-up identities. */
class FileMasker {
  lines = 0;
  blurredLines = 0;
  private readonly pseudonyms = new Pseudonyms();
  private readonly texts: TextMasker;

  constructor(
    private readonly job: Job,
    mayBeUtf8: boolean,
  ) {
    this.texts = new TextMasker(mayBeUtf8);
  }

  private async *linesOf(file: InputFile): AsyncGenerator<Lines> {
    for await (const { items } of this.job.runStages([file], []))
      for (const item of items as LineItem[]) if (!(item instanceof InputStart)) yield withLongLineRefused(item);
  }

  /** The file's lines, after enough of them to tell its layout by. */
  private async *withSample(file: InputFile): AsyncGenerator<[lines: Lines, sample: string[]]> {
    const [held, sample]: [Lines[], string[]] = [[], []];
    let size = 0;
    for await (const lines of this.linesOf(file)) {
      held.push(lines);
      size += lines.text.length;
      sample.push(...textsOf(lines, SAMPLE_LINES - sample.length));
      if (sample.length === SAMPLE_LINES || size > LIMITS.lineLength)
        for (const each of held.splice(0)) yield [each, sample];
    }
    for (const each of held) yield [each, sample];
  }

  async mask(file: InputFile, sink: Sink): Promise<void> {
    const { context } = this.job;
    const source = newSource(file.name, 'ess');
    const refuse = ({ rule, message, fix }: Problem, line = 0): void =>
      void context.findings.atLine(source, line, { rule, message, fix });
    let open: { masker: LineMasker; facts: Lines['facts'] } | undefined;
    for await (const [lines, sample] of this.withSample(file)) {
      const { problem, facts } = lines;
      if (problem || lines.unbroken) return refuse(problem ?? NO_LINE_ENDS, lines.firstLine);
      if (!open) {
        const isText = !facts.isWorkbook && sample.some((line) => line.trim() !== '');
        const layout = isText ? essLayoutOf(sample, context.spec, true) : undefined;
        if (!layout) return refuse(NOT_ESS);
        open = { masker: new LineMasker(layout, context.settings, this.pseudonyms), facts };
        if (facts.hasByteOrderMark) await sink.write(ENCODERS[facts.encoding]('\ufeff'));
      }
      this.lines += lines.starts.length;
      await writeReused(sink, this.texts.mask(lines, open.masker));
    }
    if (!open) return void context.findings.atLine(source, 0, INPUT_EMPTY);
    if (open.facts.hasEndMark) await sink.write(ENCODERS[open.facts.encoding]('\x1a'));
    this.blurredLines += open.masker.blurred;
  }
}

function maskedName({ name = 'masked.txt' }: InputFile): string {
  return hideSsns(basename(name)).replaceAll('*', 'x').replace(/\.gz$/i, '');
}

/** Writes ESS files again with made-up SSNs, PIDs and names, and with their faults. Amounts stay as they are. */
export async function mask(inputs: Inputs, options: MaskOptions = {}): Promise<MaskReport> {
  const { output, outDir, encoding } = options;
  refuseTwoOutputs(options);
  requireKnownEncoding(encoding);
  // The input is read as Windows-1252, which has a character for every byte, so that its bytes can be written back.
  const job = new Job('mask', { ...options, encoding: encoding === 'ebcdic' ? encoding : 'windows-1252' });
  const masker = new FileMasker(job, encoding !== 'windows-1252');
  const { ok, written, errors, warnings, rules, findings } = await job.perform(async () => {
    const [files] = job.open(inputs);
    if (files.length > 1 && outDir === undefined)
      throw new UsageError('Several files need a folder for their masked copies: pass --out-dir.');
    const target = outDir === undefined ? job.outputs.open(output) : job.outputs.openFolder(outDir);
    for (const file of files) await masker.mask(file, 'add' in target ? target.add(maskedName(file)) : target);
    await job.pacer.yieldNow();
    if (!job.context.faults.firstError) job.keepResult(target);
  });
  return { ok, written, errors, warnings, rules, findings, lines: masker.lines, blurredLines: masker.blurredLines };
}
