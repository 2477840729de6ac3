import type { FieldName } from '../../records/fields.js';
import { Unreadable } from '../../values/cell.js';
import { simplify, titleKey } from '../../values/words.js';
import type { KeyPath } from '../documents/document.js';
import { parseSetting } from '../spec/parse-value.js';
import { CodeTable } from '../spec/spec.js';
import { type ConfigPart, PERSON_COLUMNS } from './config-part.js';
import type { SettingsData } from './schema.js';

/** As a pay code's meaning or a key of `earnings`, it leaves that money out. */
export const SKIP = 'skip';

/** The columns of one kind of pay. */
export interface Earning {
  /** The code of its payment reason. */
  reason: number | typeof SKIP;
  wages: string[];
  actualUnits: string[];
}

/** The values of one column that leave a row out. */
interface SkipRule {
  title: string;
  /** As the configuration has them, by their `CodeTable.spelling`. */
  values: Map<string, string>;
}

/** What `headers` may name besides the fields. */
const OTHER_HEADERS = [...PERSON_COLUMNS, 'grossPay'] as const;

/** How one employer's tables are read: their titles, their codes, and the rows to leave out. */
export class TableSettings {
  /** Equal for employers that read a table alike. */
  readonly key: string;
  readonly headers = new Map<string, string[]>();
  readonly earnings: Earning[] = [];
  readonly skipRules: SkipRule[];
  /** The user's own codes, by field and then by `CodeTable.spelling`. */
  readonly translations = new Map<string, Map<string, string>>();
  /** The pay codes that mean a deduction or `skip`, by their `CodeTable.spelling`. */
  readonly otherPayCodes = new Map<string, { code: string; meaning: FieldName | typeof SKIP }>();
  /** -1 if deductions are written as negative numbers. */
  readonly deductionSign: 1 | -1;

  constructor(
    private readonly part: ConfigPart,
    { headers, values, earnings, skipRows, deductionSign }: SettingsData,
  ) {
    this.deductionSign = deductionSign === 'negative' ? -1 : 1;
    this.key = JSON.stringify([headers ?? {}, values ?? {}, earnings ?? {}, skipRows ?? {}, this.deductionSign]);
    this.compileHeaders(headers ?? {});
    this.compileValues(values ?? {});
    this.compileEarnings(earnings ?? {});
    this.skipRules = Object.entries(skipRows ?? {}).map(([title, texts]) => ({
      title,
      values: new Map([texts].flat().map((text) => [CodeTable.spelling(text.trim()), text.trim()])),
    }));
  }

  /** A column that is listed twice would count twice. */
  private listOf(path: KeyPath, titles: string | string[], taken = new Set<string>()): string[] {
    for (const title of [titles].flat()) {
      if (taken.has(titleKey(title))) throw this.part.fail(path, `lists the column "${title}" a second time`);
      taken.add(titleKey(title));
    }
    return [titles].flat();
  }

  private compileHeaders(headers: NonNullable<SettingsData['headers']>): void {
    for (const [name, titles] of Object.entries(headers)) {
      if (!this.part.isOneOf(OTHER_HEADERS, name)) this.part.field(['headers'], name, OTHER_HEADERS);
      this.headers.set(name, this.listOf(['headers', name], titles));
    }
  }

  /** A payment reason that a spec names `skip`, or like a deduction, stays a payment reason. */
  private isReason(name: string): boolean {
    return this.part.spec.codes.get('reason')?.find(name) !== undefined;
  }

  private otherMeaningOf(text: string): FieldName | typeof SKIP | undefined {
    if (this.isReason(text)) return undefined;
    const deductions = this.part.spec.layouts.contribution.inputs.filter(({ kind }) => kind === 'withheld');
    return [SKIP, ...deductions.map(({ name }) => name)].find(
      (name): name is FieldName => simplify(name) === simplify(text),
    );
  }

  private compileValues(values: NonNullable<SettingsData['values']>): void {
    for (const [name, table] of Object.entries(values)) {
      this.part.field(['values'], name);
      const translations = new Map<string, string>();
      for (const [code, text] of Object.entries(table ?? {})) {
        const meaning = name === 'reason' ? this.otherMeaningOf(text) : undefined;
        if (meaning) this.otherPayCodes.set(CodeTable.spelling(code), { code, meaning });
        else this.checkMeaning(name, code, text);
        translations.set(CodeTable.spelling(code), text);
      }
      this.translations.set(name, translations);
    }
  }

  private checkMeaning(name: string, code: string, text: string): void {
    const value = parseSetting(this.part.spec, name, text);
    const others = name === 'reason' ? `, or contribution, rsa1 or ${SKIP}` : '';
    if (value instanceof Unreadable) throw this.part.fail(['values', name, code], value.reason + others);
  }

  private compileEarnings(earnings: NonNullable<SettingsData['earnings']>): void {
    const { part } = this;
    const taken = new Set<string>();
    for (const [name, { wages, actualUnits = [] }] of Object.entries(earnings)) {
      const path = ['earnings', name];
      const reason = name === SKIP && !this.isReason(name) ? SKIP : part.spec.codes.get('reason')?.find(name);
      // A key such as OT would otherwise pass for a code of RSA's that the spec lacks.
      if (reason === undefined)
        throw part.fail(path, `is not a payment reason. Use ${part.spec.codes.get('reason')?.describe()} or ${SKIP}`);
      if (this.earnings.some((earning) => earning.reason === reason)) throw part.fail(path, 'repeats a payment reason');
      this.earnings.push({
        reason,
        wages: this.listOf([...path, 'wages'], wages, taken),
        actualUnits: this.listOf([...path, 'actualUnits'], actualUnits, taken),
      });
    }
  }
}
