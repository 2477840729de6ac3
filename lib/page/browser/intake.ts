// The upper part of the page, where files are dropped, chosen, ordered and removed.

import type { Selection } from '../messages.js';
import { placeMarkup } from '../place-markup.js';
import { PLACES, type PlaceId, placeForPath } from '../places.js';
import { DropBox } from './drop-box.js';
import { element, embeddedText, onButton } from './elements.js';

export class Intake {
  /** By the name of the place. That of a file which the configuration names is its path after a slash. */
  private readonly boxes = new Map<string, DropBox>();
  private readonly example = new File([embeddedText('example')], 'made-up-example.txt');

  /** `onChange` is told whether there are new files to check. */
  constructor(private readonly onChange: (hasNewInputs: boolean) => void) {
    for (const [id, place] of Object.entries(PLACES))
      this.boxes.set(id, new DropBox(element(`[data-place=${id}]`), place));
    this.listenToButtons();
    this.listenToDrops();
  }

  get selection(): Selection<File> {
    const all = [...this.boxes].map(([id, { files }]) => [id, files] as const);
    const named = all.flatMap(([id, [file]]) => (id.startsWith('/') && file ? [[id.slice(1), file] as const] : []));
    const places = Object.fromEntries(all.filter(([id]) => id in PLACES)) as Record<PlaceId, File[]>;
    return { places, named: new Map(named), dropped: [...this.boxes.values()].flatMap(({ dropped }) => dropped ?? []) };
  }

  /** Adds a place for a file that the configuration names. */
  askFor(path: string): void {
    const [id, place, optional] = [`/${path}`, placeForPath(path), element('#optional')];
    if (this.boxes.has(id)) return;
    optional.insertAdjacentHTML('beforeend', placeMarkup(id, place).text);
    this.boxes.set(id, new DropBox(optional.lastElementChild as HTMLElement, place));
  }

  private box(id = 'inputs'): DropBox {
    return this.boxes.get(id) as DropBox;
  }

  /** The place that an element is in. A prompt stands for the place of its button, and all else for the files to check. */
  private boxAround(target: EventTarget | null): DropBox {
    const around = target instanceof Element ? target.closest('.drop, .box') : null;
    return this.box(around?.querySelector<HTMLElement>('[data-choose]')?.dataset.choose);
  }

  private add(box: DropBox, files: readonly File[]): void {
    if (files.length === 0) return;
    // The made-up members must never be counted with real ones.
    if (box.files.includes(this.example)) box.show([]);
    if (box === this.box('config')) this.forgetNamedFiles();
    // A file that is both checked and compared with must be replaced in both places.
    const compared = this.box('enrollment');
    const successorOf = (old: File): File =>
      (box.files.includes(old) && files.find(({ name }) => name === old.name)) || old;
    if (box === this.box()) compared.show(compared.files.map(successorOf));
    box.add(files);
    this.onChange(box === this.box());
  }

  private forgetNamedFiles(): void {
    for (const [id, { box }] of this.boxes) {
      if (id in PLACES) continue;
      box.remove();
      this.boxes.delete(id);
    }
  }

  private listenToButtons(): void {
    onButton('choose', (id) => element('input', this.box(id).box).click());
    document.addEventListener('change', ({ target }) => {
      if (!(target instanceof HTMLInputElement)) return;
      this.add(this.boxAround(target), [...(target.files ?? [])]);
      // Otherwise a corrected file of the same name could not be chosen again.
      target.value = '';
    });
    onButton('remove', (index, button) => {
      const box = this.boxAround(button);
      if (box === this.box('config')) this.forgetNamedFiles();
      box.show(box.files.toSpliced(Number(index), 1));
      this.onChange(false);
    });
    onButton('earlier', (index, button) => {
      this.boxAround(button).moveUp(Number(index));
      this.onChange(false);
    });
    onButton('compare', (names) => {
      const wanted: string[] = JSON.parse(names);
      this.add(
        this.box('enrollment'),
        this.box().files.filter(({ name }) => wanted.includes(name)),
      );
    });
    element('#try-example').addEventListener('click', () => {
      this.forgetNamedFiles();
      for (const box of this.boxes.values()) box.show([]);
      this.add(this.box(), [this.example]);
    });
  }

  /** The whole window takes a drop, or the browser would leave the page and show the file with its SSNs. */
  private listenToDrops(): void {
    const light = (lit?: DropBox): void => {
      for (const each of this.boxes.values()) each.box.classList.toggle('over', each === lit);
    };
    document.addEventListener('dragover', (event) => {
      event.preventDefault();
      light(this.boxAround(event.target));
    });
    document.addEventListener('dragleave', () => light());
    document.addEventListener('drop', (event) => {
      event.preventDefault();
      light();
      this.add(this.boxAround(event.target), [...(event.dataTransfer?.files ?? [])]);
    });
  }
}
