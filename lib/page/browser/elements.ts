export function element<Type extends HTMLElement = HTMLElement>(selector: string, within: ParentNode = document): Type {
  const found = within.querySelector<Type>(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return found;
}

/** A text that the build has put into the page. */
export const embeddedText = (id: string): string => JSON.parse(element(`#${id}`).textContent ?? '');

/** Hears the clicks on all buttons with this data attribute, also on those that are added later. */
export function onButton(name: string, listener: (value: string, button: HTMLElement) => void): void {
  document.addEventListener('click', ({ target }) => {
    const button = target instanceof Element ? target.closest<HTMLElement>(`[data-${name}]`) : null;
    if (button) listener(button.dataset[name] ?? '', button);
  });
}
