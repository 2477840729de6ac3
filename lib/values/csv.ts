/** Puts an apostrophe before text that a spreadsheet would run. `unguardFormula` takes it off again. */
export function guardFormula(text: string): string {
  return /^'*[\s]*[=+\-@]|^'*[\t\r]/.test(text) ? `'${text}` : text;
}

export function unguardFormula(text: string): string {
  return text.startsWith("'") && guardFormula(text.slice(1)) === text ? text.slice(1) : text;
}

export function csvLine(cells: readonly string[]): string {
  return `${cells.map((cell) => (/[",\r\n]|^ | $/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(',')}\r\n`;
}
