import { dirname, isAbsolute, join, resolve } from 'node:path';
import { wordsFor } from '../../records/fields.js';
import { BLANK, Unreadable } from '../../values/cell.js';
import { CodeBook, packEmployer } from '../../values/codes.js';
import { UsageError } from '../../values/errors.js';
import { type Document, documentOf } from '../documents/document.js';
import { readDocument } from '../documents/read.js';
import { validate } from '../documents/validate.js';
import { loadSpec, type SpecLoader } from '../spec/load.js';
import { parseEmployer, parseSetting } from '../spec/parse-value.js';
import type { SpecFile } from '../spec/schema.js';
import type { Spec } from '../spec/spec.js';
import { ConfigPart } from './config-part.js';
import { EmployerSettings } from './employer-settings.js';
import { type Config, type ConfigData, configSchema, type SettingsData } from './schema.js';

/** The options that say what data means. */
export interface SettingsOptions {
  /** The configuration, or the path of its YAML or JSON file. */
  config?: Config | string;
  /** Layouts, codes and limits that replace the built-in ones, or the path of their file or of an accepted ESS file. */
  spec?: SpecFile | string;
  /** For inputs that do not say. */
  employer?: string;
  payDate?: string;
  /** `BEGIN..END` */
  period?: string;
  frequency?: string;
  /** Warnings count as errors. */
  strict?: boolean;
  /** Estimate missing wages from the contribution and the configured rate. */
  deriveWages?: boolean;
  /** Restore the leading zeros of short SSNs even if no CRA record or enrollment confirms them. */
  padSsn?: boolean;
}

export const SETTINGS_KEYS = [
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

const SIDE_FILE_KEYS = ['staff', 'enrollment', 'history'] as const;

/** A file or folder that the configuration names in place of an option. */
export interface ConfiguredFile {
  key: (typeof SIDE_FILE_KEYS)[number];
  path: string;
  /** BLANK at the top level. */
  employer: number;
  /** The file and line that name it. */
  place: string;
}

function sideFilesOf(data: ConfigData, folder: string, document: Document): ConfiguredFile[] {
  const filesOf = (part: SettingsData, employer: number, prefix: string[]): ConfiguredFile[] =>
    SIDE_FILE_KEYS.flatMap((key) =>
      [part[key] ?? []].flat().map((path) => ({
        key,
        path: isAbsolute(path) ? path : join(folder, path),
        employer,
        place: document.locate([...prefix, key]),
      })),
    );
  const parts = Object.entries(data.employers ?? {});
  return [
    ...filesOf(data, BLANK, []),
    ...parts.flatMap(([code, own]) => filesOf(own, packEmployer(code), ['employers', code])),
  ];
}

function overlay(base: SettingsData, own: SettingsData): SettingsData {
  const values = Object.keys({ ...base.values, ...own.values }).map((field) => [
    field,
    { ...base.values?.[field], ...own.values?.[field] },
  ]);
  return {
    ...base,
    ...own,
    frequency: own.frequency ?? own.defaults?.frequency ?? base.frequency,
    // The signs go with the columns that they were stated for.
    cra: { ...base.cra, ...(own.cra?.columns && { overpunch: undefined }), ...own.cra },
    groups: { ...base.groups, ...own.groups },
    defaults: { ...base.defaults, ...own.defaults },
    headers: { ...base.headers, ...own.headers },
    skipRows: { ...base.skipRows, ...own.skipRows },
    ignoreColumns: [...(base.ignoreColumns ?? []), ...(own.ignoreColumns ?? [])],
    values: Object.fromEntries(values),
    rules: { ...base.rules, ...own.rules },
  };
}

/** Drops the settings that read tables as another does. */
export function distinctReaders(all: readonly EmployerSettings[]): EmployerSettings[] {
  return [...new Map(all.map((settings) => [settings.tables.key, settings])).values()];
}

/** The configuration, the spec and the options of a run, checked and compiled once. */
export class Settings {
  readonly spec: Spec;
  readonly common: EmployerSettings;
  /** Values from the options, which come before the configuration's defaults. */
  readonly given = new Map<string, number>();
  /** The employer of inputs that do not say, or BLANK. */
  readonly employer: number;
  /** Plain data from which a worker builds equal settings, even if the files came from a pipe or have changed. */
  readonly portable: SettingsOptions;
  /** The files that these settings were read from. */
  readonly files: string[];
  /** The staff lists, Enrollment files and history that the configuration names. */
  readonly sideFiles: ConfiguredFile[];
  /** One entry for each distinct way to read a table. The top-level settings come first. */
  readonly tableReaders: EmployerSettings[];
  readonly hasEmployerRates: boolean;
  private readonly config: ConfigData;
  private readonly overrides = new Map<number, EmployerSettings>();

  constructor(
    readonly options: SettingsOptions,
    /** The ids of the caller's own rules, whose severity the configuration may set. */
    customRules: readonly string[] = [],
    codeBook = new CodeBook(),
    /** `settingsOf` passes one that also takes an accepted ESS file. */
    load: SpecLoader = loadSpec,
  ) {
    const { config = {} } = options;
    const document = typeof config === 'string' ? readDocument(config) : documentOf(config, 'the configuration');
    const folder = typeof config === 'string' ? dirname(config) : '.';
    const data = validate(configSchema, document);
    const parts = [data, ...Object.values(data.employers ?? {})];
    for (const part of parts) part.irsExempt &&= resolve(folder, part.irsExempt);
    const spec = options.spec ?? (data.spec && resolve(folder, data.spec));
    this.config = data;
    this.spec = load(spec, codeBook);
    this.files = [config, spec, ...parts.map(({ irsExempt }) => irsExempt)].filter((file) => typeof file === 'string');

    this.sideFiles = sideFilesOf(data, folder, document);
    this.common = new EmployerSettings(data, new ConfigPart(this.spec, document, []), customRules);
    for (const [code, own] of Object.entries(data.employers ?? {})) {
      // Inherited schedule entries keep the frequency that they were written under.
      const inherited = own.schedule ? undefined : (data.frequency ?? data.defaults?.frequency);
      const part = new ConfigPart(this.spec, document, ['employers', code]);
      const settings = new EmployerSettings(overlay(data, own), part, customRules, inherited);
      this.overrides.set(packEmployer(code), settings);
    }
    this.tableReaders = distinctReaders(this.all);
    this.hasEmployerRates = this.all.some(({ classifications }) =>
      [...classifications.values()].some(({ employerRate }) => employerRate !== undefined),
    );
    this.employer = this.readEmployerOption();
    this.readValueOptions();
    const plain = Object.fromEntries(SETTINGS_KEYS.map((key) => [key, options[key]]));
    this.portable = { ...plain, config: data, spec: this.spec.given };
  }

  of(employer = BLANK): EmployerSettings {
    return this.overrides.get(employer) ?? this.common;
  }

  get all(): EmployerSettings[] {
    return [this.common, ...this.overrides.values()];
  }

  /** Whether any employer has one of these keys of its own, so that a table's cells can differ in meaning by row. */
  variesByEmployer(...keys: (keyof SettingsData)[]): boolean {
    return Object.values(this.config.employers ?? {}).some((own) => keys.some((key) => own[key]));
  }

  /** Whether the configuration names such a file, for any employer. */
  names(key: ConfiguredFile['key']): boolean {
    return this.sideFiles.some((file) => file.key === key);
  }

  /** The plan letter for a bare unit code. */
  readonly planOf = (unit: string): string | undefined => {
    const listed = Object.entries(this.config.employers ?? {}).filter(([code]) => code.slice(1) === unit);
    const given = this.options.employer?.toUpperCase();
    if (given?.length === 4 && given.endsWith(unit)) return given[0];
    return listed.length === 1 && (listed[0][1].plan || !this.common.plan) ? listed[0][0][0] : this.common.plan;
  };

  private readEmployerOption(): number {
    const { employer } = this.options;
    if (employer === undefined) return Number(this.common.defaults.get('employer') ?? BLANK);
    const code = parseEmployer(employer.toUpperCase(), this.planOf);
    if (code instanceof Unreadable) throw new UsageError(`The employer "${employer}" ${code.reason}.`);
    return code;
  }

  private readValueOptions(): void {
    const { payDate, frequency, period } = this.options;
    const dates = period?.split('..');
    if (dates && dates.length !== 2)
      throw new UsageError('Write the period as BEGIN..END, such as 2017-09-01..2017-09-30.');
    for (const [name, text] of Object.entries({ payDate, frequency, periodBegin: dates?.[0], periodEnd: dates?.[1] })) {
      if (text === undefined) continue;
      const value = text.trim() ? parseSetting(this.spec, name, text) : new Unreadable('is empty');
      if (value instanceof Unreadable) throw new UsageError(`The ${wordsFor(name)} "${text}" ${value.reason}.`);
      this.given.set(name, Number(value));
    }
  }
}
