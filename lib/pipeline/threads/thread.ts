import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { messageOf, RsaEssError, succeeds } from '../../values/errors.js';
import type { Outcome, Packet, ScanAnswer, ScanRequest, Setup } from './messages.js';
import { freeSlot, newSlotMemory, SLOT_COUNT } from './output-slots.js';

/**
 * Undefined in a bundle that is an ES module. In any other bundle, the folder is the program's own, which has no such
 * file. The name is ours alone, so that it cannot be a worker of that program.
 */
const ENTRY = typeof __dirname === 'string' ? join(__dirname, 'rsa-ess-worker.js') : undefined;
/** A worker keeps nothing for long, so a small young generation serves it as well as a large one. */
const YOUNG_GENERATION_MB = 8;

/** The workers of one stage. */
export class Threads {
  readonly all: Thread[] = [];
  private death?: Error;
  private wake?: () => void;

  /** Starts so many workers, or as many as can be had. */
  constructor(count: number, setup: Setup) {
    const onChange = (death?: Error): void => {
      this.death ??= death;
      this.wake?.();
    };
    // Node refuses to start a worker under its permission model, and when the system has no thread to spare.
    succeeds(() => {
      while (this.all.length < count && ENTRY !== undefined && existsSync(ENTRY))
        this.all.push(new Thread(ENTRY, setup, onChange));
    });
  }

  get idlest(): Thread {
    return this.all.reduce((idlest, other) => (other.load < idlest.load ? other : idlest));
  }

  /** Waits until some worker answers, and fails if one has died. */
  async nextAnswer(): Promise<void> {
    if (!this.death)
      await new Promise<void>((resume) => {
        this.wake = resume;
      });
    if (this.death) throw this.death;
  }

  stop(): void {
    for (const thread of this.all) thread.stop();
  }
}

/** One worker, which answers its requests in order. */
export class Thread {
  /** The rows that it has been sent and has not finished. */
  load = 0;
  private readonly worker: Worker;
  private readonly memory = newSlotMemory();
  private readonly waiting: { rows: number; onAnswer(answer: Outcome | ScanAnswer): void }[] = [];
  private slotsHeld = 0;

  constructor(entry: string, setup: Setup, onChange: (death?: Error) => void) {
    const { Worker } = require('node:worker_threads') as typeof import('node:worker_threads');
    // The host's own flags, such as its loaders, would only slow the worker or stop it from starting.
    this.worker = new Worker(entry, {
      execArgv: [],
      workerData: { setup, memory: this.memory },
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    const die = (reason: string, cause?: unknown): void => {
      const message = `A worker thread has died (${reason}), and no output was completed. Try again with --jobs 1.`;
      onChange(new RsaEssError('RSA_ESS_WORKER', message, { cause }));
    };
    this.worker.on('message', (answer: Outcome | ScanAnswer) => {
      this.take(answer);
      onChange();
    });
    this.worker.on('error', (error) => die(messageOf(error), error));
    this.worker.on('exit', (code) => die(`it exited with code ${code}`));
    this.worker.unref();
  }

  get requests(): number {
    return this.waiting.length;
  }

  /** Whether it waits for its output to be taken. */
  get isBlocked(): boolean {
    return this.slotsHeld === SLOT_COUNT;
  }

  private take(answer: Outcome | ScanAnswer): void {
    const [request] = this.waiting;
    this.slotsHeld++;
    if (answer.isLast) {
      this.waiting.shift();
      this.load -= request.rows;
    }
    request.onAnswer(answer);
    this.keepProcessIfWorking();
  }

  /** A worker that is idle or blocked must not keep a program alive that has left a stream unfinished. */
  private keepProcessIfWorking(): void {
    if (this.waiting.length > 0 && !this.isBlocked) this.worker.ref();
    else this.worker.unref();
  }

  send(request: Packet, rows: number, onAnswer: (outcome: Outcome) => void): void;
  send(request: ScanRequest, rows: number, onAnswer: (answer: ScanAnswer) => void): void;
  send(request: Packet | ScanRequest, rows: number, onAnswer: (answer: Outcome & ScanAnswer) => void): void {
    this.waiting.push({ rows, onAnswer });
    this.load += rows;
    this.worker.postMessage(request);
    this.keepProcessIfWorking();
  }

  release(slot: number): void {
    this.slotsHeld--;
    freeSlot(this.memory, slot);
    this.keepProcessIfWorking();
  }

  stop(): void {
    this.waiting.length = 0;
    this.worker.removeAllListeners('message');
    void this.worker.terminate();
  }
}
