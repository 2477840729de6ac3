import { byNumbersInNames } from '../../values/words.js';
import { fileItems } from '../place-markup.js';
import type { Place } from '../places.js';
import { element } from './elements.js';

/** One place on the page, and the files in it. */
export class DropBox {
  files: File[] = [];
  /** Says so if the last files that were added have pushed another out, which the clerk may not have meant. */
  dropped?: string;
  private isOrderedByHand = false;

  constructor(
    readonly box: HTMLElement,
    private readonly place: Place,
  ) {}

  add(added: readonly File[]): void {
    const { title, newFile, isOrdered } = this.place;
    if (newFile === 'replaces all') {
      this.show(added.slice(0, 1));
      if (added.length > 1) this.dropped = `"${title}" takes one file, so only ${added[0].name} was used.`;
      return;
    }
    const replaced = newFile === 'adds' ? [] : this.files.filter((old) => added.some(({ name }) => name === old.name));
    const files = [...this.files.filter((file) => !replaced.includes(file)), ...added];
    if (isOrdered && !this.isOrderedByHand) files.sort((a, b) => byNumbersInNames(a.name, b.name));
    this.show(files);
    if (replaced.length > 0)
      this.dropped = `You added ${replaced.map(({ name }) => name).join(', ')} again, so only the new version was checked. To check two different files of one name, rename one of them.`;
  }

  moveUp(index: number): void {
    const { files } = this;
    this.isOrderedByHand = true;
    this.show(files.with(index - 1, files[index]).with(index, files[index - 1]));
    this.box.querySelector<HTMLElement>(`[data-earlier="${index - 1}"]`)?.focus();
  }

  show(files: File[]): void {
    const list = element('.files', this.box);
    const hadFocus = list.contains(document.activeElement);
    [this.files, this.dropped] = [files, undefined];
    list.innerHTML = fileItems(this.place, files).text;
    if (hadFocus) element('[data-choose]', this.box).focus();
  }
}
