import type { ParsedLine, RowFormat } from './row-format.js';

/** Also refuses a repeated key, of which JSON.parse would drop the first. */
function parseLine(line: string): ParsedLine {
  let parsed: unknown;
  try {
    parsed = JSON.parse(line);
  } catch {
    return 'The line is not valid JSON.';
  }
  if (typeof parsed !== 'object' || parsed === null || Array.isArray(parsed)) return 'The line is not a JSON object.';
  const values = parsed as Record<string, unknown>;
  let [depth, keyCount] = [0, 0];
  for (const mark of line.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|[^"{}:]+/g, '')) {
    if (mark === ':') keyCount += Number(depth === 1);
    else depth += mark === '{' ? 1 : -1;
  }
  return keyCount > Object.keys(values).length ? 'The line has the same key twice.' : values;
}

export const jsonLines: RowFormat = {
  // A stray first line, such as a comment, must not hide the format.
  recognises: (sample) =>
    [...sample.slice(0, 3), sample.find((line) => line.trim() !== '') ?? ''].some((line) =>
      /^\s*\{\s*"[^"]*"\s*:/.test(line),
    ),
  newParser: () => parseLine,
  fix: 'Write one whole object on each line.',
};
