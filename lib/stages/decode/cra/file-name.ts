import type { Settings } from '../../../settings/config/settings.js';
import { parseEmployer } from '../../../settings/spec/parse-value.js';
import { BLANK, type Unreadable } from '../../../values/cell.js';
import { parseMonth } from '../../../values/dates.js';

export interface NameFacts {
  employer: number | Unreadable;
  /** The employer's code as the name has it. */
  code: string;
  month: number;
}

const USUAL_NAME = /^(?<employer>[a-z0-9]{3,4})[-_ ]?(?<yymm>\d{4})(?:\..*)?$/i;
const PARTS: Record<string, string> = {
  employer: '[a-z0-9]{4}',
  plan: '[ETJ]|ERS|TRS|JRF',
  unit: '[a-z0-9]{3}',
  yymm: '\\d{4}',
  yyyy: '\\d{4}',
  yy: '\\d\\d',
  mm: '\\d\\d',
};

function compile(template: string): RegExp {
  const escaped = template.replace(/[.+?^$()|[\]\\]/g, '\\$&').replace(/\*+/g, '.*');
  const partOf = (_: string, part: string): string => `(?<${part}>${PARTS[part]})`;
  return new RegExp(`^${escaped.replace(/\{(\w+)\}/g, partOf)}(?:\\.gz)?$`, 'i');
}

/** The employer and month in the name of a CRA file. */
export function readFileName(path: string | undefined, settings: Settings): NameFacts {
  const name = path?.split(/[\\/]/).pop() ?? '';
  const templates = new Set(settings.all.flatMap(({ craFileName }) => craFileName ?? []));
  for (const pattern of [...[...templates].map(compile), USUAL_NAME]) {
    const parts = pattern.exec(name)?.groups;
    if (!parts) continue;
    const digits = parts.yymm ?? (parts.mm && (parts.yyyy ?? parts.yy) && (parts.yyyy ?? parts.yy) + parts.mm);
    const month = digits ? parseMonth(digits) : BLANK;
    if (typeof month !== 'number') continue;
    const code = (parts.employer ?? (parts.plan?.[0] ?? '') + (parts.unit ?? '')).toUpperCase();
    return { employer: code ? parseEmployer(code, settings.planOf) : BLANK, code, month };
  }
  return { employer: BLANK, code: '', month: BLANK };
}
