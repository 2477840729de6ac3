// Writes observations as a configuration. Each line that rests on a guess says so.

import { type FieldName, fieldNamed, knownField } from '../../records/fields.js';
import { formatColumns } from '../../settings/documents/scalars.js';
import { CodeTable } from '../../settings/spec/spec.js';
import { formatCents } from '../../values/cents.js';
import { Counts, median } from '../../values/counts.js';
import { monthOf } from '../../values/dates.js';
import { hideSsns } from '../../values/identity.js';
import { plural, simplify } from '../../values/words.js';
import type { Draft } from '../drafting.js';
import { comment, flow, indented, oneLine, paragraphs, scalar } from '../yaml-text.js';
import { amountIn } from './cra-columns.js';
import { maskedSample } from './masked-sample.js';
import { type CraFacts, MOST_CLASSIFICATIONS, type Observations } from './observe.js';
import { guessSchedule } from './schedule-guess.js';

const SAMPLE_RECORDS = 3;
const MOST_OWN_CODES = 40;
const MOST_DAYS = 31_00;
const UNITS = ['actualUnits', 'fullTimeUnits'];

/** What employers tend to call each code, once simplified. */
const OWN_CODES: Record<string, Record<string, RegExp>> = {
  reason: {
    regular: /^(r|reg.*|base.*|sal.*)$/,
    overtime: /^(ot|ovt|overtime.*)$/,
    'lump-sum': /^(lump|bonus|longev)/,
    retroactive: /^(retro|backpay)/,
  },
  frequency: {
    weekly: /^(w|wk|wkly)$/,
    biweekly: /^(b|bw|biw.*)$/,
    semimonthly: /^(s|sm|semi.*)$/,
    monthly: /^(m|mo|mon|mth.*)$/,
  },
  positionStatus: {
    regular: /^(r|reg|ft|pt|fulltime|parttime)$/,
    temporary: /^(t|temp)$/,
    substitute: /^sub$/,
    adjunct: /^adj$/,
    seasonal: /^seas$/,
  },
  rateType: { hourly: /^(h|hr|hour)$/, daily: /^(d|day)$/, yearly: /^(a|y|yr|annual.*)$/ },
  unitType: { hours: /^(h|hrs?|hourly)$/, days: /^(d|day|daily)$/ },
};

const guess = (line: string, why: string): string => `${line} # GUESS: ${oneLine(why)}`;
const keyed = (heading: string[], key: string, lines: string[]): string[] =>
  lines.length > 0 ? [...heading, `${key}:`, ...indented(lines)] : [];

/** From the usual rate of pay and wages, in cents. */
function rateTypeOf(rate: number, wages: number): string {
  if (rate === 0 || wages === 0 || (rate > 0.3 * wages && rate < 6 * wages)) return 'per-period';
  return rate > wages ? 'yearly' : rate > 100_00 ? 'daily' : 'hourly';
}

export class ConfigText {
  private readonly notes: string[];

  constructor(
    private readonly seen: Observations,
    private readonly specPath?: string,
  ) {
    this.notes = [...seen.notes];
  }

  private gives(field: string): boolean {
    return this.seen.cra?.columns.has(field) || this.seen.tables.some(({ columns }) => columns.has(field));
  }

  private cellsOf(field: string): string[] {
    return this.seen.tables.flatMap(({ columns }) => columns.get(field)?.cells ?? []);
  }

  /** Whether the spec in use has a code of this name. */
  private knows(field: FieldName, name: string): boolean {
    return !Number.isNaN(this.seen.spec.code(field, name));
  }

  private plan(): string[] {
    const { cra } = this.seen;
    const codes = [...(cra?.names.codes ?? []), ...this.cellsOf('employer')];
    const own = cra?.columns.get('employer');
    if (codes.length === 0 && !own)
      this.notes.push('No file or file name gives the employer. Pass --employer, or set employer under defaults.');
    if (cra && cra.names.months.length < cra.fileCount && !this.gives('payDate'))
      this.notes.push('The name of a CRA file gives no month. Name it like TXYZ1709.txt, or pass --pay-date.');
    const needsPlan = codes.some(({ length }) => length === 3) || (own && own.end - own.start === 3);
    return needsPlan ? [guess('plan: TRS', 'or ERS or JRF; your files give only the unit code')] : [];
  }

  private schedule(): string[] {
    const { frequency, entries, basis } = guessSchedule(this.seen.tables);
    if (new Set(this.cellsOf('frequency').filter(Boolean)).size > 1) {
      this.notes.push(
        'The export has several frequencies. Add a schedule for each, so that pay dates and periods are checked.',
      );
      return [];
    }
    return [
      ...(this.knows('frequency', frequency)
        ? [guess(`frequency: ${frequency}`, 'weekly, biweekly, semimonthly or monthly')]
        : []),
      '# The pay dates and periods, as entered in the ESS portal. Other forms of entry:',
      '#   { payDate: 2017-09-29, begin: 2017-09-01, end: 2017-09-30 }',
      '#   { every: 14 days, payDate: 2017-01-13, begin: 2016-12-25 }',
      guess('schedule:', basis),
      ...entries.map((entry) => `  - ${flow(entry)}`),
    ];
  }

  private cra({ columns, records, names, recordLength }: CraFacts): string[] {
    const sample = records.slice(0, SAMPLE_RECORDS);
    const lines = [...columns].map(([field, span]) => {
      const isAmount = knownField(field)?.type === 'amount';
      // Nine digits could be an SSN in the wrong columns.
      const amounts = sample
        .map((record) => amountIn(record.slice(span.start, span.end)))
        .filter((cents) => isAmount && Math.abs(cents) < 1e7);
      const reasons = [
        span.item && `${span.item} in the copybook`,
        amounts.length > 0 && `reads ${amounts.map(formatCents).join(', ')}`,
      ];
      const why = reasons.filter(Boolean).join('; ') || 'compare with your own layout';
      return guess(`${field}: ${formatColumns(span)}`, why);
    });
    const lacking = ['classification', 'contribution'].filter((field) => !columns.has(field));
    lacking.push(...this.lackingUnits());
    if (lacking.length > 0)
      this.notes.push(`No CRA columns were found for ${lacking.join(', ')}. Add them under cra.columns.`);
    this.noteMonthlyUnits(columns);
    const picture = sample.length === 0 ? [] : maskedSample(sample, columns).map((line) => `#   ${line}`.trimEnd());
    if (picture.length > 0) picture.unshift('# Your first records, with 9 for a digit and x for a letter:');
    return keyed(picture, 'cra', [
      ...(names.template ? [guess(`fileName: ${scalar(names.template)}`, "from your files' names")] : []),
      ...(recordLength ? [guess(`recordLength: ${recordLength}`, 'the file has no line ends')] : []),
      'columns:',
      ...indented([...lines, ...lacking.map((field) => `# ${field}: FILL IN`)]),
    ]);
  }

  /** A month's units cannot be shared among its pay dates. */
  private noteMonthlyUnits(craColumns: CraFacts['columns']): void {
    for (const { name, columns } of this.seen.tables) {
      const payDates = [...new Set(columns.get('payDate')?.values.filter(Boolean))];
      const fields = UNITS.filter((field) => craColumns.has(field) && !columns.has(field));
      if (fields.length === 0 || new Set(payDates.map(monthOf)).size === payDates.length) continue;
      this.notes.push(
        `${name} has several pay dates in a month, but only CRA gives ${fields.join(' and ')}, for the whole month. Add that to the export, or move it from cra.columns to defaults with the units of one period.`,
      );
    }
  }

  private groups(): string[] {
    const { classifications, rates } = this.seen;
    const codes = classifications.ranked.sort();
    if (classifications.isFull)
      this.notes.push(`There are more than ${MOST_CLASSIFICATIONS} classifications. Are their columns right?`);
    if (codes.length > 0)
      this.notes.push(`Fill in the contribution group of each classification under groups: ${codes.join(', ')}.`);
    else if (!this.gives('group'))
      this.notes.push('No file gives a classification or a group. Set group under defaults, or pass --enrollment.');
    const lines = codes.map((code) => {
      const seen = rates.get(code)?.ranked ?? [];
      const found = seen[0] === undefined ? [] : seen.filter((rate) => rate !== undefined);
      const entry = `${JSON.stringify(code)}: ${flow({ group: '', rate: found.length > 1 ? found : found[0] })}`;
      return `${entry} # FILL IN: ${plural(classifications.of(code), 'record')}${found.length > 0 ? '; GUESS: the rate, from their wages' : ''}`;
    });
    const heading = "# The contribution group of each classification, from Appendix I of RSA's field mapping.";
    return keyed([heading], 'groups', lines);
  }

  /** Every detail needs both kinds of units. */
  private lackingUnits(): string[] {
    const { cra, tables } = this.seen;
    const hasPay = cra || tables.some(({ kind }) => kind === 'contribution');
    return hasPay ? UNITS.filter((field) => !this.gives(field)) : [];
  }

  private usualUnits(field: string): number {
    const { cra, tables } = this.seen;
    const span = cra?.columns.get(field);
    const units = [
      ...(cra && span ? cra.records.map((record) => amountIn(record.slice(span.start, span.end))) : []),
      ...tables.flatMap(({ columns }) => columns.get(field)?.values ?? []),
    ];
    return median(units.filter(Boolean));
  }

  private defaults(): string[] {
    const { tables } = this.seen;
    const units = this.usualUnits('fullTimeUnits') || this.usualUnits('actualUnits');
    const unitType = units > 0 && units <= MOST_DAYS ? 'days' : 'hours';
    const [rate, wages] = ['rateOfPay', 'wages'].map((field) =>
      median(tables.flatMap(({ columns }) => columns.get(field)?.values.filter(Boolean) ?? [])),
    );
    const rateType = rateTypeOf(rate, wages);
    const lines = Object.entries({ positionStatus: 'regular', unitType, rateType })
      .filter(([field, name]) => !this.gives(field) && this.knows(fieldNamed(field), name))
      .map(([field, name]) =>
        guess(`${field}: ${name}`, `one of ${Object.keys(this.seen.spec.whole.codes[field]).join(', ')}`),
      );
    const lacking = this.lackingUnits();
    if (lacking.length > 0)
      this.notes.push(`If no file has ${lacking.join(' or ')}, give everyone's ${unitType} under defaults.`);
    return keyed(['# For every member of whom no file says otherwise.'], 'defaults', [
      ...lines,
      ...lacking.map((field) => `# ${field}: FILL IN the ${unitType} of one period, if no file has them`),
    ]);
  }

  private headers(): string[] {
    const lines = new Map<string, string>();
    const unread = new Set<string>();
    const add = (field: string, title: string, why: string): void => {
      if (!lines.has(field)) lines.set(field, guess(`${field}: ${scalar(hideSsns(title))}`, why));
    };
    for (const { name, columns, unread: titles } of this.seen.tables) {
      for (const [field, { title, isGuess }] of columns) if (isGuess) add(field, title, `a column of ${name}`);
      for (const title of titles) unread.add(hideSsns(title).slice(0, 40));
      const wages = columns.get('wages');
      if (!wages || this.gives('rateOfPay')) continue;
      add('wages', wages.title, `a column of ${name}`);
      add('rateOfPay', wages.title, 'no column gives a rate of pay, so the wages stand in for it');
      this.notes.push(
        `${name} has no rate of pay, so its wages stand in. That is wrong for anyone not paid one full period.`,
      );
    }
    if (!this.gives('wages') && this.seen.cra)
      this.notes.push(
        'No file gives wages. Run init again with your payroll export too, or add a rate to each group and convert with --derive-wages.',
      );
    const remark = unread.size > 0 ? comment(`Columns that are not read: ${[...unread].slice(0, 60).join(', ')}`) : [];
    return [...keyed(["# Your tables' own titles."], 'headers', [...lines.values()]), ...remark];
  }

  private ownCodes(field: string): string[] {
    const isOwn = (cell: string): boolean => cell !== '' && this.seen.spec.codes.get(field)?.find(cell) === undefined;
    const counts = new Counts(this.cellsOf(field).filter(isOwn), MOST_OWN_CODES);
    const codes = [...new Map(counts.ranked.map((code) => [CodeTable.spelling(code), code])).values()].filter(
      (code) => code.length <= 40 && !/\d{5}|\d-\d\d-|,/.test(code),
    );
    const names = Object.keys(this.seen.spec.whole.codes[field] ?? {});
    const open: string[] = [];
    const lines = (counts.isFull ? [] : codes).map((code) => {
      const name = names.find(
        (each) => Object.hasOwn(OWN_CODES[field], each) && OWN_CODES[field][each].test(simplify(code)),
      );
      if (!name) open.push(oneLine(code));
      return name
        ? guess(`${scalar(code)}: ${name}`, plural(counts.of(code), 'row'))
        : `# ${scalar(code)}: FILL IN one of ${names.join(', ')}`;
    });
    if (open.length > 0) this.notes.push(`Say under values.${field} what these mean: ${open.join(', ')}.`);
    return keyed([], field, lines);
  }

  private values(): string[] {
    const lines = Object.keys(OWN_CODES).flatMap((field) => this.ownCodes(field));
    return keyed(["# Your tables' own codes."], 'values', lines);
  }

  draft(): Draft {
    const { cra } = this.seen;
    const text = paragraphs([
      [
        '# An rsa-ess configuration, proposed from your own files.',
        '# Confirm or correct each line marked GUESS, and complete each marked FILL IN.',
        'version: 1',
        ...(this.specPath ? [`spec: ${scalar(this.specPath)}`] : []),
      ],
      [...this.plan(), ...this.schedule()],
      cra ? this.cra(cra) : [],
      this.groups(),
      this.defaults(),
      this.headers(),
      this.values(),
    ]);
    const guesses = plural(text.split('GUESS: ').length - 1, 'line');
    this.notes.push(`Confirm the ${guesses} marked GUESS. A wrong pay date or column would go into every file.`);
    return { text, notes: [...new Set(this.notes)].map(hideSsns) };
  }
}
