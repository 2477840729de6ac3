import type { Block } from '../../records/block.js';

/** Turns rows into text as they pass. */
export interface View {
  /** Bytes are good until the next call. */
  push(block: Block): string | Buffer;
  end(hasErrors: boolean): string;
}
