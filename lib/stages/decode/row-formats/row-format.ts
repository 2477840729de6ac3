/** A row's values by title, or a sentence that says why the line cannot be read, or undefined for a heading. */
export type ParsedLine = Record<string, unknown> | string | undefined;

/** A text format that has a row on each line. Its titles and values are read like those of any table. */
export interface RowFormat {
  /** Whether the first lines of an input are in this format. */
  recognises(sample: readonly string[]): boolean;
  /** Makes the parser for one input. It gets each line that is not blank, trimmed, and may remember a heading. */
  newParser(): (line: string) => ParsedLine;
  /** What to do about a line that cannot be read. */
  fix: string;
}
