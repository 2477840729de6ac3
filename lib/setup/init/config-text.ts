// Writes observations as a configuration. Each line says whether it is proved, a guess, or still to be filled in.

import { MOST_DAYS } from '../../learning/codes.js';
import { fieldNamed } from '../../records/fields.js';
import { median } from '../../values/counts.js';
import { monthOf } from '../../values/dates.js';
import { hideSsns } from '../../values/identity.js';
import { plural } from '../../values/words.js';
import type { Draft } from '../drafting.js';
import { comment, flow, oneLine, paragraphs, scalar } from '../yaml-text.js';
import { type Claim, guess, guessed, keyed, leftOpen, marked } from './claim.js';
import { amountIn } from './cra-columns.js';
import type { CraSurvey } from './cra-survey.js';
import { craText } from './cra-text.js';
import type { Observations } from './observe.js';
import { guessSchedule } from './schedule-guess.js';
import { earningsText, headersText, mergeHeaders, ownCodes, rowsText, valuesText } from './table-text.js';

/** The name that the command gives it. */
const STANDARD_INPUT = 'stdin';
const UNITS = ['actualUnits', 'fullTimeUnits'];
/** `enroll` needs these, and they are often the same for everyone. */
const WEEKLY_UNITS = ['scheduledUnits', 'scheduledFullTimeUnits'];

/** Turns a path as it was given into one that starts from the configuration's folder. */
type PathMaker = (path: string) => string;

function unitsToFillIn(field: string, unitType: string): string {
  return `# ${field}: FILL IN # the ${unitType} that ${/fullTime/i.test(field) ? 'a full-time employee' : 'each member'} works`;
}

export class ConfigText {
  private readonly notes: string[];
  private readonly headers: Map<string, Claim>;

  constructor(
    private readonly seen: Observations,
    private readonly pathOf: PathMaker,
    private readonly specPath?: string,
  ) {
    this.notes = [...seen.notes];
    this.headers = mergeHeaders(seen.tables);
    if (seen.classifications.header) this.headers.set('classification', seen.classifications.header);
    this.standInForRateOfPay();
  }

  /** Whether some file has the field, even if its line is still to be confirmed. */
  private gives(field: string): boolean {
    const { cra, tables } = this.seen;
    const isEarning = tables.some(({ pay }) =>
      pay?.earnings.some(({ units }) => field === 'wages' || (field === 'actualUnits' && units.length > 0)),
    );
    return (
      cra?.columns.has(field) ||
      this.headers.has(field) ||
      isEarning ||
      tables.some(({ usualFields }) => usualFields.has(field))
    );
  }

  private get hasEmployer(): boolean {
    return (this.seen.cra?.names.codes.length ?? 0) > 0 || this.gives('employer');
  }

  private get hasGroups(): boolean {
    return this.seen.classifications.counts.ranked.length > 0 || this.gives('group');
  }

  private cellsOf(field: string): string[] {
    return this.seen.tables.flatMap(({ fields }) => fields.get(field)?.cells ?? []);
  }

  /** Whether the spec in use has a code of this name. */
  private knows(field: string, name: string): boolean {
    return !Number.isNaN(this.seen.spec.code(fieldNamed(field), name));
  }

  private standInForRateOfPay(): void {
    const wages = this.headers.get('wages');
    if (this.gives('rateOfPay') || !this.gives('wages')) return;
    if (!wages || wages.basis === 'open' || this.headers.has('reason')) {
      this.headers.set(
        'rateOfPay',
        leftOpen(['TITLE'], 'replace TITLE with the title of the column that has the rate of pay'),
      );
      this.notes.push(
        'No file gives a rate of pay. Run init again with a staff list that has one, or add the column to the export.',
      );
      return;
    }
    this.headers.set(
      'rateOfPay',
      guessed(wages.value, 'no column gives a rate of pay, so the wages are used in its place'),
    );
    this.notes.push(
      'No file gives a rate of pay, so the wages are used in its place. That is wrong for anyone who was not paid for exactly one full period.',
    );
  }

  private staff(): string[] {
    const { staff } = this.seen;
    if (!staff) return [];
    const { name = STANDARD_INPUT } = staff.value.source.file;
    const path = this.pathOf(name);
    // Digits that could be an SSN are never written, and a path without them would name no file.
    if (name !== STANDARD_INPUT && hideSsns(path) === path) return [marked(`staff: ${scalar(path)}`, staff)];
    this.notes.push('Fill in the path of your staff list under staff.');
    return [marked('staff: PATH', { basis: 'open', why: `replace PATH with the path of the file; ${staff.why}` })];
  }

  private files(): string[] {
    return [
      ...this.staff(),
      '# Optional: keep the Enrollment files that RSA accepts in one folder, and the Contribution files in another.',
      '# Name the two folders here, and each new month is checked against what you have already sent.',
      '# enrollment: sent/enrollment',
      '# history: sent/contributions',
    ];
  }

  private employer(): string[] {
    const { cra } = this.seen;
    const codes = [...(cra?.names.codes ?? []), ...this.cellsOf('employer')];
    const own = cra?.columns.get('employer');
    if (!this.hasEmployer)
      this.notes.push('No file or file name gives the employer. Pass --employer, or set employer under defaults.');
    if (cra && cra.names.months.length < cra.files.length && !this.gives('payDate'))
      this.notes.push('The name of a CRA file does not show its month. Name it like TXYZ1709.txt, or pass --pay-date.');
    const needsPlan = codes.some(({ length }) => length === 3) || (own && own.end - own.start === 3);
    return needsPlan
      ? [guess('plan: TRS', 'your files do not name the plan, so change this if yours is ERS or JRF')]
      : [];
  }

  private schedule(): string[] {
    const { frequency, entries, basis } = guessSchedule(this.seen.payrolls);
    if (new Set(this.cellsOf('frequency').filter(Boolean)).size > 1) {
      this.notes.push(
        'The payroll export has several frequencies. Add an entry under schedule for each, so that pay dates and periods are checked.',
      );
      return [];
    }
    return [
      ...(this.knows('frequency', frequency)
        ? [
            guess(
              `frequency: ${frequency}`,
              'how often you pay; the choices are weekly, biweekly, semimonthly and monthly',
            ),
          ]
        : []),
      '# Your pay dates and pay periods, as you entered them in the ESS portal. An entry gives one period, or repeats:',
      '#   { payDate: 2017-09-29, begin: 2017-09-01, end: 2017-09-30 }',
      '#   { every: 14 days, payDate: 2017-01-13, begin: 2016-12-25 }',
      guess('schedule:', basis),
      ...entries.map((entry) => `  - ${flow(entry)}`),
    ];
  }

  private cra(cra: CraSurvey): string[] {
    const lacking = [
      ...['classification', 'contribution'].filter((field) => !cra.columns.has(field)),
      ...this.lackingUnits(),
    ];
    if (lacking.length > 0)
      this.notes.push(
        `No columns of the CRA files were found for ${lacking.join(', ')}. If the files have them, add them under cra.columns.`,
      );
    if (!this.gives('wages'))
      this.notes.push(
        'No file gives wages. Run init again with your payroll export too, or add a rate to each group and convert with --derive-wages.',
      );
    return craText(cra, lacking);
  }

  /** A month's units cannot be shared among its pay dates, so the CRA columns of such units are not proposed. */
  private dropMonthlyUnits(): void {
    const { cra, payrolls } = this.seen;
    for (const { name, fields, usualFields, pay } of payrolls) {
      const payDates = [...new Set(fields.get('payDate')?.values.filter(Boolean))];
      if (!cra || new Set(payDates.map(monthOf)).size === payDates.length) continue;
      const isInTable = (field: string): boolean =>
        usualFields.has(field) || this.headers.has(field) || (field === 'actualUnits' && !!pay?.units.some(Boolean));
      for (const field of UNITS.filter((each) => cra.columns.has(each) && !isInTable(each))) {
        cra.monthlyOnly.add(field);
        this.notes.push(
          `${name} has several pay dates in a month, and each needs its own ${field}. The CRA file gives only one figure for the whole month. Add a column for it to the export, or set ${field} under defaults to the figure for one pay period.`,
        );
      }
    }
  }

  private groups(): string[] {
    const { counts, rates, header } = this.seen.classifications;
    const codes = counts.ranked.sort();
    if (counts.isFull)
      this.notes.push(
        `There are more than ${codes.length} classifications. Check that they are read from the right columns.`,
      );
    if (codes.length > 0)
      this.notes.push(
        `Fill in RSA's contribution group under groups for each of these classifications: ${codes.join(', ')}.`,
      );
    else if (!this.hasGroups)
      this.notes.push('No file gives a classification or a group. Set group under defaults, or pass --enrollment.');
    const hasTiers = /^tier$/i.test(header?.value[0] ?? '');
    const lines = codes.map((code) => {
      const seen = rates.get(code)?.ranked ?? [];
      const found = seen[0] === undefined ? [] : seen.filter((rate) => rate !== undefined);
      const tier = Number((hasTiers ? /^([12])\b/ : /^tier ?([12])\b/i).exec(code)?.[1]) || undefined;
      const entry = `${JSON.stringify(code)}: ${flow({ group: '', rate: found.length > 1 ? found : found[0], tier })}`;
      return `${entry} # FILL IN: the group${found.length > 0 ? '; the rate is what these members contributed' : ''}`;
    });
    const heading = [
      '# Each line is a member classification that your files use. Type its RSA contribution group between the empty',
      "# quotes. The groups are listed in Appendix I of RSA's field mapping.",
      ...(header && header.value.length > 1
        ? comment(
            `A classification with a slash joins the values of the columns ${hideSsns(header.value.join(' and '))}.`,
          )
        : []),
      "# Optional: add employerRate, in percent, to get an estimate of the employer's share.",
    ];
    return keyed(heading, 'groups', lines);
  }

  /** Every detail needs both kinds of units. */
  private lackingUnits(): string[] {
    const { cra, payrolls } = this.seen;
    return cra || payrolls.length > 0 ? UNITS.filter((field) => !this.gives(field)) : [];
  }

  private unitType(): string {
    const { cra, payrolls } = this.seen;
    const titles = [
      ...UNITS.flatMap((field) => this.headers.get(field)?.value ?? []),
      ...payrolls.flatMap(({ pay }) => pay?.earnings.flatMap(({ units }) => units) ?? []),
    ];
    if (/hours|hrs|days/i.test(titles.join())) return /hours|hrs/i.test(titles.join()) ? 'hours' : 'days';
    const span = cra?.columns.get('fullTimeUnits') ?? cra?.columns.get('actualUnits');
    const units =
      cra && span
        ? cra.records.map((record) => amountIn(record.slice(span.start, span.end)))
        : payrolls.flatMap(({ pay }) => pay?.units ?? []);
    const usual = median(units.filter(Boolean));
    return usual > 0 && usual <= MOST_DAYS ? 'days' : 'hours';
  }

  private defaults(): string[] {
    const { tables, cra, spec } = this.seen;
    const unitType = this.unitType();
    const choices = (field: string): string => `the choices are ${Object.keys(spec.whole.codes[field]).join(', ')}`;
    const rated = this.seen.payrolls.find(({ rateOfPay }) => rateOfPay) ?? tables.find(({ rateOfPay }) => rateOfPay);
    const claims = {
      positionStatus: guessed('regular', choices('positionStatus')),
      unitType: guessed(unitType, choices('unitType')),
      rateType: rated?.rateOfPay?.type ?? guessed('per-period', choices('rateType')),
    };
    const lines = Object.entries(claims)
      .filter(([field, { value }]) => !this.gives(field) && this.knows(field, value))
      .map(([field, claim]) => marked(`${field}: ${claim.value}`, claim));
    const [code, ...otherCodes] = new Set(cra?.names.codes);
    // A staff list seldom names its employer, and enroll has no CRA file to take it from.
    if (
      code?.length === 4 &&
      otherCodes.length === 0 &&
      tables.some(({ isStaff }) => isStaff) &&
      !this.gives('employer')
    )
      lines.unshift(guess(`employer: ${code}`, 'from the name of the CRA file'));
    const lacking = [...this.lackingUnits(), ...(cra?.monthlyOnly ?? [])];
    if (this.lackingUnits().length > 0)
      this.notes.push(
        `If no file has ${lacking.join(' or ')}, give the ${unitType} of one pay period under defaults. They then apply to everyone.`,
      );
    const weekly = tables.some(({ isStaff, fields }) => isStaff && fields.has('enrollmentBegin'))
      ? WEEKLY_UNITS.filter((field) => !this.gives(field))
      : [];
    return keyed(['# These values are used for any member whose files do not give one.'], 'defaults', [
      ...lines,
      ...(this.hasEmployer
        ? []
        : ["# employer: FILL IN # your plan's letter (E, T or J) and your unit code, such as TXYZ"]),
      ...(this.hasGroups ? [] : ['# group: FILL IN # the contribution group, if it is the same for everyone']),
      ...(this.hasGroups && this.seen.classifications.hasBlanks
        ? ['# group: FILL IN # the group of the members whose classification is empty']
        : []),
      ...lacking.map((field) => `${unitsToFillIn(field, unitType)} in one pay period, if no file has them`),
      ...weekly.map((field) => `${unitsToFillIn(field, unitType)} in one week; only enroll needs this`),
    ]);
  }

  draft(): Draft {
    const { cra, tables, spec } = this.seen;
    this.dropMonthlyUnits();
    const codes = ownCodes(spec, tables);
    for (const [field, own] of codes) {
      const open = [...own].filter(([, { basis }]) => basis === 'open').map(([code]) => oneLine(code));
      if (open.length > 0) this.notes.push(`Fill in under values.${field} what these mean: ${open.join(', ')}.`);
    }
    const doubtful = [
      ...[...this.headers].flatMap(([field, { basis, value }]) =>
        basis === 'open' && field !== 'rateOfPay' ? value : [],
      ),
      ...tables.flatMap(
        ({ pay }) => pay?.earnings.filter(({ basis }) => basis === 'open').map(({ wages }) => wages) ?? [],
      ),
    ];
    if (doubtful.length > 0)
      this.notes.push(
        `Nothing proves what these columns are, so they are not used yet: ${oneLine([...new Set(doubtful)].join(', '))}. Check their FILL IN lines, and remove the # from those that are right.`,
      );
    const text = paragraphs([
      [
        '# An rsa-ess configuration, proposed from your own files. The settings have three marks:',
        '#   Proved    Your files confirm it. There is nothing to do.',
        '#   GUESS     Check it, and correct it if it is wrong.',
        '#   FILL IN   You must complete it.',
        '# A line that starts with # is ignored. To use such a line, remove the # and the space after it.',
        'version: 1',
        ...(this.specPath ? [`spec: ${scalar(this.pathOf(this.specPath))}`] : []),
      ],
      [...this.employer(), ...this.schedule()],
      cra ? this.cra(cra) : [],
      this.groups(),
      this.defaults(),
      headersText(this.headers, tables),
      earningsText(tables),
      valuesText(codes),
      rowsText(tables),
      this.files(),
    ]);
    const guesses = plural(text.split('GUESS: ').length - 1, 'line');
    this.notes.push(
      `Check the ${guesses} marked GUESS. A wrong pay date or column would affect every file that you convert.`,
    );
    return { text, notes: [...new Set(this.notes)].map(hideSsns) };
  }
}
