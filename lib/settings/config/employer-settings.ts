import { RULES } from '../../findings/catalogue.js';
import type { Severity } from '../../findings/finding.js';
import type { Field } from '../../records/fields.js';
import { BLANK, Unreadable } from '../../values/cell.js';
import { rateFromPercent } from '../../values/cents.js';
import { parseDate } from '../../values/dates.js';
import { UsageError } from '../../values/errors.js';
import { SHORT_SSN } from '../../values/identity.js';
import { titleKey } from '../../values/words.js';
import { type Document, type KeyPath, mistake } from '../documents/document.js';
import { readText } from '../documents/read.js';
import { formatColumns, parseColumns, type Span } from '../documents/scalars.js';
import { unknownKey } from '../documents/validate.js';
import { NO_DEFAULT, refusesDefault } from '../spec/layout.js';
import { parseSetting } from '../spec/parse-value.js';
import { CodeTable, type Spec } from '../spec/spec.js';
import { daysOfCycle, Schedule } from './schedule.js';
import type { SettingsData } from './schema.js';

export interface Group {
  code: number;
  rates: number[];
}

/** Columns that say who a row's member is. They go into no Contribution file, but serve the findings. */
export const PERSON_COLUMNS = ['name', 'employeeId'] as const;
export type PersonColumn = (typeof PERSON_COLUMNS)[number];

export interface CraLayout {
  columns: (Field & Span)[];
  person: [PersonColumn, Span][];
  recordLength?: number;
}

/** What compiling a part of the configuration needs to know. */
export interface ConfigContext {
  spec: Spec;
  document: Document;
  customRules: readonly string[];
  /** Where this employer's overrides stand in the document. */
  prefix: KeyPath;
}

const DEFAULT_TOLERANCE_DOLLARS = 0.05;
const EXEMPT_FILE_BYTES = 16 * 2 ** 20;

/** The configuration as it holds for one employer, compiled. */
export class EmployerSettings {
  readonly schedule = new Schedule();
  readonly defaults = new Map<string, number | string>();
  /** By the `CodeTable.spelling` of the classification. */
  readonly classifications = new Map<string, Group>();
  readonly ratesOfGroup = new Map<number, number[]>();
  /** If a group's classifications differ in tier, or one has none, the group has none. */
  readonly tierOfGroup = new Map<number, number | undefined>();
  readonly headers = new Map<string, string>();
  /** By their `titleKey`. */
  readonly ignoredColumns: Set<string>;
  /** Equal for employers that read a table's titles and codes alike. */
  tableSettingsKey = '';
  readonly translations = new Map<string, Map<string, string>>();
  readonly severities = new Map<string, Severity | 'off'>();
  readonly irsExempt = new Set<number>();
  readonly cra?: CraLayout;
  readonly craFileName?: string;
  readonly plan?: string;
  readonly toleranceCents: number;
  private readonly fields: Map<string, Field>;

  constructor(
    data: SettingsData,
    private readonly config: ConfigContext,
    inheritedFrequency?: string,
  ) {
    const inputs = Object.values(config.spec.layouts).flatMap((layout) => layout.inputs);
    this.fields = new Map(inputs.map((field) => [field.name, field]));
    this.plan = data.plan?.[0].toUpperCase();
    this.toleranceCents = Math.round((data.rateTolerance ?? DEFAULT_TOLERANCE_DOLLARS) * 100);
    this.ignoredColumns = new Set(data.ignoreColumns?.map(titleKey));
    this.craFileName = data.cra?.fileName;
    this.cra = this.compileCra(data);
    this.compileDefaults(data);
    this.compileSchedule(data, inheritedFrequency ?? data.frequency ?? data.defaults?.frequency);
    this.compileGroups(data);
    this.compileTitlesAndCodes(data);
    this.compileSeverities(data);
    if (data.irsExempt) this.readExempt(data.irsExempt);
  }

  private fail(path: KeyPath, problem: string): Error {
    return mistake(this.config.document, [...this.config.prefix, ...path], problem);
  }

  /** A field that a spec adds under such a name keeps it. */
  private isPersonColumn(name: string): name is PersonColumn {
    return PERSON_COLUMNS.some((each) => each === name) && !this.fields.has(name);
  }

  private field(path: KeyPath, name: string): Field {
    const field = this.fields.get(name);
    if (!field) throw this.fail([...path, name], unknownKey(name, [...this.fields.keys()]));
    return field;
  }

  private value(path: KeyPath, name: string, text: string): number | string {
    const value = parseSetting(this.config.spec, name, text);
    if (value instanceof Unreadable) throw this.fail(path, value.reason);
    return value;
  }

  private compileCra({ cra }: SettingsData): CraLayout | undefined {
    if (cra?.fileName && /[{}]/.test(cra.fileName.replace(/\{(unit|employer|plan|yymm|yyyy|yy|mm)\}/g, ''))) {
      throw this.fail(['cra', 'fileName'], 'may use only {employer}, {plan}, {unit}, {yymm}, {yyyy}, {yy} and {mm}');
    }
    const twice = /(\{\w+\}).*\1/.exec(cra?.fileName ?? '');
    if (twice) throw this.fail(['cra', 'fileName'], `has ${twice[1]} twice. Write * for one of them`);
    if (!cra?.columns) return undefined;
    const [columns, person]: [CraLayout['columns'], CraLayout['person']] = [[], []];
    for (const [name, range] of Object.entries(cra.columns)) {
      if (this.isPersonColumn(name)) person.push([name, parseColumns(range)]);
      else columns.push({ ...this.field(['cra', 'columns'], name), ...parseColumns(range) });
    }
    columns.sort((a, b) => a.start - b.start);
    if (!('ssn' in cra.columns || 'pid' in cra.columns))
      throw this.fail(['cra', 'columns'], 'must give the columns of ssn');
    for (const [index, column] of columns.entries()) {
      const before = columns[index - 1];
      const same = before?.start === column.start && before.end === column.end;
      if (before && column.start < before.end && !(same && [before.name, column.name].includes('rateOfPay'))) {
        const problem = `(${formatColumns(column)}) overlaps ${before.name} (${formatColumns(before)})`;
        throw this.fail(['cra', 'columns', column.name], problem);
      }
      if (column.end > (cra.recordLength ?? column.end))
        throw this.fail(['cra', 'recordLength'], `ends before ${column.name} does`);
    }
    return { columns, person, recordLength: cra.recordLength };
  }

  private compileDefaults(data: SettingsData): void {
    for (const [name, text] of Object.entries(data.defaults ?? {})) {
      if (refusesDefault(this.field(['defaults'], name))) throw this.fail(['defaults', name], NO_DEFAULT);
      this.defaults.set(name, this.value(['defaults', name], name, text));
    }
    if (data.frequency) this.defaults.set('frequency', this.value(['frequency'], 'frequency', data.frequency));
  }

  private compileSchedule({ schedule }: SettingsData, usualFrequency: string | undefined): void {
    for (const [index, entry] of [schedule ?? []].flat().entries()) {
      const path = Array.isArray(schedule) ? ['schedule', index] : ['schedule'];
      if ('begin' in entry && entry.end && parseDate(entry.end) < parseDate(entry.begin))
        throw this.fail([...path, 'end'], 'is before begin');
      const first = 'day' in entry ? entry.from : entry.payDate;
      if ('until' in entry && entry.until && first && parseDate(entry.until) < parseDate(first))
        throw this.fail([...path, 'until'], 'is before the first pay date');
      const implied = 'every' in entry ? { 7: 'weekly', 14: 'biweekly' }[daysOfCycle(entry.every)] : undefined;
      const frequency = entry.frequency ?? implied ?? usualFrequency;
      this.schedule.add(entry, frequency ? Number(this.value([...path, 'frequency'], 'frequency', frequency)) : BLANK);
    }
  }

  private compileGroups({ groups }: SettingsData): void {
    for (const [classification, entry] of Object.entries(groups ?? {})) {
      const {
        group,
        rate = [],
        tier,
      } = entry && typeof entry === 'object' ? entry : { group: entry, rate: undefined, tier: undefined };
      // A group that is still to be filled in leaves its classification unmapped.
      if (!group) continue;
      const spelling = CodeTable.spelling(classification);
      const rates = [rate].flat();
      if (this.classifications.has(spelling))
        throw this.fail(['groups', classification], 'repeats a classification, apart from leading zeros or case');
      if (rates.some((percent) => percent > 0 && percent < 0.5))
        throw this.fail(['groups', classification, 'rate'], 'is a percentage: write 7.5, not 0.075');
      const code = this.config.spec.codes.get('group')?.find(group) ?? this.config.spec.codeBook.pack(group);
      const own = rates.map(rateFromPercent);
      this.classifications.set(spelling, { code, rates: own });
      const agreesInTier = !this.tierOfGroup.has(code) || this.tierOfGroup.get(code) === tier;
      this.tierOfGroup.set(code, agreesInTier ? tier : undefined);
      this.ratesOfGroup.set(code, [...new Set([...(this.ratesOfGroup.get(code) ?? []), ...own])]);
    }
  }

  private compileTitlesAndCodes({ headers, values }: SettingsData): void {
    this.tableSettingsKey = JSON.stringify([headers ?? {}, values ?? {}]);
    for (const [name, title] of Object.entries(headers ?? {}))
      this.headers.set(this.isPersonColumn(name) ? name : this.field(['headers'], name).name, title);
    for (const [name, table] of Object.entries(values ?? {})) {
      this.field(['values'], name);
      const pairs = Object.entries(table ?? {});
      for (const [own, meaning] of pairs) this.value(['values', name, own], name, meaning);
      this.translations.set(name, new Map(pairs.map(([own, meaning]) => [CodeTable.spelling(own), meaning])));
    }
  }

  private compileSeverities({ rules }: SettingsData): void {
    const known = [...RULES.map(({ id }) => id), ...this.config.customRules];
    for (const [id, severity] of Object.entries(rules ?? {})) {
      if (!known.includes(id)) throw this.fail(['rules', id], unknownKey(id, known));
      this.severities.set(id, severity);
    }
  }

  private readExempt(path: string): void {
    for (const [index, line] of readText(path, EXEMPT_FILE_BYTES).split('\n').entries()) {
      const text = line
        .replace(/[#,;\t].*/, '')
        .replaceAll('"', '')
        .trim();
      if (text === '' || (index === 0 && !/\d/.test(text))) continue;
      const ssn = parseSetting(this.config.spec, 'ssn', text);
      if (typeof ssn !== 'number' || ssn >= SHORT_SSN)
        throw new UsageError(`${path}:${index + 1}: each line must start with a nine-digit SSN.`);
      this.irsExempt.add(ssn);
    }
  }
}
