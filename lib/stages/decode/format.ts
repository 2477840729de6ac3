import type { FileLayout } from '../../settings/spec/layout.js';
import type { Spec } from '../../settings/spec/spec.js';
import { BLANK, isValue } from '../../values/cell.js';
import { quote } from '../../values/identity.js';
import { LIMITS } from '../../values/limits.js';
import { type NameFacts, readFileName } from './cra/file-name.js';
import { CraReaders } from './cra/layout-readers.js';
import { CraReader } from './cra/reader.js';
import { fits } from './ess/line-type.js';
import { EssReader } from './ess/reader.js';
import type { FormatReader, Input } from './input.js';
import { ROW_FORMATS } from './row-formats/formats.js';
import { RowFormatReader } from './row-formats/reader.js';
import { TableReader } from './table/delimited-reader.js';
import { InputTitles } from './table/input-titles.js';
import { headersAdvice, lookalikeOf } from './table/title-advice.js';
import { findTitleRow, guessTitleRow, type TitleRow } from './table/titles.js';

const KIND_NAMES = { contribution: 'a Contribution file', enrollment: 'an Enrollment file' };

/** The layout of an ESS file, by its first lines. `loosely` also takes a file whose header is damaged or missing. */
export function essLayoutOf(sample: readonly string[], spec: Spec, loosely: boolean): FileLayout | undefined {
  const layouts = Object.values(spec.layouts);
  if (!loosely && /^\d/.test(sample[0])) return undefined;
  const lines = sample.filter((line) => line.trim() !== '');
  const versionOf = (line: string): string => line.replace(/^H[^\w]?/, '');
  const framed = lines[0].startsWith('H') && (loosely || lines.length === 1 || /^[DF]/.test(lines[1]));
  const exact = layouts.find(({ formatVersion }) => framed && versionOf(lines[0]).startsWith(formatVersion));
  // The header may have the other kind's format version by mistake. The lengths of the records then decide.
  const byShape = layouts.find((each) => fits(lines[0], 'header', each) && fits(lines[1] ?? '', 'detail', each));
  if (exact) return fits(lines[0], 'header', exact) ? exact : (byShape ?? exact);
  if (loosely && byShape) return byShape;
  if (!(loosely || (framed && /^H[CE]\d\d/.test(lines[0])))) return undefined;
  const detail = lines.find((line) => line.startsWith('D') && !/[,\t]/.test(line.slice(0, 40)));
  const byLength = detail && layouts.find((each) => fits(detail, 'detail', { ...each, delimiter: undefined }));
  if (byLength) return byLength;
  if (/^H[A-Z]\d\d/.test(lines[0]) || (framed && detail))
    return spec.layouts[lines[0][1] === 'E' ? 'enrollment' : 'contribution'];
  return undefined;
}

const NOT_ESS = {
  message: 'This is not an ESS file: it has no header and no details.',
  fix: 'To check a CRA file or a table, run rsa-ess convert on it.',
};
const NOT_STAFF = {
  message: 'This is an ESS file, where a staff list is wanted.',
  fix: 'Pass a table as --staff. Enrollment files go to --enrollment, and Contribution files to --history.',
};
const JSON_DOCUMENT = {
  message: 'This is a JSON document, not JSON Lines.',
  fix: 'Write one object on each line, with no array around them.',
};
const MARKUP = {
  message: 'This is HTML or XML, whatever its name says.',
  fix: 'Open it in a spreadsheet, and save it as .xlsx or CSV.',
};
const NO_TITLES = {
  message: `The table has no row of titles among its first ${LIMITS.rowsAboveTitles} lines.`,
  fix: 'Add a row of titles, such as SSN,Wages,Rate of Pay.',
};
const NO_CRA_COLUMNS = {
  message: 'This looks like a CRA file, but the configuration has no cra.columns.',
  fix: 'Run rsa-ess init FILE to propose them, or name your configuration with --config.',
};

function refuse(input: Input, why: { message: string; fix: string }): undefined {
  input.abandon(0, { rule: 'format-unknown', ...why });
}

/** The first lines of an input. */
export interface Sample {
  lines: string[];
  /** The same lines with their line ends. */
  text: string;
  isWorkbook: boolean;
}

function describeUnknownTitles({ index, titles }: TitleRow): { message: string; fix: string } {
  const ssnTitle = lookalikeOf('ssn', titles);
  return {
    message: `None of the first ${LIMITS.rowsAboveTitles} rows has titles that we know. Line ${index + 1} has ${titles.slice(0, 8).map(quote).join(', ')}.`,
    fix: ssnTitle
      ? headersAdvice('ssn', ssnTitle)
      : 'Name the columns under headers in the configuration; rsa-ess init FILE proposes them.',
  };
}

function essReaderOf(input: Input, layout: FileLayout): FormatReader | undefined {
  const { role, kind } = input.purpose;
  if (role === 'staff') return refuse(input, NOT_STAFF);
  if (kind && layout.kind !== kind) {
    return refuse(input, {
      message: `This is ${KIND_NAMES[layout.kind]}, where ${KIND_NAMES[kind]} is wanted.`,
      fix: 'Enrollment files go to --enrollment or enroll, and Contribution files to --history or convert.',
    });
  }
  input.source.form = 'ess';
  return new EssReader(input, layout);
}

const employerIn = ({ employer }: NameFacts): number | undefined =>
  typeof employer === 'number' && isValue(employer) ? employer : undefined;

/** The employer of a table's rows that name none. A payroll row gets its employer only in the join. */
function employerOfTable({ context: { settings }, purpose, source }: Input, name: NameFacts): number {
  if (purpose.role === 'staff') return purpose.employers?.[0] ?? BLANK;
  if (source.isPayroll) return BLANK;
  // The file's name is a last resort, and counts only in capitals, since names such as test1709.csv mean nothing.
  const isUpperCase = name.code !== '' && source.name?.includes(name.code);
  return isValue(settings.employer) || !isUpperCase ? settings.employer : (employerIn(name) ?? settings.employer);
}

/** Picks the reader for an input by its first lines, or reports why there is none. */
export function chooseReader(
  input: Input,
  { lines: sample, text, isWorkbook }: Sample,
  craReaders = new CraReaders(input.context),
): FormatReader | undefined {
  const { context, purpose, source } = input;
  const { settings, spec } = context;
  const isSideTable = source.isPayroll || purpose.role === 'staff';
  const onlyEss = purpose.role !== 'convert' && !isSideTable;
  const layout = isWorkbook ? undefined : essLayoutOf(sample, spec, onlyEss);
  if (layout) return essReaderOf(input, layout);
  if (onlyEss || !purpose.kind) return refuse(input, NOT_ESS);

  const name = readFileName(isSideTable || purpose.kind === 'enrollment' ? undefined : source.name, settings);
  input.employer = employerOfTable(input, name);
  const first = sample.find((line) => line.trim() !== '')?.trim() ?? '';
  if (/^(\[\s*(\{|$)|\{$)/.test(first)) return refuse(input, JSON_DOCUMENT);
  const rowFormat = isWorkbook ? undefined : ROW_FORMATS.find((format) => format.recognises(sample));
  if (rowFormat) return new RowFormatReader(input, rowFormat);
  if (/^<(\?xml|!doctype|html|table|meta)/i.test(first)) return refuse(input, MARKUP);

  const index = new InputTitles(input);
  const titleRow = findTitleRow(sample, index);
  if (titleRow) return new TableReader(input, { titles: titleRow, index, isWorkbook, sample });

  const guess = (): TitleRow | undefined => guessTitleRow(sample.slice(0, 10));
  const isTable = isSideTable || isWorkbook || /\.(csv|tsv)(\.gz)?$/i.test(source.name ?? '');
  const mayBeCra = purpose.kind === 'contribution' && !isTable;
  const craEmployer = employerIn(name) ?? settings.employer;
  const { cra } = settings.of(craEmployer);
  if (mayBeCra && cra && (/\d{9}/.test(first) || !guess())) {
    source.form = 'cra';
    input.employer = craEmployer;
    return new CraReader(input, cra, name, { lines: sample, text }, craReaders.of(cra, craEmployer));
  }
  const guessed = guess();
  if (guessed) return refuse(input, describeUnknownTitles(guessed));
  return refuse(input, mayBeCra ? NO_CRA_COLUMNS : NO_TITLES);
}
