import { Arena } from '../../records/arena.js';

export const SLOT_COUNT = 6;
/** A slot is sent once it holds this much. */
export const PART_BYTES = 2 ** 19;
/** The rest of a slot has room for the records of one more block. The system supplies only the part that is used. */
export const SLOT_BYTES = 2 ** 21;

/** The shared memory that a worker writes its output to. With every slot taken, the worker waits. */
export interface SlotMemory {
  slots: SharedArrayBuffer[];
  /** Bit n is set while slot n is taken. */
  taken: Int32Array;
}

export interface Slot {
  slot: number;
  arena: Arena;
}

export function newSlotMemory(): SlotMemory {
  const slots = Array.from({ length: SLOT_COUNT }, () => new SharedArrayBuffer(SLOT_BYTES));
  return { slots, taken: new Int32Array(new SharedArrayBuffer(4)) };
}

/** For the worker. It blocks until a slot is free. */
export function takeSlot({ slots, taken }: SlotMemory): Slot {
  for (;;) {
    const bits = Atomics.load(taken, 0);
    const slot = slots.findIndex((_, index) => (bits & (1 << index)) === 0);
    if (slot >= 0) {
      Atomics.or(taken, 0, 1 << slot);
      return { slot, arena: new Arena(slots[slot]) };
    }
    Atomics.wait(taken, 0, bits);
  }
}

/** For the main thread. */
export function freeSlot({ taken }: SlotMemory, slot: number): void {
  Atomics.and(taken, 0, ~(1 << slot));
  Atomics.notify(taken, 0);
}
