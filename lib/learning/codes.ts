// What the codes of an accepted file seem to mean.

import type { Block } from '../records/block.js';
import { type FieldName, fieldNamed } from '../records/fields.js';
import { isValue } from '../values/cell.js';
import type { CodeBook } from '../values/codes.js';
import { Counts } from '../values/counts.js';
import { quote } from '../values/identity.js';
import { frequencyOfPeriod } from '../values/pay-cycle.js';
import type { SpecDraft } from './spec-draft.js';

const MOST_CODES = 50;
/** How many rows of each block vote on what a code means. More would slow a large file down for nothing. */
const ROWS_WEIGHED = 64;
const PERIODS_A_YEAR = [10, 12, 24, 26, 52];
/** In hundredths. More units than this in a pay period are hours, not days. */
export const MOST_DAYS = 31_00;

type ValueOf = (name: FieldName) => number;

function rateTypeOf(value: ValueOf): string | undefined {
  const [rate, wages] = [value('rateOfPay'), value('wages')];
  const isNear = (cents: number): boolean => wages > 0 && Math.abs(cents - wages) <= 1;
  if (isNear(rate)) return 'per-period';
  if (PERIODS_A_YEAR.some((periods) => isNear(rate / periods))) return 'yearly';
  if (isNear((rate * value('actualUnits')) / 100)) return value('fullTimeUnits') > MOST_DAYS ? 'hourly' : 'daily';
  return undefined;
}

/** For each field, the name that one detail suggests for its code, and the evidence in words. */
const CLUES: Record<string, { nameIn: (value: ValueOf) => string | undefined; basis: string }> = {
  frequency: {
    nameIn: (value) => frequencyOfPeriod(value('periodBegin'), value('periodEnd')),
    basis: 'the length of its periods',
  },
  rateType: { nameIn: rateTypeOf, basis: 'its rates of pay and wages' },
  unitType: {
    nameIn: (value) => (value('fullTimeUnits') > MOST_DAYS ? 'hours' : 'days'),
    basis: 'its full-time units',
  },
};

/** The name of each field's commonest code. */
const USUAL: Record<string, string> = { reason: 'regular', context: 'scheduled', positionStatus: 'regular' };

/** RSA's own documents give codes of these, which a guess never moves. */
const DOCUMENTED = ['positionStatus', 'unitType'];

export class CodeEvidence {
  private readonly codes = new Map(
    [...Object.keys(CLUES), ...Object.keys(USUAL), 'group'].map((field) => [
      fieldNamed(field),
      new Counts<number>([], MOST_CODES),
    ]),
  );
  private readonly votes = new Map<string, Counts<string | undefined>>();

  constructor(private readonly codeBook: CodeBook) {}

  private readonly textOf = (code: number): string => this.codeBook.textOf(code);

  readonly add = (block: Block): void => {
    for (const [field, counts] of this.codes) {
      const cells = block.cells(field);
      for (let row = 0; row < block.length; row++) {
        if (!isValue(cells[row])) continue;
        const isWeighed = field in CLUES && (row < ROWS_WEIGHED || counts.of(cells[row]) < ROWS_WEIGHED);
        counts.add(cells[row]);
        if (!isWeighed || counts.of(cells[row]) === 0) continue;
        const key = `${field} ${cells[row]}`;
        const votes = this.votes.get(key) ?? new Counts();
        this.votes.set(key, votes);
        votes.add(CLUES[field].nameIn((name) => block.at(name, row)));
      }
    }
  };

  private proposeUsual(field: string, counts: Counts<number>, draft: SpecDraft): string[] {
    const nameOf = (code: number): string => draft.nameOfCode(field, this.textOf(code)) ?? '';
    if (DOCUMENTED.includes(field) && counts.ranked.some(nameOf)) return [];
    const codes = counts.ranked.filter((code) => !nameOf(code).startsWith('non-pensionable'));
    const leaders = codes.filter((code) => counts.of(code) === counts.of(codes[0]));
    const code = leaders.find((leader) => nameOf(leader) === USUAL[field]) ?? leaders[0];
    if (code === undefined) return [];
    draft.setCode(field, USUAL[field], this.textOf(code), 'assumed');
    return [`${field} ${this.textOf(code)} is ${USUAL[field]}, because it is the most common`];
  }

  private proposeByClues(field: string, counts: Counts<number>, draft: SpecDraft): string[] {
    const named = new Set<string>();
    const isFirm = field === 'frequency';
    return counts.ranked.flatMap((code) => {
      const [name] = this.votes.get(`${field} ${code}`)?.ranked ?? [];
      if (!name || named.has(name)) return [];
      const isDocumented =
        draft.nameOfCode(field, this.textOf(code)) || draft.whole.codes[field][name]?.mark === 'confirmed';
      if (DOCUMENTED.includes(field) && isDocumented) return [];
      named.add(name);
      draft.setCode(field, name, this.textOf(code), isFirm ? 'user' : 'assumed');
      return `${field} ${this.textOf(code)} is ${name}, judging by ${CLUES[field].basis}`;
    });
  }

  propose(draft: SpecDraft): void {
    const proposed: string[] = [];
    const unnamed: string[] = [];
    for (const [field, counts] of this.codes) {
      if (counts.isFull) draft.notes.push(`${field} has more than ${MOST_CODES} codes. Are its columns right?`);
      if (field === 'group') continue;
      proposed.push(
        ...(field in USUAL ? this.proposeUsual(field, counts, draft) : this.proposeByClues(field, counts, draft)),
      );
      for (const code of counts.ranked.map(this.textOf).filter((text) => !draft.nameOfCode(field, text))) {
        draft.setCode(field, `unnamed-${code}`, code, 'assumed');
        unnamed.push(`${field} ${code}`);
      }
    }
    draft.notes.push(`Codes proposed: ${proposed.join('; ') || 'none'}. The file does not show what other codes mean.`);
    if (unnamed.length > 0)
      draft.notes.push(`Not settled: the meaning of ${unnamed.join(', ')}. Rename each "unnamed" under codes.`);
    const groups = this.codes.get('group')?.ranked.map((code) => quote(this.textOf(code)));
    draft.notes.push(`The file's contribution groups, for groups in the configuration: ${groups?.join(', ')}.`);
  }
}
