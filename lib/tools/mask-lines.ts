import type { Settings } from '../config/settings.js';
import type { FileLayout } from '../spec/layout.js';
import type { RecordName } from '../spec/merge.js';
import { RecordMasker, shapeOf } from './mask-record.js';
import type { Pseudonyms } from './pseudonyms.js';

const RECORDS = ['detail', 'header', 'footer'] as const;

/** The maskers of one kind of file. */
interface Maskers extends Record<RecordName, RecordMasker> {
  layout: FileLayout;
  /** How its headers begin. */
  opening: string;
}

/** Masks the lines of one file, each by the layout that the last header named. */
export class LineMasker {
  private readonly kinds: Maskers[];
  private current: Maskers;
  private strays = 0;

  constructor(first: FileLayout, settings: Settings, pseudonyms: Pseudonyms) {
    this.kinds = Object.values(settings.spec.layouts).map((layout) => {
      const [detail, header, footer] = RECORDS.map(
        (name) => new RecordMasker(layout[name], layout, settings, pseudonyms),
      );
      return { layout, opening: `H${layout.delimiter ?? ''}${layout.formatVersion}`, detail, header, footer };
    });
    this.current = this.kinds.find(({ layout }) => layout === first) as Maskers;
  }

  /** How many lines could not be parsed, and so have lost more than their identities. */
  get blurred(): number {
    const maskers = this.kinds.flatMap((kind) => RECORDS.map((name) => kind[name]));
    return maskers.reduce((sum, { blurred }) => sum + blurred, this.strays);
  }

  mask(line: string): string {
    if (line.trim() === '') return line;
    const opened = line[0] === 'H' && this.kinds.find(({ opening }) => line.startsWith(opening));
    if (opened) {
      this.current = opened;
      return opened.header.mask(line);
    }
    const { detail, header, footer } = this.current;
    if (line[0] === 'D' || detail.fits(line)) return detail.mask(line);
    if (line[0] === 'H') return header.mask(line);
    if (line[0] === 'F') return this.maskFooter(line);
    const fitting = [header, footer].find((masker) => masker.fits(line));
    if (fitting) return fitting.mask(line);
    this.strays++;
    return shapeOf(line);
  }

  /** Where files were joined with cat, the next header is on the footer's line. */
  private maskFooter(line: string): string {
    const { footer, layout } = this.current;
    const from = layout.delimiter ? 1 : layout.footer.length;
    const glued = Math.max(...this.kinds.map(({ opening }) => line.indexOf(opening, from)));
    return glued < 0 ? footer.mask(line) : footer.mask(line.slice(0, glued)) + this.mask(line.slice(glued));
  }
}
