import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { messageOf, RsaEssError, succeeds } from '../../values/errors.js';
import type { Outcome, Packet, Setup } from './messages.js';

/**
 * Undefined in a bundle that is an ES module. In any other bundle, the folder is the program's own, which has no such
 * file. The name is ours alone, so that it cannot be a worker of that program.
 */
const ENTRY = typeof __dirname === 'string' ? join(__dirname, 'rsa-ess-worker.js') : undefined;
/** A worker keeps nothing for long, so a small young generation serves it as well as a large one. */
const YOUNG_GENERATION_MB = 8;

/** As many of these workers as can be had. Without any, the main thread does all the work. */
export function startThreads(count: number, setup: Setup): Thread[] {
  const threads: Thread[] = [];
  // Node refuses to start a worker under its permission model, and when the system has no thread to spare.
  succeeds(() => {
    while (threads.length < count && ENTRY !== undefined && existsSync(ENTRY)) threads.push(new Thread(ENTRY, setup));
  });
  return threads;
}

/** One worker, which answers its packets in order. */
export class Thread {
  /** How many source updates and long codes it has been sent. */
  sent = { updates: 0, codes: 0 };
  private readonly worker: Worker;
  private readonly waiting: ((outcome: Outcome | Error) => void)[] = [];
  private death?: Error;

  constructor(entry: string, setup: Setup) {
    const { Worker } = require('node:worker_threads') as typeof import('node:worker_threads');
    // The host's own flags, such as its loaders, would only slow the worker or stop it from starting.
    this.worker = new Worker(entry, {
      execArgv: [],
      workerData: setup,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    this.worker.on('message', (outcome: Outcome) => {
      this.waiting.shift()?.(outcome);
      if (this.load === 0) this.worker.unref();
    });
    this.worker.on('error', (error) => this.die(messageOf(error), error));
    this.worker.on('exit', (code) => this.die(`it exited with code ${code}`));
    // An idle worker must not keep a program alive that has left a stream unfinished.
    this.worker.unref();
  }

  private die(reason: string, cause?: unknown): void {
    const message = `A worker thread has died (${reason}), and no output was completed. Try again with --jobs 1.`;
    this.death ??= new RsaEssError('RSA_ESS_WORKER', message, { cause });
    for (const answer of this.waiting.splice(0)) answer(this.death);
  }

  get load(): number {
    return this.waiting.length;
  }

  /** A failure is a value, since nobody may be waiting for it yet. */
  run(packet: Packet): Promise<Outcome | Error> {
    if (this.death) return Promise.resolve(this.death);
    this.worker.ref();
    this.worker.postMessage(packet);
    return new Promise((answer) => this.waiting.push(answer));
  }

  stop(): void {
    void this.worker.terminate();
  }
}
