import { hideSsns } from '../../values/identity.js';
import { indented, oneLine } from '../yaml-text.js';

/** A line of the proposal, and what it rests on. */
export interface Claim<Value = string[]> {
  value: Value;
  /** Its mark. `proved` is Proved, `guess` is GUESS, and `open` is FILL IN, whose line is commented out. */
  basis: 'proved' | 'guess' | 'open';
  why: string;
}

export const BY_TITLE = 'the title suggests it';

export const proved = <Value>(value: Value, why: string): Claim<Value> => ({ value, basis: 'proved', why });
export const guessed = <Value>(value: Value, why: string): Claim<Value> => ({ value, basis: 'guess', why });
export const leftOpen = <Value>(value: Value, why: string): Claim<Value> => ({ value, basis: 'open', why });

/** A line of YAML with its mark. An open one is commented out. */
export function marked(line: string, { basis, why }: Omit<Claim, 'value'>): string {
  const text = hideSsns(line);
  if (basis === 'open') return `# ${text} # FILL IN: ${oneLine(hideSsns(why))}`;
  return `${text} # ${basis === 'proved' ? 'Proved' : 'GUESS'}: ${oneLine(hideSsns(why))}`;
}

export const guess = (line: string, why: string): string => marked(line, { basis: 'guess', why });

/** A key with its lines. If they are all comments, the key is left with nothing under it, which counts as absent. */
export const keyed = (heading: string[], key: string, lines: string[]): string[] =>
  lines.length > 0 ? [...heading, `${key}:`, ...indented(lines)] : [];
