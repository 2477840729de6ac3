const LONGEST_RECORD = 1024;
/** Enough of a file without line ends to learn its shape from. */
export const SAMPLE_LENGTH = 16 * LONGEST_RECORD;

/** Pads each character to the bytes that it takes in UTF-8, for files whose writer counted bytes. */
export function byBytes(line: string): string {
  return line.replace(
    /[\u0080-\u{10ffff}]/gu,
    (letter) => letter + '?'.repeat(Buffer.byteLength(letter) - letter.length),
  );
}

/** Where the runs of digits start and end. The ends are negative, so that an end never matches a start. */
function edgesOf(text: string): Set<number> {
  return new Set([...text.matchAll(/\d+/g)].flatMap(({ index, 0: digits }) => [index, -(index + digits.length)]));
}

/**
 * The record length of a file without line ends: the shortest distance at which its runs of digits start and end
 * again. A caller that knows the columns passes `startsRecord`, which rules out lengths at which nothing can be read.
 */
export function recordLengthOf(
  line: string,
  shortest: number,
  startsRecord?: (text: string, at: number) => boolean,
): number | undefined {
  const sample = line.slice(0, SAMPLE_LENGTH);
  let best = { length: 0, score: startsRecord ? 0 : 2 };
  for (const text of new Set([sample, byBytes(sample)])) {
    const edges = edgesOf(text);
    for (let length = shortest; length <= Math.min(LONGEST_RECORD, text.length - 1); length++) {
      // The second record may be the faulty one.
      if (startsRecord && !startsRecord(text, length) && !startsRecord(text, 2 * length)) continue;
      let score = text.length % length === 0 ? 1 : 0;
      for (const edge of edges) if (edge !== 0 && edges.has(edge + Math.sign(edge) * length)) score++;
      // A multiple of the length must not win by chance.
      if (score > best.score * (length % best.length === 0 ? 2 : 1)) best = { length, score };
    }
  }
  return best.length || undefined;
}
