// COBOL source has had three formats, and a copybook does not say which it is in.

/** What makes a copybook unusable. The message completes the sentence "It cannot be used as a copybook: ...". */
export class CopybookProblem extends Error {}

/** `fixed` ignores columns 1 to 6 and those after 72, `variable` only the first, and `free` none. */
export const FORMATS = ['fixed', 'variable', 'free'] as const;
export type SourceFormat = (typeof FORMATS)[number];

export const USAGE = 'DISPLAY|BINARY|PACKED-DECIMAL|COMP(?:UTATIONAL)?(?:-[1-5])?';
export const KEYWORDS = `PIC|PICTURE|REDEFINES|OCCURS|USAGE|VALUES?|SIGN|LEADING|TRAILING|JUST|JUSTIFIED|BLANK|SYNC|SYNCHRONIZED|INDEXED|ASCENDING|DESCENDING|DEPENDING|POINTER|NATIONAL|COMP-\\w|${USAGE}`;

const STARTS_LIKE_CODE = new RegExp(`^\\s*(\\d\\d?|${KEYWORDS}|SEPARATE)[\\s.]`);
const INDICATOR = 6;
const RIGHT_MARGIN = 72;
const TAB_STOP = 8;
/** These only steer the compiler's listing, or name a format. */
const DIRECTIVE = /^\s*(EJECT|SKIP[123]|>>\s*SOURCE(\s+(FORMAT|IS|FIXED|FREE|VARIABLE))+)\.?\s*$/;

function withoutTabs(line: string): string {
  return line
    .split('\t')
    .reduce((text, part) => text.padEnd((Math.floor(text.length / TAB_STOP) + 1) * TAB_STOP) + part);
}

/** What column 7 says of a line, and the code after it. */
function partsOf(line: string, format: SourceFormat): [indicator: string, code: string] {
  if (format === 'free') return [/^\s*([*/])/.exec(line)?.[1] ?? ' ', line];
  const code = line.slice(INDICATOR + 1, format === 'fixed' ? RIGHT_MARGIN : undefined);
  // A comment that was typed too far left, unless the star is only a mark beside code.
  const isComment = /^\s*\*/.test(line) && !(line[INDICATOR] === ' ' && STARTS_LIKE_CODE.test(`${code} `));
  return [isComment || /^\s*\*/.test(code) ? '*' : (line[INDICATOR] ?? ' '), code];
}

/** The words of the code, without margins and comments. Each literal is the word `""`. */
export function wordsOf(text: string, format: SourceFormat): string[] {
  const lines: string[] = [];
  for (const [index, line] of text.toUpperCase().replaceAll('\u00a0', ' ').split('\n').entries()) {
    const [indicator, code] = partsOf(withoutTabs(line), format);
    if (indicator === '*' || indicator === '/' || DIRECTIVE.test(line) || DIRECTIVE.test(code)) continue;
    if (indicator === '-') lines.push((lines.pop() ?? '').trimEnd() + code.trimStart().replace(/^['"]/, ''));
    else if (indicator.trim() === '') lines.push(code);
    else throw new CopybookProblem(`line ${index + 1} has a mark in column 7 that is not understood`);
  }
  const plain = lines.map((line) =>
    line.replace(/(?:\b[XNZ])?(?:(?:'[^']*')+|(?:"[^"]*")+)|\*>.*/g, (found) => (found.startsWith('*') ? '' : '""')),
  );
  return `${plain.join(' ')} `
    .replace(/""[,;]/g, '"" ')
    .replace(/\.\s/g, ' . ')
    .split(/[,;]?\s+/)
    .filter((word) => word !== '');
}
