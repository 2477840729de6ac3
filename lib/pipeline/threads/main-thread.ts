import { Arena } from '../../records/arena.js';
import type { Context } from '../../stages/context.js';
import type { Outcome, Packet, Setup } from './messages.js';
import { SLOT_BYTES, SLOT_COUNT, type Slot } from './output-slots.js';
import { TaskRunner } from './task-runner.js';
import type { PacketTaker } from './thread.js';

/** Does a packet on the main thread, when that would otherwise wait for a worker. Its result takes its turn like any. */
export class MainThread implements PacketTaker {
  private readonly runner: TaskRunner;
  private readonly slots: ArrayBuffer[] = [];
  private readonly free: number[] = [];
  private onAnswer?: (outcome: Outcome) => void;

  constructor({ settings, scratch }: Context, setup: Setup) {
    this.runner = new TaskRunner(
      settings,
      scratch,
      setup,
      () => this.takeSlot(),
      (outcome) => this.onAnswer?.(outcome),
    );
  }

  /** This thread cannot wait for a slot, so it takes no further packet while it holds too many. */
  get isBlocked(): boolean {
    return this.slots.length - this.free.length >= SLOT_COUNT - 2;
  }

  private takeSlot(): Slot {
    const slot = this.free.pop() ?? this.slots.push(new ArrayBuffer(SLOT_BYTES)) - 1;
    return { slot, arena: new Arena(this.slots[slot]) };
  }

  send(packet: Packet, _rows: number, onAnswer: (outcome: Outcome) => void): void {
    this.onAnswer = onAnswer;
    this.runner.run(packet);
  }

  release(slot: number): void {
    this.free.push(slot);
  }
}
