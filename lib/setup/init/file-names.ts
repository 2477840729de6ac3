import { Settings } from '../../settings/config/settings.js';
import { readFileName } from '../../stages/decode/cra/file-name.js';
import { isValue } from '../../values/cell.js';

export interface NameGuess {
  /** For `cra.fileName`, if the names are not the usual ones. */
  template?: string;
  /** As the names have them: with or without the plan's letter. */
  codes: string[];
  /** YYYYMM */
  months: number[];
}

const MONTH_FORMS: [RegExp, string][] = [
  [/(?<!\d)20\d\d([-_. ]?)(?:0[1-9]|1[0-2])(?!\d)/, '{yyyy}$1{mm}'],
  [/(?<!\d)(?:0[1-9]|1[0-2])([-_. ]?)20\d\d(?!\d)/, '{mm}$1{yyyy}'],
  [/(?<!\d)\d\d(?:0[1-9]|1[0-2])(?!\d)/, '{yymm}'],
];

function templateOf(path: string): string | undefined {
  const name = (path.split(/[\\/]/).pop() ?? '').replace(/\.gz$/i, '');
  const form = MONTH_FORMS.find(([pattern]) => pattern.test(name));
  if (!form || /[{}*]/.test(name)) return undefined;
  const dated = name.replace(...form);
  const word = (pattern: string): RegExp =>
    new RegExp(`(?<![A-Za-z0-9{.])(?!CRA|RSA|ESS|TRS|ERS|JRF)${pattern}(?![A-Za-z0-9}])`);
  const withEmployer = dated.replace(word('[ETJ][A-Z0-9]{3}'), '{employer}');
  if (withEmployer !== dated) return withEmployer;
  return dated
    .replace(word('[A-Z][A-Z0-9]{2}'), '{unit}')
    .replace(/(?<![A-Za-z])(TRS|ERS|JRF)(?![A-Za-z])(?=.*\{unit\})/, '{plan}');
}

/** What the names of CRA files say of their employers and months. */
export function guessNames(paths: readonly string[]): NameGuess {
  const read = (template?: string): NameGuess => {
    const settings = new Settings({ config: { cra: { fileName: template } } });
    const facts = paths.map((path) => readFileName(path, settings));
    return {
      template,
      codes: facts.map(({ code }) => code).filter(Boolean),
      months: facts.map(({ month }) => month).filter(isValue),
    };
  };
  const usual = read();
  const template = usual.months.length < paths.length ? paths.map(templateOf).find(Boolean) : undefined;
  const own = template ? read(template) : usual;
  return own.months.length > usual.months.length ? own : usual;
}
