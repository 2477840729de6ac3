export function element<Type extends HTMLElement = HTMLElement>(selector: string, within: ParentNode = document): Type {
  const found = within.querySelector<Type>(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return found;
}

/** A text that the build has put into the page. */
export const embeddedText = (id: string): string => JSON.parse(element(`#${id}`).textContent ?? '');

/** Hears the clicks on all buttons with this data attribute, also on those that are added later. A double click counts once. */
export function onButton(name: string, listener: (value: string, button: HTMLElement) => void): void {
  document.addEventListener('click', ({ target, detail: clicks }) => {
    const button = target instanceof Element ? target.closest<HTMLElement>(`[data-${name}]`) : null;
    if (button && clicks <= 1) listener(button.dataset[name] ?? '', button);
  });
}

const CHARACTERS_AT_ONCE = 500_000;

/** Parses HTML a piece at a time, so that a report with thousands of rows does not hold the page up. */
export async function parseInPieces(markup: string): Promise<Node[]> {
  const parsed = document.implementation.createHTMLDocument();
  parsed.write('<!doctype html><body>');
  for (let at = 0; at < markup.length; at += CHARACTERS_AT_ONCE) {
    if (at > 0) await new Promise((resume) => setTimeout(resume));
    parsed.write(markup.slice(at, at + CHARACTERS_AT_ONCE));
  }
  parsed.close();
  return [...parsed.body.childNodes];
}
