import type { Settings } from '../../settings/config/settings.js';
import type { FileLayout } from '../../settings/spec/layout.js';
import type { RecordName } from '../../settings/spec/merge.js';
import { recordOf } from '../../stages/decode/ess/line-type.js';
import { fieldTexts } from '../../stages/decode/ess/structure.js';
import type { ByteBuffer } from '../byte-buffer.js';
import { OrdinaryDetails } from './ordinary-details.js';
import type { Pseudonyms } from './pseudonyms.js';
import { RecordMasker, shapeOf } from './record.js';

const RECORDS = ['detail', 'header', 'footer'] as const;
const SHORTEST_FOOTER = 'FTXYZ'.length;

/** The maskers of one kind of file. */
interface Maskers extends Record<RecordName, RecordMasker> {
  layout: FileLayout;
  /** How its headers begin. */
  opening: string;
  ordinary?: OrdinaryDetails;
}

/** Masks the lines of one file, each by the layout that the last header named. */
export class LineMasker {
  private readonly kinds: Maskers[];
  private current: Maskers;
  /** The employer of the open batch. */
  private employer?: string;
  /** How many lines were no header, detail or footer. */
  private strays = 0;

  constructor(first: FileLayout, settings: Settings, pseudonyms: Pseudonyms) {
    this.kinds = Object.values(settings.spec.layouts).map((layout) => {
      const [detail, header, footer] = RECORDS.map((name) => new RecordMasker(name, layout, settings, pseudonyms));
      const opening = `H${layout.delimiter ?? ''}${layout.formatVersion}`;
      const ordinary = OrdinaryDetails.of(layout, settings.spec, pseudonyms);
      return { layout, opening, ordinary, detail, header, footer };
    });
    this.current = this.kinds.find(({ layout }) => layout === first) as Maskers;
  }

  /** How many lines were so damaged that other values than identities were replaced too. */
  get blurred(): number {
    const maskers = this.kinds.flatMap((kind) => RECORDS.map((name) => kind[name]));
    return maskers.reduce((sum, { blurred }) => sum + blurred, this.strays);
  }

  /** Masks a line of ASCII in place, as `mask` would, if it is an ordinary detail. Returns whether it was one. */
  maskInPlace(source: ByteBuffer, start: number, end: number): boolean {
    return this.current.ordinary?.mask(source, start, end) ?? false;
  }

  mask(line: string): string {
    if (line.trim() === '') return line;
    if (line[0] === 'H') this.current = this.kinds.find(({ opening }) => line.startsWith(opening)) ?? this.current;
    const { layout, detail, header } = this.current;
    const record = recordOf(line, layout, this.employer);
    if (record === 'detail') return detail.mask(line);
    if (record === 'footer') return this.maskFooter(line);
    if (!record) {
      this.strays++;
      return shapeOf(line);
    }
    const employerAt = layout.header.fields.findIndex(({ name }) => name === 'employer');
    this.employer = /^[ETJ][A-Z\d]{3}$/.exec(fieldTexts(line, layout.header, layout)[employerAt]?.trim() ?? '')?.[0];
    return keepText(header.mask(line), line, layout.formatVersion);
  }

  /** Where files were joined with cat, the next header is on the footer's line. */
  private maskFooter(line: string): string {
    const glued = Math.max(...this.kinds.map(({ opening }) => line.indexOf(opening, SHORTEST_FOOTER)));
    const own = glued < 0 ? line : line.slice(0, glued);
    const masked = keepText(this.current.footer.mask(own), own, this.employer);
    this.employer = undefined;
    return glued < 0 ? masked : masked + this.mask(line.slice(glued));
  }
}

/**
 * Puts a text of the real line back into the masked one. `check` recognises a damaged header by its format version and a
 * damaged footer by its employer, wherever they stand, so those must stay.
 */
function keepText(masked: string, line: string, text: string | undefined): string {
  const at = text ? line.indexOf(text) : -1;
  return text && at >= 0 ? masked.slice(0, at) + text + masked.slice(at + text.length) : masked;
}
