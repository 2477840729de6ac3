/** A short text in UTF-8, held as words because a loop copies those faster than a call into Node would. */
export interface Piece {
  /** In bytes. */
  length: number;
  words: number[];
  /** The up to three bytes after the whole words, and a mask for the part of their word that is not the piece's. */
  rest: number;
  beyond: number;
}

export function pieceOf(text: string): Piece {
  const padded = Buffer.from(`${text}\0\0\0\0`);
  const length = padded.length - 4;
  const words: number[] = [];
  for (let at = 0; at + 4 <= length; at += 4) words.push(padded.readInt32LE(at));
  return { length, words, rest: padded.readInt32LE(4 * words.length), beyond: -1 << (8 * (length % 4)) };
}

export const NOTHING = pieceOf('');

/** Returns where the piece ends. The four bytes after it must exist, and are left as they are. */
export function putPiece(view: DataView, start: number, { length, words, rest, beyond }: Piece): number {
  let at = start;
  for (let word = 0; word < words.length; word++, at += 4) view.setInt32(at, words[word], true);
  view.setInt32(at, (view.getInt32(at, true) & beyond) | rest, true);
  return start + length;
}

/** Puts one piece at each of the places, and moves them on. */
export function putAtEach(view: DataView, places: Int32Array, piece: Piece): void {
  if (piece.length === 0) return;
  for (let row = 0; row < places.length; row++) places[row] = putPiece(view, places[row], piece);
}
