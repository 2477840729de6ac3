import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { messageOf, RsaEssError } from '../../values/errors.js';
import type { Outcome, Packet, Setup } from './messages.js';

const ENTRY = join(__dirname, 'worker.js');
/** A worker keeps nothing for long, so a small young generation serves it as well as a large one. */
const YOUNG_GENERATION_MB = 8;

/** False where a bundler has taken in the library without the worker's file. */
export function canStartThreads(): boolean {
  return existsSync(ENTRY);
}

/** One worker, which answers its packets in order. */
export class Thread {
  /** How many source updates and long codes it has been sent. */
  sent = { updates: 0, codes: 0 };
  private readonly worker: Worker;
  private readonly waiting: ((outcome: Outcome | Error) => void)[] = [];
  private death?: Error;

  constructor(setup: Setup) {
    const { Worker } = require('node:worker_threads') as typeof import('node:worker_threads');
    // The host's own flags, such as its loaders, would only slow the worker or stop it from starting.
    this.worker = new Worker(ENTRY, {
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
