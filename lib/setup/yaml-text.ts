// The few forms of YAML that a draft needs. They are written as lines, since each has its own comment.
const WIDTH = 110;

export function scalar(value: unknown): string {
  if (typeof value !== 'string') return String(value);
  // Editors read 01 as a number, and would save it as 1.
  const isPlain =
    /^([a-z][\w -]*\w|[a-z]|[1-9]\d*(-\d+)+)$/i.test(value) && !/^(null|true|false|yes|no|y|n)$/i.test(value);
  return isPlain
    ? value
    : JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A value on one line. */
export function flow(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(flow).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return scalar(value);
  const entries = Object.entries(value).filter(([, inner]) => inner !== undefined);
  return `{ ${entries.map(([key, inner]) => `${scalar(key)}: ${flow(inner)}`).join(', ')} }`;
}

/** Keeps text from an input inside its comment. */
export function oneLine(text: string): string {
  return text.replace(/[\p{C}\u2028\u2029]/gu, '?');
}

export function comment(text: string, bullet = ''): string[] {
  const lines: string[] = [];
  for (const word of oneLine(text).split(' ')) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + word.length < WIDTH) lines[last] += ` ${word}`;
    else lines.push(`# ${last < 0 ? bullet : ' '.repeat(bullet.length)}${word}`);
  }
  return lines;
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** Joins the parts that have any lines, with a blank line between. */
export function paragraphs(parts: readonly (readonly string[])[]): string {
  return parts
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}
