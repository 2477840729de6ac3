// Names for the fields that a drafted spec adds.

const MOST_WORDS = 6;

/** Joins the lower-case words of a title into a name such as `dateOfBirth`. A name must start with a letter. */
export function camelCase(words: readonly string[]): string {
  const name = words
    .slice(0, MOST_WORDS)
    .map((word, index) => (index > 0 ? word[0].toUpperCase() + word.slice(1) : word))
    .join('');
  return /^[a-z]/.test(name) ? name : `field${name}`;
}

/** The first of `stem`, `stem2`, `stem3` and so on that is neither taken nor reserved. */
export function freeName(stem: string, isTaken: (name: string) => boolean): string {
  let name = stem;
  for (let number = 2; isTaken(name) || name in Object.prototype; number++) name = stem + number;
  return name;
}
