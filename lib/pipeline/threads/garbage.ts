/**
 * Left alone, V8 puts off a full collection the longer a run lasts, however little the run holds. This collects when
 * the garbage passes a limit, but only in a process that allows it, as the command does.
 */
export class GarbageLimit {
  private readonly v8 = require('node:v8') as typeof import('node:v8');
  private collect?: () => void;
  private floor = this.heldBytes();

  constructor(private readonly mostBytes: number) {}

  private heldBytes(): number {
    const { used_heap_size, external_memory } = this.v8.getHeapStatistics();
    return used_heap_size + external_memory;
  }

  enforce(): void {
    const held = this.heldBytes();
    this.floor = Math.min(this.floor, held);
    if (held < this.floor + this.mostBytes) return;
    this.collect ??= (require('node:vm') as typeof import('node:vm')).runInNewContext('globalThis.gc');
    this.collect?.();
    this.floor = this.heldBytes();
  }
}
