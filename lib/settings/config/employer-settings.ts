import { RULES } from '../../findings/catalogue.js';
import type { Severity } from '../../findings/finding.js';
import { BLANK, isValue } from '../../values/cell.js';
import { parseDate } from '../../values/dates.js';
import { UsageError } from '../../values/errors.js';
import { SHORT_SSN } from '../../values/identity.js';
import { rateFromPercent } from '../../values/rates.js';
import { titleKey } from '../../values/words.js';
import { readText } from '../documents/read.js';
import { unknownKey } from '../documents/validate.js';
import { NO_DEFAULT, refusesDefault } from '../spec/layout.js';
import { parseSetting } from '../spec/parse-value.js';
import { CodeTable } from '../spec/spec.js';
import type { ConfigPart } from './config-part.js';
import { type CraLayout, compileCraLayout } from './cra-layout.js';
import { daysOfCycle, Schedule } from './schedule.js';
import type { SettingsData } from './schema.js';
import { TableSettings } from './table-settings.js';

export interface Group {
  code: number;
  rates: number[];
  employerRate?: number;
}

const DEFAULT_TOLERANCE_DOLLARS = 0.05;
const EXEMPT_FILE_BYTES = 16 * 2 ** 20;

function keepIfAgreed(byGroup: Map<number, number | undefined>, group: number, value: number | undefined): void {
  byGroup.set(group, !byGroup.has(group) || byGroup.get(group) === value ? value : undefined);
}

/** The configuration as it holds for one employer, compiled. */
export class EmployerSettings {
  readonly schedule = new Schedule();
  readonly defaults = new Map<string, number | string>();
  /** By the `CodeTable.spelling` of the classification. */
  readonly classifications = new Map<string, Group>();
  readonly ratesOfGroup = new Map<number, number[]>();
  /** If a group's classifications differ in tier, or one has none, the group has none. */
  readonly tierOfGroup = new Map<number, number | undefined>();
  /** If a group's classifications differ in the employer's rate, the group has none. */
  readonly employerRateOfGroup = new Map<number, number | undefined>();
  readonly tables: TableSettings;
  /** By their `titleKey`. */
  readonly ignoredColumns: Set<string>;
  readonly severities = new Map<string, Severity | 'off'>();
  readonly irsExempt = new Set<number>();
  readonly cra?: CraLayout;
  readonly craFileName?: string;
  readonly plan?: string;
  readonly toleranceCents: number;

  constructor(
    data: SettingsData,
    private readonly part: ConfigPart,
    /** The ids of the caller's own rules. */
    customRules: readonly string[],
    inheritedFrequency?: string,
  ) {
    this.plan = data.plan?.[0].toUpperCase();
    this.toleranceCents = Math.round((data.rateTolerance ?? DEFAULT_TOLERANCE_DOLLARS) * 100);
    this.ignoredColumns = new Set(data.ignoreColumns?.map(titleKey));
    this.craFileName = data.cra?.fileName;
    this.cra = compileCraLayout(part, data);
    this.compileDefaults(data);
    this.compileSchedule(data, inheritedFrequency ?? data.frequency ?? data.defaults?.frequency);
    this.compileGroups(data);
    this.tables = new TableSettings(part, data);
    this.compileSeverities(data, customRules);
    if (data.irsExempt) this.readExempt(data.irsExempt);
  }

  /** The entry under `groups` for a packed classification. */
  groupOf(classification: number): Group | undefined {
    if (!isValue(classification)) return undefined;
    return this.classifications.get(CodeTable.spelling(this.part.spec.codeBook.textOf(classification)));
  }

  private compileDefaults(data: SettingsData): void {
    for (const [name, text] of Object.entries(data.defaults ?? {})) {
      if (refusesDefault(this.part.field(['defaults'], name))) throw this.part.fail(['defaults', name], NO_DEFAULT);
      this.defaults.set(name, this.part.value(['defaults', name], name, text));
    }
    if (data.frequency) this.defaults.set('frequency', this.part.value(['frequency'], 'frequency', data.frequency));
  }

  private compileSchedule({ schedule }: SettingsData, usualFrequency: string | undefined): void {
    for (const [index, entry] of [schedule ?? []].flat().entries()) {
      const path = Array.isArray(schedule) ? ['schedule', index] : ['schedule'];
      if ('begin' in entry && entry.end && parseDate(entry.end) < parseDate(entry.begin))
        throw this.part.fail([...path, 'end'], 'is before begin');
      const first = 'day' in entry ? entry.from : entry.payDate;
      if ('until' in entry && entry.until && first && parseDate(entry.until) < parseDate(first))
        throw this.part.fail([...path, 'until'], 'is before the first pay date');
      const implied = 'every' in entry ? { 7: 'weekly', 14: 'biweekly' }[daysOfCycle(entry.every)] : undefined;
      const frequency = entry.frequency ?? implied ?? usualFrequency;
      this.schedule.add(
        entry,
        frequency ? Number(this.part.value([...path, 'frequency'], 'frequency', frequency)) : BLANK,
      );
    }
  }

  private compileGroups({ groups }: SettingsData): void {
    for (const [classification, entry] of Object.entries(groups ?? {})) {
      const stated: Exclude<typeof entry, string | null> =
        entry && typeof entry === 'object' ? entry : { group: entry };
      const { group, rate = [], tier, employerRate } = stated;
      // A group that is still to be filled in leaves its classification unmapped.
      if (!group) continue;
      const spelling = CodeTable.spelling(classification);
      const rates = [rate].flat();
      if (this.classifications.has(spelling))
        throw this.part.fail(['groups', classification], 'repeats a classification, apart from leading zeros or case');
      if (rates.some((percent) => percent > 0 && percent < 0.5))
        throw this.part.fail(['groups', classification, 'rate'], 'is a percentage: write 7.5, not 0.075');
      // An employer's rate may really be below half a percent, but then it has two decimals.
      if (employerRate && employerRate < 0.5 && !/^0\.\d\d?$/.test(String(employerRate)))
        throw this.part.fail(['groups', classification, 'employerRate'], 'is a percentage: write 12.59, not 0.1259');
      const code = this.part.spec.codes.get('group')?.find(group) ?? this.part.spec.codeBook.pack(group);
      const own = rates.map(rateFromPercent);
      const ofEmployer = employerRate === undefined ? undefined : rateFromPercent(employerRate);
      this.classifications.set(spelling, { code, rates: own, employerRate: ofEmployer });
      keepIfAgreed(this.tierOfGroup, code, tier);
      keepIfAgreed(this.employerRateOfGroup, code, ofEmployer);
      this.ratesOfGroup.set(code, [...new Set([...(this.ratesOfGroup.get(code) ?? []), ...own])]);
    }
  }

  private compileSeverities({ rules }: SettingsData, customRules: readonly string[]): void {
    const known = [...RULES.map(({ id }) => id), ...customRules];
    for (const [id, severity] of Object.entries(rules ?? {})) {
      if (!known.includes(id)) throw this.part.fail(['rules', id], unknownKey(id, known));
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
      const ssn = parseSetting(this.part.spec, 'ssn', text);
      if (typeof ssn !== 'number' || ssn >= SHORT_SSN)
        throw new UsageError(`${path}:${index + 1}: each line must start with a nine-digit SSN.`);
      this.irsExempt.add(ssn);
    }
  }
}
