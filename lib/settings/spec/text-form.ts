import type { FieldData } from './schema.js';

export const TEXT_FORM_KEYS = ['case', 'omit', 'digits', 'cut'] as const;

/** How a table's text is changed on its way into an Enrollment record. */
export type TextForm = Pick<FieldData, (typeof TEXT_FORM_KEYS)[number]>;

export function inForm(text: string, { case: letters, omit, digits, cut }: TextForm, width: number): string {
  let result = letters === 'upper' ? text.toUpperCase() : text;
  if (omit) {
    const kept = [...result].filter((character) => !omit.includes(character));
    result = kept.join('').replace(/ +/g, ' ').trim();
  }
  if (digits && /^\d+$/.test(result)) result = result.padStart(digits, '0');
  return cut ? result.slice(0, width).trimEnd() : result;
}
