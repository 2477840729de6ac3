import { say } from './terminal.js';

/** Shows the notes of a draft, and returns the exit code. */
export function sayNotes(notes: readonly string[], isQuiet = false): number {
  if (!isQuiet) say(notes.map((note) => `- ${note}\n`).join(''));
  return 0;
}
