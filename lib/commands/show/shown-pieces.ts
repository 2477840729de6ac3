import type { Block } from '../../records/block.js';
import type { Field } from '../../records/fields.js';
import type { Settings } from '../../settings/config/settings.js';
import { KeyTable } from '../key-table.js';
import { type DataFormat, shownText } from './data-formats.js';
import { type Piece, pieceOf } from './pieces.js';

/** The pieces that the cells of one field become, each worked out once by the plain code. */
export class ShownPieces {
  /** What the format puts around a value that needs no guard, quotes or escapes. */
  readonly before: Piece;
  readonly after: Piece;
  readonly blank: Piece;
  private readonly known = new KeyTable(2);
  private readonly key = new Float64Array(this.known.key.buffer);
  private readonly pieces: Piece[] = [];

  constructor(
    private readonly format: DataFormat,
    private readonly settings: Settings,
    readonly field: Field,
  ) {
    const [before, after = ''] = format.piece('#', field).split('#');
    [this.before, this.after, this.blank] = [before, after, format.piece('', field)].map(pieceOf);
  }

  /** Call this when the rows turn to an employer whose settings may give codes other meanings. */
  forgetCodes(): void {
    if (this.field.type === 'code' || this.field.type === 'label') this.known.clear();
  }

  make(block: Block, row: number): Piece {
    const { format, settings, field } = this;
    return pieceOf(format.piece(shownText(format, settings, block, field, row), field));
  }

  /** For any field but text. `cell` is the one in that row. */
  of(cell: number, block: Block, row: number): Piece {
    this.key[0] = cell;
    const number = this.known.find();
    return number < 0 ? this.learn(block, row) : this.pieces[number];
  }

  private learn(block: Block, row: number): Piece {
    const piece = this.make(block, row);
    this.pieces[this.known.add()] = piece;
    return piece;
  }
}
