// What the remarks of a table say of codes, flags and the format version.

import type { SpecDraft } from '../../learning/spec-draft.js';
import { type FileKind, knownField } from '../../records/fields.js';
import { simplify } from '../../values/words.js';
import type { NamedRow } from './match-titles.js';

const MOST_NAME_WORDS = 5;

function listedCodes({ remark, below, start, end }: NamedRow): [code: string, meaning: string][] {
  const entry =
    /(?<=^|[ :(])(\d{1,3}|[A-Z]) ?[-=] ?([A-Za-z]{2}[A-Za-z /-]*?)(?= (?:\d{1,3}|[A-Z]) ?[-=]|[^A-Za-z /-]|$)/g;
  return [remark, ...below]
    .flatMap((line) => [...line.slice(0, 2000).matchAll(entry)])
    .map(([, code, meaning]): [string, string] => [code, meaning.trim()])
    .filter(
      ([code]) => code.length <= end - start && (/\d/.test(code) ? code.length === end - start : end - start === 1),
    );
}

function readCodes(row: NamedRow, draft: SpecDraft): void {
  const listed = listedCodes(row);
  const known = Object.keys(draft.whole.codes[row.name] ?? {});
  const given = new Map<string, string>();
  for (const [code, meaning] of listed) {
    const holder = draft.nameOfCode(row.name, code);
    const words = meaning.toLowerCase().match(/[a-z]+/g) ?? [];
    const own = words.slice(0, MOST_NAME_WORDS).join('-');
    const isExact = (name: string): boolean => simplify(name) === simplify(meaning);
    const isListed = (name: string): boolean => listed.some(([, other]) => simplify(other) === simplify(name));
    const alike = known.find(
      (name) => simplify(meaning).startsWith(simplify(name)) && !given.has(name) && !isListed(name),
    );
    // The rules know these reasons by their names.
    const name = known.find(isExact) ?? (holder?.startsWith('non-pensionable') ? holder : (alike ?? own));
    if (given.has(name) || [...given.values()].includes(code)) continue;
    given.set(name, code);
    draft.setCode(row.name, name, code, 'user');
  }
  if (given.size > 0)
    draft.notes.push(
      `Codes of ${row.name} read from the remarks: ${[...given].map(([name, code]) => `${code} ${name}`).join(', ')}.`,
    );
}

function readFlags(text: string, draft: SpecDraft): void {
  const [increase, decrease] = ['[Ii]ncrease|INCREASE', '[Dd]ecrease|DECREASE'].map(
    (word) => new RegExp(`(?:^|[ :('])([-+A-Z0-9])['")]? ?(?:[-=:]|for(?: an?)?) ?(?:${word})`).exec(text)?.[1],
  );
  if (!increase || !decrease || increase === decrease) return;
  draft.whole.format.increase = { value: increase, mark: 'user' };
  draft.whole.format.decrease = { value: decrease, mark: 'user' };
}

export function remarksOf({ remark, below }: NamedRow): string {
  return [remark, ...below].join(' ');
}

export function readRemarks(row: NamedRow, kind: FileKind, draft: SpecDraft): void {
  const type = knownField(row.name)?.type;
  if (type === 'code') readCodes(row, draft);
  if (type === 'sign') readFlags(remarksOf(row), draft);
  const version =
    row.name === 'formatVersion' && new RegExp(`\\b${kind[0].toUpperCase()}\\d{2,3}\\b`).exec(remarksOf(row))?.[0];
  const stated = draft.whole[kind].formatVersion;
  if (version && (version !== stated.value || stated.mark === 'assumed'))
    draft.whole[kind].formatVersion = { value: version, mark: 'user' };
}
